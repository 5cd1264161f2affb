//! The LL(1) table. It is read off the sets on demand: a large grammar's would not fit in memory.

use super::sets::Sets;
use crate::engine::grammar::{Grammar, NontermId, ProdId, TermId};
use crate::engine::sort::StableSort;

pub fn cell(grammar: &Grammar, sets: &Sets, row: NontermId, column: TermId) -> Vec<ProdId> {
    let alternatives = grammar.alternatives(row).iter().copied();
    alternatives
        .filter(|&id| sets.predicts(row, &grammar[id].body, column))
        .collect()
}

/// The filled cells of a row, in the order of [`columns`].
pub fn row(grammar: &Grammar, sets: &Sets, row: NontermId) -> Vec<(TermId, Vec<ProdId>)> {
    let mut entries = Vec::new();
    for &id in grammar.alternatives(row) {
        entries.extend(
            sets.predict(row, &grammar[id].body)
                .iter()
                .map(|column| (column, id)),
        );
    }
    entries.stable_sort_by_key(|&(column, _)| (column == TermId::END, column));
    let cells = entries.chunk_by(|a, b| a.0 == b.0);
    cells
        .map(|cell| (cell[0].0, cell.iter().map(|entry| entry.1).collect()))
        .collect()
}

pub fn columns(grammar: &Grammar) -> Vec<TermId> {
    let mut columns = grammar.used_terminals();
    columns.push(TermId::END);
    columns
}

/// The textbook's "synch" entry for panic mode: an empty cell whose column can follow its row.
pub fn is_synch(sets: &Sets, row: NontermId, column: TermId) -> bool {
    sets.follow(row).contains(column)
        && !sets.first(row).contains(column)
        && !sets.nullable.contains(row)
}
