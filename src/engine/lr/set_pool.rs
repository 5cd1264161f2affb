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
        let mut union = Union::default();
        for part in parts {
            union.add(part, self);
        }
        union.number(self)
    }

    /// Adds to each slot's set those of all the slots that its edges lead to.
    pub fn propagate(&mut self, graph: &Graph<Slot>, sets: &mut [SetId]) {
        for members in graph.components().iter() {
            let mut union = Union::default();
            for &member in members {
                union.add(sets[member.index()], self);
                for source in graph.of(member) {
                    union.add(sets[source.index()], self);
                }
            }
            let union = union.number(self);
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

/// A union under way. Mostly its parts are all one set, or empty, and nothing has to be built.
#[derive(Default)]
struct Union {
    latest: Option<SetId>,
    built: Option<TermSet>,
}

impl Union {
    #[inline]
    fn add(&mut self, part: SetId, pool: &SetPool) {
        if part == SetId::EMPTY || self.latest == Some(part) {
            return;
        }
        if let Some(latest) = self.latest.replace(part) {
            let built = self
                .built
                .get_or_insert_with(|| pool.sets[latest.index()].clone());
            built.add_all(&pool.sets[part.index()]);
        }
    }

    #[inline]
    fn number(self, pool: &mut SetPool) -> SetId {
        match self.built {
            Some(set) => pool.number(set),
            None => self.latest.unwrap_or(SetId::EMPTY),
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
