//! Composes the rewrites until the grammar is LL(1). docs/rewrites.md describes the method.

mod attempt;
mod names;
mod polish;
mod search;
mod starts;

use attempt::{Attempt, SMALL, attempt, layered};
use names::Wording;
use search::Position;

use super::draft::TEXTBOOK_PRIMES;
use super::edges::Unfolded;
use super::{Draft, RewriteError, Scope, automaton, factor, useless};
use crate::engine::budget::Monitor;
use crate::engine::grammar::Rules;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Solved,
    /// Every search ended without success. That proves nothing about other grammars.
    Stuck,
    OutOfBudget,
    /// The grammar is not self-embedding, so an LL(1) grammar exists, but it passes the size limit.
    TooLarge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    Current,
    /// As in release 0.1, whose rules a stored plan may name: no narrowing, polish or renaming.
    First,
}

pub fn work_for(draft: &Draft) -> u64 {
    let size = draft.size() as u64;
    1_000_000 + (1000 * size).min(6_000_000) + 50 * size
}

/// The automaton is the last resort and comes with a guarantee, so it has a budget of its own.
const AUTOMATON_WORK: u64 = 100_000_000;
const POLISH_WORK: u64 = 8_000_000;
/// With fewer productions it is an exercise, and what the textbook's rewrites give is the answer.
const LANGUAGE_SIZED: usize = 25;

pub fn solve(
    draft: &mut Draft,
    scope: Scope,
    edition: Edition,
    monitor: &Monitor,
) -> Result<Outcome, RewriteError> {
    if Position::new(draft.clone()).is_ll1() {
        return Ok(Outcome::Solved);
    }
    useless::remove(draft, None)?;
    if Position::new(draft.clone()).is_ll1() {
        return Ok(Outcome::Solved);
    }

    if edition == Edition::Current {
        draft.most_primes = names::MOST_PRIMES;
    }
    let mut budget = monitor.budget(work_for(draft));
    let Attempt { mut best, plainest } =
        attempt(layered(draft.clone(), scope)?, scope, &mut budget)?;
    let mut outcome = if budget.is_spent() {
        Outcome::OutOfBudget
    } else {
        Outcome::Stuck
    };

    if draft.size() < SMALL {
        if !best.is_ll1() {
            best = starts::simplified(draft, scope, &mut monitor.budget(work_for(draft)))
                .unwrap_or(best);
        }
        if edition == Edition::Current && scope.is_none() {
            best = with_other_starts(best, draft, monitor);
        }
    }
    if scope.is_none() && automaton::regular(&plainest).contains(plainest.start) {
        match by_automaton(plainest.clone(), &best, monitor) {
            Ok(better) => best = better.unwrap_or(best),
            Err(_) => outcome = Outcome::TooLarge,
        }
    }
    if edition == Edition::Current {
        best = finished(best, draft, plainest, scope, monitor)?;
    }

    if monitor.is_cancelled() {
        return Err(RewriteError::Exhausted);
    }
    let outcome = if best.is_ll1() {
        Outcome::Solved
    } else {
        outcome
    };
    *draft = best.draft;
    draft.most_primes = TEXTBOOK_PRIMES;
    Ok(outcome)
}

/// These take trees away that a reader might expect, so they must leave fewer conflicts.
fn with_other_starts(mut best: Position, written: &Draft, monitor: &Monitor) -> Position {
    let budget = &mut monitor.budget(work_for(written));
    let conflicts = |it: &Position| (it.merit().0, it.merit().1);
    if !best.is_ll1() {
        let narrowed = starts::narrowed(written, budget);
        best = narrowed
            .filter(|it| conflicts(it) < conflicts(&best))
            .unwrap_or(best);
    }
    for places in [Unfolded::AtEdges, Unfolded::Anywhere] {
        if !best.is_ll1() {
            best = starts::unmasked(written, places, budget)
                .filter(Position::is_ll1)
                .unwrap_or(best);
        }
    }
    best
}

/// The readable rewrites keep the user's names, which is worth some size.
fn by_automaton(
    mut regular: Draft,
    best: &Position,
    monitor: &Monitor,
) -> Result<Option<Position>, RewriteError> {
    let (root, size) = (regular.start, best.draft.size());
    let work = if best.is_ll1() {
        2000 * size.min(500) as u64
    } else {
        AUTOMATON_WORK
    };
    automaton::rebuild(&mut regular, root, &|_| true, &mut monitor.budget(work))?;
    let is_better = !best.is_ll1() || 2 * regular.size() + 16 < size;
    Ok(is_better.then(|| Position::new(regular)))
}

fn finished(
    mut best: Position,
    written: &Draft,
    mut plainest: Draft,
    scope: Scope,
    monitor: &Monitor,
) -> Result<Position, RewriteError> {
    let is_rewritten = best.draft.step_count() > written.step_count();
    let is_answer =
        is_rewritten && scope.is_none() && best.draft.size() < SMALL && best.merit().0 == 0;
    let is_beyond_textbook = || {
        let is_factored = factor::all(&mut plainest, None).is_ok();
        is_factored && best.conflicts.len() < Position::new(plainest).conflicts.len()
    };

    let mut wording = Wording::Textbook;
    if is_answer && (written.production_count() >= LANGUAGE_SIZED || is_beyond_textbook()) {
        best = polish::polish(best, written, &mut monitor.budget(POLISH_WORK));
        wording = Wording::Descriptive;
    }
    names::settle(&mut best.draft, written.nonterminal_count(), wording)?;
    Ok(Position::new(best.draft))
}
