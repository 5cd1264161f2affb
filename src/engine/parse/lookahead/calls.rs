//! The stacks of all threads as one graph.
//!
//! A rule that is called at one token is one *call*, however many threads call it. The record of
//! the first caller stands for the call, and the other callers hang on it.

use super::GrammarSlot;
use super::routes::{Route, Routes};

pub type CallId = u32;
pub const NO_CALL: CallId = u32::MAX;

/// A parser in the middle of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thread {
    pub slot: GrammarSlot,
    /// Where it goes on when the production ends.
    pub call: CallId,
    /// The choices since that call began.
    pub route: Route,
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    /// The caller, as it goes on afterwards.
    pub caller: Thread,
    /// From the first caller, this leads through the others, latest first.
    pub next: CallId,
    /// The oldest call known to stand for the same stacks.
    pub same_as: CallId,
    /// It stands for several stacks. Only [`Calls::find_forks`] sets this.
    pub is_forked: bool,
}

pub struct Calls {
    records: Vec<Call>,
    /// By slot: the last record seen that goes on there. It is checked before use.
    last_at: Vec<CallId>,
}

impl Calls {
    /// The call beneath the start symbol, which nothing returns from.
    pub const BOTTOM: CallId = 0;

    pub fn new(slot_count: usize) -> Self {
        let mut calls = Self {
            records: Vec::new(),
            last_at: vec![NO_CALL; slot_count],
        };
        calls.add(Thread {
            slot: 0,
            call: Self::BOTTOM,
            route: Route::EMPTY,
        });
        calls
    }

    #[inline(always)]
    pub fn len(&self) -> CallId {
        self.records.len() as CallId
    }

    pub fn truncate(&mut self, length: CallId) {
        self.records.truncate(length as usize);
    }

    #[inline(always)]
    pub fn add(&mut self, caller: Thread) -> CallId {
        let id = self.len();
        self.records.push(Call {
            caller,
            next: NO_CALL,
            same_as: id,
            is_forked: false,
        });
        id
    }

    #[inline(always)]
    pub fn add_caller(&mut self, call: CallId, caller: Thread) {
        let id = self.add(caller);
        self.records[id as usize].next =
            std::mem::replace(&mut self.records[call as usize].next, id);
    }

    pub fn callers(&self, call: CallId) -> impl Iterator<Item = Thread> + '_ {
        let first = Some(&self[call]).filter(|_| call != Self::BOTTOM);
        std::iter::successors(first, |it| self.records.get(it.next as usize)).map(|it| it.caller)
    }

    /// The routes of two threads on the same stacks, each from the start of the call that they share.
    pub fn routes_from_shared_call(
        &self,
        mut threads: [Thread; 2],
        routes: &mut Routes,
    ) -> [Route; 2] {
        while threads[0].call != threads[1].call {
            threads = threads.map(|thread| {
                let caller = self[thread.call].caller;
                Thread {
                    route: routes.join(caller.route, thread.route),
                    ..caller
                }
            });
        }
        threads.map(|it| it.route)
    }

    /// Puts a better thread in the place of a caller.
    pub fn replace_caller(&mut self, record: CallId, caller: Thread) {
        self.records[record as usize].caller = caller;
    }

    pub fn find_forks(&mut self, first: CallId) {
        for id in first..self.len() {
            let Call { caller, next, .. } = self[id];
            self.records[id as usize].is_forked = next != NO_CALL || self[caller.call].is_forked;
        }
    }

    /// Notes which of the calls from `first` on repeat an earlier one. Threads on such calls then
    /// merge, which keeps an ambiguous list of lists linear.
    pub fn find_repeats(&mut self, first: CallId) {
        for id in first..self.len() {
            let Call { caller, next, .. } = self[id];
            if next != NO_CALL {
                continue;
            }
            let earlier = self.last_at[caller.slot as usize];
            let is_repeat = earlier < id && {
                let other = self[earlier];
                other.next == NO_CALL
                    && other.caller.slot == caller.slot
                    && self[other.caller.call].same_as == self[caller.call].same_as
            };
            if is_repeat {
                self.records[id as usize].same_as = self[earlier].same_as;
            } else {
                self.last_at[caller.slot as usize] = id;
            }
        }
    }

    /// Frees what `threads` cannot reach. Gives, for each old id and for the old length, the number
    /// of records kept before it.
    pub fn keep_only(&mut self, threads: &mut [Thread]) -> Vec<CallId> {
        let mut numbers = vec![0; self.records.len() + 1];
        let mut pending: Vec<_> = threads.iter().map(|it| it.call).collect();
        pending.push(Self::BOTTOM);
        while let Some(id) = pending.pop() {
            if id != NO_CALL && std::mem::replace(&mut numbers[id as usize], 1) == 0 {
                pending.extend([self[id].caller.call, self[id].next, self[id].same_as]);
            }
        }

        let mut count = 0;
        for (index, number) in numbers.iter_mut().enumerate() {
            if std::mem::replace(number, count) == 1 {
                self.records[count as usize] = self.records[index];
                count += 1;
            }
        }
        self.truncate(count);

        let moved = |id: &mut CallId| *id = numbers.get(*id as usize).copied().unwrap_or(NO_CALL);
        for record in &mut self.records {
            moved(&mut record.caller.call);
            moved(&mut record.next);
            moved(&mut record.same_as);
        }
        for thread in threads {
            moved(&mut thread.call);
        }
        numbers
    }

    pub fn routes(&mut self) -> impl Iterator<Item = &mut Route> {
        self.records.iter_mut().map(|it| &mut it.caller.route)
    }
}

impl std::ops::Index<CallId> for Calls {
    type Output = Call;
    #[inline(always)]
    fn index(&self, id: CallId) -> &Call {
        &self.records[id as usize]
    }
}
