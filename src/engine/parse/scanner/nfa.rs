//! Thompson's construction, over characters. A part is copied into its callers unless it *nests*:
//! it leads back to itself with something still to match, and so needs a stack.

use regex_syntax::hir::{Class, Hir, HirKind, Look, LookSet, Repetition};
use rustc_hash::FxHashMap;

use super::PatternError;
use super::contexts::ContextId;
use super::rules::{RuleId, Rules};
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::alphabet::{CharSet, ranges_of};
use crate::engine::grammar::pattern::Pattern;
use crate::engine::grammar::{Cut, NontermId};
use crate::engine::limits;
use crate::engine::words::grouped;

pub type NodeId = u32;

/// Ends a call, or with an empty stack the match.
pub const RETURN: NodeId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Return,
    /// A character of the set with this index.
    Read(u32, NodeId),
    Look(Look, NodeId),
    Jump(NodeId),
    /// Both ways, the first preferred.
    Fork(NodeId, NodeId),
    /// The fork of a lazy repeat.
    LazyFork(NodeId, NodeId),
    /// The start of a part, and where to go on after it.
    Call(NodeId, NodeId),
}

pub struct Nfa {
    pub nodes: Vec<Node>,
    pub sets: Vec<CharSet>,
    pub entries: Vec<Entry>,
    pub looks: LookSet,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub rule: RuleId,
    pub node: NodeId,
    /// It calls a part that nests.
    pub nests: bool,
}

impl Nfa {
    pub fn new(rules: &Rules) -> Result<Self, PatternError> {
        let mut builder = Builder {
            rules,
            nesting: nesting_parts(rules),
            nfa: Nfa {
                nodes: vec![Node::Return],
                sets: Vec::new(),
                entries: Vec::new(),
                looks: LookSet::empty(),
            },
            set_numbers: FxHashMap::default(),
            copies: FxHashMap::default(),
            pending: Vec::new(),
            has_called: false,
        };
        for (rule, it) in rules.pattern_rules() {
            let node = builder.later(&it.pattern, &it.pattern.hir, RETURN);
            builder
                .finish()
                .map_err(|cause| PatternError::new(&it.source, cause))?;

            let nests = std::mem::take(&mut builder.has_called);
            if nests && matches!(it.cut, Cut::Ordered | Cut::First) {
                return Err(PatternError::new(
                    &it.source,
                    "a rule that is `first` or `ordered` cannot nest",
                ));
            }
            builder.nfa.entries.push(Entry { rule, node, nests });
            builder.copies.clear();
        }
        builder.nfa.check_lookaheads(rules)?;
        Ok(builder.nfa)
    }

    /// Only the table looks ahead, and it does not follow what nests.
    fn check_lookaheads(&self, rules: &Rules) -> Result<(), PatternError> {
        let has_nesting = self.entries.iter().any(|it| it.nests);
        for (entry, it) in self.entries.iter().zip(&rules.patterns) {
            let looks_ahead = !it.lookaheads.is_empty();
            let cause = if entry.nests && (looks_ahead || rules.is_lookahead(entry.rule)) {
                "neither a rule with `before` nor the pattern after that word can nest"
            } else if looks_ahead && it.cut == Cut::First {
                "a rule that is `first` cannot look at the text after it"
            } else if has_nesting && rules.has_trailing_context(entry.rule) {
                "a scanner cannot have both `trailing` and a pattern that nests"
            } else {
                continue;
            };
            return Err(PatternError::new(&it.source, cause));
        }
        Ok(())
    }

    /// The rules that may match in a context.
    pub fn entries_in<'a>(
        &'a self,
        rules: &'a Rules,
        context: ContextId,
    ) -> impl Iterator<Item = &'a Entry> {
        let context = &rules.contexts.all[context];
        let entries = self.entries.iter().zip(&rules.patterns);
        entries
            .filter(|(entry, it)| context.admits(entry.rule, it.mode))
            .map(|it| it.0)
    }

    /// Only `\z` can do without knowing the character before.
    pub fn looks_back(&self) -> bool {
        !self.looks.remove(Look::End).is_empty()
    }

    /// `\A` asks only whether there is one.
    pub fn minds_character_before(&self) -> bool {
        !self.looks.remove(Look::End).remove(Look::Start).is_empty()
    }
}

/// A piece whose node is reserved, and not yet made.
struct Task<'r> {
    owner: &'r Pattern,
    piece: &'r Hir,
    node: NodeId,
    next: NodeId,
}

struct Builder<'r> {
    rules: &'r Rules,
    nesting: Vec<bool>,
    nfa: Nfa,
    set_numbers: FxHashMap<CharSet, u32>,
    /// By part and by what follows it. A part that ends in itself finds its own copy here, and loops.
    copies: FxHashMap<(usize, NodeId), NodeId>,
    pending: Vec<Task<'r>>,
    has_called: bool,
}

impl<'r> Builder<'r> {
    fn add(&mut self, node: Node) -> NodeId {
        self.nfa.nodes.push(node);
        self.nfa.nodes.len() as NodeId - 1
    }

    fn later(&mut self, owner: &'r Pattern, piece: &'r Hir, next: NodeId) -> NodeId {
        let node = self.add(Node::Return);
        self.pending.push(Task {
            owner,
            piece,
            node,
            next,
        });
        node
    }

    fn finish(&mut self) -> Result<(), String> {
        while let Some(task) = self.pending.pop() {
            self.nfa.nodes[task.node as usize] = self.node(&task)?;
            self.make_room(0)?;
        }
        Ok(())
    }

