//! The other ways to read a sentence: each leaves the preferred way at a conflict, and meets it again.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::routes::{Junction, Route, Routes, Waypoint};
use super::stepper::{Merge, Stepper};
use super::table::{GrammarSlot, Table};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::TermId;
use crate::engine::limits;

/// Other choices in place of some of the preferred ones.
pub type Detour = (Range<usize>, Vec<GrammarSlot>);

/// The productions that the preferred way takes at conflicts, and the detours from it. `None` if the
/// terminals are no sentence. The table should be exhaustive.
pub fn detours(
    table: Table,
    terminals: impl Iterator<Item = TermId>,
    budget: &mut Budget,
) -> Result<Option<(Vec<GrammarSlot>, Detours)>, Exhausted> {
    let threads = super::run(
        Stepper::new(table).recording_merges(),
        Stepper::START,
        terminals,
        budget,
    )?;
    if !threads.has_accepted() {
        return Ok(None);
    }
    let whole = threads.whole_route();
    let Stepper {
        routes,
        merges,
        last_junction,
        ..
    } = threads.into_stepper();
    last_junction.ok_or(Exhausted)?;
    let mut by_junction: FxHashMap<_, Vec<Merge>> = FxHashMap::default();
    for merge in merges {
        by_junction.entry(merge.junction).or_default().push(merge);
    }

    let mut detours = Detours {
        routes,
        by_junction,
        pending: VecDeque::new(),
        kinds: FxHashSet::default(),
    };
    let choices = detours.walk(whole, None, budget)?;
    Ok(Some((choices, detours)))
}

/// The two choices at which two ways part, and the slot at which they meet.
type Ends = ([Option<GrammarSlot>; 2], GrammarSlot);

/// A detour whose own junctions are yet to be looked at. It takes `lead`, then `routes`, then `tail`.
struct Pending {
    routes: Vec<Route>,
    lead: Vec<GrammarSlot>,
    tail: Vec<GrammarSlot>,
    replaced: Range<usize>,
    ends: Ends,
}

#[derive(Clone, Copy)]
struct Outer<'a> {
    lead: &'a [GrammarSlot],
    tail: &'a [GrammarSlot],
    replaced: &'a Range<usize>,
}

pub struct Detours {
    routes: Routes,
    by_junction: FxHashMap<Junction, Vec<Merge>>,
    pending: VecDeque<Pending>,
    kinds: FxHashSet<(Ends, BTreeSet<GrammarSlot>)>,
}

impl Detours {
    /// Of those with the same ends and the same set of choices, only the first is given. Those that meet the
    /// preferred way come first, in the order of their ends, and then those that meet a detour.
    pub fn next(&mut self, budget: &mut Budget) -> Result<Option<Detour>, Exhausted> {
        while let Some(Pending {
            routes,
            lead,
            replaced,
            tail,
            ends,
        }) = self.pending.pop_front()
        {
            let outer = Outer {
                lead: &lead,
                replaced: &replaced,
                tail: &tail,
            };
            let own = self.walk(routes, Some(outer), budget)?;
            let taken = BTreeSet::from_iter(own.iter().copied());
            if self.kinds.insert((ends, taken)) {
                return Ok(Some((replaced, [lead, own, tail].concat())));
            }
        }
        Ok(None)
    }

    /// Gives the choices of the preferred way, or of a detour, and queues the detours that meet it.
    fn walk(
        &mut self,
        way: Vec<Route>,
        outer: Option<Outer>,
        budget: &mut Budget,
    ) -> Result<Vec<GrammarSlot>, Exhausted> {
        let (mut choices, mut merges) = (Vec::new(), Vec::new());
        for waypoint in self.routes.waypoints(way) {
            budget.spend(1)?;
            match waypoint {
                Waypoint::Choice(_) if choices.len() == limits::TREE_NODES => {
                    return Err(Exhausted);
                }
                Waypoint::Choice(slot) => choices.push(slot),
                Waypoint::Junction(junction) => {
                    let met = self.by_junction.remove(&junction).into_iter().flatten();
                    merges.extend(met.map(|merge| (choices.len(), merge)));
                }
            }
        }

        for (at, merge) in merges {
            let mut ways = merge.routes.map(|it| vec![it]);
            let (parting, work) = self.routes.part(&mut ways);
            let [own, routes] = ways;
            let length = self
                .routes
                .choices(own, limits::TREE_NODES)
                .ok_or(Exhausted)?
                .len();
            let (lead, replaced, tail) = match outer {
                None => (Vec::new(), at - length..at, Vec::new()),
                Some(Outer {
                    lead,
                    tail,
                    replaced,
                }) => {
                    let before = [lead, &choices[..at]].concat();
                    let start = replaced.start - length.saturating_sub(before.len());
                    let lead = before[..before.len().saturating_sub(length)].to_vec();
                    (lead, start..replaced.end, [&choices[at..], tail].concat())
                }
            };
            budget.spend(work + length + lead.len() + tail.len())?;
            let ends = (parting, merge.slot);
            self.pending.push_back(Pending {
                routes,
                lead,
                tail,
                replaced,
                ends,
            });
        }
        Ok(choices)
    }
}
