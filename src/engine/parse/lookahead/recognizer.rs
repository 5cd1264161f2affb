//! The threads as a [`Recognizer`], which error recovery drives.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{CallId, Calls, Thread};
use super::routes::Route;
use super::stepper::Stepper;
use super::table::{GrammarSlot, Op, Table};
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::shortest::add;
use crate::engine::budget::Exhausted;
use crate::engine::grammar::{Rules, Symbol, TermId, TermSet};
use crate::engine::limits;
use crate::engine::parse::predictor::Predictor;
use crate::engine::parse::walk::Dot;
use crate::engine::parse::{Recognizer, StackRecognizer};

/// At least this many tokens can be taken back, which is more than any recovery tries.
const REMEMBERED: usize = 4096;

/// The state after a token: where its threads begin, and how many calls there were.
#[derive(Clone, Copy)]
struct Checkpoint {
    threads: usize,
    calls: CallId,
}

pub struct Threads<'a> {
    stepper: Stepper<'a>,
    threads: Vec<Thread>,
    /// Never empty.
    history: Vec<Checkpoint>,
    /// The tokens read before the first moment.
    forgotten: usize,
    size_kept: usize,
    next: Vec<Thread>,
}

impl<'a> Threads<'a> {
    pub fn new(table: Table<'a>) -> Self {
        Self::resume(Stepper::new(table), vec![Stepper::START], 0)
    }

    /// For [`Self::choices`].
    pub fn keeping_routes(table: Table<'a>) -> Self {
        Self::resume(
            Stepper::new(table).keeping_routes(),
            vec![Stepper::START],
            0,
        )
    }

    pub(super) fn resume(stepper: Stepper<'a>, threads: Vec<Thread>, read: usize) -> Self {
        Self {
            history: vec![Checkpoint {
                threads: 0,
                calls: stepper.calls.len(),
            }],
            stepper,
            threads,
            forgotten: read,
            size_kept: 0,
            next: Vec::new(),
        }
    }

    pub fn table(&self) -> &Table<'a> {
        &self.stepper.table
    }

    fn now(&self) -> Checkpoint {
        self.history[self.history.len() - 1]
    }

    fn current(&self) -> &[Thread] {
        &self.threads[self.now().threads..]
    }

    /// Whether [`read`](super::read) got past the end of input.
    pub fn has_accepted(&self) -> bool {
        self.current()[0].slot == Table::ANY_RETURN
    }

    /// The preferred thread, and then its first callers from the top down.
    fn preferred_stack(&self) -> impl Iterator<Item = Thread> + '_ {
        let calls = &self.stepper.calls;
        std::iter::successors(Some(self.current()[0]), |it| calls.callers(it.call).next())
    }

    /// The routes of the preferred thread and its callers, the first one last.
    pub(super) fn whole_route(&self) -> Vec<Route> {
        self.preferred_stack().map(|it| it.route).collect()
    }

    pub(super) fn into_stepper(self) -> Stepper<'a> {
        self.stepper
    }

    /// What the preferred thread took at each conflict so far.
    pub fn choices(&self) -> Result<Vec<GrammarSlot>, Exhausted> {
        let choices = self
            .stepper
            .routes
            .choices(self.whole_route(), limits::TREE_NODES);
        choices.ok_or(Exhausted)
    }

    /// Reads the end of input for good, so that [`Self::choices`] are those of the sentence.
    pub fn finish(&mut self) {
        if self.step(TermId::END) {
            self.keep_step();
        }
    }

    /// The symbols that the threads wait for, each where it stands in a body. Inline rules are opened.
    pub fn waiting(&self) -> Vec<Dot> {
        let (table, calls) = (&self.stepper.table, &self.stepper.calls);
        let Predictor { grammar, sets, .. } = table.predictor;
        let ways_through = |rule| {
            let alternatives = grammar.alternatives(rule).iter().rev();
            alternatives.map(|&it| (table.first_slot(it), None))
        };
        let (mut waiting, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = Vec::from_iter(
            self.current()
                .iter()
                .rev()
                .map(|it| (it.slot, Some(it.call))),
        );
        while let Some((slot, call)) = pending.pop() {
            if slot == Table::START {
                pending.extend(ways_through(grammar.start()));
            }
            if slot <= Table::ANY_RETURN || !seen.insert((slot, call)) {
                continue;
            }
            let Some(symbol) = table.symbols(slot).next() else {
                let callers = call.into_iter().flat_map(|it| calls.callers(it));
                pending.extend(callers.map(|it| (it.slot, Some(it.call))));
                continue;
            };
            pending.extend(sets.nullable.has(symbol).then_some((slot + 1, call)));
            match symbol.nonterminal().filter(|&it| grammar.is_inline(it)) {
                Some(rule) => pending.extend(ways_through(rule)),
                None => {
                    let production = table.production(slot);
                    waiting.push((production, (slot - table.first_slot(production)) as usize));
                }
            }
        }
        waiting.into_iter().unique().collect()
    }

    fn step(&mut self, terminal: TermId) -> bool {
        let now = self.now();
        self.next.clear();
        self.stepper.calls.truncate(now.calls);
        self.stepper
            .step(&self.threads[now.threads..], terminal, &mut self.next);
        !self.next.is_empty()
    }

    fn keep_step(&mut self) {
        self.history.push(Checkpoint {
            threads: self.threads.len(),
            calls: self.stepper.calls.len(),
        });
        self.threads.extend(&self.next);
    }

    fn forget_old_tokens(&mut self) {
        let count = self.history.len() - REMEMBERED;
        let first = self.history[count].threads;
        self.history.drain(..count);
        self.threads.drain(..first);
        self.forgotten += count;

        let numbers = self.stepper.keep_only(&mut self.threads);
        for moment in &mut self.history {
            moment.threads -= first;
            moment.calls = numbers[moment.calls as usize];
        }
        self.size_kept = self.size();
    }

    fn size(&self) -> usize {
        self.stepper.size() + self.threads.len()
    }

    /// The stack whose symbols have the shortest string, by Dijkstra's method: its slots, top first.
    fn shortest_stack(&mut self) -> Option<Vec<GrammarSlot>> {
        let (table, calls) = (&self.stepper.table, &self.stepper.calls);
        let length = |slot| {
            let lengths = table
                .symbols(slot)
                .map(|it| table.predictor.shortest.of(it));
            lengths.fold(0, add)
        };
        let entry = |before: u32, thread: Thread, above: Option<CallId>| {
            Reverse((
                add(before, length(thread.slot)),
                thread.call,
                thread.slot,
                above,
            ))
        };
        let mut queue: BinaryHeap<_> = self
            .current()
            .iter()
            .map(|&it| entry(0, it, None))
            .collect();
        let mut ways = FxHashMap::default();
        while !ways.contains_key(&Calls::BOTTOM) {
            let Reverse((so_far, call, slot, above)) = queue.pop()?;
            if let Entry::Vacant(way) = ways.entry(call) {
                way.insert((slot, above));
                queue.extend(calls.callers(call).map(|it| entry(so_far, it, Some(call))));
            }
        }
        self.stepper.work += ways.len();

        let upwards = std::iter::successors(ways.get(&Calls::BOTTOM), |way| ways.get(&way.1?));
        let mut slots: Vec<_> = upwards.map(|way| way.0).collect();
        slots.reverse();
        Some(slots)
    }
}

