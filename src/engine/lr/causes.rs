//! Conflicts grouped by what causes them: one pair of productions can fill fifty cells.
//!
//! Cells have the same cause if they would reduce by the same productions, for the same kind of
//! reason. The operators of one rule are one cause, since one list of precedences settles them.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::augmented::{Augmented, Item};
use super::table::{CellId, Table};
use crate::engine::grammar::{NontermId, ProdId, Symbol};
use crate::engine::sort::StableSort;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CauseKind {
    /// `E → E + E ·` against `E → E · * E`.
    Operators(NontermId),
    /// `S → if E S ·` against `S → if E S · else S`.
    Dangling,
    /// An empty production against a shift.
    EmptyOrNot,
    /// Any other production against a shift.
    EndOrGoOn,
    /// Several reductions, with or without a shift.
    SameEnd,
}

#[derive(Clone, Debug)]
pub struct Cause {
    pub kind: CauseKind,
    /// Those that its cells would reduce by, in order.
    pub productions: Vec<ProdId>,
    /// In the order of the table.
    pub cells: Vec<CellId>,
}

/// Those with the most cells come first.
pub fn causes(table: &Table) -> Vec<Cause> {
    let mut groups = IndexMap::<_, Cause, FxBuildHasher>::default();
    let mut nesting = FxHashMap::default();
    for &place in &table.conflicts {
        let actions = table.cell(place.0, place.1).actions;
        let reductions = Vec::from_iter(actions.iter().filter_map(|it| it.reduction()));
        let kind = match reductions[..] {
            [only] => against_shift(table, place, only, &mut nesting),
            _ => CauseKind::SameEnd,
        };
        let own = match kind {
            CauseKind::Operators(_) => Vec::new(),
            _ => reductions.clone(),
        };
        let cause = groups.entry((kind, own)).or_insert_with(|| Cause {
            kind,
            productions: Vec::new(),
            cells: Vec::new(),
        });
        cause.cells.push(place);
        for production in reductions {
            if let Err(at) = cause.productions.binary_search(&production) {
                cause.productions.insert(at, production);
            }
        }
    }
    let mut causes = Vec::from_iter(groups.into_values());
    causes.stable_sort_by_key(|it| Reverse(it.cells.len()));
    causes
}

/// `nesting` remembers [`ends_with_itself`].
fn against_shift(
    table: &Table,
    (state, terminal): CellId,
    production: ProdId,
    nesting: &mut FxHashMap<ProdId, bool>,
) -> CauseKind {
    let rules = table.rules();
    let (head, body) = (
        rules.grammar[production].head,
        &rules.grammar[production].body,
    );
    let kernel = table.automaton.kernel(state).iter().copied();
    let mut shifting = kernel.filter(|&it| rules.sets.begins_with(rules.rest(it), terminal));
    // The items of a kernel end alike before their dots, so the lengths say which is the same.
    let is_own = |item: Item, dot: usize| rules.head(item) == head && rules.dot(item) == dot;

    if body.is_empty() {
        CauseKind::EmptyOrNot
    } else if body.ends_with(&[head.into()]) && shifting.clone().any(|it| is_own(it, 1)) {
        CauseKind::Operators(head)
    } else if body.len() > 1
        && shifting.any(|it| is_own(it, body.len()))
        && *nesting
            .entry(production)
            .or_insert_with(|| ends_with_itself(rules, production))
    {
        CauseKind::Dangling
    } else {
        CauseKind::EndOrGoOn
    }
}

/// Whether its last symbol is its head, or can end with that.
fn ends_with_itself(rules: &Augmented, production: ProdId) -> bool {
    let last = |id: ProdId| {
        rules.grammar[id]
            .body
            .last()
            .copied()
            .and_then(Symbol::nonterminal)
    };
    let (mut seen, mut pending) = (FxHashSet::default(), Vec::from_iter(last(production)));
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            pending.extend(rules.alternatives(id).iter().filter_map(|&it| last(it)));
        }
    }
    seen.contains(&rules.grammar[production].head)
}
