//! The items of a state, without lookaheads.

use std::sync::Arc;

use itertools::Itertools;
use smallvec::SmallVec;

use super::augmented::{Augmented, Item};
use super::ids::ClosureId;
use crate::engine::grammar::{NontermId, ProdId, Symbol, TermId, TermSet};

/// Most states have one kernel item and at most one reduction.
pub(super) type SmallList<T> = SmallVec<[T; 4]>;

/// What the LR(1) states with the same items have in common.
pub(super) struct Core {
    /// Sorted.
    pub kernel: SmallList<Item>,
    pub closure: Arc<Closure>,
    /// The productions of the complete items, but for `S' → S`. The preferred come first.
    pub reductions: SmallList<ProdId>,
}

/// What follows from the symbols after a kernel's dots. Kernels with the same such symbols share
/// it: hundreds of states may expect an expression, with the hundreds of items that this brings.
pub(super) struct Closure {
    pub id: ClosureId,
    /// The nonterminals whose productions make it up, in the order found.
    pub predicted: Vec<NontermId>,
    /// The terminals after a dot, here or in the kernel. Sorted.
    pub terminals: Vec<TermId>,
    pub terminal_set: TermSet,
    /// The predicted nonterminals again, sorted as their slots are, which follow the kernel's.
    pub heads: Vec<NontermId>,
    /// The places of the symbols that the kernel reads, sorted. Any other symbol leads to the same
    /// LR(0) state from every core that shares this.
    pub read_by_kernel: SmallList<usize>,
}

impl Core {
    pub fn items<'a>(&'a self, rules: &'a Augmented) -> impl Iterator<Item = Item> + 'a {
        let heads = self.closure.predicted.iter();
        let closure = heads.flat_map(|&head| rules.first_items(head));
        self.kernel.iter().chain(closure).copied()
    }

    /// Each item with its slot.
    pub fn slotted_items<'a>(
        &'a self,
        rules: &'a Augmented,
    ) -> impl Iterator<Item = (usize, Item)> + 'a {
        let heads = (self.kernel.len()..).zip(self.closure.heads.iter().copied());
        let closure = heads.flat_map(|(slot, head)| {
            rules
                .first_items(head)
                .iter()
                .map(move |&item| (slot, item))
        });
        self.kernel.iter().copied().enumerate().chain(closure)
    }

    pub fn slot_count(&self) -> usize {
        self.kernel.len() + self.closure.predicted.len()
    }

    /// `None` if the item is not in this core.
    #[inline]
    pub fn slot(&self, rules: &Augmented, item: Item) -> Option<usize> {
        if item == Item::START || rules.dot(item) > 0 {
            self.kernel.binary_search(&item).ok()
        } else {
            self.closure_slot(rules.head(item))
        }
    }

    pub fn closure_slot(&self, head: NontermId) -> Option<usize> {
        Some(self.kernel.len() + self.closure.head_index(head)?)
    }
}

/// Each symbol after a dot has a *place*: the terminals come first, then the heads.
impl Closure {
    pub fn new(
        id: ClosureId,
        terminals: Vec<TermId>,
        predicted: Vec<NontermId>,
        read: &[Symbol],
    ) -> Self {
        let mut terminal_set = TermSet::default();
        terminal_set.extend(terminals.iter().copied());
        let mut closure = Self {
            id,
            heads: predicted.iter().copied().sorted_unstable().collect(),
            predicted,
            terminals,
            terminal_set,
            read_by_kernel: SmallList::new(),
        };
        let places = read.iter().filter_map(|&it| closure.place_of(it));
        closure.read_by_kernel = places.sorted_unstable().collect();
        closure
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        let terminals = self.terminals.iter().map(|&it| it.into());
        terminals.chain(self.heads.iter().map(|&it| it.into()))
    }

    pub fn symbol_at(&self, place: usize) -> Symbol {
        match place.checked_sub(self.terminals.len()) {
            None => self.terminals[place].into(),
            Some(index) => self.heads[index].into(),
        }
    }

    #[inline]
    pub fn place_of(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Term(id) => self.terminals.binary_search(&id).ok(),
            Symbol::Nonterm(id) => Some(self.terminals.len() + self.head_index(id)?),
        }
    }

    pub fn head_index(&self, head: NontermId) -> Option<usize> {
        self.heads.binary_search(&head).ok()
    }
}