impl<'a> StackRecognizer<'a> for Threads<'a> {
    fn sets(&self) -> &'a Sets {
        &self.table().predictor.sets
    }

    /// The preferred thread's stack, from the top down to the end of input.
    fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.preferred_stack()
            .flat_map(|it| self.table().symbols(it.slot))
    }

    /// Gives up the top symbol of the preferred thread, and all other threads.
    fn pop(&mut self) {
        let mut thread = self.current()[0];
        while self.table().op(thread.slot) == Op::Return {
            let caller = self.stepper.calls[thread.call].caller;
            thread = self.stepper.resumed(caller, thread.route);
        }
        thread.slot += 1;
        self.threads.truncate(self.now().threads);
        self.threads.push(thread);
    }
}

impl Recognizer for Threads<'_> {
    fn push(&mut self, terminal: TermId) -> bool {
        let fits = self.step(terminal);
        if fits && terminal != TermId::END {
            self.keep_step();
            if self.history.len() > 2 * REMEMBERED && self.size() > 2 * self.size_kept {
                self.forget_old_tokens();
            }
        }
        fits
    }

    fn tokens_read(&self) -> usize {
        self.forgotten + self.history.len() - 1
    }

    /// Back to the start, or to one of the last [`REMEMBERED`] tokens.
    fn truncate(&mut self, tokens: usize) {
        if tokens < self.forgotten {
            debug_assert_eq!(tokens, 0);
            self.threads = vec![Stepper::START];
            self.history = vec![Checkpoint {
                threads: 0,
                calls: Calls::BOTTOM + 1,
            }];
            self.forgotten = 0;
        }
        let kept = tokens - self.forgotten + 1;
        if let Some(next) = self.history.get(kept) {
            self.threads.truncate(next.threads);
            self.history.truncate(kept);
        }
    }

    fn expected(&mut self) -> TermSet {
        let (table, calls) = (&self.stepper.table, &self.stepper.calls);
        let sets = &table.predictor.sets;
        let (mut expected, mut seen) = (TermSet::default(), FxHashSet::default());
        let mut pending = self.current().to_vec();
        while let Some(thread) = pending.pop() {
            let can_end = table.symbols(thread.slot).all(|symbol| {
                sets.add_first(&[symbol], &mut expected);
                sets.nullable.has(symbol)
            });
            if can_end && seen.insert(thread.call) {
                pending.extend(calls.callers(thread.call));
            }
        }
        expected
    }

    fn completion(&mut self) -> Option<Vec<TermId>> {
        let slots = self.shortest_stack()?;
        let (table, predictor) = (self.table(), self.table().predictor);
        let mut symbols: Vec<_> = slots.iter().flat_map(|&it| table.symbols(it)).collect();
        symbols.pop();
        predictor.shortest.spell(&predictor.grammar, &symbols)
    }

    fn take_work(&mut self) -> usize {
        if self.size() > limits::STACK_RECORDS {
            return usize::MAX;
        }
        std::mem::take(&mut self.stepper.work)
    }
}
