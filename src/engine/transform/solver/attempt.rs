//! One way to the end: remove the left recursion, factor, and search at each conflict.

use super::search::{self, Position, Reach};
use crate::engine::analysis::recursion::Relation;
use crate::engine::analysis::useful::NontermSet;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules};
use crate::engine::transform::left_recursion::{self, Method};
use crate::engine::transform::{
    Draft, RewriteError, Scope, cycles, epsilon, factor, merge, precedence, substitute, useless,
};

/// Only a grammar of fewer symbols than this gets more than one attempt.
pub const SMALL: usize = 2000;

pub struct Attempt {
    pub best: Position,
    /// With the left recursion removed, and nothing more done.
    pub plainest: Draft,
}

pub fn layered(mut draft: Draft, scope: Scope) -> Result<Draft, RewriteError> {
    precedence::layer(&mut draft, scope).map(|()| draft)
}

pub fn attempt(draft: Draft, scope: Scope, budget: &mut Budget) -> Result<Attempt, RewriteError> {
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

/// A second order in which to substitute, where the order can matter.
fn backwards(draft: &Draft) -> Option<Vec<NontermId>> {
    let is_indirect = cycles::groups(draft, Relation::BeginsWith, &|_| true)
        .iter()
        .any(|group| group.len() > 1);
    (is_indirect && draft.size() < SMALL).then(|| draft.in_scope(None).into_iter().rev().collect())
}

pub fn without_left_recursion(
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
        merge::added_rules(&mut current.draft)?;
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
    substitute::tidy(&mut result.draft, &Draft::is_added)?;
    Ok(if result.draft.step_count() > steps {
        Position::new(result.draft)
    } else {
        result
    })
}
