//! The shortest input that reaches each state, and the transitions in reverse.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::engine::analysis::graph::{Graph, Grouped};
use crate::engine::analysis::shortest;
use crate::engine::grammar::{ProdId, Symbol};
use crate::engine::lr::ids::StateId;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::{CellId, Table};

/// Tokens count first, and symbols only among equals.
pub type Distance = u64;
pub const TOKEN: Distance = 1 << 12;
/// For a shift that the parser does not make, so that an example avoids it where it can.
const DETOUR: Distance = 64 * TOKEN;

pub struct ShortestPaths {
    /// By state: how far it is, and the state before it.
    nearest: Vec<(Distance, StateId)>,
    predecessors: Graph<StateId>,
    lost_shifts: FxHashSet<CellId>,
    pub(super) uses: Grouped<(ProdId, usize)>,
}

impl ShortestPaths {
    pub fn new(table: &Table) -> Self {
        let automaton = &*table.automaton;
        let reversed = |state| {
            automaton
                .transitions(state)
                .map(move |(_, target)| (target, state))
        };
        let is_lost = |&(state, terminal): &CellId| {
            !matches!(table.action(state, terminal), Some(Action::Shift(_)))
        };
        let mut shortest_paths = Self {
            nearest: vec![(Distance::MAX, StateId::START); automaton.state_count()],
            predecessors: Graph::new(
                automaton.state_count(),
                automaton.states().flat_map(reversed).collect(),
            ),
            lost_shifts: table.settled.iter().copied().filter(is_lost).collect(),
            uses: shortest::uses(&table.rules().grammar),
        };

        shortest_paths.nearest[0].0 = 0;
        let mut queue = BinaryHeap::from([Reverse((0, StateId::START))]);
        while let Some(Reverse((distance, state))) = queue.pop() {
            if distance > shortest_paths.distance(state) {
                continue;
            }
            for (symbol, target) in automaton.transitions(state) {
                let further = distance + shortest_paths.cost(table, state, symbol);
                if further < shortest_paths.distance(target) {
                    shortest_paths.nearest[target.index()] = (further, state);
                    queue.push(Reverse((further, target)));
                }
            }
        }
        shortest_paths
    }

    /// Of reading a symbol in a state.
    pub(super) fn cost(&self, table: &Table, state: StateId, symbol: Symbol) -> Distance {
        let is_lost = symbol
            .terminal()
            .is_some_and(|it| self.lost_shifts.contains(&(state, it)));
        let tokens = Distance::from(table.rules().shortest.of(symbol));
        1 + tokens * TOKEN + if is_lost { DETOUR } else { 0 }
    }

    pub(super) fn distance(&self, state: StateId) -> Distance {
        self.nearest[state.index()].0
    }

    pub fn predecessors(&self, state: StateId) -> &[StateId] {
        self.predecessors.of(state)
    }

    /// The stack of the shortest input that reaches the state, from the first state up.
    pub fn stack(&self, state: StateId) -> Vec<StateId> {
        let before =
            |&state: &StateId| (state != StateId::START).then(|| self.nearest[state.index()].1);
        let mut stack: Vec<_> = std::iter::successors(Some(state), before).collect();
        stack.reverse();
        stack
    }
}
