//! Parses by a [`TopDownGrammar`], and follows its marks to the tree in the written rules.

use indexmap::IndexMap;

use super::TopDownGrammar;
use super::program::{Instruction, Program};
use crate::engine::analysis::operators::Fixity;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Span, TermId};
use crate::engine::limits;
use crate::engine::parse::lookahead::{self, Cell, Choices, GrammarSlot, Table};
use crate::engine::parse::scanner::Token;
use crate::engine::parse::tree::{Node, NodeKind, Tree, TreeBuilder};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoTree {
    NotASentence,
    /// It would have more than [`limits::TREE_NODES`] nodes.
    TooLarge,
    Exhausted,
}

/// A node that is being read. Its places are heights of the builder's stack.
#[derive(Clone, Copy, Default)]
struct Open {
    /// Where the current operand begins, and where it was last closed.
    start: u32,
    end: u32,
    /// How many operators were waiting when it opened.
    waiting: u32,
}

struct Builder<'a> {
    top_down: &'a TopDownGrammar,
    tree: TreeBuilder,
    open: Open,
    /// The bindings that wait for their right operand to end, each with its start.
    waiting: Vec<(u32, u32)>,
    sign: Vec<Node>,
    /// `None` if nobody asks.
    meetings: Option<&'a mut Meetings>,
}

/// For each binding that waited and each that came after it: where they first met.
pub(super) type Meetings = IndexMap<(usize, usize), Span>;

/// The preferred tree of a sentence. `tokens` gives the input from its start, and is called again
/// if the grammar has conflicts. The input ends early at a character that nothing matches.
pub fn build<I: Iterator<Item = Token>>(
    top_down: &TopDownGrammar,
    tokens: impl Fn() -> I,
    budget: &mut Budget,
) -> Result<Tree, NoTree> {
    let mut choices = Choices::default();
    if top_down.has_conflicts {
        let terminals = || tokens().map(|token| token.terminal);
        // Ranking can cost many times a verdict, which would be wasted on a wrong input.
        if top_down.table().ranks_exactly() {
            let threads = lookahead::read(top_down.table(), terminals(), &mut budget.again());
            if !threads.map_err(|_| NoTree::Exhausted)?.has_accepted() {
                return Err(NoTree::NotASentence);
            }
        }
        let found = lookahead::choices(|| top_down.table(), terminals, budget);
        choices = found
            .map_err(|_| NoTree::Exhausted)?
            .ok_or(NoTree::NotASentence)?;
    }
    let tree = follow(
        top_down,
        top_down.table(),
        &mut tokens(),
        &choices.slots,
        None,
    )?;
    Ok(Tree {
        is_unranked: choices.is_unranked,
        ..tree
    })
}

/// The tree that these choices at the table's conflicts lead to.
pub(super) fn follow(
    top_down: &TopDownGrammar,
    mut table: Table,
    tokens: &mut impl Iterator<Item = Token>,
    choices: &[GrammarSlot],
    meetings: Option<&mut Meetings>,
) -> Result<Tree, NoTree> {
    let (program, mut choices) = (Program::new(top_down, &table), choices.iter().copied());
    let mut builder = Builder::new(top_down, meetings);
    let mut token = tokens.next().ok_or(NoTree::NotASentence)?;
    // Each call that is under way: where it goes on, and the node that was open.
    let mut callers: Vec<(u32, Open)> = Vec::new();
    let (mut next, mut calls) = (0, 0);

    loop {
        let instruction = program.instructions[next];
        next += 1;
        match instruction {
            Instruction::Match(terminal) if terminal == token.terminal => builder.tree.token(token),
            Instruction::MatchAs(terminal) => builder.tree.token(Token { terminal, ..token }),
            Instruction::Accept if token.terminal == TermId::END => {
                return Ok(builder.tree.finish());
            }
            Instruction::Match(_) | Instruction::Accept | Instruction::Leaf(_) => {
                return Err(NoTree::NotASentence);
            }
            Instruction::Close(head) => {
                builder.close(head);
                continue;
            }
            Instruction::Bind(binding) => {
                builder.bind(binding as usize, token.span);
                continue;
            }
            Instruction::Return | Instruction::Finish => {
                let (after, outer) = callers.pop().ok_or(NoTree::NotASentence)?;
                if instruction == Instruction::Finish {
                    builder.finish_node(outer);
                }
                next = after as usize;
                continue;
            }
            Instruction::Call(rule) | Instruction::Open(rule) | Instruction::Jump(rule) => {
                let start = program.start(match table.cell(rule, token.terminal) {
                    Cell::One(first) => first,
                    Cell::Vanish => table.empty_alternative(rule),
                    Cell::Several(_) => choices.next().ok_or(NoTree::NotASentence)?,
                    Cell::Empty => return Err(NoTree::NotASentence),
                });
                if builder.size() + callers.len() > limits::TREE_NODES {
                    return Err(NoTree::TooLarge);
                }
                if let Instruction::Leaf(head) = program.instructions[start] {
                    builder.leaf(head, token);
                } else {
                    if !matches!(instruction, Instruction::Jump(_)) {
                        callers.push((next as u32, builder.open));
                    }
                    if let Instruction::Open(_) = instruction {
                        builder.open_node();
                    }
                    (next, calls) = (start, calls + 1);
                    if calls > limits::STEPS_PER_TOKEN {
                        return Err(NoTree::Exhausted);
                    }
                    continue;
                }
            }
        }
        (token, calls) = (tokens.next().ok_or(NoTree::NotASentence)?, 0);
    }
}

