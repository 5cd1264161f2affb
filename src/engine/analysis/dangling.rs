//! The dangling else, and any conflict like it: one that is safely settled by taking the token.
//!
//! Let `A → t β | ε` conflict on `t`, where the only `t` that can follow an `A` is the one that
//! begins another `A`. In any tree with an empty `A` just before an `A → t β`, the two can trade
//! places and the sentence stays the same. So a parser that always takes `t β` loses no sentence.

use super::conflicts::ConflictCells;
use super::sets::Sets;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};

/// With more conflicts than this, none is examined.
const CANDIDATES: usize = 64;

/// The conflicts that are safely settled by taking the token.
pub fn among(
    rules: &impl Rules,
    sets: &Sets,
    conflicts: &ConflictCells,
) -> Vec<(NontermId, TermId)> {
    let candidates = conflicts
        .iter()
        .take_while(|_| conflicts.len() <= CANDIDATES);
    candidates
        .filter(|&(row, column)| is_dangling(rules, sets, row, column))
        .collect()
}

pub fn is_dangling(rules: &impl Rules, sets: &Sets, head: NontermId, terminal: TermId) -> bool {
    let clashing: Vec<_> = rules
        .bodies(head)
        .filter(|body| sets.predicts(head, body, terminal))
        .collect();
    let [a, b] = clashing[..] else { return false };
    let (taking, empty) = if a.first() == Some(&terminal.into()) {
        (a, b)
    } else {
        (b, a)
    };
    if taking.first() != Some(&terminal.into()) || sets.begins_with(empty, terminal) {
        return false;
    }
    let mut masked = taking.to_vec();
    masked[0] = TermId::END.into();
    !Sets::new(&Masked {
        rules,
        head,
        original: taking,
        masked,
    })
    .follow(head)
    .contains(terminal)
}

/// The same rules with one body replaced.
struct Masked<'a, R> {
    rules: &'a R,
    head: NontermId,
    original: &'a [Symbol],
    masked: Vec<Symbol>,
}

impl<R: Rules> Rules for Masked<'_, R> {
    fn nonterminal_count(&self) -> usize {
        self.rules.nonterminal_count()
    }

    fn terminal_count(&self) -> usize {
        self.rules.terminal_count()
    }

    fn start(&self) -> NontermId {
        self.rules.start()
    }

    fn bodies(&self, head: NontermId) -> impl Iterator<Item = &[Symbol]> {
        let is_masked = move |body: &[Symbol]| head == self.head && body == self.original;
        self.rules.bodies(head).map(move |body| {
            if is_masked(body) {
                self.masked.as_slice()
            } else {
                body
            }
        })
    }
}
