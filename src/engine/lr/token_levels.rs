//! The order of a rule's operators, put as Yacc needs it: a precedence for each token.
//!
//! ANTLR ranks alternatives, and the table settles its cells by them. Each settled cell says that
//! a token binds tighter or looser than a production, so a topological sort gives the levels.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::precedence::{Winner, by_level};
use super::table::Table;
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::{
    Associativity, Grammar, Lexicon, NontermId, Precedence, Production, Rules, Symbol, TermId,
};
use crate::engine::sort::StableSorted;

/// Bounds the writing out of one operator.
const MOST_SUBSTITUTIONS: usize = 64;

pub struct TokenLevels {
    /// A rule that is written out at every use is left with no production.
    pub grammar: Grammar,
    /// The tokens that one precedence cannot serve, as when two rules order them differently.
    pub unranked: Vec<TermId>,
}

/// A settled cell of a token. A level is known by the terminal that `%prec` names.
struct Constraint {
    reduced_level: TermId,
    shifted_level: TermId,
    winner: Winner,
}

/// `table` is one of `grammar`. `None` if the order of operators settles no cell of it.
pub fn token_levels(grammar: &Grammar, table: &Table) -> Option<TokenLevels> {
    let level = |id| table.rules().deciding_terminal(id);
    let settlements = table.settled.iter().flat_map(|&(state, token)| {
        let settlements = table.cell(state, token).settlements;
        settlements.into_iter().filter_map(move |it| {
            let constraint = Constraint {
                reduced_level: level(it.production)?,
                shifted_level: level(it.operator?)?,
                winner: it.winner,
            };
            Some((token, constraint))
        })
    });
    let by_token = settlements.into_group_map().into_iter();
    let mut tokens = by_token.stable_sorted_by_key(|it| it.0);
    if tokens.is_empty() {
        return None;
    }

    let mut lexicon = Lexicon::clone(grammar.lexicon());
    let (ranks, unranked) = sorted(grammar, &tokens);
    tokens.retain(|it| !unranked.contains(&it.0));
    for (terminal, rank) in lexicon.terminals.iter_mut().zip(ranks) {
        if let Some(precedence) = &mut terminal.precedence {
            // Odd numbers stay free for tokens that can join no level.
            precedence.level = 2 * rank + 2;
        }
    }
    for (token, constraints) in &tokens {
        lexicon.terminals[token.index()].precedence = Some(place(&lexicon, constraints));
    }

    let grammar = without_empty_openings(grammar, Arc::new(lexicon));
    Some(TokenLevels { grammar, unranked })
}

/// A rank for each terminal, higher being tighter, and the tokens whose constraints form a cycle.
fn sorted(grammar: &Grammar, tokens: &[(TermId, Vec<Constraint>)]) -> (Vec<u32>, Vec<TermId>) {
    let components = |left_out: &[TermId]| {
        let mut edges = Vec::new();
        for head in grammar.nonterminal_ids() {
            let alternatives = grammar.alternatives(head).iter();
            let levels = alternatives.filter_map(|&id| grammar[id].precedence);
            let levels = levels.filter_map(|id| Some((grammar[id].precedence?.level, id)));
            let tightest_first = levels.stable_sorted().into_iter().rev().map(|it| it.1);
            edges.extend(tightest_first.tuple_windows::<(_, _)>());
        }
        for (token, constraints) in tokens.iter().filter(|it| !left_out.contains(&it.0)) {
            edges.extend(constraints.iter().filter_map(|it| match it.winner {
                Winner::Shift => Some((*token, it.reduced_level)),
                Winner::Reduce => Some((it.reduced_level, *token)),
                Winner::Neither => None,
            }));
        }
        Graph::new(grammar.terminal_count(), edges).components()
    };

    let all = components(&[]);
    let cycles = all.iter().filter(|it| it.len() > 1).flatten().copied();
    let is_token = |id: &TermId| grammar[*id].precedence.is_none();
    let unranked: Vec<_> = cycles.filter(is_token).stable_sorted();
    let order = components(&unranked);
    let ranks = grammar.lexicon().ids().map(|id| order.rank(id));
    (ranks.collect(), unranked)
}

/// The level of one of the token's own operators, or else one just above all that it beats.
fn place(lexicon: &Lexicon, constraints: &[Constraint]) -> Precedence {
    let reduced = |it: &Constraint| lexicon[it.reduced_level].precedence;
    let fits = |&token: &Precedence| {
        let holds = |it| reduced(it).and_then(|rule| by_level(rule, token)) == Some(it.winner);
        constraints.iter().all(holds)
    };
    let own = constraints.iter().map(|it| it.shifted_level).unique();
    let mut own = own.filter_map(|id| lexicon[id].precedence);

    own.find(fits).unwrap_or_else(|| {
        let beaten = constraints.iter().filter(|it| it.winner == Winner::Shift);
        let highest = beaten.filter_map(reduced).map(|it| it.level).max();
        Precedence {
            level: highest.unwrap_or(0) + 1,
            associativity: Associativity::Left,
        }
    })
}

/// In `e : e NOT? IN e` the operator may begin with an empty reduction, and Yacc's precedence
/// settles only shifts. So such an option is written out: `e NOT IN e | e IN e`.
fn without_empty_openings(grammar: &Grammar, lexicon: Arc<Lexicon>) -> Grammar {
    let opens_empty = opening_with_empty_rule(grammar);
    let (mut productions, mut substituted) = (Vec::new(), FxHashSet::default());
    for production in grammar.productions() {
        let (head, is_ranked) = (production.head, production.precedence.is_some());
        let (mut pending, mut room) = (vec![production.body.clone()], MOST_SUBSTITUTIONS);
        while let Some(body) = pending.pop() {
            match body[..] {
                [operand, Symbol::Nonterm(sign), ref rest @ ..]
                    if is_ranked
                        && room > 0
                        && operand == head.into()
                        && sign != head
                        && opens_empty.contains(&sign) =>
                {
                    room -= 1;
                    substituted.insert(sign);
                    let signs = grammar.alternatives(sign).iter().rev();
                    pending
                        .extend(signs.map(|&id| [&[operand], &*grammar[id].body, rest].concat()));
                }
                _ => productions.push(Production {
                    body,
                    ..production.clone()
                }),
            }
        }
    }

    let nonterminals = grammar.nonterminals().to_vec();
    let whole = Grammar::new(lexicon, nonterminals, productions, grammar.start());
    let uses = Graph::of_uses(&whole);
    let is_root = |id: &NontermId| !substituted.contains(id) || *id == whole.start();
    let needed = closure(&uses, whole.nonterminal_ids().filter(is_root).collect());
    whole.retaining(|it| needed.contains(&it.head))
}

/// The nonterminals whose leftmost derivation can reach an empty production before any token.
fn opening_with_empty_rule(grammar: &Grammar) -> FxHashSet<NontermId> {
    let corners = grammar.all_bodies();
    let corners = corners.filter_map(|(head, body)| Some((body.first()?.nonterminal()?, head)));
    let opened = Graph::new(grammar.nonterminal_count(), corners.collect());

    let empty = grammar.all_bodies().filter(|it| it.1.is_empty());
    closure(&opened, empty.map(|it| it.0).collect())
}

fn closure(graph: &Graph, mut pending: Vec<NontermId>) -> FxHashSet<NontermId> {
    let mut found = FxHashSet::default();
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(graph.of(id));
        }
    }
    found
}
