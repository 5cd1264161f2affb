//! A best-first search for rewrites that rid one rule of its conflicts.
//!
//! A conflict often has to be pushed through several new rules before it goes, so the search chases
//! every conflict that was not there elsewhere when it began.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::super::factor::{self, EarlierRules};
use super::super::{Done, Draft, absorb, automaton, merge, redundant};
use crate::engine::analysis::conflicts::ConflictCells;
use crate::engine::analysis::dangling::is_dangling;
use crate::engine::analysis::sets::Sets;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, TermId};
use crate::engine::sort::StableSort;

/// Which rewrites a search may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Readable,
    Automata,
}

/// How many positions one search expands.
const EXPANSIONS: usize = 48;
/// How many symbols one search may add, beyond half the grammar's size.
const GROWTH: usize = 400;
const AUTOMATON_WORK: u64 = 40_000;
/// With more conflicts than this, nobody asks whether one of them is a dangling else.
const FEW: usize = 8;

#[derive(Clone)]
pub struct Position {
    pub draft: Draft,
    pub sets: Sets,
    pub conflicts: ConflictCells,
}

impl Position {
    pub fn new(draft: Draft) -> Self {
        let sets = Sets::new(&draft);
        Self {
            conflicts: ConflictCells::new(&draft, &sets),
            sets,
            draft,
        }
    }

    pub fn is_ll1(&self) -> bool {
        self.conflicts.is_empty() && !self.sets.is_left_recursive
    }

    fn is_dangling(&self, &(row, terminal): &(NontermId, TermId)) -> bool {
        is_dangling(&self.draft, &self.sets, row, terminal)
    }

    /// Lower is better: the conflicts that stop a parser, all conflicts, then size and steps.
    pub fn merit(&self) -> (usize, usize, usize) {
        let all = self.conflicts.len();
        let dangling = if all > FEW {
            0
        } else {
            self.conflicts
                .iter()
                .filter(|cell| self.is_dangling(cell))
                .count()
        };
        (
            all - dangling,
            all,
            self.draft.size() + 2 * self.draft.step_count(),
        )
    }
}

struct Node {
    position: Position,
    memory: EarlierRules,
    /// The conflicts being chased, with any dangling else last.
    chased: Vec<(NontermId, TermId)>,
    /// Twice the conflicts of the whole grammar, a dangling else that is chased counting half.
    weight: usize,
}

impl Node {
    fn new(
        position: Position,
        memory: EarlierRules,
        is_chased: &dyn Fn(&(NontermId, TermId)) -> bool,
    ) -> Self {
        let mut chased: Vec<_> = position.conflicts.iter().filter(is_chased).collect();
        chased.stable_sort_by_key(|cell| position.sets.depth.rank(cell.0));
        let is_few = chased.len() <= FEW;
        let (dangling, mut chased): (Vec<_>, Vec<_>) = chased
            .into_iter()
            .partition(|cell| is_few && position.is_dangling(cell));
        let weight = 2 * position.conflicts.len() - dangling.len();
        chased.extend(dangling);
        Self {
            position,
            memory,
            chased,
            weight,
        }
    }

    fn priority(&self) -> usize {
        let rows = self.chased.chunk_by(|a, b| a.0 == b.0).count();
        self.position.draft.size()
            + 2 * self.position.draft.step_count()
            + 10 * rows
            + 2 * self.chased.len().min(FEW)
    }
}

