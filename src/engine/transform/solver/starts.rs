//! Other starting points for an attempt, which stray further from what was written.

use super::attempt::{attempt, layered, without_left_recursion};
use super::search::Position;
use crate::engine::budget::Budget;
use crate::engine::transform::edges::Unfolded;
use crate::engine::transform::{Draft, Scope, commute, disguised, narrow, redundant};

/// The grammar simplified, and then also with its operators left as they are. It counts only if it
/// reaches LL(1).
pub fn simplified(written: &Draft, scope: Scope, budget: &mut Budget) -> Option<Position> {
    let mut simple = written.clone();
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

/// With each operand that can stop sooner made to; `None` if there is none.
pub fn narrowed(written: &Draft, budget: &mut Budget) -> Option<Position> {
    let mut start = without_left_recursion(layered(written.clone(), None).ok()?, None, &[]).ok()?;
    let steps = start.step_count();
    narrow::apply(&mut start, None, budget).ok()?;
    (start.step_count() > steps).then(|| Some(attempt(start, None, budget).ok()?.best))?
}

/// With the rules that are regular in disguise rebuilt from their automata.
pub fn unmasked(written: &Draft, places: Unfolded, budget: &mut Budget) -> Option<Position> {
    // Operators in layers are regular already, and worth keeping so.
    let mut start = layered(written.clone(), None).ok()?;
    let steps = start.step_count();
    disguised::unmask(&mut start, places, budget).ok()?;
    if start.step_count() == steps {
        start = written.clone();
        disguised::unmask(&mut start, places, budget).ok()?;
    }
    (start.step_count() > written.step_count())
        .then(|| Some(attempt(start, None, budget).ok()?.best))?
}
