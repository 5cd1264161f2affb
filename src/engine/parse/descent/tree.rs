//! Parses by a [`Descent`], and follows its marks to the tree in the written rules.

use std::ops::Range;

use super::{Descent, Mark};
use crate::engine::analysis::operators::Fixity;
use crate::engine::budget::Budget;
use crate::engine::grammar::{ProdId, TermId};
use crate::engine::limits;
use crate::engine::parse::lookahead::{self, Cell, Op, Place, Table};
use crate::engine::parse::scanner::Token;
use crate::engine::parse::tree::{Node, Tree, TreeBuilder};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoTree {
    NotASentence,
    /// It would have more than [`limits::TREE_NODES`] nodes.
    TooLarge,
    Exhausted,
}

#[derive(Clone, Copy)]
enum Act {
    Open,
    Mark(Mark),
    Finish,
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
    descent: &'a Descent,
    tree: TreeBuilder,
    open: Open,
    outer: Vec<Open>,
    /// The bindings that wait for their right operand to end, each with its start.
    waiting: Vec<(u32, u32)>,
    sign: Vec<Node>,
}

/// The conventional tree of a sentence. `tokens` gives the input from its start, and is called twice
/// if the grammar has conflicts. The input ends early at a character that nothing matches.
pub fn build<I: Iterator<Item = Token>>(
    descent: &Descent,
    tokens: impl Fn() -> I,
    budget: &mut Budget,
) -> Result<Tree, NoTree> {
    let mut choices = Vec::new();
    if descent.has_conflicts {
        let terminals = tokens().map(|token| token.terminal);
        let found = lookahead::choices(descent.table(), terminals, budget);
        choices = found
            .map_err(|_| NoTree::Exhausted)?
            .ok_or(NoTree::NotASentence)?;
    }
    follow(descent, tokens(), choices.into_iter())
}

fn follow(
    descent: &Descent,
    mut tokens: impl Iterator<Item = Token>,
    mut choices: impl Iterator<Item = Place>,
) -> Result<Tree, NoTree> {
    let mut table = descent.table();
    let (acts, ranges) = acts(descent, &table);
    let mut builder = Builder::new(descent);
    let mut token = tokens.next().ok_or(NoTree::NotASentence)?;
    let (mut place, mut returns, mut calls) = (Table::START, Vec::new(), 0);

    loop {
        for &act in &acts[ranges[place as usize].clone()] {
            builder.act(act);
        }
        match table.op(place) {
            Op::Match(terminal) if terminal != token.terminal => return Err(NoTree::NotASentence),
            Op::Match(TermId::END) => return Ok(builder.tree.finish()),
            Op::Match(_) => {
                builder.tree.token(token);
                token = tokens.next().ok_or(NoTree::NotASentence)?;
                (place, calls) = (place + 1, 0);
            }
            Op::Return => place = returns.pop().ok_or(NoTree::NotASentence)?,
            op @ (Op::Call(rule) | Op::Jump(rule)) => {
                if op == Op::Call(rule) || !ranges[place as usize + 1].is_empty() {
                    returns.push(place + 1);
                }
                place = match table.cell(rule, token.terminal) {
                    Cell::One(first) => first,
                    Cell::Vanish => table.empty_alternative(rule),
                    Cell::Several(_) => choices.next().ok_or(NoTree::NotASentence)?,
                    Cell::Empty => return Err(NoTree::NotASentence),
                };
                calls += 1;
                if calls > limits::STEPS_PER_TOKEN {
                    return Err(NoTree::Exhausted);
                }
            }
        }
        if builder.size() + returns.len() > limits::TREE_NODES {
            return Err(NoTree::TooLarge);
        }
    }
}

/// What the builder does on coming to each place.
fn acts(descent: &Descent, table: &Table) -> (Vec<Act>, Vec<Range<usize>>) {
    let grammar = &descent.predictor.grammar;
    let (mut acts, mut ranges) = (Vec::new(), vec![0..0; table.place_count()]);
    for id in grammar.production_ids() {
        let (length, opens_node) = (
            grammar[id].body.len(),
            descent.opens_node.contains(grammar[id].head),
        );
        let mut marks = descent.marks[id.index()].iter().peekable();
        for at in 0..=length {
            let from = acts.len();
            acts.extend((opens_node && at == 0).then_some(Act::Open));
            while let Some(&(_, mark)) = marks.next_if(|it| it.0 == at) {
                acts.push(Act::Mark(mark));
            }
            acts.extend((opens_node && at == length).then_some(Act::Finish));
            ranges[table.first_place(id) as usize + at] = from..acts.len();
        }
    }
    (acts, ranges)
}

impl<'a> Builder<'a> {
    fn new(descent: &'a Descent) -> Self {
        Self {
            descent,
            tree: TreeBuilder::default(),
            open: Open::default(),
            outer: Vec::new(),
            waiting: Vec::new(),
            sign: Vec::new(),
        }
    }

    fn height(&self) -> u32 {
        self.tree.stack.len() as u32
    }

    fn size(&self) -> usize {
        self.tree.nodes.len() + self.tree.stack.len()
    }

    #[inline(always)]
    fn act(&mut self, act: Act) {
        match act {
            Act::Open => {
                let (start, waiting) = (self.height(), self.waiting.len() as u32);
                self.outer.push(self.open);
                self.open = Open {
                    start,
                    end: start,
                    waiting,
                };
            }
            Act::Mark(Mark::Close(production)) => self.close(production),
            Act::Mark(Mark::Bind(binding)) => self.bind(binding),
            Act::Finish => {
                if self.waiting.len() > self.open.waiting as usize {
                    self.close_waiting(0);
                }
                self.open = self.outer.pop().unwrap_or_default();
            }
        }
    }

    #[inline(always)]
    fn close(&mut self, production: ProdId) {
        let head = self.descent.written[production].head;
        self.tree
            .reduce(head, (self.height() - self.open.start) as usize);
        self.open.end = self.height();
    }

    fn close_binding(&mut self, binding: usize) {
        for &production in &self.descent.bindings[binding].productions {
            self.close(production);
        }
    }

    /// Ends the right operand of each waiting operator of at least this level.
    fn close_waiting(&mut self, level: usize) {
        let bindings = &self.descent.bindings;
        while self.waiting.len() > self.open.waiting as usize
            && let Some((binding, start)) = self
                .waiting
                .pop_if(|it| bindings[it.0 as usize].level >= level)
        {
            self.open.start = start;
            self.close_binding(binding as usize);
        }
    }

    fn bind(&mut self, number: usize) {
        let binding = &self.descent.bindings[number];
        if binding.fixity != Fixity::Prefix {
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
