//! The canonical collection of sets of LR(0) items.
//!
//! The textbook starts from CLOSURE({S' → · S}). For each set I and symbol X it adds
//! GOTO(I, X) = CLOSURE({A → α X · β for each A → α · X β in I}), until no set is new.
//!
//! This departs from it in three ways.
//! - A state is known by its kernel alone ([`Kernels`]), for the closure follows from that.
//! - One pass over the items sorts them by next symbol, and so gives GOTO for every X at once
//!   ([`Successors`]).
//! - Kernels that read the same symbols have the same closure. Only the first of them computes it
//!   ([`SharedClosure`]). The others copy its row, and redo GOTO for the symbols that the kernel reads.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::augmented::{Augmented, Item};
use super::automaton::Automaton;
use super::ids::{ClosureId, StateId};
use super::item_set::{Closure, Core, SmallList};
use super::row::Row;
use super::size::{Size, TooLarge};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{NontermId, ProdId, Rules, Symbol, TermId};
use crate::engine::sort::StableSort;

pub fn automaton(rules: Arc<Augmented>, monitor: &Monitor) -> Result<Automaton, TooLarge> {
    let (mut kernels, mut successors) = (Kernels::new(&rules), Successors::new(&rules));
    let mut closures = Closures::default();
    // Real grammars have fewer states than items.
    let mut cores = Vec::with_capacity(rules.item_count());
    let (mut rows, mut size) = (Vec::with_capacity(rules.item_count()), Size::new(monitor));
    kernels.state(&[Item::START]);

    while let Some(kernel) = kernels.found.get_mut(cores.len()).map(std::mem::take) {
        let (core, row, item_count) = successors.of_kernel(kernel, &mut closures, &mut kernels);
        size.add(kernels.found.len(), item_count, core.slot_count())?;
        cores.push(core);
        rows.push(row);
    }

    let states = (0..cores.len()).map(StateId::new);
    Ok(Automaton::new(rules, Arc::new(cores), states.zip(rows)))
}

/// Gives each distinct kernel the number of its state.
struct Kernels {
    found: Vec<SmallList<Item>>,
    /// Most kernels are one item, such as a keyword that was just read, and need no hashing.
    by_only_item: Vec<Option<StateId>>,
    by_items: FxHashMap<SmallList<Item>, StateId>,
}

impl Kernels {
    fn new(rules: &Augmented) -> Self {
        Self {
            found: Vec::with_capacity(rules.item_count()),
            by_only_item: vec![None; rules.item_count()],
            by_items: FxHashMap::default(),
        }
    }

    #[inline]
    fn state_of_one(&mut self, item: Item) -> StateId {
        self.by_only_item[item.index()].unwrap_or_else(|| self.state(&[item]))
    }

    fn state(&mut self, kernel: &[Item]) -> StateId {
        let next = StateId::new(self.found.len());
        let state = match kernel {
            [item] => *self.by_only_item[item.index()].get_or_insert(next),
            _ => match self.by_items.get(kernel) {
                Some(&known) => known,
                None => *self.by_items.entry(kernel.into()).or_insert(next),
            },
        };
        if state == next {
            self.found.push(kernel.into());
        }
        state
    }
}

/// By the symbols that a kernel reads.
type Closures = FxHashMap<SmallList<Symbol>, SharedClosure>;

/// What the first state with a closure found, for the later ones to copy.
struct SharedClosure {
    closure: Arc<Closure>,
    row: Row,
    item_count: usize,
    /// The closure's items that are complete, or read a symbol that the kernel reads too.
    items_to_redo: Vec<Item>,
}

/// The kernels that one state leads to. Symbols go by their column: terminals, then nonterminals.
struct Successors<'a> {
    rules: &'a Augmented,
    terminal_count: usize,
    /// In the order met: each column with the first item of its kernel.
    firsts: Vec<(u32, Item)>,
    /// By column: the rest of each kernel, which is mostly empty.
    further: Vec<Vec<Item>>,
    /// By column.
    states: Vec<StateId>,
    met: FixedBitSet,
    predicted: Vec<NontermId>,
    reductions: SmallList<ProdId>,
}

impl<'a> Successors<'a> {
    fn new(rules: &'a Augmented) -> Self {
        let terminal_count = rules.grammar.terminal_count();
        let width = terminal_count + rules.grammar.nonterminal_count();
        Self {
            rules,
            terminal_count,
            firsts: Vec::new(),
            further: vec![Vec::new(); width],
            states: vec![StateId::START; width],
            met: FixedBitSet::with_capacity(width),
            predicted: Vec::new(),
            reductions: SmallList::new(),
        }
    }

