//! The shift-reduce parser, step by step.

use super::guard::LoopGuard;
use super::trace::{Entry, LrAction, Step, Trace};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{ProdId, Span, TermId};
use crate::engine::lr::ids::StateId;
use crate::engine::lr::moves::Move;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::Table;
use crate::engine::parse::scanner::Scanned;
use crate::engine::parse::tree::Node;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    Shifted,
    Accepted,
    Stuck,
    Endless,
    /// An action dropped the token.
    Dropped,
}

/// What Yacc's parser does beyond its table. `()` does nothing.
pub(super) trait Extras {
    fn default_reduction(&mut self, _: StateId, _: TermId) -> Option<ProdId> {
        None
    }

    /// Told of each reduction, and of the state that makes it.
    fn drops_lookahead(&mut self, _: StateId, _: ProdId) -> bool {
        false
    }
}

impl Extras for () {}

pub(super) struct Machine<'a> {
    pub table: &'a Table,
    pub scanned: &'a Scanned,
    budget: &'a mut Budget,
    guard: LoopGuard,
    pub route: &'a [Move],
    strays_passed: usize,
    pub piece: u32,
    pub token: u32,
    pub lookahead: TermId,
    pub top: u32,
    pub trace: Trace,
}

impl<'a> Machine<'a> {
    pub fn new(
        table: &'a Table,
        scanned: &'a Scanned,
        guard: LoopGuard,
        budget: &'a mut Budget,
    ) -> Self {
        let bottom = Entry {
            state: StateId::START,
            node: None,
            height: 0,
            below: 0,
        };
        Self {
            table,
            scanned,
            budget,
            guard,
            route: &[],
            strays_passed: 0,
            piece: 0,
            token: 0,
            lookahead: TermId::END,
            top: 0,
            trace: Trace {
                entries: vec![bottom],
                ..Trace::default()
            },
        }
    }

    pub fn entry(&self) -> Entry {
        self.trace.entries[self.top as usize]
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Exhausted> {
        self.budget.spend(work)
    }

    /// Moves to a token, past any characters before it that are no token.
    pub fn arrive(&mut self, piece: usize, token: u32) -> Result<(), Exhausted> {
        let next = self.scanned.tokens.get(token as usize);
        (self.piece, self.token) = (piece as u32, token);
        self.lookahead = next.map_or(TermId::END, |it| it.terminal);

        let is_before = |stray: &Span| next.is_none_or(|it| stray.start < it.span.start);
        while self
            .scanned
            .strays
            .get(self.strays_passed)
            .is_some_and(is_before)
        {
            self.record(LrAction::Stray(self.strays_passed as u32))?;
            self.strays_passed += 1;
        }
        Ok(())
    }

    pub fn record(&mut self, action: LrAction) -> Result<(), Exhausted> {
        let Self {
            lookahead,
            token,
            piece,
            top,
            ..
        } = *self;
        self.trace.steps.push(Step {
            action,
            lookahead,
            token,
            piece,
            top,
        });
        self.budget.spend(1)
    }

    /// Reduces for as long as the table says so, and then shifts `leaf`.
    pub fn read(&mut self, leaf: Node, extras: &mut impl Extras) -> Result<Reading, Exhausted> {
        self.guard.reset();
        loop {
            let state = self.entry().state;
            let is_routed = !self.route.is_empty();
            let reduction = match self.next_action(state) {
                Some(Action::Accept) => {
                    return self.record(LrAction::Accept).map(|()| Reading::Accepted);
                }
                Some(Action::Shift(target)) => {
                    self.shift(target, leaf)?;
                    None
                }
                Some(Action::Reduce(production)) => Some(LrAction::Reduce(production)),
                None => match extras.default_reduction(state, self.lookahead) {
                    Some(production) => Some(LrAction::ReduceByDefault(production)),
                    None => return Ok(Reading::Stuck),
                },
            };
            match reduction.and_then(|action| Some((action, action.reduction()?))) {
                Some((action, production)) => {
                    self.record(action)?;
                    self.reduce(production);
                    if extras.drops_lookahead(state, production) && self.lookahead != TermId::END {
                        return Ok(Reading::Dropped);
                    }
                }
                None if self.lookahead == TermId::END => {}
                None => return Ok(Reading::Shifted),
            }

            if !is_routed && self.is_in_circle() {
                return self
                    .record(LrAction::Endless(self.start_of_circle()))
                    .map(|()| Reading::Endless);
            }
        }
    }

    fn is_in_circle(&mut self) -> bool {
        let (top, below) = (
            self.entry(),
            self.trace.entries[self.entry().below as usize],
        );
        top.node.is_some_and(|it| {
            self.guard
                .repeats(below.height as usize, below.state, it.symbol())
        })
    }

    pub fn shift(&mut self, target: StateId, leaf: Node) -> Result<(), Exhausted> {
        self.record(LrAction::Shift(target))?;
        self.push(target, leaf);
        Ok(())
    }

    fn next_action(&mut self, state: StateId) -> Option<Action> {
        match self.route.split_off_first() {
            Some(&Move::Reduce(production)) => Some(Action::Reduce(production)),
            Some(Move::Shift(_)) => self
                .table
                .automaton
                .goto(state, self.lookahead)
                .map(Action::Shift),
            None => self.table.action(state, self.lookahead),
        }
    }

    fn reduce(&mut self, production: ProdId) {
        let production = &self.table.rules().grammar[production];
        let first = self.trace.nodes.len();
        for _ in &production.body {
            let entry = self.entry();
            self.trace.nodes.extend(entry.node);
            self.top = entry.below;
        }
        self.trace.nodes[first..].reverse();

        let node = Node::rule(production.head, first..self.trace.nodes.len());
        if let Some(target) = self
            .table
            .automaton
            .goto(self.entry().state, production.head)
        {
            self.push(target, node);
        }
    }

    fn push(&mut self, state: StateId, node: Node) {
        let entry = Entry {
            state,
            node: Some(node),
            height: self.entry().height + 1,
            below: self.top,
        };
        self.top = self.trace.entries.len() as u32;
        self.trace.entries.push(entry);
    }

    /// The latest step with the same two states on top.
    fn start_of_circle(&self) -> u32 {
        let pair = |top| self.trace.stack_from(top).take(2).map(|it| it.state);
        let found = self
            .trace
            .steps
            .iter()
            .rposition(|step| pair(step.top).eq(pair(self.top)));
        found.unwrap_or(0) as u32
    }
}
