//! How lookaheads arise and spread within one state, which LALR(1) and LR(1) have in common.
//!
//! For an item `A → α · B β`, the items of B get FIRST(β) *spontaneously*. If β can be empty they
//! also *inherit* the item's own lookaheads.

use super::augmented::{Augmented, Item};
use super::automaton::Automaton;
use super::ids::StateId;
use super::set_pool::{SetId, SetPool};
use crate::engine::grammar::{NontermId, Symbol, TermSet};

/// The nonterminal whose items inherit the lookaheads of this one.
#[inline]
pub fn heir(rules: &Augmented, item: Item) -> Option<NontermId> {
    let head = rules.next(item)?.nonterminal()?;
    (rules.rest_length(item.advanced()) == 0).then_some(head)
}

/// By the LR(0) state that B leads to, for its kernel has each β.
pub(super) struct Spontaneous(Vec<SetId>);

impl Spontaneous {
    pub fn new(lr0: &Automaton, pool: &mut SetPool) -> Self {
        let rules = &*lr0.rules;
        let first_of_kernel = |state: StateId| {
            let Some(Symbol::Nonterm(_)) = lr0.symbol(state) else {
                return SetId::EMPTY;
            };
            let mut first = TermSet::default();
            for &item in lr0.kernel(state) {
                rules.sets.add_first(rules.rest(item), &mut first);
            }
            pool.number(first)
        };
        Self(lr0.states().map(first_of_kernel).collect())
    }

    /// For each slot of an LR(0) state.
    pub fn in_state(&self, lr0: &Automaton, state: StateId) -> impl Iterator<Item = SetId> {
        let (core, row) = (lr0.core(state), lr0.row(state));
        let gotos = (core.closure.terminals.len()..).take(core.closure.heads.len());
        let kernel = std::iter::repeat_n(SetId::EMPTY, core.kernel.len());
        kernel.chain(gotos.map(|place| self.0[row.at(place).index()]))
    }
}
