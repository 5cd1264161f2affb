//! The operators of an ambiguous rule such as `E → E + E | - E`, and how tightly each binds.
//!
//! The rewrite that layers such a rule and the parsers that draw its trees both ask here, so that
//! they agree.

mod gather;
mod order;

pub use gather::{Alternative, Reached, candidates, flatten, holders, signs};
pub use order::usual_infix;
use rustc_hash::FxHashMap;

use crate::engine::grammar::{Associativity, Grammar, Lexicon, NontermId, Rules, Symbol, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

impl Fixity {
    pub fn of(head: NontermId, body: &[Symbol]) -> Option<Self> {
        let [first, .., last] = *body else {
            return None;
        };
        match (first == head.into(), last == head.into()) {
            (true, true) => Some(Self::Infix),
            (false, true) => Some(Self::Prefix),
            (true, false) => Some(Self::Postfix),
            (false, false) => None,
        }
    }

    pub fn sign_in(self, body: &[Symbol]) -> std::ops::Range<usize> {
        usize::from(self != Self::Prefix)..body.len() - usize::from(self != Self::Postfix)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Declared,
    Usual,
    Written,
}

#[derive(Clone, Debug)]
pub struct Operator {
    pub body: Vec<Symbol>,
    pub fixity: Fixity,
    /// Higher binds tighter. All operators of a level have one fixity and one associativity.
    pub level: usize,
    pub associativity: Associativity,
    pub source: Source,
    /// An operator to its left binds first if it has at least this level.
    pub yields_to: usize,
    /// The productions that lead from the operator rule to the one that it is written in.
    pub path: Vec<Alternative>,
    /// Where that one has a rule for its sign, the productions that lead to this sign.
    pub sign_path: Vec<Alternative>,
}

impl Operator {
    /// The body without the operands at its ends.
    pub fn sign(&self) -> &[Symbol] {
        &self.body[self.fixity.sign_in(&self.body)]
    }
}

/// The bodies of `head`, and in place of a rule that holds some of its operators, that rule's.
pub fn gathered(rules: &impl Rules, head: NontermId) -> Vec<Reached> {
    flatten(rules, head, &holders(rules, head))
}

/// Recursion at both ends is what makes such a rule ambiguous.
pub fn is_ambiguous_operator_rule(rules: &impl Rules, head: NontermId) -> bool {
    let bodies = gathered(rules, head);
    let has = |fixity| {
        bodies
            .iter()
            .any(|it| Fixity::of(head, &it.body) == Some(fixity))
    };
    has(Fixity::Infix) || (has(Fixity::Prefix) && has(Fixity::Postfix))
}

/// In written order. `E → E op E`, where `op` is a choice of terminals, gives one for each, unless
/// `prec` gives the body a level.
pub fn operators(
    rules: &impl Rules,
    lexicon: &Lexicon,
    head: NontermId,
    prec: impl Fn(&[Symbol]) -> Option<TermId>,
) -> Vec<Operator> {
    let (mut operators, mut precs) = (Vec::new(), Vec::new());
    for Reached { path, body } in gathered(rules, head) {
        let Some(fixity) = Fixity::of(head, &body) else {
            continue;
        };
        let (sign, prec) = (fixity.sign_in(&body), prec(&body));
        let choices = match body[sign.clone()] {
            [Symbol::Nonterm(rule)] if prec.is_none() => gather::signs(rules, rule),
            _ => None,
        };
        let as_written = || {
            vec![Reached {
                path: Vec::new(),
                body: body[sign.clone()].to_vec(),
            }]
        };

        for choice in choices.unwrap_or_else(as_written) {
            precs.push(prec);
            operators.push(Operator {
                body: [&body[..sign.start], &choice.body, &body[sign.end..]].concat(),
                fixity,
                level: 0,
                associativity: Associativity::Left,
                source: Source::Written,
                yields_to: 0,
                path: path.clone(),
                sign_path: choice.path,
            });
        }
    }
    order::assign_levels(&mut operators, &precs, lexicon);
    operators
}

/// For each nonterminal, its operators if its rule is an ambiguous one.
pub fn of_grammar(grammar: &Grammar) -> Vec<Vec<Operator>> {
    let mut by_head = vec![Vec::new(); grammar.nonterminal_count()];
    let precs: FxHashMap<_, _> = grammar
        .productions()
        .iter()
        .filter_map(|it| Some((&it.body[..], it.precedence?)))
        .collect();
    for head in candidates(grammar).iter() {
        if is_ambiguous_operator_rule(grammar, head) {
            let prec = |body: &[Symbol]| precs.get(body).copied();
            by_head[head.index()] = operators(grammar, grammar.lexicon(), head, prec);
        }
    }
    by_head
}
