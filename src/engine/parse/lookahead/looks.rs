//! Why a trace took what it took at each conflict: the token that ruled out each other production.

use super::calls::{CallId, Thread};
use super::routes::Route;
use super::stepper::Stepper;
use super::table::{GrammarSlot, Op, Table};
use super::{Threads, run};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{ProdId, TermId};
use crate::engine::parse::machine::{Action, Look, RivalOutcome, Step, Trace};
use crate::engine::parse::recover::{Edit, Script};
use crate::engine::parse::walk::Dot;

/// One conflict is followed no further than this many tokens.
const FARTHEST: usize = 2000;

/// Keeps a thread in step with a trace.
struct Follower<'a> {
    stepper: Stepper<'a>,
    thread: Thread,
}

impl<'a> Follower<'a> {
    fn new(stepper: Stepper<'a>) -> Self {
        Self {
            stepper,
            thread: Stepper::START,
        }
    }

    fn follow(&mut self, step: Step, script: &Script) {
        let is_pop = || script.pieces[step.piece as usize].edit == Edit::Pop;
        match step.action {
            Action::Expand(id) => {
                if let Op::Call(_) = self.pass_symbol() {
                    self.thread.call = self.stepper.calls.add(self.thread);
                }
                self.thread.slot = self.stepper.table.first_slot(id);
            }
            Action::Match => _ = self.pass_symbol(),
            Action::Repair if is_pop() => _ = self.pass_symbol(),
            _ => {}
        }
    }

    fn pass_symbol(&mut self) -> Op {
        while self.stepper.table.op(self.thread.slot) == Op::Return {
            self.thread = self.stepper.calls[self.thread.call].caller;
        }
        self.thread.slot += 1;
        self.stepper.table.op(self.thread.slot - 1)
    }

    fn race_and_forget(
        &mut self,
        rival: ProdId,
        coming: impl Iterator<Item = (usize, TermId)>,
        budget: &mut Budget,
    ) -> Option<RivalOutcome> {
        let height = self.stepper.calls.len();
        let outcome = self.race(rival, coming, budget);
        self.stepper.calls.truncate(height);
        outcome
    }

    /// Runs `rival` beside the production that has just been taken.
    fn race(
        &mut self,
        rival: ProdId,
        coming: impl Iterator<Item = (usize, TermId)>,
        budget: &mut Budget,
    ) -> Option<RivalOutcome> {
        let other = Thread {
            slot: self.stepper.table.first_slot(rival),
            ..self.thread
        };
        let (mut runners, mut outcome) = ([vec![self.thread], vec![other]], None);
        for (piece, terminal) in coming.take(FARTHEST) {
            runners = runners.map(|threads| {
                let mut next = Vec::new();
                self.stepper.step(&threads, terminal, &mut next);
                next
            });
            let [taken, other] = runners.each_ref().map(|it| self.stacks(it));
            match (taken.is_empty(), other.is_empty()) {
                (true, _) => return Some(RivalOutcome::BothFail(piece)),
                (false, true) => return Some(RivalOutcome::RuledOut(piece)),
                _ if taken == other => return Some(RivalOutcome::Tied(piece)),
                _ => outcome = Some(RivalOutcome::Open(piece)),
            }
            if budget
                .spend(std::mem::take(&mut self.stepper.work))
                .is_err()
            {
                break;
            }
        }
        outcome
    }

    fn stacks(&self, threads: &[Thread]) -> Vec<(GrammarSlot, CallId)> {
        let stack = |it: &Thread| (it.slot, self.stepper.calls[it.call].same_as);
        let mut stacks: Vec<_> = threads.iter().map(stack).collect();
        stacks.sort_unstable();
        stacks
    }
}

/// The terminals that the parser reads from a piece on, until panic mode changes its stack.
fn coming(script: &Script, from: u32) -> impl Iterator<Item = (usize, TermId)> + '_ {
    let pieces = std::iter::zip(from as usize.., &script.pieces[from as usize..]);
    pieces
        .take_while(|(_, piece)| piece.edit != Edit::Pop)
        .filter_map(|(index, piece)| Some((index, piece.read()?)))
}

/// A look for each of the trace's picks after the first `by_hand`. Once the budget is spent, the
/// rivals are followed for one token only.
pub fn looks(
    table: Table,
    trace: &Trace,
    script: &Script,
    by_hand: usize,
    budget: &mut Budget,
) -> Vec<Look> {
    let predictor = table.predictor;
    let (mut follower, mut looks) = (Follower::new(Stepper::new(table)), Vec::new());
    let mut followed = 0;
    for &index in trace.picks.iter().skip(by_hand) {
        for &step in &trace.steps[followed..=index] {
            follower.follow(step, script);
        }
        followed = index + 1;

        let step = trace.steps[index];
        let (Action::Expand(taken), Some((_, terminal))) =
            (step.action, coming(script, step.piece).next())
        else {
            continue;
        };
        let race = |rival| {
            Some((
                rival,
                follower.race_and_forget(rival, coming(script, step.piece), budget)?,
            ))
        };
        let options = predictor.options(predictor.grammar[taken].head, terminal);
        looks.push(Look {
            step: index,
            rivals: options.filter(|&id| id != taken).filter_map(race).collect(),
        });
    }
    looks
}

/// How each other alternative fares beside `taken`, for a parser whose stack is `returns`, top first.
/// An outcome counts the tokens in `coming` from 0. One that cannot begin with the first is left out.
pub fn rivals(
    table: Table,
    returns: &[Dot],
    taken: ProdId,
    coming: impl Iterator<Item = TermId> + Clone,
    budget: &mut Budget,
) -> Vec<(ProdId, RivalOutcome)> {
    let (predictor, mut follower) = (table.predictor, Follower::new(Stepper::new(table)));
    let slots = returns
        .iter()
        .rev()
        .map(|&(id, at)| follower.stepper.table.first_slot(id) + at as GrammarSlot);
    for slot in Vec::from_iter([Table::START + 1].into_iter().chain(slots)) {
        follower.thread.call = follower.stepper.calls.add(Thread {
            slot,
            ..follower.thread
        });
    }
    follower.thread.slot = follower.stepper.table.first_slot(taken);

    let next = coming.clone().next().unwrap_or(TermId::END);
    let race = |rival| {
        Some((
            rival,
            follower.race_and_forget(rival, coming.clone().enumerate(), budget)?,
        ))
    };
    let options = predictor.options(predictor.grammar[taken].head, next);
    let outcomes = options.filter(|&id| id != taken).filter_map(race);
    outcomes
        .filter(|it| it.1 != RivalOutcome::RuledOut(0))
        .collect()
}

/// The threads that a trace leads to, if it goes on from its last step as far as the script fits.
pub fn continue_trace<'a>(
    table: Table<'a>,
    trace: &Trace,
    script: &Script,
    budget: &mut Budget,
) -> Result<Threads<'a>, Exhausted> {
    let mut follower = Follower::new(Stepper::new(table).keeping_routes());
    for &step in &trace.steps {
        follower.follow(step, script);
    }
    debug_assert_eq!(follower.thread.route, Route::EMPTY);

    let from = trace.steps.last().map_or(0, |step| step.piece);
    let terminals = coming(script, from).map(|it| it.1);
    run(follower.stepper, follower.thread, terminals, budget)
}
