//! States and their transitions. Lookaheads lie beside it, in a [`Lookaheads`].

use std::ops::Range;
use std::sync::Arc;

use super::augmented::{Augmented, Item};
use crate::engine::grammar::{NontermId, ProdId, Symbol, TermSet, index_type};

index_type!(StateId);

impl StateId {
    pub const START: StateId = StateId::new(0);
}

/// What the LR(1) states with the same items have in common.
pub(super) struct Core {
    /// Sorted.
    pub kernel: Vec<Item>,
    /// The nonterminals whose productions make up the closure, in the order found.
    pub predicted: Vec<NontermId>,
    /// Those that stand after a dot. Sorted, so the predicted nonterminals come last.
    pub symbols: Vec<Symbol>,
    /// The productions of the complete items, but for `S' → S`. Sorted.
    pub reductions: Vec<ProdId>,
}

impl Core {
    pub fn items<'a>(&'a self, rules: &'a Augmented) -> impl Iterator<Item = Item> + 'a {
        let productions = self.predicted.iter().flat_map(|&id| rules.alternatives(id));
        let closure = productions.map(|&id| rules.item(id, 0));
        self.kernel.iter().copied().chain(closure)
    }

    /// Each item with its slot.
    pub fn slotted_items<'a>(
        &'a self,
        rules: &'a Augmented,
    ) -> impl Iterator<Item = (usize, Item)> + 'a {
        let closure =
            (self.kernel.len()..)
                .zip(self.closure_heads())
                .flat_map(move |(slot, head)| {
                    rules
                        .alternatives(head)
                        .iter()
                        .map(move |&id| (slot, rules.item(id, 0)))
                });
        self.kernel.iter().copied().enumerate().chain(closure)
    }

    /// In the order of their slots, which follow the kernel's.
    pub fn closure_heads(&self) -> impl Iterator<Item = NontermId> + '_ {
        self.gotos().iter().filter_map(|it| it.nonterminal())
    }

    pub fn slot_count(&self) -> usize {
        self.kernel.len() + self.predicted.len()
    }

    /// `None` if the item is not in this core.
    pub fn slot(&self, rules: &Augmented, item: Item) -> Option<usize> {
        if item == Item::START || rules.dot(item) > 0 {
            self.kernel.binary_search(&item).ok()
        } else {
            self.closure_slot(rules.head(item))
        }
    }

    pub fn closure_slot(&self, head: NontermId) -> Option<usize> {
        Some(self.kernel.len() + self.gotos().binary_search(&head.into()).ok()?)
    }

    fn gotos(&self) -> &[Symbol] {
        &self.symbols[self.symbols.len() - self.predicted.len()..]
    }
}

#[derive(Clone, Copy)]
struct State {
    core: StateId,
    first_target: u32,
    first_slot: u32,
}

pub struct Automaton {
    pub rules: Arc<Augmented>,
    /// By the number of their LR(0) state.
    pub(super) cores: Arc<Vec<Core>>,
    states: Vec<State>,
    /// For each state in turn, where each symbol of its core leads.
    targets: Vec<StateId>,
    slot_count: usize,
}

impl Automaton {
    pub(super) fn new(
        rules: Arc<Augmented>,
        cores: Arc<Vec<Core>>,
        core_of_each_state: impl Iterator<Item = StateId>,
        targets: Vec<StateId>,
    ) -> Self {
        let (mut states, mut first_target, mut first_slot) = (Vec::new(), 0, 0);
        for core in core_of_each_state {
            states.push(State {
                core,
                first_target,
                first_slot,
            });
            first_target += cores[core.index()].symbols.len() as u32;
            first_slot += cores[core.index()].slot_count() as u32;
        }
        Self {
            rules,
            cores,
            states,
            targets,
            slot_count: first_slot as usize,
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
        let targets = &self.targets[self.states[state.index()].first_target as usize..];
        self.core(state)
            .symbols
            .iter()
            .copied()
            .zip(targets.iter().copied())
    }

    #[inline]
    pub fn goto(&self, state: StateId, symbol: impl Into<Symbol>) -> Option<StateId> {
        let at = self
            .core(state)
            .symbols
            .binary_search(&symbol.into())
            .ok()?;
        Some(self.targets[self.states[state.index()].first_target as usize + at])
    }

    pub(super) fn slot_count(&self) -> usize {
        self.slot_count
    }

    /// Numbered over all states.
    pub(super) fn slots(&self, state: StateId) -> Range<usize> {
        let first = self.states[state.index()].first_slot as usize;
        first..first + self.core(state).slot_count()
    }

    pub(super) fn slot(&self, state: StateId, item: Item) -> Option<usize> {
        Some(self.slots(state).start + self.core(state).slot(&self.rules, item)?)
    }
}

/// A set of terminals for each slot of an automaton.
pub struct Lookaheads {
    pub(super) sets: Vec<TermSet>,
    /// By slot: an index into `sets`.
    pub(super) of_slot: Vec<u32>,
}

impl Lookaheads {
    pub(super) fn of(&self, slot: usize) -> &TermSet {
        &self.sets[self.of_slot[slot] as usize]
    }
}
