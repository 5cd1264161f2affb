//! LALR(1) lookaheads on the LR(0) automaton.
//!
//! The textbook (the Dragon book's "efficient construction") goes in three steps:
//! 1. For each item `A → α · B β`, the items of B in that state get FIRST(β) *spontaneously*, and
//!    `S' → · S` gets `$`.
//! 2. Lookaheads *propagate* from that item to the items of B if β is nullable, and from any item to
//!    the same item with its dot moved on, in the state that GOTO gives.
//! 3. Repeat the propagation until nothing changes.
//!
//! This departs from it in four ways.
//! - Step 3 is one pass over the components of the graph of step 2 (DeRemer and Pennello).
//! - The closure items of one nonterminal always have the same lookaheads, so they share a slot.
//! - States with the same closure have mostly the same edges, which are found once ([`ClosureEdges`]).
//! - Where many slots pass their lookaheads to the same many others, a relay slot stands between.

use rustc_hash::FxHashMap;

use super::augmented::Item;
use super::automaton::Automaton;
use super::flow::{self, Spontaneous};
use super::ids::{Slot, StateId};
use super::item_set::Closure;
use super::set_pool::{Lookaheads, SetId, SetPool};
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::{Rules, Symbol};

const USUAL_EDGES_PER_SLOT: usize = 4;

pub fn lookaheads(automaton: &Automaton) -> Lookaheads {
    let mut pool = SetPool::new();
    let graph = propagation_graph(automaton);
    let mut sets = spontaneous_lookaheads(automaton, &mut pool, graph.key_count());
    pool.propagate(&graph, &mut sets);
    sets.truncate(automaton.slot_count());
    pool.into_lookaheads(sets)
}

/// Step 1, for `count` slots, of which the last are relays.
fn spontaneous_lookaheads(automaton: &Automaton, pool: &mut SetPool, count: usize) -> Vec<SetId> {
    let spontaneous = Spontaneous::new(automaton, pool);
    let mut sets = Vec::with_capacity(count);
    for state in automaton.states() {
        sets.extend(spontaneous.in_state(automaton, state));
    }
    sets.resize(count, SetId::EMPTY);
    sets[automaton.first_slot(StateId::START)] = pool.end_of_input();
    sets
}

/// Step 2: from each slot to those whose lookaheads it inherits.
fn propagation_graph(automaton: &Automaton) -> Graph<Slot> {
    let mut edges = Edges {
        automaton,
        found: Vec::with_capacity(USUAL_EDGES_PER_SLOT * automaton.slot_count()),
        goto_targets: GotoTargets::new(automaton),
        relays: FxHashMap::default(),
    };
    let mut by_closure = Vec::new();
    for state in automaton.states() {
        // Closures are numbered in the order of their first states.
        let closure = automaton.core(state).closure.id.index();
        if closure == by_closure.len() {
            by_closure.push(edges.of_closure(state));
        }
        edges.add_shared(state, &by_closure[closure]);
        edges.add_read_by_kernel(state);
    }
    Graph::new(automaton.slot_count() + edges.relays.len(), edges.found)
}

/// The edges that every state with one closure has: those of the items whose next symbol the
/// kernel does not read. A head goes by its index in the closure.
#[derive(Default)]
struct ClosureEdges {
    /// An heir, and the head whose lookaheads it inherits.
    within: Vec<(u32, u32)>,
    /// The same for an heir outside the state.
    onward: Vec<(Slot, u32)>,
}

struct Edges<'a> {
    automaton: &'a Automaton,
    found: Vec<(Slot, Slot)>,
    goto_targets: GotoTargets<'a>,
    /// A rule that lists hundreds of keywords is in the closure of hundreds of states, and would
    /// make an edge for each pair. One extra slot stands for all that its items land in instead.
    relays: FxHashMap<Vec<Slot>, Slot>,
}

