//! The canonical collection of sets of LR(0) items: CLOSURE and GOTO.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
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
    let mut models: FxHashMap<Vec<Symbol>, Model> = FxHashMap::default();
    // Real grammars have fewer states than items.
    let mut cores = Vec::with_capacity(rules.item_count());
    let (mut rows, mut size) = (Vec::with_capacity(rules.item_count()), Size::new(monitor));
    kernels.state(&[Item::START]);

    while let Some(kernel) = kernels.found.get_mut(cores.len()).map(std::mem::take) {
        successors.add(kernel.iter().copied());
        let model = match models.get(&successors.symbols) {
            Some(model) => {
                let row = &rows[model.state.index()];
                rows.push(successors.goto_as(model, row, &mut kernels));
                model
            }
            None => {
                let (read, id) = (successors.symbols.clone(), ClosureId::new(models.len()));
                let state = StateId::new(cores.len());
                let (model, row) = successors.close_and_goto(state, id, &mut kernels);
                rows.push(row);
                models.entry(read).or_insert(model)
            }
        };

        let item_count = kernel.len() + model.item_count;
        let core = Core {
            kernel,
            closure: model.closure.clone(),
            reductions: successors.take_reductions(),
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
    state: StateId,
    closure: Arc<Closure>,
    item_count: usize,
    /// The closure's items that are complete, or read a symbol that the kernel reads too.
    mingling: Vec<Item>,
}

/// The kernels that one state leads to. Symbols go by their column: terminals, then nonterminals.
struct Successors<'a> {
    rules: &'a Augmented,
    terminal_count: usize,
    /// In the order met.
    symbols: Vec<Symbol>,
    /// For each of them, the first item of its kernel.
    first_items: Vec<Item>,
    /// By column: the rest of each kernel, which is mostly empty.
    further_items: Vec<Vec<Item>>,
    /// By column.
    states: Vec<StateId>,
    met: FixedBitSet,
    reductions: Few<ProdId>,
}

impl<'a> Successors<'a> {
    fn new(rules: &'a Augmented) -> Self {
        let terminal_count = rules.grammar.terminal_count();
        let width = terminal_count + rules.grammar.nonterminal_count();
        Self {
            rules,
            terminal_count,
            symbols: Vec::new(),
            first_items: Vec::new(),
            further_items: vec![Vec::new(); width],
            states: vec![StateId::START; width],
            met: FixedBitSet::with_capacity(width),
            reductions: Few::new(),
        }
    }

    fn column(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Term(id) => id.index(),
            Symbol::Nonterm(id) => self.terminal_count + id.index(),
        }
    }

    fn add(&mut self, items: impl Iterator<Item = Item>) {
        for item in items {
            let Some(symbol) = self.rules.next(item) else {
                let reduction = (item != Item::ACCEPT).then(|| self.rules.production(item));
                self.reductions.extend(reduction);
                continue;
            };
            let column = self.column(symbol);
            if self.met.put(column) {
                self.further_items[column].push(item.advanced());
            } else {
                self.symbols.push(symbol);
                self.first_items.push(item.advanced());
            }
        }
    }

    /// CLOSURE: adds the productions of each nonterminal after a dot, and returns those nonterminals.
    fn close(&mut self) -> Vec<NontermId> {
        let (mut predicted, mut done) = (Vec::new(), 0);
        while let Some(&symbol) = self.symbols.get(done) {
            if let Symbol::Nonterm(head) = symbol {
                self.add(self.rules.first_items(head));
                predicted.push(head);
            }
            done += 1;
        }
        predicted
    }

    /// GOTO: finds the state for each symbol.
    fn goto(&mut self, known: &mut Kernels) {
        for (&symbol, &first) in self.symbols.iter().zip(&self.first_items) {
            let column = self.column(symbol);
            let kernel = &mut self.further_items[column];
            if kernel.is_empty() {
                self.states[column] = known.state_of_one(first);
                continue;
            }
            kernel.push(first);
            kernel.sort_unstable();
            self.states[column] = known.state(kernel);
            kernel.clear();
        }
        self.symbols.clear();
        self.first_items.clear();
    }

    /// For a state whose closure is new. Its kernel has been added.
    fn close_and_goto(
        &mut self,
        state: StateId,
        id: ClosureId,
        known: &mut Kernels,
    ) -> (Model, Row) {
        let (rules, read) = (self.rules, self.symbols.clone());
        let predicted = self.close();
        let item_count = predicted
            .iter()
            .map(|&it| rules.alternatives(it).len())
            .sum();

        let joining = read
            .iter()
            .flat_map(|&it| &self.further_items[self.column(it)]);
        let complete = self.reductions.iter().map(|&it| rules.complete_item(it));
        let mingling = joining.map(|it| it.retreated()).chain(complete);
        let mingling = mingling.filter(|&it| it != Item::START && rules.dot(it) == 0);
        let mingling = mingling.collect();

        let (mut heads, count) = (predicted.clone(), self.symbols.len());
        heads.sort_unstable();
        self.goto(known);
        let mut terminals = Vec::with_capacity(count - heads.len());
        terminals.extend(self.met.ones().take(count - heads.len()).map(TermId::new));
        let columns = terminals.iter().map(|it| it.index());
        let columns = columns.chain(heads.iter().map(|&it| self.column(it.into())));
        let row = Row::new(&Vec::from_iter(columns.map(|it| self.states[it])));
        self.met.clear();

        let mut closure = Closure {
            id,
            predicted,
            terminal_set: rules.sets.empty_set(),
            terminals,
            heads,
            read_by_kernel: Vec::new(),
        };
        closure
            .terminal_set
            .extend(closure.terminals.iter().copied());
        let places = read.iter().filter_map(|&it| closure.place_of(it));
        closure.read_by_kernel = places.sorted_unstable().collect();
        let model = Model {
            state,
            closure: Arc::new(closure),
            item_count,
            mingling,
        };
        (model, row)
    }

    /// For a state that differs from its model, which has `row`, only in what its kernel reads.
    fn goto_as(&mut self, model: &Model, row: &Row, known: &mut Kernels) -> Row {
        self.add(model.mingling.iter().copied());
        self.goto(known);
        row.except(model.closure.read_by_kernel.iter().map(|&place| {
            let column = self.column(model.closure.symbol_at(place));
            self.met.remove(column);
            (place, self.states[column])
        }))
    }

    fn take_reductions(&mut self) -> Few<ProdId> {
        self.reductions.sort_unstable();
        std::mem::take(&mut self.reductions)
    }
}
