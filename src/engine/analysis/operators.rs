//! The operators of an ambiguous rule such as `E → E + E | - E`, and how tightly each binds.
//!
//! The rewrite that layers such a rule and the parsers that draw its trees both ask here, so that
//! they agree.

use crate::engine::grammar::{
    Associativity, Grammar, Lexicon, NontermId, Precedence, Rules, Symbol, TermId,
};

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
}

impl Operator {
    /// The body without the operands at its ends.
    pub fn sign(&self) -> &[Symbol] {
        let from = usize::from(self.fixity != Fixity::Prefix);
        &self.body[from..self.body.len() - usize::from(self.fixity != Fixity::Postfix)]
    }
}

/// Recursion at both ends is what makes such a rule ambiguous.
pub fn is_ambiguous_operator_rule(rules: &impl Rules, head: NontermId) -> bool {
    let has = |fixity| {
        rules
            .bodies(head)
            .any(|body| Fixity::of(head, body) == Some(fixity))
    };
    has(Fixity::Infix) || (has(Fixity::Prefix) && has(Fixity::Postfix))
}

#[derive(Clone, Copy)]
enum Usual {
    Infix(&'static str, Associativity),
    /// A long prefix such as `if e then` or `id :=`.
    Statement,
    Juxtaposition,
    Sign,
    Prefix,
}

/// Loosest first.
const USUAL: [Usual; 21] = {
    use Associativity::{Left, Right};
    [
        Usual::Infix(";", Left),
        Usual::Infix(",", Left),
        Usual::Statement,
        Usual::Infix(":= <- += -= *= /=", Right),
        Usual::Infix("?", Right),
        Usual::Infix("<-> <=> ↔ ⇔ iff", Left),
        Usual::Infix("-> => → ⇒ implies", Right),
        Usual::Infix("or || ∨ xor", Left),
        Usual::Infix("and && ∧", Left),
        Usual::Infix("| ∪", Left),
        Usual::Infix("& ∩", Left),
        Usual::Infix("= == != <> /= ≠", Left),
        Usual::Infix("< > <= >= ≤ ≥ in is like between", Left),
        Usual::Infix("<< >>", Left),
        Usual::Infix("+ - − plus minus addop", Left),
        Usual::Infix("* / % × ÷ · div mod times mul mult divide mulop", Left),
        Usual::Juxtaposition,
        Usual::Sign,
        Usual::Infix("^ ** ↑ pow", Right),
        Usual::Prefix,
        Usual::Infix(".", Left),
    ]
};

fn usual_rank(lexicon: &Lexicon, operator: &Operator) -> Option<(usize, Associativity)> {
    let sign = operator.sign();
    let text = sign
        .first()
        .and_then(|symbol| symbol.terminal())
        .map(|id| lexicon[id].text().to_lowercase());
    let is_sign = matches!(text.as_deref(), Some("-" | "+" | "−" | "minus"));
    USUAL.iter().enumerate().find_map(|(rank, usual)| {
        let (fits, associativity) = match (*usual, operator.fixity) {
            (Usual::Infix(signs, associativity), Fixity::Infix) => (
                signs.split(' ').any(|it| Some(it) == text.as_deref()),
                associativity,
            ),
            (Usual::Juxtaposition, Fixity::Infix) => (sign.is_empty(), Associativity::Left),
            (Usual::Statement, Fixity::Prefix) => (sign.len() > 1, Associativity::Right),
            (Usual::Sign, Fixity::Prefix) => (is_sign, Associativity::Right),
            (Usual::Prefix, Fixity::Prefix) => (true, Associativity::Right),
            _ => return None,
        };
        fits.then_some((rank + 1, associativity))
    })
}

/// In written order. `E → E op E`, where `op` is a choice of terminals, gives one for each.
pub fn operators(
    rules: &impl Rules,
    lexicon: &Lexicon,
    head: NontermId,
    prec: impl Fn(&[Symbol]) -> Option<TermId>,
) -> Vec<Operator> {
    let mut operators = Vec::new();
    for body in rules.bodies(head) {
        let Some(fixity) = Fixity::of(head, body) else {
            continue;
        };
        let bodies = match *body {
            [left, Symbol::Nonterm(op), right]
                if fixity == Fixity::Infix
                    && rules.bodies(op).all(|it| matches!(it, [Symbol::Term(_)])) =>
            {
                rules
                    .bodies(op)
                    .map(|sign| vec![left, sign[0], right])
                    .collect()
            }
            _ => vec![body.to_vec()],
        };
        let blank = |body| Operator {
            body,
            fixity,
            level: 0,
            associativity: Associativity::Left,
            source: Source::Written,
        };
        operators.extend(bodies.into_iter().map(blank));
    }
    let declaration = |operator: &Operator| -> Option<Precedence> {
        let is_also_infix = || {
            operators
                .iter()
                .any(|it| it.fixity == Fixity::Infix && it.sign() == operator.sign())
        };
        match prec(&operator.body) {
            Some(terminal) => lexicon[terminal].precedence,
            // `%left -` speaks of subtraction, not of negation.
            None if operator.fixity == Fixity::Prefix && is_also_infix() => None,
            None => operator
                .sign()
                .iter()
                .rev()
                .find_map(|symbol| lexicon[symbol.terminal()?].precedence),
        }
    };
    let known: Vec<_> = operators
        .iter()
        .map(|it| (declaration(it), usual_rank(lexicon, it)))
        .collect();
    assign_levels(&mut operators, &known);
    operators
}

type Known = (Option<Precedence>, Option<(usize, Associativity)>);

/// An undeclared operator goes just above the declared ones that it usually beats; an unknown one
/// just above the operator written before it.
fn assign_levels(operators: &mut [Operator], known: &[Known]) {
    let mut keys = Vec::new();
    let mut previous = (0, 0, 0);
    for (index, (operator, &(declared, usual))) in operators.iter_mut().zip(known).enumerate() {
        let anchor = |rank: usize| {
            let looser = known
                .iter()
                .filter(|(_, usual)| usual.is_none_or(|it| it.0 <= rank));
            looser
                .filter_map(|(declared, _)| Some(declared.as_ref()?.level + 1))
                .max()
                .unwrap_or(0)
        };
        let key;
        (key, operator.associativity, operator.source) = match (declared, usual) {
            // A postfix operator that bound loosely would lose sentences such as `a ! + b`.
            _ if operator.fixity == Fixity::Postfix => {
                ((u32::MAX, 0, 0), Associativity::Left, Source::Usual)
            }
            (Some(declared), _) => (
                (declared.level + 1, 0, 0),
                declared.associativity,
                Source::Declared,
            ),
            (None, Some((rank, associativity))) => {
                ((anchor(rank), rank, 0), associativity, Source::Usual)
            }
            (None, None) => (
                (previous.0, previous.1, index + 1),
                Associativity::Left,
                Source::Written,
            ),
        };
        if operator.fixity == Fixity::Infix {
            previous = key;
        }
        keys.push((key, operator.fixity));
    }
    let mut levels = keys.clone();
    levels.sort();
    levels.dedup();
    for (operator, key) in operators.iter_mut().zip(&keys) {
        operator.level = levels.partition_point(|level| level < key);
    }
}

/// For each nonterminal, its operators if its rule is an ambiguous one.
pub fn of_grammar(grammar: &Grammar) -> Vec<Vec<Operator>> {
    let of_rule = |head| {
        let prec = |body: &[Symbol]| {
            grammar
                .alternatives(head)
                .iter()
                .map(|&id| &grammar[id])
                .find(|it| it.body == body)?
                .precedence
        };
        if is_ambiguous_operator_rule(grammar, head) {
            operators(grammar, grammar.lexicon(), head, prec)
        } else {
            Vec::new()
        }
    };
    grammar.nonterminal_ids().map(of_rule).collect()
}
