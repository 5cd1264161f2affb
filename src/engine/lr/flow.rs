//! How lookaheads arise and spread within one state, which LALR(1) and LR(1) have in common.

use super::augmented::{Augmented, Item};
use super::automaton::Core;
use crate::engine::grammar::{Symbol, TermSet, index_type};

index_type!(Slot);

/// For an item `A → α · B β`, the items of B get FIRST(β) *spontaneously*, which is added
/// to `sets`. If β can be empty they also inherit the item's own lookaheads, and then the result is
/// their slot.
#[inline]
pub fn predict(rules: &Augmented, core: &Core, item: Item, sets: &mut [TermSet]) -> Option<usize> {
    let heir = core.closure_slot(rules.next(item).and_then(Symbol::nonterminal)?)?;
    let after = item.advanced();
    rules.sets.add_first(rules.rest(after), &mut sets[heir]);
    (rules.rest_length(after) == 0).then_some(heir)
}
