//! An LR parser that can take tokens back, for recovery and for the exact set of expected tokens.
//!
//! A token that fails leaves no reduction behind, so what is expected does not depend on how early
//! the method sees an error.

use super::guard::LoopGuard;
use super::quick::most_before_a_token;
use crate::engine::grammar::{Symbol, TermId, TermSet};
use crate::engine::lr::ids::StateId;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::Table;
use crate::engine::lr::{ending, moves};
use crate::engine::parse::Recognizer;

/// More than any budget allows.
const TOO_MUCH_WORK: usize = usize::MAX / 2;

#[derive(Clone, Copy)]
struct Frame {
    state: StateId,
    below: u32,
    height: u32,
}

pub struct Stacks<'a> {
    table: &'a Table,
    /// The stacks after every token share their lower parts.
    frames: Vec<Frame>,
    /// The top of the stack after each token, which is the last frame made for it.
    tops: Vec<u32>,
    guard: LoopGuard,
    /// The last attempt ended in a circle.
    has_circled: bool,
    work: usize,
}

impl<'a> Stacks<'a> {
    pub fn new(table: &'a Table) -> Self {
        Self::resuming(table, &[StateId::START])
    }

    /// With this stack, bottom first, and no token read.
    pub fn resuming(table: &'a Table, stack: &[StateId]) -> Self {
        let frame = |(&state, height): (&StateId, u32)| Frame {
            state,
            below: height.saturating_sub(1),
            height,
        };
        Self {
            table,
            frames: stack.iter().zip(0..).map(frame).collect(),
            tops: vec![stack.len() as u32 - 1],
            guard: LoopGuard::new(table),
            has_circled: false,
            work: 0,
        }
    }

    /// Whether the parser would reduce for ever with this terminal next.
    pub fn circles_on(&mut self, terminal: TermId) -> bool {
        self.has_circled = false;
        !self.fits(terminal) && self.has_circled
    }

    fn top(&self) -> u32 {
        self.tops[self.tops.len() - 1]
    }

    fn stacked(&mut self, state: StateId, below: u32) -> u32 {
        let height = self.frames[below as usize].height + 1;
        self.frames.push(Frame {
            state,
            below,
            height,
        });
        self.frames.len() as u32 - 1
    }

    /// The top after the reductions and the shift; `None` if there is no shift or accept.
    fn attempt(&mut self, terminal: TermId) -> Option<u32> {
        let (table, grammar, mut top) = (self.table, &self.table.rules().grammar, self.top());
        let height = self.frames[top as usize].height as usize;
        self.guard.reset();

        for _ in 0..most_before_a_token(height) {
            self.work += 1;
            let (symbol, length) = match table.action(self.frames[top as usize].state, terminal)? {
                Action::Accept => return Some(top),
                Action::Shift(_) if terminal == TermId::END => (Symbol::Term(terminal), 0),
                Action::Shift(target) => return Some(self.stacked(target, top)),
                Action::Reduce(id) => (grammar[id].head.into(), grammar[id].body.len()),
            };

            let below = (0..length).fold(top, |at, _| self.frames[at as usize].below);
            let Frame { state, height, .. } = self.frames[below as usize];
            self.has_circled = self.guard.repeats(height as usize, state, symbol);
            if self.has_circled {
                return None;
            }
            top = self.stacked(table.automaton.goto(state, symbol)?, below);
        }
        self.work = self.work.max(TOO_MUCH_WORK);
        None
    }

    fn fits(&mut self, terminal: TermId) -> bool {
        let fits = self.attempt(terminal).is_some();
        self.frames.truncate(self.top() as usize + 1);
        fits
    }
}

impl Recognizer for Stacks<'_> {
    fn push(&mut self, terminal: TermId) -> bool {
        if terminal == TermId::END {
            return self.fits(terminal);
        }
        let top = self.attempt(terminal);
        self.tops.extend(top);
        self.frames.truncate(self.top() as usize + 1);
        top.is_some()
    }

    fn tokens_read(&self) -> usize {
        self.tops.len() - 1
    }

    fn truncate(&mut self, tokens: usize) {
        self.tops.truncate(tokens + 1);
        self.frames.truncate(self.top() as usize + 1);
    }

    /// Yacc's `error` is no token that could come next.
    fn expected(&mut self) -> TermSet {
        let (table, state) = (self.table, self.frames[self.top() as usize].state);
        let (claimed, mut expected) = (table.claimed_in(state), TermSet::default());
        expected.extend(
            claimed
                .iter()
                .filter(|&it| Some(it) != table.rules().error_token && self.fits(it)),
        );
        expected
    }

    /// The grammar's shortest ending, if the way its conflicts are resolved lets the parser read it.
    fn completion(&mut self) -> Option<Vec<TermId>> {
        let below = |frame: &Frame| (frame.height > 0).then(|| self.frames[frame.below as usize]);
        let frames = std::iter::successors(Some(self.frames[self.top() as usize]), below);
        let mut stack: Vec<_> = frames.map(|it| it.state).collect();
        stack.reverse();
        self.work += stack.len();

        let sketch = ending::shortest(&self.table.automaton, &stack, None)?;
        let rest: Vec<_> =
            moves::terminals(&moves::spell(self.table.rules(), None, &sketch)?).collect();
        let read = self.tokens_read();
        let is_readable = rest.iter().all(|&it| self.push(it)) && self.fits(TermId::END);
        self.truncate(read);
        is_readable.then_some(rest)
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