impl<'a> Builder<'a> {
    fn new(top_down: &'a TopDownGrammar, meetings: Option<&'a mut Meetings>) -> Self {
        Self {
            top_down,
            tree: TreeBuilder::default(),
            open: Open::default(),
            waiting: Vec::new(),
            sign: Vec::new(),
            meetings,
        }
    }

    fn height(&self) -> u32 {
        self.tree.stack.len() as u32
    }

    fn size(&self) -> usize {
        self.tree.nodes.len() + self.tree.stack.len()
    }

    #[inline(always)]
    fn open_node(&mut self) {
        self.open = Open {
            start: self.height(),
            end: self.height(),
            waiting: self.waiting.len() as u32,
        };
    }

    #[inline(always)]
    fn finish_node(&mut self, outer: Open) {
        if self.waiting.len() > self.open.waiting as usize {
            self.close_waiting(0);
        }
        self.open = outer;
    }

    #[inline(always)]
    fn close(&mut self, head: NontermId) {
        self.tree
            .reduce(head, (self.height() - self.open.start) as usize);
        self.open.end = self.height();
    }

    #[inline(always)]
    fn leaf(&mut self, head: NontermId, token: Token) {
        let child = self.tree.nodes.len();
        self.tree
            .nodes
            .push(Node::leaf(NodeKind::Token(token.terminal), token.span));
        self.tree.stack.push(Node::rule(head, child..child + 1));
    }

    fn close_binding(&mut self, binding: usize) {
        for &production in &self.top_down.bindings[binding].productions {
            self.close(self.top_down.written[production].head);
        }
    }

    /// Ends the right operand of each waiting operator of at least this level.
    fn close_waiting(&mut self, level: usize) {
        let bindings = &self.top_down.bindings;
        while self.waiting.len() > self.open.waiting as usize
            && let Some((binding, start)) = self
                .waiting
                .pop_if(|it| bindings[it.0 as usize].level >= level)
        {
            self.open.start = start;
            self.close_binding(binding as usize);
        }
    }

    /// Notes the waiting operators that this one is compared with. `next` is the token after its sign.
    fn note_meetings(&mut self, number: usize, next: Span) {
        let Some(meetings) = &mut self.meetings else {
            return;
        };
        let (bindings, sign) = (
            &self.top_down.bindings,
            &self.tree.stack[self.open.end as usize..],
        );
        let first_leaf =
            std::iter::successors(sign.first(), |it| self.tree.nodes[it.children()].first()).last();
        let place = first_leaf
            .map(|it| it.span())
            .filter(|it| !it.range().is_empty());
        for &(waiting, _) in self.waiting[self.open.waiting as usize..].iter().rev() {
            meetings
                .entry((waiting as usize, number))
                .or_insert(place.unwrap_or(next));
            if bindings[waiting as usize].level < bindings[number].yields_to {
                break;
            }
        }
    }

    fn bind(&mut self, number: usize, next: Span) {
        let binding = &self.top_down.bindings[number];
        if binding.fixity != Fixity::Prefix {
            self.note_meetings(number, next);
            self.sign
                .extend(self.tree.stack.drain(self.open.end as usize..));
            self.close_waiting(binding.yields_to);
            self.tree.stack.append(&mut self.sign);
        }

        if binding.fixity == Fixity::Postfix {
            self.close_binding(number);
        } else {
            self.waiting.push((number as u32, self.open.start));
            (self.open.start, self.open.end) = (self.height(), self.height());
        }
    }
}
