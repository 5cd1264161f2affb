//! The shortest stack on which a terminal is a lookahead of one item, or of two items at once.
//!
//! The search follows each item back to where the terminal arose: over transitions while its dot
//! can move left, and then to an item that predicted it. Two items take their transitions together.
//! If they find no common stack, only the merging of LR(1) states gave both the same lookahead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::shortest_paths::{Distance, ShortestPaths};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::lr::augmented::Item;
use crate::engine::lr::ids::StateId;
use crate::engine::lr::table::{CellId, Table};

pub struct Context {
    pub stack: Vec<StateId>,
    /// The way of the first item's lookahead, from the item in whose rest it arose. For the end of
    /// input that is `S' → · S`.
    pub hops: Vec<(StateId, Item)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    state: StateId,
    /// `None` once its lookahead is accounted for.
    items: [Option<Item>; 2],
}

struct Visit {
    node: Node,
    length: Distance,
    from: Option<usize>,
    /// The item that gave the first its lookahead, if that was this step.
    source: Option<Item>,
}

/// `table` must have lookaheads.
pub fn search(
    table: &Table,
    shortest_paths: &ShortestPaths,
    (state, terminal): CellId,
    items: [Option<Item>; 2],
    budget: &mut Budget,
) -> Result<Option<Context>, Exhausted> {
    let (automaton, rules) = (&*table.automaton, table.rules());
    let has_lookahead = |state, item| {
        table
            .lookaheads(state, item)
            .is_some_and(|it| it.contains(terminal))
    };
    let first = Visit {
        node: Node { state, items },
        length: 0,
        from: None,
        source: None,
    };
    let (mut visits, mut seen) = (vec![first], FxHashSet::default());
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);

    while let Some(Reverse((_, index))) = queue.pop() {
        let Visit { node, length, .. } = visits[index];
        let mut open = node.items.iter().flatten();
        if !open.all(|&item| has_lookahead(node.state, item)) || !seen.insert(node) {
            continue;
        }
        if node.items == [None, None] {
            return Ok(Some(context(shortest_paths, &visits, index)));
        }

        let mut offer = |node: Node, length: Distance, source| {
            queue.push(Reverse((
                length + shortest_paths.distance(node.state),
                visits.len(),
            )));
            visits.push(Visit {
                node,
                length,
                from: Some(index),
                source,
            });
        };
        let at_start =
            |side: usize| Some((side, node.items[side].filter(|&it| rules.dot(it) == 0)?));
        let Some((side, item)) = at_start(0).or(at_start(1)) else {
            let items = node.items.map(|it| it.map(Item::retreated));
            let symbol = automaton.symbol(node.state);
            for &state in shortest_paths.predecessors(node.state) {
                budget.spend(1)?;
                let cost = symbol.map_or(1, |it| shortest_paths.cost(table, state, it));
                offer(Node { state, items }, length + cost, None);
            }
            continue;
        };

        let with = |replacement| {
            let mut node = node;
            node.items[side] = replacement;
            node
        };
        if item == Item::START {
            offer(with(None), length, None);
        }
        let uses = shortest_paths.uses.of(rules.head(item));
        budget.spend(uses.len())?;
        let parents = uses
            .iter()
            .map(|&(production, at)| rules.item(production, at));
        for parent in parents.filter(|&it| automaton.has_item(node.state, it)) {
            if rules
                .sets
                .begins_with(rules.rest(parent.advanced()), terminal)
            {
                offer(with(None), length, (side == 0).then_some(parent));
            } else if rules.rest_length(parent.advanced()) == 0 {
                offer(with(Some(parent)), length, None);
            }
        }
    }
    Ok(None)
}

fn context(shortest_paths: &ShortestPaths, visits: &[Visit], last: usize) -> Context {
    let mut stack = shortest_paths.stack(visits[last].node.state);
    let mut hops = Vec::new();
    let mut visit = &visits[last];
    loop {
        let hop = visit.source.or(visit.node.items[0]);
        hops.extend(hop.map(|item| (visit.node.state, item)));
        let Some(later) = visit.from.map(|index| &visits[index]) else {
            break;
        };

        // Only a transition adds to the length.
        if later.length < visit.length {
            stack.push(later.node.state);
        }
        visit = later;
    }
    Context { stack, hops }
}
