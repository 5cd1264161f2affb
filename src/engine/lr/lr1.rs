//! The canonical collection of sets of LR(1) items.
//!
//! The textbook builds it as for LR(0), from items with one lookahead each. For `[A → α · B β, a]`,
//! CLOSURE adds `[B → · γ, b]` for each b in FIRST(β a).
//!
//! This departs from it in two ways.
//! - Items that differ only in their lookahead are one item with a set. So a state is an LR(0) state
//!   with a lookahead set for each kernel item.
//! - What CLOSURE and GOTO do to those sets is worked out once for each LR(0) state ([`CoreFlow`]).

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::flow::{self, Spontaneous};
use super::ids::{Slot, StateId};
use super::row::Row;
use super::set_pool::{Lookaheads, SetId, SetPool};
use super::size::{Size, TooLarge};
use crate::engine::analysis::graph::Graph;
use crate::engine::budget::Monitor;

pub fn automaton(lr0: &Automaton, monitor: &Monitor) -> Result<(Automaton, Lookaheads), TooLarge> {
    let mut plans: Vec<Option<CoreFlow>> = lr0.states().map(|_| None).collect();
    let (mut sets, mut states) = (SetPool::new(), States::new(lr0));
    let (mut of_slot, mut rows, mut kernel) = (Vec::new(), Vec::new(), Vec::new());
    let (spontaneous, mut size) = (Spontaneous::new(lr0, &mut sets), Size::new(monitor));

    states.number(StateId::START, &[sets.end_of_input()]);

    let mut done = 0;
    while let Some((core, mut slots)) = states
        .found
        .get_mut(done)
        .map(|it| (it.0, std::mem::take(&mut it.1)))
    {
        let plan = plans[core.index()]
            .get_or_insert_with(|| CoreFlow::new(lr0, core, &spontaneous, &mut sets));
        plan.close(&mut slots, &mut sets);

        let mut row = vec![StateId::START; plan.moves.len()];
        for step in &plan.moves {
            kernel.clear();
            kernel.extend(step.sources.iter().map(|&slot| slots[slot]));
            row[step.transition] = states.number(step.core, &kernel);
        }

        size.add(states.found.len(), plan.work, slots.len())?;
        of_slot.append(&mut slots);
        rows.push(Row::from_iter(row));
        done += 1;
    }

    let cores = states.found.iter().map(|it| it.0);
    let automaton = Automaton::new(lr0.rules.clone(), lr0.cores.clone(), cores.zip(rows));
    Ok((automaton, sets.into_lookaheads(of_slot)))
}

/// CLOSURE and GOTO for one core, whatever the lookaheads of its kernel.
struct CoreFlow {
    /// For each slot of the closure: what it gets spontaneously, and the kernel slots it inherits.
    closure: Vec<(SetId, Vec<usize>)>,
    /// In the order of the items.
    moves: Vec<Move>,
    /// About the number of items.
    work: usize,
}

struct Move {
    /// Its place among the state's transitions.
    transition: usize,
    core: StateId,
    /// For each kernel item of the target, the slot that it comes from.
    sources: Vec<usize>,
}

impl CoreFlow {
    fn new(lr0: &Automaton, state: StateId, spontaneous: &Spontaneous, sets: &mut SetPool) -> Self {
        let (rules, core) = (&*lr0.rules, lr0.core(state));
        let (count, kernel_size) = (core.slot_count(), core.kernel.len());
        let mut spontaneous: Vec<_> = spontaneous.in_state(lr0, state).collect();
        let heir_of = |(slot, item)| {
            let heir = core.closure_slot(flow::heir(rules, item)?)?;
            Some((Slot::new(heir), Slot::new(slot)))
        };
        let edges: Vec<_> = core.slotted_items(rules).filter_map(heir_of).collect();

        let heirs = Graph::new(
            count,
            edges.iter().map(|&(heir, source)| (source, heir)).collect(),
        );
        sets.propagate(&Graph::new(count, edges), &mut spontaneous);
        let mut closure: Vec<_> = spontaneous
            .into_iter()
            .map(|set| (set, Vec::new()))
            .collect();
        for slot in 0..kernel_size {
            for heir in heirs.reachable_from(Slot::new(slot)) {
                closure[heir.index()].1.push(slot);
            }
        }
        closure.drain(..kernel_size);

        let mut waiting: Vec<_> = lr0.transitions(state).map(|it| Some(it.1)).collect();
        let move_on = |symbol| {
            let transition = core.closure.place_of(symbol)?;
            let target = waiting[transition].take()?;
            let sources = lr0
                .kernel(target)
                .iter()
                .filter_map(|item| core.slot(rules, item.retreated()));
            Some(Move {
                transition,
                core: target,
                sources: sources.collect(),
            })
        };
        let moves: Vec<_> = core
            .items(rules)
            .filter_map(|item| rules.next(item))
            .filter_map(move_on)
            .collect();

        let inherited: usize = closure.iter().map(|it| it.1.len()).sum();
        Self {
            work: inherited.max(core.items(rules).count()),
            closure,
            moves,
        }
    }

    /// Appends the sets of the closure to those of the kernel.
    fn close(&self, slots: &mut Vec<SetId>, sets: &mut SetPool) {
        for (spontaneous, inherited) in &self.closure {
            let inherited = inherited.iter().map(|&slot| slots[slot]);
            slots.push(sets.union(inherited.chain([*spontaneous])));
        }
    }
}

struct States {
    /// Each with its core, and the lookaheads of its kernel.
    found: Vec<(StateId, Vec<SetId>)>,
    /// By core.
    numbers: Vec<FxHashMap<Vec<SetId>, StateId>>,
}

impl States {
    fn new(lr0: &Automaton) -> Self {
        Self {
            found: Vec::new(),
            numbers: vec![FxHashMap::default(); lr0.state_count()],
        }
    }

    fn number(&mut self, core: StateId, kernel: &[SetId]) -> StateId {
        let known = &mut self.numbers[core.index()];
        if let Some(&state) = known.get(kernel) {
            return state;
        }
        let state = StateId::new(self.found.len());
        known.insert(kernel.to_vec(), state);
        self.found.push((core, kernel.to_vec()));
        state
    }
}
