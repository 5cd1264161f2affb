//! The left-corner transform, within each group of rules that can begin with each other.
//!
//! A `goal` first reads a production that begins outside the group. It then has a whole `corner`,
//! that production's head, and goes on with a production that begins with the corner, or ends if the
//! corner is the goal. Each production is closed at its end, so the nodes lean left as written.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Item};
use super::key::Key;
use crate::engine::analysis::graph::{Graph, Grouped};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules};
use crate::engine::sort::StableSort;

/// A group is written out once for each member that is called from outside. One that would grow
/// by more symbols than this is left recursive, which costs only speed.
const GROWTH: usize = 500_000;

pub struct Corners<'a> {
    written: &'a Grammar,
    /// The number of each member's group.
    groups: FxHashMap<NontermId, usize>,
    /// By group: the productions that begin outside it.
    entries: Vec<Vec<ProdId>>,
    /// By member: the group's productions that begin with it.
    continuations: Grouped<ProdId>,
}

impl<'a> Corners<'a> {
    /// A rule that `is_taken` belongs to no group.
    pub fn new(written: &'a Grammar, is_taken: impl Fn(NontermId) -> bool) -> Self {
        let corner = |id: ProdId| written[id].body.first()?.nonterminal();
        let edges = written
            .production_ids()
            .filter(|&id| !is_taken(written[id].head))
            .filter_map(|id| Some((written[id].head, corner(id)?)));
        let graph = Graph::new(written.nonterminal_count(), edges.collect());
        let components = graph.components();

        let (mut groups, mut entries) = (FxHashMap::default(), Vec::new());
        let (mut continuations, mut room) = (Vec::new(), GROWTH);
        for members in graph.cyclic(&components) {
            let alternatives = members.iter().flat_map(|&id| written.alternatives(id));
            let mut productions: Vec<_> = alternatives.copied().collect();
            productions.stable_sort();
            let size: usize = productions
                .iter()
                .map(|&id| written[id].body.len() + 2)
                .sum();
            let Some(left) = room.checked_sub(size * (members.len() - 1)) else {
                continue;
            };
            room = left;

            groups.extend(members.iter().map(|&id| (id, entries.len())));
            productions.retain(|&id| {
                let inner = corner(id).filter(|it| groups.get(it) == Some(&entries.len()));
                continuations.extend(inner.map(|corner| (corner, id)));
                inner.is_none()
            });
            entries.push(productions);
        }
        Self {
            written,
            groups,
            entries,
            continuations: Grouped::new(written.nonterminal_count(), continuations),
        }
    }

    /// False if the rule has nothing to do with left recursion.
    pub fn define(&self, key: Key, draft: &mut Draft) -> bool {
        let (goal, productions, read) = match key {
            Key::Written(goal) if self.groups.contains_key(&goal) => {
                (goal, &self.entries[self.groups[&goal]][..], 0)
            }
            Key::After { goal, corner } => (goal, self.continuations.of(corner), 1),
            _ => return false,
        };
        let after = |id: ProdId| Key::After {
            goal,
            corner: self.written[id].head,
        };
        let mut bodies: Vec<Vec<Item>> = productions
            .iter()
            .map(|&id| draft.body(&self.written[id].body[read..], &[id]))
            .collect();

        let may_end = key == Key::After { goal, corner: goal };
        let common = productions
            .first()
            .map(|&id| after(id))
            .filter(|&first| productions.iter().all(|&id| after(id) == first));
        match common {
            Some(next) if may_end && next == key => draft.define_loop(key, bodies),
            Some(next) if !may_end => {
                let next = draft.rule(next);
                draft.define(key, bodies, Some(next));
            }
            _ => {
                for (body, &id) in bodies.iter_mut().zip(productions) {
                    body.push(draft.rule(after(id)));
                }
                bodies.extend(may_end.then(Vec::new));
                draft.define(key, bodies, None);
            }
        }
        true
    }
}
