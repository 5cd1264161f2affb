//! The part of the scanner's NFA that a generated parser runs itself: the rules that nest.

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::states::{Edge, differences};
use crate::engine::grammar::alphabet;
use crate::engine::parse::scanner::look::{self, Side};
use crate::engine::parse::scanner::nfa::{Entry, Nfa, Node, NodeId};
use crate::engine::parse::scanner::rules::Rules;

#[derive(Default)]
pub struct Nesting {
    /// With their nodes numbered as in `steps`.
    pub entries: Vec<Entry>,
    pub steps: Vec<Step>,
}

pub struct Step {
    /// As the templates name it.
    pub operation: &'static str,
    pub targets: [usize; 2],
    /// The columns that it reads, or the pairs of sides between which it holds.
    pub ranges: Vec<Edge>,
}

pub fn extract(nfa: &Nfa, rules: &Rules, columns: &Columns) -> Nesting {
    let mut found: Vec<NodeId> = Vec::new();
    let mut numbers = FxHashMap::default();
    let mut number = |found: &mut Vec<NodeId>, node: NodeId| {
        *numbers
            .entry(past_jumps(nfa, node))
            .or_insert_with_key(|&node| {
                found.push(node);
                found.len() - 1
            })
    };

    let mut nesting = Nesting::default();
    let may_match = |entry: &&Entry| {
        let mode = rules.pattern_rule(entry.rule).map_or(0, |it| it.mode);
        rules
            .contexts
            .all
            .iter()
            .any(|it| it.admits(entry.rule, mode))
    };
    for entry in nfa.entries.iter().filter(|it| it.nests).filter(may_match) {
        let node = number(&mut found, entry.node) as NodeId;
        nesting.entries.push(Entry { node, ..*entry });
    }
    while let Some(&node) = found.get(nesting.steps.len()) {
        let (operation, targets, members): (_, _, Vec<bool>) = match nfa.nodes[node as usize] {
            Node::Return => ("Return", [node; 2], Vec::new()),
            Node::Jump(next) => ("Fork", [next; 2], Vec::new()),
            Node::Fork(first, second) => ("Fork", [first, second], Vec::new()),
            Node::LazyFork(first, second) => ("Lazy", [first, second], Vec::new()),
            Node::Call(start, resume) => ("Call", [start, resume], Vec::new()),
            Node::Read(set, next) => {
                let is_read = |c| alphabet::contains(&nfa.sets[set as usize], c);
                let members = columns.characters().map(|c| c.is_some_and(is_read));
                ("Read", [next; 2], members.collect())
            }
            Node::Look(test, next) => {
                let pairs = itertools::iproduct!(Side::ALL, Side::ALL);
                let members = pairs.map(|(before, after)| look::holds(test, before, after));
                ("Look", [next; 2], members.collect())
            }
        };
        let members: Vec<_> = members.into_iter().map(usize::from).collect();
        nesting.steps.push(Step {
            operation,
            targets: targets.map(|target| number(&mut found, target)),
            ranges: differences(&members, &vec![0; members.len()]),
        });
    }
    nesting
}

fn past_jumps(nfa: &Nfa, mut node: NodeId) -> NodeId {
    // A part that only calls itself is a ring of jumps.
    const MOST_JUMPS: usize = 100;
    for _ in 0..MOST_JUMPS {
        if let Node::Jump(next) = nfa.nodes[node as usize] {
            node = next;
        }
    }
    node
}
