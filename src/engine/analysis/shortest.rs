//! The shortest string that each nonterminal derives, by Knuth's extension of Dijkstra's method.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::Grouped;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};
use crate::engine::limits;

/// The length of what derives nothing. Sums saturate at it.
pub const NEVER: u32 = u32::MAX;
/// Finite lengths stop growing here, so that an enormous one is not taken for `NEVER`.
const ENORMOUS: u32 = 1 << 30;
/// An error production counts as long, so that a real alternative is preferred.
pub const MISTAKE: u32 = 1 << 8;

pub fn add(a: u32, b: u32) -> u32 {
    if a == NEVER || b == NEVER {
        NEVER
    } else {
        a.saturating_add(b).min(ENORMOUS)
    }
}

#[derive(Clone, Debug)]
pub struct Shortest {
    terminals: Vec<u32>,
    lengths: Vec<u32>,
    productions: Vec<Option<ProdId>>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        Self::avoiding(grammar, None)
    }

    /// `avoided` counts as long, as an error production and the end of input do.
    pub fn avoiding(grammar: &Grammar, avoided: Option<TermId>) -> Self {
        let count = grammar.nonterminal_count();
        let weight = |id: TermId| {
            if grammar[id].mistake().is_some() || Some(id) == avoided || id == TermId::END {
                MISTAKE
            } else {
                1
            }
        };
        let terminals = grammar.lexicon().ids().map(weight).collect();
        let mut shortest = Self {
            terminals,
            lengths: vec![NEVER; count],
            productions: vec![None; count],
        };
        let uses = uses(grammar);
        let nonterminals_in =
            |body: &[Symbol]| body.iter().filter_map(|it| it.nonterminal()).count();
        let mut missing: Vec<_> = grammar
            .productions()
            .iter()
            .map(|it| nonterminals_in(&it.body))
            .collect();
        let best_of_terminals = |head: NontermId| {
            let ready = grammar
                .alternatives(head)
                .iter()
                .filter(|id| missing[id.index()] == 0);
            ready
                .map(|&id| Reverse((shortest.of_body(&grammar[id].body), id)))
                .max()
        };
        let mut queue: BinaryHeap<_> = grammar
            .nonterminal_ids()
            .filter_map(best_of_terminals)
            .collect();
        while let Some(Reverse((length, id))) = queue.pop() {
            let head = grammar[id].head;
            if shortest.productions[head.index()].is_some() {
                continue;
            }
            shortest.lengths[head.index()] = length;
            shortest.productions[head.index()] = Some(id);
            for &(user, _) in uses.of(head) {
                missing[user.index()] -= 1;
                let is_open = shortest.productions[grammar[user].head.index()].is_none();
                if missing[user.index()] == 0 && is_open {
                    queue.push(Reverse((shortest.of_body(&grammar[user].body), user)));
                }
            }
        }
        shortest
    }

    pub fn of(&self, symbol: impl Into<Symbol>) -> u32 {
        match symbol.into() {
            Symbol::Term(id) => self.terminals[id.index()],
            Symbol::Nonterm(id) => self.lengths[id.index()],
        }
    }

    pub fn of_body(&self, body: &[Symbol]) -> u32 {
        body.iter()
            .fold(0, |sum, &symbol| add(sum, self.of(symbol)))
    }

    /// Following these always ends, even in a grammar with cycles.
    pub fn production(&self, id: NontermId) -> Option<ProdId> {
        self.productions[id.index()]
    }

    /// `None` if it derives nothing, or nothing within [`limits::SENTENCE_TOKENS`].
    pub fn spell(&self, grammar: &Grammar, body: &[Symbol]) -> Option<Vec<TermId>> {
        if self.of_body(body) as usize > limits::SENTENCE_TOKENS {
            return None;
        }
        let (mut sentence, mut pending) =
            (Vec::new(), body.iter().rev().copied().collect::<Vec<_>>());
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Term(id) => sentence.push(id),
                Symbol::Nonterm(id) if self.of(id) == 0 => {}
                Symbol::Nonterm(id) => {
                    pending.extend(grammar[self.production(id)?].body.iter().rev());
                }
            }
        }
        Some(sentence)
    }
}

/// For each nonterminal, the productions and places where it stands.
pub fn uses(grammar: &Grammar) -> Grouped<(ProdId, usize)> {
    let mut uses = Vec::new();
    for id in grammar.production_ids() {
        let places = grammar[id].body.iter().enumerate();
        uses.extend(places.filter_map(|(at, symbol)| Some((symbol.nonterminal()?, (id, at)))));
    }
    Grouped::new(grammar.nonterminal_count(), uses)
}
