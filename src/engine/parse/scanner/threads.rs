//! The ways through the [`Nfa`] that are alive at one place in a text, in order of preference.
//! This is the one meaning of a pattern: the automaton only tabulates it.

use regex_syntax::hir::Look;
use rustc_hash::{FxHashMap, FxHashSet};

use super::look::{self, Side};
use super::nfa::{Entry, Nfa, Node, NodeId};
use super::rules::{RuleId, Rules};
use crate::engine::grammar::{Cut, alphabet};
use crate::engine::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Thread {
    pub rule: RuleId,
    pub node: NodeId,
    /// An index into [`Walker::stacks`]; 0 is empty.
    stack: u32,
    /// It has passed a lazy repeat.
    is_lazy: bool,
}

/// Where some threads get without reading.
#[derive(Clone, Default)]
pub struct Closure {
    /// Those that stand before a character.
    pub readers: Vec<Thread>,
    /// The rules that match here, the winner first.
    pub matches: Vec<RuleId>,
    /// How many of them win for having passed the end of the text.
    longer_matches: usize,
    /// The rules that were dropped for nesting deeper than the walker allows.
    pub too_deep: Vec<RuleId>,
    /// With other characters around the place, the closure might differ.
    pub has_looked: bool,
}

#[derive(Clone, Copy, Default)]
struct Stack {
    below: u32,
    resume: NodeId,
    depth: usize,
}

pub struct Walker<'s> {
    rules: &'s Rules,
    nfa: &'s Nfa,
    deepest: usize,
    stacks: Vec<Stack>,
    stack_numbers: FxHashMap<(u32, NodeId), u32>,
    seen: FxHashSet<Thread>,
    /// Nodes visited so far.
    pub work: usize,
}

impl Thread {
    pub fn entering(entry: &Entry) -> Self {
        Self {
            rule: entry.rule,
            node: entry.node,
            stack: 0,
            is_lazy: false,
        }
    }

    /// Where a reader gets with this character.
    pub fn after(self, nfa: &Nfa, c: char) -> Option<Self> {
        match nfa.nodes[self.node as usize] {
            Node::Read(set, node) if alphabet::contains(&nfa.sets[set as usize], c) => {
                Some(self.at(node))
            }
            _ => None,
        }
    }

    pub fn at(self, node: NodeId) -> Self {
        Self { node, ..self }
    }
}

impl<'s> Walker<'s> {
    pub fn new(rules: &'s Rules, nfa: &'s Nfa, deepest: usize) -> Self {
        Self {
            rules,
            nfa,
            deepest,
            stacks: vec![Stack::default()],
            stack_numbers: FxHashMap::default(),
            seen: FxHashSet::default(),
            work: 0,
        }
    }

    pub fn close(&mut self, threads: &[Thread], before: Side, after: Side) -> Closure {
        let mut closure = Closure::default();
        for of_rule in threads.chunk_by(|a, b| a.rule == b.rule) {
            let ends_later_rules = self.close_rule(of_rule, (before, after), &mut closure);
            if ends_later_rules {
                break;
            }
        }
        closure
    }

    fn close_rule(&mut self, threads: &[Thread], sides: (Side, Side), out: &mut Closure) -> bool {
        let rule = threads[0].rule;
        let cut = self.rules.pattern_rule(rule).map(|it| it.cut);
        let first_reader = out.readers.len();
        let (mut ends_lazy_ways, mut has_passed_end, mut nested_ways) = (false, false, 0);
        let mut pending: Vec<_> = threads.iter().rev().copied().collect();
        self.seen.clear();

        while let Some(thread) = pending.pop() {
            if !self.seen.insert(thread) {
                continue;
            }
            self.work += 1;
            nested_ways += usize::from(thread.stack != 0);
            let stack = self.stacks[thread.stack as usize];
            if stack.depth > self.deepest || nested_ways > limits::TOKEN_WAYS {
                out.readers.truncate(first_reader);
                out.too_deep.push(rule);
                return false;
            }

            match self.nfa.nodes[thread.node as usize] {
                Node::Read(..) if ends_lazy_ways && thread.is_lazy => {}
                Node::Read(..) => out.readers.push(thread),
                Node::Jump(next) => pending.push(thread.at(next)),
                Node::Fork(first, second) => pending.extend([thread.at(second), thread.at(first)]),
                Node::LazyFork(first, second) => {
                    let mut lazy = thread;
                    lazy.is_lazy = true;
                    pending.extend([lazy.at(second), lazy.at(first)]);
                }
                Node::Look(test, next) => {
                    out.has_looked = true;
                    if look::holds(test, sides.0, sides.1) {
                        has_passed_end |= test == Look::End;
                        pending.push(thread.at(next));
                    }
                }
                Node::Call(node, resume) => pending.push(Thread {
                    node,
                    stack: self.pushed(thread.stack, resume),
                    ..thread
                }),
                Node::Return if thread.stack != 0 => pending.push(Thread {
                    node: stack.resume,
                    stack: stack.below,
                    ..thread
                }),
                Node::Return => {
                    // To ANTLR the end of the text is one more character, so such a match is longer.
                    let is_longer = has_passed_end && cut == Some(Cut::Eager) && nested_ways == 0;
                    let place = if is_longer {
                        out.longer_matches
                    } else {
                        out.matches.len()
                    };
                    out.longer_matches += usize::from(is_longer);
                    out.matches.insert(place, rule);
                    if let Some(Cut::Ordered | Cut::First) = cut {
                        return cut == Some(Cut::First);
                    }
                    ends_lazy_ways |= thread.is_lazy || cut == Some(Cut::Eager);
                }
            }
        }
        false
    }

    fn pushed(&mut self, below: u32, resume: NodeId) -> u32 {
        let stacks = &mut self.stacks;
        *self
            .stack_numbers
            .entry((below, resume))
            .or_insert_with(|| {
                let depth = stacks[below as usize].depth + 1;
                stacks.push(Stack {
                    below,
                    resume,
                    depth,
                });
                stacks.len() as u32 - 1
            })
    }
}
