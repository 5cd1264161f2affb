//! LALR(1) lookaheads on the LR(0) automaton, by spontaneous generation and propagation.
//!
//! The propagation is one pass over the components of its graph, as DeRemer and Pennello do it.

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
    let graph = inheritance(automaton);

    let mut pool = SetPool::new();
    let spontaneous = Spontaneous::new(automaton, &mut pool);
    let mut sets = Vec::with_capacity(graph.key_count());
    for state in automaton.states() {
        sets.extend(spontaneous.in_state(automaton, state));
    }
    sets.resize(graph.key_count(), SetId::EMPTY);
    sets[automaton.first_slot(StateId::START)] = pool.end_of_input();

    pool.propagate(&graph, &mut sets);
    sets.truncate(automaton.slot_count());
    pool.into_lookaheads(sets)
}

/// From each slot to those whose lookaheads it inherits.
fn inheritance(automaton: &Automaton) -> Graph<Slot> {
    let mut edges = Edges {
        automaton,
        found: Vec::with_capacity(USUAL_EDGES_PER_SLOT * automaton.slot_count()),
        landings: Landings::new(automaton),
        relays: FxHashMap::default(),
    };
    let mut plans = Vec::new();
    for state in automaton.states() {
        // Closures are numbered in the order of their first states.
        let closure = automaton.core(state).closure.id.index();
        if closure == plans.len() {
            plans.push(edges.plan(state));
        }
        edges.add_planned(state, &plans[closure]);
        edges.add_read_by_kernel(state);
    }
    Graph::new(automaton.slot_count() + edges.relays.len(), edges.found)
}

/// The edges that every state with one closure has: those of the items whose next symbol the
/// kernel does not read. A head goes by its index in the closure.
#[derive(Default)]
struct Plan {
    /// An heir, and the head whose lookaheads it inherits.
    within: Vec<(u32, u32)>,
    /// The same for an heir outside the state.
    onward: Vec<(Slot, u32)>,
}

struct Edges<'a> {
    automaton: &'a Automaton,
    found: Vec<(Slot, Slot)>,
    landings: Landings<'a>,
    /// A rule that lists hundreds of keywords is in the closure of hundreds of states, and would
    /// make an edge for each pair. One extra slot stands for all that its items land in instead.
    relays: FxHashMap<Vec<Slot>, Slot>,
}

impl Edges<'_> {
    fn plan(&mut self, state: StateId) -> Plan {
        let (rules, closure) = (&*self.automaton.rules, &*self.automaton.core(state).closure);
        let (mut plan, mut landed) = (Plan::default(), Vec::new());
        self.landings.leave(state, closure);

        for (source, &head) in (0..).zip(&closure.heads) {
            landed.clear();
            for &item in rules.first_items(head) {
                let Some(landing) = self.landings.of(item) else {
                    continue;
                };
                landed.push(landing);
                if let Some(heir) = flow::heir(rules, item).and_then(|it| closure.head_index(it)) {
                    plan.within.push((heir as u32, source));
                }
            }
            plan.onward
                .extend(self.relay(&landed).map(|it| (it, source)));
        }
        plan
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

    fn add_planned(&mut self, state: StateId, plan: &Plan) {
        let first = self.automaton.first_slot(state) + self.automaton.kernel(state).len();
        let slot = |head: u32| Slot::new(first + head as usize);
        let within = plan.within.iter().map(|it| (slot(it.0), slot(it.1)));
        let onward = plan.onward.iter().map(|it| (it.0, slot(it.1)));
        self.found.extend(within.chain(onward));
    }

    /// The other edges, found from where their items land.
    fn add_read_by_kernel(&mut self, state: StateId) {
        let (automaton, rules) = (self.automaton, &*self.automaton.rules);
        let (core, first) = (automaton.core(state), automaton.first_slot(state));
        let slot = |within_state: usize| Slot::new(first + within_state);

        for &place in &core.closure.read_by_kernel {
            let target = automaton.row(state).at(place);
            let landings = (automaton.first_slot(target)..).map(Slot::new);
            for (landing, item) in landings.zip(automaton.kernel(target)) {
                let item = item.retreated();
                let Some(source) = core.slot(rules, item).map(slot) else {
                    continue;
                };
                self.found.push((landing, source));
                if let Some(heir) = flow::heir(rules, item).and_then(|it| core.closure_slot(it)) {
                    self.found.push((slot(heir), source));
                }
            }
        }
    }
}

/// Where the closure items of one state land when their dots move on.
struct Landings<'a> {
    automaton: &'a Automaton,
    /// `None` for a symbol that the kernel reads.
    by_terminal: Vec<Option<StateId>>,
    by_nonterminal: Vec<Option<StateId>>,
    /// By item: where it landed last, which is mostly where it lands next.
    latest: Vec<Option<(StateId, Slot)>>,
}

impl<'a> Landings<'a> {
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
