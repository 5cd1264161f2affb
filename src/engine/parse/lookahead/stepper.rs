//! Moves threads over one token.

use rustc_hash::FxHashSet;

use super::calls::{CallId, Calls, NO_CALL, Thread};
use super::routes::{Route, Routes};
use super::table::{Cell, GrammarSlot, Op, Table};
use crate::engine::grammar::{NontermId, Rules, TermId};

/// The call of a rule at the current token.
#[derive(Clone, Copy, Default)]
struct Called {
    step: u32,
    call: CallId,
    /// How it returned without reading anything, if it has.
    empty: Option<Route>,
}

pub struct Stepper<'a> {
    pub table: Table<'a>,
    pub calls: Calls,
    pub routes: Routes,
    keeps_routes: bool,
    /// Counts the steps, so that the lists below need no clearing.
    step: u32,
    /// By slot: the step in which a thread last came there, and the first such thread's call.
    visits: Vec<(u32, CallId)>,
    further_visits: FxHashSet<(GrammarSlot, CallId)>,
    called: Vec<Called>,
    /// The first call of this step.
    fresh: CallId,
    /// The threads that wait their turn, the preferred one last.
    pending: Vec<Thread>,
    pub work: usize,
}

impl<'a> Stepper<'a> {
    pub const START: Thread = Thread {
        slot: Table::START,
        call: Calls::BOTTOM,
        route: Route::EMPTY,
    };

    pub fn new(table: Table<'a>) -> Self {
        Self {
            calls: Calls::new(table.slot_count()),
            routes: Routes::default(),
            keeps_routes: false,
            step: 0,
            visits: vec![(0, 0); table.slot_count()],
            further_visits: FxHashSet::default(),
            called: vec![Called::default(); table.predictor.grammar.nonterminal_count()],
            fresh: 0,
            pending: Vec::new(),
            work: 0,
            table,
        }
    }

    pub fn keeping_routes(self) -> Self {
        Self {
            keeps_routes: true,
            ..self
        }
    }

    /// Adds to `into` every way in which a thread reads `terminal`, the preferred one first. Of two
    /// that come to the same slot with the same stacks, only the preferred one goes on.
    #[inline]
    pub fn step(&mut self, threads: &[Thread], terminal: TermId, into: &mut Vec<Thread>) {
        self.begin_step();
        let before = into.len();
        for &thread in threads {
            self.run(thread, terminal, into);
            while let Some(thread) = self.pending.pop() {
                self.run(thread, terminal, into);
            }
        }
        if into.len() > before + 1 {
            self.calls.find_repeats(self.fresh);
        }
    }

    #[inline(always)]
    fn begin_step(&mut self) {
        if self.step == u32::MAX {
            self.step = 0;
            self.visits.fill((0, 0));
            self.called.fill(Called::default());
        }
        self.step += 1;
        self.fresh = self.calls.len();
        if !self.further_visits.is_empty() {
            self.further_visits.clear();
        }
    }

    /// Until the thread reads the token or dies. The threads that fork off it are left pending.
    #[inline(always)]
    fn run(&mut self, mut thread: Thread, terminal: TermId, into: &mut Vec<Thread>) {
        loop {
            self.work += 1;
            let op = self.table.op(thread.slot);
            let rule = match op {
                Op::Match(wanted) => {
                    if wanted == terminal && self.is_first_visit(thread) {
                        thread.slot += 1;
                        into.push(thread);
                    }
                    return;
                }
                Op::Return => {
                    thread = self.return_to_callers(thread);
                    continue;
                }
                Op::Call(rule) | Op::Jump(rule) => rule,
            };

            let cell = self.table.cell(rule, terminal);
            if cell == Cell::Empty || !self.is_first_visit(thread) {
                return;
            }
            thread.slot += 1;
            if cell == Cell::Vanish {
                continue;
            }
            if op == Op::Call(rule) && !self.begin_call(rule, &mut thread) {
                return;
            }
            match cell {
                Cell::One(first) => thread.slot = first,
                Cell::Several(conflict) => return self.fork(thread, conflict),
                Cell::Empty | Cell::Vanish => {}
            }
        }
    }

    #[inline(always)]
    fn is_first_visit(&mut self, thread: Thread) -> bool {
        let stacks = self.calls[thread.call].same_as;
        let visit = &mut self.visits[thread.slot as usize];
        if visit.0 != self.step {
            *visit = (self.step, stacks);
            return true;
        }
        visit.1 != stacks && self.further_visits.insert((thread.slot, stacks))
    }

    /// False if the rule has been called at this token before: the thread then waits for that call.
    #[inline(always)]
    fn begin_call(&mut self, rule: NontermId, thread: &mut Thread) -> bool {
        let called = &mut self.called[rule.index()];
        if called.step == self.step {
            self.calls.add_caller(called.call, *thread);
            if let Some(empty) = called.empty {
                let route = self.routes.join(thread.route, empty);
                self.pending.push(Thread { route, ..*thread });
            }
            return false;
        }
        *called = Called {
            step: self.step,
            call: self.calls.add(*thread),
            empty: None,
        };
        (thread.call, thread.route) = (called.call, Route::EMPTY);
        true
    }

    fn fork(&mut self, thread: Thread, conflict: u32) {
        for &slot in self.table.options(conflict).iter().rev() {
            let choice = if self.keeps_routes {
                Route::choosing(slot)
            } else {
                Route::EMPTY
            };
            let route = self.routes.join(thread.route, choice);
            self.pending.push(Thread {
                slot,
                route,
                ..thread
            });
        }
    }

    /// Gives the first caller, and leaves the others pending.
    #[inline(always)]
    fn return_to_callers(&mut self, thread: Thread) -> Thread {
        let first = self.calls[thread.call];
        if thread.call >= self.fresh
            && let Op::Call(rule) = self.table.op(first.caller.slot - 1)
        {
            self.called[rule.index()].empty.get_or_insert(thread.route);
        }

        let mut next = first.next;
        while next != NO_CALL {
            let caller = self.resumed(self.calls[next].caller, thread.route);
            self.pending.push(caller);
            next = self.calls[next].next;
        }
        self.resumed(first.caller, thread.route)
    }

    #[inline(always)]
    pub fn resumed(&mut self, caller: Thread, inner: Route) -> Thread {
        Thread {
            route: self.routes.join(caller.route, inner),
            ..caller
        }
    }

    /// How many records it holds.
    pub fn size(&self) -> usize {
        self.calls.len() as usize + self.routes.len()
    }

    /// Frees what `threads` do not need, and gives the new numbers as [`Calls::keep_only`] does.
    pub fn keep_only(&mut self, threads: &mut [Thread]) -> Vec<CallId> {
        let numbers = self.calls.keep_only(threads);
        if self.keeps_routes {
            let own = threads.iter_mut().map(|it| &mut it.route);
            self.routes
                .keep_only(own.chain(self.calls.routes()).collect());
        }
        numbers
    }
}
