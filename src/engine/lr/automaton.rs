//! States and their transitions. Their lookaheads lie beside them, by slot.

use std::sync::Arc;

use super::augmented::{Augmented, Item};
use super::ids::StateId;
use super::item_set::Core;
use super::row::Row;
use crate::engine::grammar::{ProdId, Symbol};

struct State {
    core: StateId,
    first_slot: u32,
    targets: Row,
}

pub struct Automaton {
    pub rules: Arc<Augmented>,
    /// By the number of their LR(0) state.
    pub(super) cores: Arc<Vec<Core>>,
    states: Vec<State>,
    slot_count: usize,
}

impl Automaton {
    /// Each state comes with the number of its core.
    pub(super) fn new(
        rules: Arc<Augmented>,
        cores: Arc<Vec<Core>>,
        states: impl Iterator<Item = (StateId, Row)>,
    ) -> Self {
        let mut slot_count = 0;
        let states = states.map(|(core, targets)| {
            let first_slot = slot_count as u32;
            slot_count += cores[core.index()].slot_count();
            State {
                core,
                first_slot,
                targets,
            }
        });
        Self {
            states: states.collect(),
            rules,
            cores,
            slot_count,
        }
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The LR(0) state with the same items.
    pub fn lr0_state(&self, state: StateId) -> StateId {
        self.states[state.index()].core
    }

    pub(super) fn core(&self, state: StateId) -> &Core {
        &self.cores[self.lr0_state(state).index()]
    }

    pub fn kernel(&self, state: StateId) -> &[Item] {
        &self.core(state).kernel
    }

    /// The kernel, then the closure in the order in which a person would work it out.
    pub fn items(&self, state: StateId) -> impl Iterator<Item = Item> + '_ {
        self.core(state).items(&self.rules)
    }

    pub fn has_item(&self, state: StateId, item: Item) -> bool {
        let is_useful = item == Item::START || self.rules.is_useful(self.rules.production(item));
        is_useful && self.slot(state, item).is_some()
    }

    /// The productions that the state has read to their end, but for `S' → S`.
    pub fn reductions(&self, state: StateId) -> &[ProdId] {
        &self.core(state).reductions
    }

    pub fn accepts(&self, state: StateId) -> bool {
        self.kernel(state)[0] == Item::ACCEPT
    }

    /// The symbol that every way into the state reads last; `None` for the first state.
    pub fn symbol(&self, state: StateId) -> Option<Symbol> {
        let item = self.kernel(state)[0];
        (item != Item::START).then(|| self.rules.next(item.retreated()))?
    }

    /// Terminals first.
    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let (symbols, row) = (self.core(state).closure.symbols(), self.row(state));
        symbols.enumerate().map(|(place, it)| (it, row.at(place)))
    }

    pub(super) fn row(&self, state: StateId) -> &Row {
        &self.states[state.index()].targets
    }

    #[inline]
    pub fn goto(&self, state: StateId, symbol: impl Into<Symbol>) -> Option<StateId> {
        let place = self.core(state).closure.place_of(symbol.into())?;
        Some(self.row(state).at(place))
    }

    pub(super) fn slot_count(&self) -> usize {
        self.slot_count
    }

    /// Slots are numbered over all states. A state's begin with those of its kernel.
    pub(super) fn first_slot(&self, state: StateId) -> usize {
        self.states[state.index()].first_slot as usize
    }

    pub(super) fn slot(&self, state: StateId, item: Item) -> Option<usize> {
        Some(self.first_slot(state) + self.core(state).slot(&self.rules, item)?)
    }
}