/// A position with fewer conflicts, if one is found.
pub fn improve(
    start: &Position,
    row: NontermId,
    reach: Reach,
    budget: &mut Budget,
) -> Option<Position> {
    let is_chased = |&(head, terminal): &(NontermId, TermId)| {
        head == row || !start.conflicts.contains(head, terminal)
    };
    let root = Node::new(start.clone(), EarlierRules::default(), &is_chased);
    let (size, weight) = (start.draft.size(), root.weight);
    let cost = size * (3 + start.draft.terminal_count() / 256) + start.conflicts.len() / 4;
    let (mut nodes, mut queue) = (vec![root], BinaryHeap::from([Reverse((0, 0))]));
    for _ in 0..EXPANSIONS {
        let Some(Reverse((_, index))) = queue.pop().filter(|_| !budget.is_spent()) else {
            break;
        };
        let mut solutions = Vec::new();
        for (mut draft, memory) in moves(&nodes[index], reach, budget) {
            if budget.spend(cost).is_err()
                || draft.size() > size + size / 2 + GROWTH
                || merge::added_rules(&mut draft).is_err()
            {
                continue;
            }
            let node = Node::new(Position::new(draft), memory, &is_chased);
            // Folding is only known to keep the language where it leaves no left recursion.
            if node.position.sets.is_left_recursive {
                continue;
            }
            if node.chased.is_empty() {
                solutions.push(node);
            } else {
                queue.push(Reverse((node.priority(), nodes.len())));
                nodes.push(node);
            }
        }
        if let Some(solution) = solutions.into_iter().min_by_key(Node::priority) {
            return Some(solution.position);
        }
    }
    // Part of the way is worth having only at a fair price.
    const SYMBOLS_PER_WEIGHT: usize = 12;
    let worth = |node: &Node| SYMBOLS_PER_WEIGHT * node.weight + node.position.draft.size();
    let better = nodes
        .into_iter()
        .filter(|node| node.weight < weight && worth(node) <= SYMBOLS_PER_WEIGHT * weight + size);
    better.min_by_key(worth).map(|node| node.position)
}

/// The drafts that one rewrite makes of the node, all aimed at its first conflict.
fn moves(node: &Node, reach: Reach, budget: &mut Budget) -> Vec<(Draft, EarlierRules)> {
    let (
        Position {
            draft,
            sets,
            conflicts,
        },
        (head, terminal),
    ) = (&node.position, node.chased[0]);
    let mut results = Vec::new();
    let mut attempt = |rewrite: &mut dyn FnMut(&mut Draft, &mut EarlierRules) -> Done| {
        let (mut next, mut memory) = (draft.clone(), node.memory.clone());
        if rewrite(&mut next, &mut memory).is_ok() && next.step_count() > draft.step_count() {
            results.push((next, memory));
        }
    };
    let beginning = draft
        .bodies(head)
        .filter(|body| sets.begins_with(body, terminal))
        .count();
    let vanishing = draft
        .bodies(head)
        .filter(|body| sets.nullable.has_all(body))
        .count();
    let mut roots = vec![head];
    if beginning > 1 || vanishing > 1 {
        attempt(&mut |draft, memory| factor::uncover(draft, sets, head, terminal, memory, budget));
        attempt(&mut |draft, memory| {
            merge::equal_rules(draft, &|_, _| true)?;
            if draft.is_live(head) {
                factor::rule(draft, head, Some(memory))
            } else {
                Ok(())
            }
        });
    } else {
        attempt(&mut |draft, _| redundant::idle_uses(draft, head));
        let sites = absorb::sites(draft, sets, head, terminal);
        for site in sites
            .iter()
            .take(1)
            .flat_map(|site| site.to_end().into_iter().chain([site.clone()]))
        {
            attempt(&mut |draft, memory| absorb::at_site(draft, &site, terminal, memory));
        }
        roots = sites.iter().map(|site| site.head).collect();
        roots.dedup();
    }
    if reach == Reach::Automata {
        let regular = automaton::regular(draft);
        let clashing = conflicts.row(head);
        let is_involved = |id| {
            sets.nullable.contains(id) || clashing.is_some_and(|it| sets.first(id).overlaps(it))
        };
        let policies: [&dyn Fn(NontermId) -> bool; 3] =
            [&|id| sets.nullable.contains(id), &is_involved, &|id| {
                is_involved(id) || regular.contains(id)
            }];
        for root in roots {
            for unfolds in policies {
                attempt(&mut |draft, _| {
                    budget.portion(AUTOMATON_WORK, |budget| {
                        automaton::rebuild(draft, root, unfolds, budget)
                    })
                });
            }
        }
    }
    results
}
