//! The shortest way from a parser's stack to the end of a sentence, by Dijkstra's method.
//!
//! Each step finishes one kernel item of the state on top, and reduces by it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::augmented::Item;
use super::automaton::Automaton;
use super::ids::StateId;
use super::moves::{PartialDerivation, sketch};
use crate::engine::analysis::openings::Openings;
use crate::engine::analysis::shortest::add;
use crate::engine::grammar::TermId;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Node {
    Accepted,
    /// `top` lies on the first `below` states of the stack.
    Stack {
        below: usize,
        top: StateId,
        owes_lookahead: bool,
    },
}

/// The node before, the item that was finished, and which of its symbols gave the lookahead.
type Arrival = Option<(Node, Item, Option<usize>)>;

/// With `lookahead`, the ending must begin with that terminal; `None` if it cannot.
pub fn shortest(
    automaton: &Automaton,
    stack: &[StateId],
    lookahead: Option<&Openings>,
) -> Option<Vec<PartialDerivation>> {
    let rules = &*automaton.rules;
    let first = Node::Stack {
        below: stack.len() - 1,
        top: *stack.last()?,
        owes_lookahead: lookahead.is_some(),
    };
    let may_end = lookahead.is_some_and(|it| it.terminal == TermId::END);
    let mut arrivals: FxHashMap<Node, Arrival> = FxHashMap::default();
    let mut queue = BinaryHeap::from([Reverse((0, first, None))]);

    loop {
        let Reverse((length, node, arrival)) = queue.pop()?;
        let Entry::Vacant(entry) = arrivals.entry(node) else {
            continue;
        };
        entry.insert(arrival);
        let Node::Stack {
            below,
            top,
            owes_lookahead,
        } = node
        else {
            break;
        };

        for &item in automaton.kernel(top) {
            let reduced = |owes_lookahead: bool| {
                if item <= Item::ACCEPT {
                    return (may_end || !owes_lookahead).then_some(Node::Accepted);
                }
                let below = below + 1 - rules.dot(item);
                let top = automaton.goto(stack[below - 1], rules.head(item))?;
                Some(Node::Stack {
                    below,
                    top,
                    owes_lookahead,
                })
            };
            let mut offer =
                |cost, next: Option<Node>, opening| {
                    queue.extend(next.map(|next| {
                        Reverse((add(length, cost), next, Some((node, item, opening))))
                    }));
                };

            let rest = rules.rest_length(item);
            if !owes_lookahead || rest == 0 {
                offer(rest, reduced(owes_lookahead), None);
            }
            let openings = lookahead.filter(|_| owes_lookahead);
            if let Some((cost, at)) =
                openings.and_then(|it| it.of_body(&rules.shortest, rules.rest(item)))
            {
                offer(cost, reduced(false), Some(at));
            }
        }
    }

    let (mut reversed, mut node) = (Vec::new(), Node::Accepted);
    while let Some((before, item, opening)) = arrivals[&node] {
        reversed.extend(
            (item > Item::ACCEPT).then(|| PartialDerivation::Reduce(rules.production(item))),
        );
        reversed.extend(sketch(rules.rest(item), opening).rev());
        node = before;
    }
    reversed.reverse();
    Some(reversed)
}
