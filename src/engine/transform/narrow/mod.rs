//! Makes an operand stop sooner, where what stands after it can read the rest just as well.
//!
//! Each of these keeps the sentences and takes trees away, so it settles an ambiguity.

mod operands;
mod separators;
mod tails;

use super::{Done, Draft, RewriteError, Scope, useless};
use crate::engine::analysis::sets::Sets;
use crate::engine::budget::Budget;

/// For one proof that no sentence is lost.
const PROOF_WORK: u64 = 300_000;

/// With a scope, only if that rule is among those changed.
pub fn apply(draft: &mut Draft, scope: Scope, budget: &mut Budget) -> Done {
    useless::remove_unproductive(draft)?;
    if Sets::new(draft).is_left_recursive {
        return Err(RewriteError::Unsuitable(
            "remove the left recursion first".into(),
        ));
    }
    let mut narrowed = draft.clone();
    separators::before_separators(&mut narrowed, budget)?;
    operands::last_operands(&mut narrowed, budget)?;
    tails::idle_tails(&mut narrowed, budget)?;
    if scope.is_none_or(|id| narrowed.rule(id) != draft.rule(id)) {
        *draft = narrowed;
    }
    Ok(())
}