    /// CLOSURE and GOTO for one state: its items, its row of transitions, and how many the items are.
    fn of_kernel(
        &mut self,
        kernel: SmallList<Item>,
        closures: &mut Closures,
        known: &mut Kernels,
    ) -> (Core, Row, usize) {
        self.add(&kernel);
        let next_id = ClosureId::new(closures.len());
        let (row, shared) = match closures.entry(self.symbols()) {
            Entry::Occupied(entry) => (self.row_after(entry.get(), known), entry.into_mut()),
            Entry::Vacant(entry) => {
                let shared = self.new_closure(next_id, entry.key(), known);
                (shared.row.clone(), entry.insert(shared))
            }
        };

        let item_count = kernel.len() + shared.item_count;
        let core = Core {
            kernel,
            closure: shared.closure.clone(),
            reductions: self.finish(),
        };
        (core, row, item_count)
    }

    fn column(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Term(id) => id.index(),
            Symbol::Nonterm(id) => self.terminal_count + id.index(),
        }
    }

    fn add(&mut self, items: &[Item]) {
        for &item in items {
            let Some(symbol) = self.rules.next(item) else {
                let reduction = (item != Item::ACCEPT).then(|| self.rules.production(item));
                self.reductions.extend(reduction);
                continue;
            };
            let column = self.column(symbol);
            if self.met.put(column) {
                self.further[column].push(item.advanced());
                continue;
            }
            self.firsts.push((column as u32, item.advanced()));
            if let Symbol::Nonterm(head) = symbol {
                self.predicted.push(head);
            }
        }
    }

    /// The symbols after the dots so far, in the order met.
    fn symbols(&self) -> SmallList<Symbol> {
        let read = |it: &(u32, Item)| self.rules.next(it.1.retreated());
        self.firsts.iter().filter_map(read).collect()
    }

    /// CLOSURE: adds the productions of each nonterminal after a dot. Returns how many they are.
    fn close(&mut self) -> usize {
        let (mut count, mut done) = (0, 0);
        while let Some(&head) = self.predicted.get(done) {
            let items = self.rules.first_items(head);
            self.add(items);
            count += items.len();
            done += 1;
        }
        count
    }

    /// GOTO: finds the state for each symbol.
    fn goto(&mut self, known: &mut Kernels) {
        for (column, first) in self.firsts.drain(..) {
            let kernel = &mut self.further[column as usize];
            if kernel.is_empty() {
                self.states[column as usize] = known.state_of_one(first);
                continue;
            }
            kernel.push(first);
            kernel.sort_unstable();
            self.states[column as usize] = known.state(kernel);
            kernel.clear();
        }
    }

    /// For the first state whose kernel, which has been added, reads the symbols `read`.
    fn new_closure(
        &mut self,
        id: ClosureId,
        read: &[Symbol],
        known: &mut Kernels,
    ) -> SharedClosure {
        let (rules, item_count) = (self.rules, self.close());
        let joining = read.iter().flat_map(|&it| &self.further[self.column(it)]);
        let complete = self.reductions.iter().map(|&it| rules.complete_item(it));
        let items_to_redo = joining.map(|it| it.retreated()).chain(complete);
        let items_to_redo = items_to_redo.filter(|&it| rules.dot(it) == 0).collect();

        let count = self.firsts.len() - self.predicted.len();
        let mut terminals = Vec::with_capacity(count);
        terminals.extend(self.met.ones().take(count).map(TermId::new));
        let closure = Closure::new(id, terminals, self.predicted.clone(), read);

        self.goto(known);
        let shifts = closure.terminals.iter().map(|it| it.index());
        let gotos = closure.heads.iter().map(|&it| self.column(it.into()));
        let row = shifts.chain(gotos).map(|it| self.states[it]).collect();
        self.met.clear();
        SharedClosure {
            closure: Arc::new(closure),
            item_count,
            items_to_redo,
            row,
        }
    }

    /// For a later state, which differs from the first with its closure only in what its kernel reads.
    fn row_after(&mut self, shared: &SharedClosure, known: &mut Kernels) -> Row {
        self.add(&shared.items_to_redo);
        self.goto(known);
        shared
            .row
            .except(shared.closure.read_by_kernel.iter().map(|&place| {
                let column = self.column(shared.closure.symbol_at(place));
                self.met.remove(column);
                (place, self.states[column])
            }))
    }

    /// Ends the state, and gives its reductions.
    fn finish(&mut self) -> SmallList<ProdId> {
        self.predicted.clear();
        self.reductions.sort_unstable();
        let grammar = &self.rules.grammar;
        if grammar.yacc().is_jison {
            self.reductions
                .stable_sort_by_key(|&it| Reverse(grammar[it].body.len()));
        }
        std::mem::take(&mut self.reductions)
    }
}
