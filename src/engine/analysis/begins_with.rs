//! FIRST as a relation: the begins-directly-with matrix and its transitive closure, a row at a time.

use rustc_hash::FxHashMap;

use super::useful::NontermSet;
use crate::engine::grammar::{NontermId, Rules, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// One production shows it.
    Direct,
    /// Only the closure has it.
    Transitive,
}

pub fn row(rules: &impl Rules, nullable: &NontermSet, id: NontermId) -> FxHashMap<Symbol, Entry> {
    let (mut row, mut pending) = (FxHashMap::default(), vec![id]);
    while let Some(head) = pending.pop() {
        for &symbol in rules.bodies(head).flat_map(|body| nullable.leading(body)) {
            row.entry(symbol).or_insert_with(|| {
                pending.extend(symbol.nonterminal());
                if head == id {
                    Entry::Direct
                } else {
                    Entry::Transitive
                }
            });
        }
    }
    row
}
