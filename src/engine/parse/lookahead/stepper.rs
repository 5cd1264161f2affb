//! Moves threads over one token.

use rustc_hash::FxHashMap;

use super::calls::{CallId, Calls, NO_CALL, Thread};
use super::routes::{Junction, Route, Routes};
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

/// What is done where two threads come to the same slot with the same stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Merging {
    /// The first to come goes on.
    First,
    /// A later one with a better route goes on too, and overtakes the first wherever they meet again.
    Ranked,
    /// The first goes on, and the other is noted among the [`Stepper::merges`].
    Recorded,
}

/// The thread that holds a slot in one step.
#[derive(Clone, Copy)]
struct Visit {
    step: u32,
    thread: Thread,
    junction: Junction,
    /// Where it waits now: among the calls if it made one, or among those that have read the token.
    record: u32,
}

/// Two ways to read the same tokens, from where they began to a junction of the first.
pub struct Merge {
    pub junction: Junction,
    pub slot: GrammarSlot,
    pub routes: [Route; 2],
}

pub struct Stepper<'a> {
    pub table: Table<'a>,
    pub calls: Calls,
    pub routes: Routes,
    keeps_routes: bool,
    /// Counts the steps, so that the lists below need no clearing.
    step: u32,
    merging: Merging,
    /// By slot: its first visit in the last step that had one.
    visits: Vec<Visit>,
    /// Those on other stacks.
    further_visits: FxHashMap<(GrammarSlot, CallId), Visit>,
    /// So far in this step there is one thread, so none can meet it.
    is_alone: bool,
    /// A look would begin at the next conflict, and must begin afresh. See [`Self::fork`].
    awaits_look: bool,
    /// `None` if there were too many.
    pub last_junction: Option<Junction>,
    pub merges: Vec<Merge>,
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

    const NO_VISIT: Visit = Visit {
        step: 0,
        thread: Self::START,
        junction: Junction::NONE,
        record: NO_CALL,
    };

    pub fn new(table: Table<'a>) -> Self {
        Self {
            calls: Calls::new(table.slot_count()),
            routes: Routes::default(),
            keeps_routes: false,
            step: 0,
            merging: Merging::First,
            visits: vec![Self::NO_VISIT; table.slot_count()],
            further_visits: FxHashMap::default(),
            is_alone: false,
            awaits_look: false,
            last_junction: Some(Junction::NONE),
            merges: Vec::new(),
            called: vec![Called::default(); table.predictor.grammar.nonterminal_count()],
            fresh: 0,
            pending: Vec::new(),
            work: 0,
            table,
        }
    }

    pub fn keeping_routes(self) -> Self {
        if !self.table.ranks_exactly() {
            return self.keeping_first_routes();
        }
        Self {
            keeps_routes: true,
            merging: Merging::Ranked,
            routes: Routes::for_ranking(),
            ..self
        }
    }

    /// Of two threads that meet, the first to come goes on, whatever the table prefers.
    pub fn keeping_first_routes(self) -> Self {
        Self {
            keeps_routes: true,
            ..self
        }
    }

    pub fn recording_merges(self) -> Self {
        Self {
            keeps_routes: true,
            merging: Merging::Recorded,
            ..self
        }
    }

    /// Adds to `into` every way in which a thread reads `terminal`, the preferred one first. Of two
    /// that come to the same slot with the same stacks, only the preferred one goes on.
    #[inline]
    pub fn step(&mut self, threads: &[Thread], terminal: TermId, into: &mut Vec<Thread>) {
        self.begin_step();
        let is_left_recursive = self.table.predictor.sets.is_left_recursive;
        let mimics_looks = is_left_recursive && self.keeps_routes && self.merging == Merging::First;
        self.is_alone = threads.len() == 1 && !is_left_recursive;
        self.awaits_look =
            mimics_looks && matches!(threads, [only] if !self.calls[only.call].is_forked);
        let (before, fresh) = (into.len(), self.fresh);
        for &thread in threads {
            self.run(thread, terminal, into);
            while let Some(thread) = self.pending.pop() {
                self.run(thread, terminal, into);
            }
        }
        if mimics_looks {
            self.calls.find_forks(fresh);
        }
        if mimics_looks || into.len() > before + 1 {
            self.calls.find_repeats(fresh);
        }
    }

    #[inline(always)]
    fn begin_step(&mut self) {
        if self.step == u32::MAX {
            self.step = 0;
            self.visits.fill(Self::NO_VISIT);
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
                    if wanted == terminal && self.visit(thread.slot, &mut thread, into) {
                        thread.slot += 1;
                        into.push(thread);
                    }
                    return;
                }
                Op::Return => {
                    // A caller that comes later is given one empty route, so those must meet here.
                    let is_merged = self.merging != Merging::First && thread.call >= self.fresh;
                    if is_merged && !self.visit(Table::ANY_RETURN, &mut thread, into) {
                        return;
                    }
                    thread = self.return_to_callers(thread);
                    continue;
                }
                Op::Call(rule) | Op::Jump(rule) => rule,
            };

            let cell = self.table.cell(rule, terminal);
            if cell == Cell::Empty || !self.visit(thread.slot, &mut thread, into) {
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

    /// Whether the thread goes on. `read` has those that have read the token.
    #[inline(always)]
    fn visit(&mut self, slot: GrammarSlot, thread: &mut Thread, read: &mut [Thread]) -> bool {
        if self.visits[slot as usize].step == self.step {
            return self.visit_again(slot, thread, read);
        }
        self.visits[slot as usize] = self.new_visit(slot, thread, read);
        true
    }

    #[inline(always)]
    fn new_visit(&mut self, slot: GrammarSlot, thread: &mut Thread, read: &[Thread]) -> Visit {
        let is_match =
            self.merging == Merging::Ranked && matches!(self.table.op(slot), Op::Match(_));
        let mut visit = Visit {
            step: self.step,
            thread: *thread,
            junction: Junction::NONE,
            record: if is_match {
                read.len() as u32
            } else {
                self.calls.len()
            },
        };
        if self.merging == Merging::Recorded && !self.is_alone {
            self.last_junction = self.last_junction.and_then(Junction::next);
            visit.junction = self.last_junction.unwrap_or(Junction::NONE);
            thread.route = self
                .routes
                .join(thread.route, Route::passing(visit.junction));
        }
        visit
    }

    fn visit_again(&mut self, slot: GrammarSlot, thread: &mut Thread, read: &mut [Thread]) -> bool {
        let (stacks, first) = (self.calls[thread.call].same_as, self.visits[slot as usize]);
        let is_on_first = self.calls[first.thread.call].same_as == stacks;
        let holder = Some(first).filter(|_| is_on_first);
        let holder = holder.or_else(|| self.further_visits.get(&(slot, stacks)).copied());
        let (mut record, mut goes_on) = (None, true);
        if let Some(holder) = holder {
            if !self.overtakes(slot, holder, *thread) {
                return false;
            }
            if self.takes_over(slot, holder, *thread, read) {
                (record, goes_on) = (Some(holder.record), false);
            }
        }

        let mut visit = self.new_visit(slot, thread, read);
        visit.record = record.unwrap_or(visit.record);
        if is_on_first {
            self.visits[slot as usize] = visit;
        } else {
            self.further_visits.insert((slot, stacks), visit);
        }
        goes_on
    }

    fn overtakes(&mut self, slot: GrammarSlot, holder: Visit, thread: Thread) -> bool {
        if self.merging == Merging::First {
            return false;
        }
        let routes = self
            .calls
            .routes_from_shared_call([holder.thread, thread], &mut self.routes);
        if self.merging == Merging::Recorded {
            self.merges.push(Merge {
                junction: holder.junction,
                slot,
                routes,
            });
            return false;
        }
        self.routes.precedes([routes[1], routes[0]], &mut self.work)
    }

    /// Puts a thread in the place of the one that it overtook, if that one waits.
    fn takes_over(
        &mut self,
        slot: GrammarSlot,
        holder: Visit,
        thread: Thread,
        read: &mut [Thread],
    ) -> bool {
        let caller = Thread {
            slot: slot + 1,
            ..thread
        };
        let rule = match self.table.op(slot) {
            Op::Call(rule) => rule,
            Op::Match(_) => {
                read[holder.record as usize] = caller;
                return true;
            }
            Op::Jump(_) | Op::Return => return false,
        };
        let waiting = Thread {
            slot: slot + 1,
            ..holder.thread
        };
        if holder.record == self.calls.len() || self.calls[holder.record].caller != waiting {
            return false;
        }
        self.calls.replace_caller(holder.record, caller);
        if let Some(empty) = self.called[rule.index()].empty {
            let resumed = self.resumed(caller, empty);
            self.pending.push(resumed);
        }
        true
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

    /// A generated parser begins to look only here, so its threads share no call with what came before.
    /// Under left recursion that decides between trees, so a parser that builds one does the same.
    fn fork(&mut self, thread: Thread, conflict: u32) {
        if std::mem::take(&mut self.awaits_look) {
            self.begin_step();
        }
        self.is_alone = false;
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
            let empty = &mut self.called[rule.index()].empty;
            if empty.is_none() || self.merging == Merging::Ranked {
                *empty = Some(thread.route);
            }
        }

        let mut next = first.next;
        while next != NO_CALL {
            self.is_alone = false;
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
        self.calls.len() as usize + self.routes.len() + self.merges.len()
    }

    /// Frees what `threads` do not need, and gives the new numbers as [`Calls::keep_only`] does.
    pub fn keep_only(&mut self, threads: &mut [Thread]) -> Vec<CallId> {
        let numbers = self.calls.keep_only(threads);
        if self.keeps_routes {
            let own = threads.iter_mut().map(|it| &mut it.route);
            let merged = self.merges.iter_mut().flat_map(|it| &mut it.routes);
            self.routes
                .keep_only(own.chain(self.calls.routes()).chain(merged).collect());
        }
        numbers
    }
}
