//! Composes the rewrites until the grammar is LL(1). docs/rewrites.md describes the method.

mod search;

use search::{Position, Reach};

use super::left_recursion::{self, Method};
use super::{
    Done, Draft, RewriteError, Scope, automaton, commute, cycles, epsilon, factor, merge,
    precedence, redundant, substitute, useless,
};
use crate::engine::analysis::recursion::Relation;
use crate::engine::analysis::useful::NontermSet;
use crate::engine::budget::{Budget, Monitor};
use crate::engine::grammar::{NontermId, Origin, Rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Solved,
    /// Every search ended without success. That proves nothing about other grammars.
    Stuck,
    OutOfBudget,
    /// The grammar is not self-embedding, so an LL(1) grammar exists, but it passes the size limit.
    TooLarge,
}

pub fn work_for(draft: &Draft) -> u64 {
    let size = draft.size() as u64;
    1_000_000 + (1000 * size).min(6_000_000) + 50 * size
}

/// The automaton is the last resort and comes with a guarantee, so it has a budget of its own.
const AUTOMATON_WORK: u64 = 100_000_000;
/// Only a grammar of fewer symbols than this gets more than one attempt.
const SMALL: usize = 2000;

pub fn solve(draft: &mut Draft, scope: Scope, monitor: &Monitor) -> Result<Outcome, RewriteError> {
    let original = Position::new(draft.clone());
    if original.is_ll1() {
        return Ok(Outcome::Solved);
    }
    let mut budget = monitor.budget(work_for(draft));
    useless::remove(draft, None)?;
    if Position::new(draft.clone()).is_ll1() {
        return Ok(Outcome::Solved);
    }
    let Attempt {
        mut best,
        mut plainest,
    } = attempt(layered(draft.clone(), scope)?, scope, &mut budget)?;
    let mut outcome = if budget.is_spent() {
        Outcome::OutOfBudget
    } else {
        Outcome::Stuck
    };
    if !best.is_ll1() && draft.size() < SMALL {
        best = try_harder(draft, scope, monitor).unwrap_or(best);
    }
    let root = plainest.start;
    if scope.is_none() && automaton::regular(&plainest).contains(root) {
        let work = if best.is_ll1() {
            2000 * best.draft.size().min(500) as u64
        } else {
            AUTOMATON_WORK
        };
        match automaton::rebuild(&mut plainest, root, |_| true, &mut monitor.budget(work)) {
            // The readable rewrites keep the user's names, which is worth some size.
            Ok(()) if !best.is_ll1() || 2 * plainest.size() + 16 < best.draft.size() => {
                best = Position::new(plainest);
            }
            Ok(()) => {}
            Err(_) => outcome = Outcome::TooLarge,
        }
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
    Ok(outcome)
}

struct Attempt {
    best: Position,
    /// With the left recursion removed, and nothing more done.
    plainest: Draft,
}

fn layered(mut draft: Draft, scope: Scope) -> Result<Draft, RewriteError> {
    precedence::layer(&mut draft, scope).map(|()| draft)
}

fn attempt(draft: Draft, scope: Scope, budget: &mut Budget) -> Result<Attempt, RewriteError> {
    let plainest = without_left_recursion(draft.clone(), scope, &[])?;
    let mut best = settle_conflicts(plainest.clone(), scope, budget)?;
    if !budget.is_spent()
        && let Some(order) = backwards(&draft)
        && let Ok(start) = without_left_recursion(draft, scope, &order)
    {
        best = std::cmp::min_by_key(
            best,
            settle_conflicts(start, scope, budget)?,
            Position::merit,
        );
    }
    Ok(Attempt { best, plainest })
}

/// Other starting points, which stray further from what was written and so count only if they reach
/// LL(1): the grammar simplified, and then also with its operators left as they are.
fn try_harder(written: &Draft, scope: Scope, monitor: &Monitor) -> Option<Position> {
    let (mut simple, budget) = (written.clone(), &mut monitor.budget(work_for(written)));
    redundant::remove(&mut simple, scope, budget).ok()?;
    commute::apply(&mut simple, scope, budget).ok()?;
    let with_layers = layered(simple.clone(), scope).ok()?;
    let is_simpler = simple.step_count() > written.step_count();
    let has_layers = with_layers.step_count() > simple.step_count();
    let starts = [
        is_simpler.then_some(with_layers),
        has_layers.then_some(simple),
    ];
    starts
        .into_iter()
        .flatten()
        .filter_map(|start| Some(attempt(start, scope, budget).ok()?.best))
        .find(Position::is_ll1)
}

/// A second order in which to substitute, where the order can matter.
fn backwards(draft: &Draft) -> Option<Vec<NontermId>> {
    let is_indirect = cycles::groups(draft, Relation::BeginsWith, &|_| true)
        .iter()
        .any(|group| group.len() > 1);
    (is_indirect && draft.size() < SMALL).then(|| draft.in_scope(None).into_iter().rev().collect())
}

fn without_left_recursion(
    mut draft: Draft,
    scope: Scope,
    order: &[NontermId],
) -> Result<Draft, RewriteError> {
    // Behind one of these, left recursion would be taken for self-embedding.
    epsilon::remove_empty_rules(&mut draft, None)?;
    left_recursion::remove(&mut draft, scope, order, Method::Tail)?;
    useless::remove(&mut draft, None)?;
    Ok(draft)
}

fn is_added(draft: &Draft, id: NontermId) -> bool {
    draft.origin(id) == Origin::Added
}

fn merge_added(draft: &mut Draft) -> Done {
    merge::equal_rules(draft, is_added)
}

/// Takes the rules in conflict one at a time, the lowest in the begins-with graph first.
fn settle_conflicts(
    mut draft: Draft,
    scope: Scope,
    budget: &mut Budget,
) -> Result<Position, RewriteError> {
    let is_wanted =
        |draft: &Draft, id: NontermId| scope.is_none_or(|it| draft.family(it) == draft.family(id));
    for id in draft.in_scope(None) {
        if is_wanted(&draft, id) {
            factor::rule(&mut draft, id, None)?;
        }
    }
    let mut current = Position::new(draft);
    if !current.is_ll1() {
        merge_added(&mut current.draft)?;
        current = Position::new(current.draft);
    }
    // If the search cannot finish, what it returns must not be bloated.
    let (modest_size, mut modest) = (current.draft.size() * 3 / 2 + 30, current.clone());
    let mut reach = Reach::Readable;
    let mut stuck = NontermSet::default();
    while !current.sets.is_left_recursive && !budget.is_spent() {
        let rows = current
            .conflicts
            .rows()
            .iter()
            .map(|row| row.0)
            .filter(|&id| !stuck.contains(id) && is_wanted(&current.draft, id));
        let Some(row) = rows.min_by_key(|&id| current.sets.depth.rank(id)) else {
            if current.is_ll1() || reach == Reach::Automata {
                break;
            }
            (reach, stuck) = (Reach::Automata, NontermSet::default());
            continue;
        };
        match search::improve(&current, row, reach, budget) {
            Some(better) => current = better,
            None => _ = stuck.insert(row),
        }
        if current.draft.size() <= modest_size {
            modest = current.clone();
        }
    }
    let mut result = if current.merit().0 == 0 && (current.is_ll1() || modest.merit().0 > 0) {
        current
    } else {
        modest
    };
    let steps = result.draft.step_count();
    substitute::tidy(&mut result.draft, is_added)?;
    Ok(if result.draft.step_count() > steps {
        Position::new(result.draft)
    } else {
        result
    })
}
