//! The canonical collection of sets of LR(0) items: CLOSURE and GOTO.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::augmented::{Augmented, Item};
use super::automaton::Automaton;
use super::ids::{ClosureId, StateId};
use super::item_set::{Closure, Core, Few};
use super::row::Row;
use super::size::{Size, TooLarge};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{NontermId, ProdId, Rules, Symbol, TermId};

pub fn automaton(rules: Arc<Augmented>, monitor: &Monitor) -> Result<Automaton, TooLarge> {
    let (mut kernels, mut successors) = (Kernels::new(&rules), Successors::new(&rules));
    let mut models: FxHashMap<Few<Symbol>, Model> = FxHashMap::default();
    // Real grammars have fewer states than items.
    let mut cores = Vec::with_capacity(rules.item_count());
    let (mut rows, mut size) = (Vec::with_capacity(rules.item_count()), Size::new(monitor));
    kernels.state(&[Item::START]);

    while let Some(kernel) = kernels.found.get_mut(cores.len()).map(std::mem::take) {
        successors.add(&kernel);
        let next_id = ClosureId::new(models.len());
        let model = match models.entry(successors.symbols()) {
            Entry::Occupied(entry) => {
                rows.push(successors.row_after(entry.get(), &mut kernels));
                entry.into_mut()
            }
            Entry::Vacant(entry) => {
                let model = successors.model(next_id, entry.key(), &mut kernels);
                rows.push(model.row.clone());
                entry.insert(model)
            }
        };

        let item_count = kernel.len() + model.item_count;
        let core = Core {
            kernel,
            closure: model.closure.clone(),
            reductions: successors.finish(),
        };
        size.add(kernels.found.len(), item_count, core.slot_count())?;
        cores.push(core);
    }

    let states = (0..cores.len()).map(StateId::new);
    Ok(Automaton::new(rules, Arc::new(cores), states.zip(rows)))
}

/// Gives each distinct kernel the number of its state.
struct Kernels {
    found: Vec<Few<Item>>,
    /// Most kernels are one item, such as a keyword that was just read, and need no hashing.
    by_only_item: Vec<Option<StateId>>,
    by_items: FxHashMap<Few<Item>, StateId>,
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

/// What the first state with a closure found, for the later ones to copy.
struct Model {
    closure: Arc<Closure>,
    row: Row,
    item_count: usize,
    /// The closure's items that are complete, or read a symbol that the kernel reads too.
    mingling: Vec<Item>,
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
    reductions: Few<ProdId>,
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
            reductions: Few::new(),
        }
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
    fn symbols(&self) -> Few<Symbol> {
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
    fn model(&mut self, id: ClosureId, read: &[Symbol], known: &mut Kernels) -> Model {
        let (rules, item_count) = (self.rules, self.close());
        let joining = read.iter().flat_map(|&it| &self.further[self.column(it)]);
        let complete = self.reductions.iter().map(|&it| rules.complete_item(it));
        let mingling = joining.map(|it| it.retreated()).chain(complete);
        let mingling = mingling.filter(|&it| rules.dot(it) == 0).collect();

        let count = self.firsts.len() - self.predicted.len();
        let mut terminals = Vec::with_capacity(count);
        terminals.extend(self.met.ones().take(count).map(TermId::new));
        let closure = Closure::new(id, terminals, self.predicted.clone(), read);

        self.goto(known);
        let shifts = closure.terminals.iter().map(|it| it.index());
        let gotos = closure.heads.iter().map(|&it| self.column(it.into()));
        let row = shifts.chain(gotos).map(|it| self.states[it]).collect();
        self.met.clear();
        Model {
            closure: Arc::new(closure),
            item_count,
            mingling,
            row,
        }
    }

    /// For a later state, which differs from its model only in what its kernel reads.
    fn row_after(&mut self, model: &Model, known: &mut Kernels) -> Row {
        self.add(&model.mingling);
        self.goto(known);
        model
            .row
            .except(model.closure.read_by_kernel.iter().map(|&place| {
                let column = self.column(model.closure.symbol_at(place));
                self.met.remove(column);
                (place, self.states[column])
            }))
    }

    /// Ends the state, and gives its reductions.
    fn finish(&mut self) -> Few<ProdId> {
        self.predicted.clear();
        self.reductions.sort_unstable();
        std::mem::take(&mut self.reductions)
    }
}
