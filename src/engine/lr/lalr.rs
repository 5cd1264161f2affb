//! LALR(1) lookaheads on the LR(0) automaton, by spontaneous generation and propagation.
//!
//! The propagation is one pass over the components of its graph, as DeRemer and Pennello do it.

use rustc_hash::FxHashMap;

use super::augmented::Item;
use super::automaton::{Automaton, Lookaheads, StateId};
use super::flow::{self, Slot};
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::sets::propagate;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};

pub fn lookaheads(automaton: &Automaton) -> Lookaheads {
    let (rules, count) = (&*automaton.rules, automaton.slot_count());
    let mut sets = vec![rules.sets.empty_set(); count];
    sets[automaton.slots(StateId::START).start].insert(TermId::END);

    // From each slot to those whose lookaheads it inherits.
    let mut edges = Vec::new();
    let (mut landings, mut relays) = (Landings::new(automaton), Relays::new(automaton));
    for state in automaton.states() {
        let (core, slots) = (automaton.core(state), automaton.slots(state));
        landings.leave(state);

        let kernel = core
            .kernel
            .iter()
            .map(|item| (std::slice::from_ref(item), None));
        let closure = core
            .closure_heads()
            .map(|head| (&relays.unrelayed[head.index()][..], Some(head)));
        for (slot, (items, head)) in slots.clone().zip(kernel.chain(closure)) {
            let source = Slot::new(slot);
            for &item in items {
                let within = flow::predict(rules, core, item, &mut sets[slots.clone()]);
                edges.extend(within.map(|heir| (Slot::new(slots.start + heir), source)));
                edges.extend(landings.of(item).map(|heir| (Slot::new(heir), source)));
            }
            if let Some(list) = head.and_then(|it| relays.lists[it.index()].as_mut()) {
                let relay = list.relay(&mut landings, &mut relays.next, &mut edges);
                edges.push((relay, source));
            }
        }
    }

    sets.resize(relays.next, rules.sets.empty_set());
    propagate(&Graph::new(relays.next, edges), &mut sets);
    sets.truncate(count);
    Lookaheads {
        sets,
        of_slot: (0..count as u32).collect(),
    }
}

/// A rule that lists hundreds of keywords is in the closure of hundreds of states, and would make
/// an edge for each pair. The states from which the keywords lead to the same places share one
/// extra slot instead, which passes their lookaheads on.
struct Relays {
    /// By head: the first items of the productions that are not on its list.
    unrelayed: Vec<Vec<Item>>,
    lists: Vec<Option<KeywordList>>,
    /// The first slot that is not in use.
    next: usize,
}

/// The first items of a rule's productions that begin with a terminal.
#[derive(Default)]
struct KeywordList {
    items: Vec<Item>,
    terminals: Vec<TermId>,
    by_targets: FxHashMap<Vec<StateId>, Slot>,
}

impl Relays {
    fn new(automaton: &Automaton) -> Self {
        const LEAST_KEYWORDS: usize = 3;
        let rules = &*automaton.rules;
        let opening = |item: &Item| rules.next(*item).and_then(Symbol::terminal);
        let split = |head: NontermId| {
            let all = rules.alternatives(head).iter().map(|&id| rules.item(id, 0));
            let (items, others): (Vec<_>, _) = all.clone().partition(|it| opening(it).is_some());
            if items.len() < LEAST_KEYWORDS {
                return (all.collect(), None);
            }
            let terminals = items.iter().filter_map(opening).collect();
            (
                others,
                Some(KeywordList {
                    items,
                    terminals,
                    ..KeywordList::default()
                }),
            )
        };

        let (unrelayed, lists) = rules.grammar.nonterminal_ids().map(split).unzip();
        Self {
            unrelayed,
            lists,
            next: automaton.slot_count(),
        }
    }
}

impl KeywordList {
    /// For the state that `landings` is in. A new one gets the slot `next`, and its edges.
    fn relay(
        &mut self,
        landings: &mut Landings,
        next: &mut usize,
        edges: &mut Vec<(Slot, Slot)>,
    ) -> Slot {
        let targets = self
            .terminals
            .iter()
            .map(|it| landings.by_terminal[it.index()])
            .collect();
        *self.by_targets.entry(targets).or_insert_with(|| {
            let relay = Slot::new(*next);
            *next += 1;
            let heirs = self.items.iter().filter_map(|&it| landings.of(it));
            edges.extend(heirs.map(|heir| (Slot::new(heir), relay)));
            relay
        })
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
