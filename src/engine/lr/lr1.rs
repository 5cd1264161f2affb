//! The canonical collection of sets of LR(1) items.
//!
//! An LR(1) state is an LR(0) state with a lookahead set for each kernel item. What CLOSURE and
//! GOTO do to those sets is worked out once for each LR(0) state.

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Lookaheads, StateId};
use super::flow::{self, Slot};
use super::size::{Size, TooLarge};
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::sets::propagate;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{TermId, TermSet};

/// A lookahead set, by its number among the distinct ones.
type SetId = u32;

pub fn automaton(lr0: &Automaton, monitor: &Monitor) -> Result<(Automaton, Lookaheads), TooLarge> {
    let mut plans: Vec<Option<Plan>> = lr0.states().map(|_| None).collect();
    let (mut sets, mut states) = (Sets::default(), States::new(lr0));
    let (mut of_slot, mut targets, mut kernel) = (Vec::new(), Vec::new(), Vec::new());
    let mut size = Size::new(monitor);

    let mut end = lr0.rules.sets.empty_set();
    end.insert(TermId::END);
    states.number(StateId::START, &[sets.number(end)]);

    let mut done = 0;
    while let Some((core, mut slots)) = states
        .found
        .get_mut(done)
        .map(|it| (it.0, std::mem::take(&mut it.1)))
    {
        let plan = plans[core.index()].get_or_insert_with(|| Plan::new(lr0, core));
        plan.close(&mut slots, &mut sets);

        let first_target = targets.len();
        targets.resize(first_target + plan.moves.len(), StateId::START);
        for step in &plan.moves {
            kernel.clear();
            kernel.extend(step.sources.iter().map(|&slot| slots[slot]));
            targets[first_target + step.transition] = states.number(step.core, &kernel);
        }

        size.add(states.found.len(), plan.work, slots.len())?;
        of_slot.append(&mut slots);
        done += 1;
    }

    let cores = states.found.iter().map(|it| it.0);
    let automaton = Automaton::new(lr0.rules.clone(), lr0.cores.clone(), cores, targets);
    Ok((
        automaton,
        Lookaheads {
            sets: sets.found,
            of_slot,
        },
    ))
}

/// CLOSURE and GOTO for one core, whatever the lookaheads of its kernel.
struct Plan {
    /// For each slot of the closure: what it gets spontaneously, and the kernel slots it inherits.
    closure: Vec<(TermSet, Vec<usize>)>,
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

impl Plan {
    fn new(lr0: &Automaton, state: StateId) -> Self {
        let (rules, core) = (&*lr0.rules, lr0.core(state));
        let (count, kernel_size) = (core.slot_count(), core.kernel.len());
        let mut spontaneous = vec![rules.sets.empty_set(); count];
        let heir_of = |(slot, item)| {
            Some((
                Slot::new(flow::predict(rules, core, item, &mut spontaneous)?),
                Slot::new(slot),
            ))
        };
        let edges: Vec<_> = core.slotted_items(rules).filter_map(heir_of).collect();

        let heirs = Graph::new(
            count,
            edges.iter().map(|&(heir, source)| (source, heir)).collect(),
        );
        propagate(&Graph::new(count, edges), &mut spontaneous);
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
            let transition = core.symbols.binary_search(&symbol).ok()?;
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
    fn close(&self, slots: &mut Vec<SetId>, sets: &mut Sets) {
        for (spontaneous, inherited) in &self.closure {
            let mut set = spontaneous.clone();
            for &slot in inherited {
                set.add_all(&sets.found[slots[slot] as usize]);
            }
            slots.push(sets.number(set));
        }
    }
}

#[derive(Default)]
struct Sets {
    found: Vec<TermSet>,
    numbers: FxHashMap<TermSet, SetId>,
}

impl Sets {
    fn number(&mut self, set: TermSet) -> SetId {
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.found.push(set.clone());
            self.found.len() as SetId - 1
        })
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
