//! Exact prediction for any grammar: where a cell holds several productions, all of them run side
//! by side over the coming tokens, on the real stack, until one is left.
//!
//! The idea is that of ALL(*), by Parr, Harwell and Fisher. Two things differ. The stacks are shared
//! as in GLL, by Scott and Johnstone, so even left recursion and cycles do no harm. And a *thread*
//! keeps its *route*, the choices that it has made, so one look settles every conflict that it passes
//! and no token is looked at twice.
//!
//! Where two threads become the same the input is ambiguous, and one goes on: the table's
//! [`Preference`] says which.

mod calls;
mod detours;
mod looks;
mod recognizer;
mod routes;
mod stepper;
mod table;

use calls::Thread;
pub use detours::detours;
pub use looks::{continue_trace, looks, rivals};
pub use recognizer::Threads;
use stepper::Stepper;
pub use table::{Cell, GrammarSlot, Op, Preference, Table};

use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::TermId;
use crate::engine::limits;

/// The budget is charged, and memory freed, only this often.
const WORK_BETWEEN_CHECKS: usize = 1 << 14;

/// Reads `terminals` until one does not fit, or through the end of input. It keeps nothing of what
/// it has read but the stacks.
pub fn read<'a>(
    table: Table<'a>,
    terminals: impl Iterator<Item = TermId>,
    budget: &mut Budget,
) -> Result<Threads<'a>, Exhausted> {
    run(Stepper::new(table), Stepper::START, terminals, budget)
}

/// The productions to take at the conflicts of a sentence, in order.
#[derive(Default)]
pub struct Choices {
    pub slots: Vec<GrammarSlot>,
    /// Ranking the routes was too much work. These make a tree, but perhaps not the preferred one.
    pub is_unranked: bool,
}

/// `None` if the terminals are no sentence.
pub fn choices<'a, I: Iterator<Item = TermId>>(
    table: impl Fn() -> Table<'a>,
    terminals: impl Fn() -> I,
    budget: &mut Budget,
) -> Result<Option<Choices>, Exhausted> {
    let attempt = |stepper, budget: &mut Budget| {
        let threads = run(stepper, Stepper::START, terminals(), budget)?;
        threads
            .has_accepted()
            .then(|| threads.choices())
            .transpose()
    };
    let preferred = Stepper::new(table()).keeping_routes();
    let is_ranked = preferred.table.ranks_exactly();
    let (slots, is_unranked) = match attempt(preferred, &mut budget.again()) {
        Err(Exhausted) if is_ranked => (
            attempt(Stepper::new(table()).keeping_first_routes(), budget)?,
            true,
        ),
        found => (found?, false),
    };
    Ok(slots.map(|slots| Choices { slots, is_unranked }))
}

fn run<'a>(
    mut stepper: Stepper<'a>,
    start: Thread,
    terminals: impl Iterator<Item = TermId>,
    budget: &mut Budget,
) -> Result<Threads<'a>, Exhausted> {
    let (mut threads, mut next) = (vec![start], Vec::new());
    let (mut read, mut size_kept) = (0, 0);
    for terminal in terminals {
        next.clear();
        stepper.step(&threads, terminal, &mut next);
        if next.is_empty() {
            break;
        }
        std::mem::swap(&mut threads, &mut next);
        if terminal == TermId::END {
            break;
        }
        read += 1;

        if stepper.work > WORK_BETWEEN_CHECKS {
            budget.spend(std::mem::take(&mut stepper.work))?;
            if stepper.size() > 2 * size_kept {
                stepper.keep_only(&mut threads);
                size_kept = stepper.size();
            }
            if stepper.size() > limits::STACK_RECORDS {
                return Err(Exhausted);
            }
        }
    }
    Ok(Threads::resume(stepper, threads, read))
}
