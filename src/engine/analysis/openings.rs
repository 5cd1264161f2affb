//! For one terminal, the shortest string of each nonterminal that begins with it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::graph::Grouped;
use super::shortest::{NEVER, Shortest, add};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};

pub struct Openings {
    pub terminal: TermId,
    /// By nonterminal: the length, the production, and which of its symbols gives the terminal.
    found: Vec<Option<(u32, ProdId, usize)>>,
}

impl Openings {
    /// `uses` is from [`super::shortest::uses`].
    pub fn new(
        grammar: &Grammar,
        shortest: &Shortest,
        uses: &Grouped<(ProdId, usize)>,
        terminal: TermId,
    ) -> Self {
        let mut openings = Self {
            terminal,
            found: vec![None; grammar.nonterminal_count()],
        };
        let offer = |openings: &Self, id: ProdId| {
            let (length, at) = openings.of_body(shortest, &grammar[id].body)?;
            Some(Reverse((length, id, at)))
        };

        let offers = grammar
            .production_ids()
            .filter_map(|id| offer(&openings, id));
        let mut queue: BinaryHeap<_> = offers.collect();
        while let Some(Reverse(opening)) = queue.pop() {
            let head = grammar[opening.1].head;
            if openings.found[head.index()].is_none() {
                openings.found[head.index()] = Some(opening);
                queue.extend(
                    uses.of(head)
                        .iter()
                        .map(|it| it.0)
                        .dedup()
                        .filter_map(|id| offer(&openings, id)),
                );
            }
        }
        openings
    }

    /// The length of the shortest string of `body` that begins with the terminal, and which symbol
    /// gives it. Those before that one are empty.
    pub fn of_body(&self, shortest: &Shortest, body: &[Symbol]) -> Option<(u32, usize)> {
        let solid = body.iter().position(|&symbol| shortest.of(symbol) > 0);
        let leading = solid.map_or(body.len(), |at| at + 1);
        let (mut after, mut best) = (shortest.of_body(&body[leading..]), None);

        for (at, &symbol) in body[..leading].iter().enumerate().rev() {
            let opening = match symbol {
                Symbol::Term(id) => (id == self.terminal).then_some(1),
                Symbol::Nonterm(id) => self.found[id.index()].map(|it| it.0),
            };
            let through = opening
                .map(|it| (add(it, after), at))
                .filter(|it| it.0 != NEVER);
            best = best.into_iter().chain(through).min();
            after = add(after, shortest.of(symbol));
        }
        best
    }

    /// The production to expand, and which of its symbols gives the terminal.
    pub fn way_into(&self, id: NontermId) -> Option<(ProdId, usize)> {
        self.found[id.index()].map(|(_, production, at)| (production, at))
    }
}
