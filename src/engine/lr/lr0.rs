//! The canonical collection of sets of LR(0) items: CLOSURE and GOTO.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::augmented::{Augmented, Item};
use super::automaton::{Automaton, Core, StateId};
use super::size::{Size, TooLarge};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};

pub fn automaton(rules: Arc<Augmented>, monitor: &Monitor) -> Result<Automaton, TooLarge> {
    let mut kernels = Kernels::new(&rules);
    let mut successors = Successors::new(&rules);
    let (mut cores, mut targets, mut size) = (Vec::new(), Vec::new(), Size::new(monitor));
    kernels.state(&[Item::START]);

    while let Some(kernel) = kernels.found.get_mut(cores.len()).map(std::mem::take) {
        let mut core = Core {
            kernel,
            predicted: Vec::new(),
            symbols: Vec::new(),
            reductions: Vec::new(),
        };
        let item_count = successors.close(&mut core);
        successors.number(&mut kernels, &mut core.symbols, &mut targets);
        size.add(kernels.found.len(), item_count, core.slot_count())?;
        cores.push(core);
    }

    let states = (0..cores.len()).map(StateId::new);
    Ok(Automaton::new(rules, Arc::new(cores), states, targets))
}

/// Gives each distinct kernel the number of its state.
struct Kernels {
    found: Vec<Vec<Item>>,
    /// Most kernels are one item, such as a keyword that was just read, and need no hashing.
    by_only_item: Vec<Option<StateId>>,
    by_items: FxHashMap<Vec<Item>, StateId>,
}

impl Kernels {
    fn new(rules: &Augmented) -> Self {
        Self {
            found: Vec::new(),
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
                None => *self.by_items.entry(kernel.to_vec()).or_insert(next),
            },
        };
        if state == next {
            self.found.push(kernel.to_vec());
        }
        state
    }
}

/// The kernels that one state leads to. Symbols go by their column: terminals, then nonterminals.
struct Successors<'a> {
    rules: &'a Augmented,
    terminal_count: usize,
    /// Each column with the first item of its kernel.
    in_order_met: Vec<(usize, Item)>,
    /// The rest of each kernel, which is mostly empty.
    further_items: Vec<Vec<Item>>,
    states: Vec<StateId>,
    met: FixedBitSet,
}

impl<'a> Successors<'a> {
    fn new(rules: &'a Augmented) -> Self {
        let terminal_count = rules.grammar.terminal_count();
        let width = terminal_count + rules.grammar.nonterminal_count();
        Self {
            rules,
            terminal_count,
            further_items: vec![Vec::new(); width],
            states: vec![StateId::START; width],
            in_order_met: Vec::new(),
            met: FixedBitSet::with_capacity(width),
        }
    }

    /// CLOSURE: adds the productions of each nonterminal after a dot. Returns the number of items.
    fn close(&mut self, core: &mut Core) -> usize {
        let (rules, mut count) = (self.rules, core.kernel.len());
        for index in 0..count {
            self.add(core.kernel[index], core);
        }

        let mut done = 0;
        while let Some(&head) = core.predicted.get(done) {
            for &production in rules.alternatives(head) {
                self.add(rules.item(production, 0), core);
            }
            count += rules.alternatives(head).len();
            done += 1;
        }
        core.reductions.sort_unstable();
        count
    }

    #[inline(always)]
    fn add(&mut self, item: Item, core: &mut Core) {
        let Some(symbol) = self.rules.next(item) else {
            return core
                .reductions
                .extend((item != Item::ACCEPT).then(|| self.rules.production(item)));
        };
        let column = match symbol {
            Symbol::Term(id) => id.index(),
            Symbol::Nonterm(id) => self.terminal_count + id.index(),
        };
        if self.met.put(column) {
            return self.further_items[column].push(item.advanced());
        }
        self.in_order_met.push((column, item.advanced()));
        if let Symbol::Nonterm(id) = symbol {
            core.predicted.push(id);
        }
    }

    /// GOTO: finds the state for each symbol, and appends both in the order of the symbols.
    fn number(
        &mut self,
        known: &mut Kernels,
        symbols: &mut Vec<Symbol>,
        targets: &mut Vec<StateId>,
    ) {
        symbols.reserve_exact(self.in_order_met.len());
        for (column, first) in self.in_order_met.drain(..) {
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

        for column in self.met.ones() {
            symbols.push(match column.checked_sub(self.terminal_count) {
                None => TermId::new(column).into(),
                Some(index) => NontermId::new(index).into(),
            });
            targets.push(self.states[column]);
        }
        self.met.clear();
    }
}