impl Edges<'_> {
    fn of_closure(&mut self, state: StateId) -> ClosureEdges {
        let (rules, closure) = (&*self.automaton.rules, &*self.automaton.core(state).closure);
        let (mut shared, mut target_slots) = (ClosureEdges::default(), Vec::new());
        self.goto_targets.leave(state, closure);

        for (source, &head) in (0..).zip(&closure.heads) {
            target_slots.clear();
            for &item in rules.first_items(head) {
                let Some(target_slot) = self.goto_targets.of(item) else {
                    continue;
                };
                target_slots.push(target_slot);
                if let Some(heir) = flow::heir(rules, item).and_then(|it| closure.head_index(it)) {
                    shared.within.push((heir as u32, source));
                }
            }
            shared
                .onward
                .extend(self.relay(&target_slots).map(|it| (it, source)));
        }
        shared
    }

    /// One slot whose lookaheads go to all of `heirs`.
    fn relay(&mut self, heirs: &[Slot]) -> Option<Slot> {
        if heirs.len() < 2 {
            return heirs.first().copied();
        }
        if let Some(&known) = self.relays.get(heirs) {
            return Some(known);
        }
        let relay = Slot::new(self.automaton.slot_count() + self.relays.len());
        self.found.extend(heirs.iter().map(|&heir| (heir, relay)));
        self.relays.insert(heirs.to_vec(), relay);
        Some(relay)
    }

    fn add_shared(&mut self, state: StateId, shared: &ClosureEdges) {
        let first = self.automaton.first_slot(state) + self.automaton.kernel(state).len();
        let slot = |head: u32| Slot::new(first + head as usize);
        let within = shared.within.iter().map(|it| (slot(it.0), slot(it.1)));
        let onward = shared.onward.iter().map(|it| (it.0, slot(it.1)));
        self.found.extend(within.chain(onward));
    }

    /// The other edges, found from where their items land.
    fn add_read_by_kernel(&mut self, state: StateId) {
        let (automaton, rules) = (self.automaton, &*self.automaton.rules);
        let (core, first) = (automaton.core(state), automaton.first_slot(state));
        let slot = |within_state: usize| Slot::new(first + within_state);

        for &place in &core.closure.read_by_kernel {
            let target = automaton.row(state).at(place);
            let goto_targets = (automaton.first_slot(target)..).map(Slot::new);
            for (target_slot, item) in goto_targets.zip(automaton.kernel(target)) {
                let item = item.retreated();
                let Some(source) = core.slot(rules, item).map(slot) else {
                    continue;
                };
                self.found.push((target_slot, source));
                if let Some(heir) = flow::heir(rules, item).and_then(|it| core.closure_slot(it)) {
                    self.found.push((slot(heir), source));
                }
            }
        }
    }
}

/// Where the closure items of one state land when their dots move on.
struct GotoTargets<'a> {
    automaton: &'a Automaton,
    /// `None` for a symbol that the kernel reads.
    by_terminal: Vec<Option<StateId>>,
    by_nonterminal: Vec<Option<StateId>>,
    /// By item: where it landed last, which is mostly where it lands next.
    latest: Vec<Option<(StateId, Slot)>>,
}

impl<'a> GotoTargets<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let grammar = &automaton.rules.grammar;
        Self {
            automaton,
            by_terminal: vec![None; grammar.terminal_count()],
            by_nonterminal: vec![None; grammar.nonterminal_count()],
            latest: vec![None; automaton.rules.item_count()],
        }
    }

    fn target(&mut self, symbol: Symbol) -> &mut Option<StateId> {
        match symbol {
            Symbol::Term(id) => &mut self.by_terminal[id.index()],
            Symbol::Nonterm(id) => &mut self.by_nonterminal[id.index()],
        }
    }

    fn leave(&mut self, state: StateId, closure: &Closure) {
        let (shifts, gotos) =
            (self.automaton.row(state).shared()).split_at(closure.terminals.len());
        for (terminal, &target) in closure.terminals.iter().zip(shifts) {
            self.by_terminal[terminal.index()] = Some(target);
        }
        for (head, &target) in closure.heads.iter().zip(gotos) {
            self.by_nonterminal[head.index()] = Some(target);
        }
        for &place in &closure.read_by_kernel {
            *self.target(closure.symbol_at(place)) = None;
        }
    }

    /// The slot of the advanced item, if that is the same for every state with this closure.
    fn of(&mut self, item: Item) -> Option<Slot> {
        let automaton = self.automaton;
        let target = (*self.target(automaton.rules.next(item)?))?;
        let latest = &mut self.latest[item.index()];
        if latest.is_none_or(|it| it.0 != target) {
            let slot = automaton.slot(target, item.advanced())?;
            *latest = Some((target, Slot::new(slot)));
        }
        latest.map(|it| it.1)
    }
}