    fn make_room(&self, nodes: usize) -> Result<(), String> {
        if self.nfa.nodes.len() + nodes <= limits::SCANNER_NODES {
            return Ok(());
        }
        let limit = grouped(limits::SCANNER_NODES);
        Err(format!(
            "it takes the scanner past the limit of {limit} states"
        ))
    }

    fn node(&mut self, task: &Task<'r>) -> Result<Node, String> {
        let &Task {
            owner, piece, next, ..
        } = task;
        if let Some(name) = owner.called_by(piece) {
            return self.call(name, next);
        }
        let entry = match piece.kind() {
            HirKind::Empty => next,
            HirKind::Look(look) => {
                self.nfa.looks.set_insert(*look);
                return Ok(Node::Look(*look, next));
            }
            HirKind::Class(Class::Unicode(class)) => return Ok(self.read(ranges_of(class), next)),
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|it| (it.start().into(), it.end().into()));
                return Ok(self.read(ranges.collect(), next));
            }
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                text.chars().rev().fold(next, |next, c| {
                    let node = self.read(vec![(c, c)], next);
                    self.add(node)
                })
            }
            HirKind::Capture(capture) => self.later(owner, &capture.sub, next),
            HirKind::Concat(pieces) => pieces
                .iter()
                .rfold(next, |next, piece| self.later(owner, piece, next)),
            HirKind::Alternation(choices) => {
                let entries: Vec<_> = choices
                    .iter()
                    .map(|choice| self.later(owner, choice, next))
                    .collect();
                let forks = entries.into_iter().rev();
                forks
                    .reduce(|others, first| self.add(Node::Fork(first, others)))
                    .unwrap_or(next)
            }
            HirKind::Repetition(repetition) => self.repeat(owner, repetition, next)?,
        };
        Ok(Node::Jump(entry))
    }

    fn read(&mut self, set: CharSet, next: NodeId) -> Node {
        let sets = &mut self.nfa.sets;
        let number = *self.set_numbers.entry(set).or_insert_with_key(|set| {
            sets.push(set.clone());
            sets.len() as u32 - 1
        });
        Node::Read(number, next)
    }

    fn repeat(
        &mut self,
        owner: &'r Pattern,
        repetition: &'r Repetition,
        next: NodeId,
    ) -> Result<NodeId, String> {
        let Repetition { min, max, sub, .. } = repetition;
        self.make_room(max.unwrap_or(*min) as usize)?;
        let fork = |again| {
            if repetition.greedy {
                Node::Fork(again, next)
            } else {
                Node::LazyFork(next, again)
            }
        };

        let (mut entry, mut required) = (next, *min);
        if let Some(max) = max {
            for _ in *min..*max {
                let again = self.later(owner, sub, entry);
                entry = self.add(fork(again));
            }
        } else {
            entry = self.add(Node::Return);
            let again = self.later(owner, sub, entry);
            self.nfa.nodes[entry as usize] = fork(again);
            if required > 0 {
                (entry, required) = (again, required - 1);
            }
        }
        Ok((0..required).fold(entry, |next, _| self.later(owner, sub, next)))
    }

    fn call(&mut self, name: &str, next: NodeId) -> Result<Node, String> {
        let Some(&number) = self.rules.part_numbers.get(name) else {
            return Err(format!("no %pattern is named {name}"));
        };
        let needs_stack = self.nesting[number] && next != RETURN;
        let end = if needs_stack { RETURN } else { next };
        let start = match self.copies.get(&(number, end)) {
            Some(&start) => start,
            None => {
                let part = &self.rules.parts[number];
                let start = self.later(part, &part.hir, end);
                self.copies.insert((number, end), start);
                start
            }
        };

        self.has_called |= needs_stack;
        Ok(if needs_stack {
            Node::Call(start, next)
        } else {
            Node::Jump(start)
        })
    }
}

fn nesting_parts(rules: &Rules) -> Vec<bool> {
    // The graph is over nonterminals, which is what parts are to the scanner.
    let (mut calls, mut inner_calls) = (Vec::new(), Vec::new());
    for (caller, part) in rules.parts.iter().enumerate() {
        let mut pending = vec![(&part.hir, true)];
        while let Some((piece, is_last)) = pending.pop() {
            if let Some(name) = part.called_by(piece) {
                let callee = rules.part_numbers.get(name);
                let edge = callee.map(|&it| (NontermId::new(caller), NontermId::new(it)));
                calls.extend(edge);
                inner_calls.extend(edge.filter(|_| !is_last));
                continue;
            }
            let subs = piece.kind().subs();
            let stays_last = |index: usize| match piece.kind() {
                HirKind::Concat(_) => index + 1 == subs.len(),
                HirKind::Repetition(repetition) => repetition.max == Some(1),
                _ => true,
            };
            let subs = subs.iter().enumerate();
            pending.extend(subs.map(|(index, sub)| (sub, is_last && stays_last(index))));
        }
    }

    let components = Graph::new(rules.parts.len(), calls).components();
    let mut rank_nests = vec![false; rules.parts.len()];
    for (caller, callee) in inner_calls {
        let rank = components.rank(caller);
        rank_nests[rank as usize] |= rank == components.rank(callee);
    }
    (0..rules.parts.len())
        .map(|part| rank_nests[components.rank(NontermId::new(part)) as usize])
        .collect()
}
