//! Lookahead sets by number. Even a large automaton has few distinct ones, so each is kept once.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ids::Slot;
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::{TermId, TermSet, index_type};

index_type!(SetId);

impl SetId {
    pub const EMPTY: SetId = SetId::new(0);
}

type Sets = IndexSet<TermSet, FxBuildHasher>;

pub(super) struct SetPool {
    sets: Sets,
}

impl SetPool {
    pub fn new() -> Self {
        let sets = Sets::from_iter([TermSet::default()]);
        Self { sets }
    }

    pub fn number(&mut self, set: TermSet) -> SetId {
        SetId::new(self.sets.insert_full(set).0)
    }

    pub fn end_of_input(&mut self) -> SetId {
        let mut set = TermSet::default();
        set.insert(TermId::END);
        self.number(set)
    }

    pub fn union(&mut self, parts: impl Iterator<Item = SetId>) -> SetId {
        // Mostly the parts are all one set, or empty, and nothing has to be built.
        let (mut latest, mut built) = (SetId::EMPTY, None);
        for part in parts {
            if part == latest || part == SetId::EMPTY {
                continue;
            }
            if latest != SetId::EMPTY {
                let built = built.get_or_insert_with(|| self.sets[latest.index()].clone());
                built.add_all(&self.sets[part.index()]);
            }
            latest = part;
        }
        built.map_or(latest, |it| self.number(it))
    }

    /// Adds to each slot's set those of all the slots that its edges lead to.
    pub fn propagate(&mut self, graph: &Graph<Slot>, sets: &mut [SetId]) {
        let mut parts = Vec::new();
        for members in graph.components().iter() {
            for &member in members {
                parts.push(sets[member.index()]);
                parts.extend(graph.of(member).iter().map(|it| sets[it.index()]));
            }
            let union = self.union(parts.drain(..));
            for member in members {
                sets[member.index()] = union;
            }
        }
    }

    /// With the set of each slot of an automaton.
    pub fn into_lookaheads(self, of_slot: Vec<SetId>) -> Lookaheads {
        Lookaheads {
            sets: self.sets,
            of_slot,
        }
    }
}

/// A set of terminals for each slot of an automaton.
pub struct Lookaheads {
    sets: Sets,
    of_slot: Vec<SetId>,
}

impl Lookaheads {
    pub(super) fn of(&self, slot: usize) -> &TermSet {
        &self.sets[self.of_slot[slot].index()]
    }
}
