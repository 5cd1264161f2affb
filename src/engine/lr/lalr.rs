//! LALR(1) lookaheads on the LR(0) automaton, by spontaneous generation and propagation.
//!
//! The propagation is one pass over the components of its graph, as DeRemer and Pennello do it.

use super::augmented::Item;
use super::automaton::{Automaton, Lookaheads, StateId};
use super::flow::{self, Slot};
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::sets::propagate;
use crate::engine::grammar::{Rules, Symbol, TermId};

pub fn lookaheads(automaton: &Automaton) -> Lookaheads {
    let (rules, count) = (&*automaton.rules, automaton.slot_count());
    let mut sets = vec![rules.sets.empty_set(); count];
    sets[automaton.slots(StateId::START).start].insert(TermId::END);

    // From each slot to those whose lookaheads it inherits.
    let mut edges = Vec::new();
    let mut landings = Landings::new(automaton);
    for state in automaton.states() {
        let (core, slots) = (automaton.core(state), automaton.slots(state));
        landings.leave(state);

        for (slot, item) in core.slotted_items(rules) {
            let source = Slot::new(slots.start + slot);
            let within = flow::predict(rules, core, item, &mut sets[slots.clone()]);
            edges.extend(within.map(|heir| (Slot::new(slots.start + heir), source)));
            edges.extend(landings.of(item).map(|heir| (Slot::new(heir), source)));
        }
    }

    propagate(&Graph::new(count, edges), &mut sets);
    Lookaheads {
        sets,
        of_slot: (0..count as u32).collect(),
    }
}

/// Where the items of one state land when their dots move on.
struct Landings<'a> {
    automaton: &'a Automaton,
    by_terminal: Vec<StateId>,
    by_nonterminal: Vec<StateId>,
}

impl<'a> Landings<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let grammar = &automaton.rules.grammar;
        Self {
            automaton,
            by_terminal: vec![StateId::START; grammar.terminal_count()],
            by_nonterminal: vec![StateId::START; grammar.nonterminal_count()],
        }
    }

    fn target(&mut self, symbol: Symbol) -> &mut StateId {
        match symbol {
            Symbol::Term(id) => &mut self.by_terminal[id.index()],
            Symbol::Nonterm(id) => &mut self.by_nonterminal[id.index()],
        }
    }

    fn leave(&mut self, state: StateId) {
        for (symbol, target) in self.automaton.transitions(state) {
            *self.target(symbol) = target;
        }
    }

    /// The slot of the advanced item; `None` if the item is complete.
    fn of(&mut self, item: Item) -> Option<usize> {
        let target = *self.target(self.automaton.rules.next(item)?);
        let at = self
            .automaton
            .kernel(target)
            .binary_search(&item.advanced())
            .ok()?;
        Some(self.automaton.slots(target).start + at)
    }
}
