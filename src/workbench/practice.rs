//! A grammar as the subject of questions and rewriting tasks.

use super::bottom_up::BottomUp;
use super::{Analysis, effort};
use crate::engine::budget::Monitor;
use crate::engine::practice::{Goal, Judgement, Quiz};

impl Analysis {
    pub fn quiz(&self) -> Quiz<'_> {
        Quiz {
            grammar: &self.grammar,
            sets: &self.sets,
            lr: None,
        }
    }

    /// Whether `attempt` is this grammar, rewritten as the goal asks.
    pub fn judge(&self, goal: Goal, attempt: &Analysis, monitor: &Monitor) -> Judgement {
        let property = match goal {
            // This search also tries the LR methods for a proof.
            Goal::Unambiguous => attempt.ambiguity(monitor).into(),
            _ => goal.standing(&attempt.grammar, &mut monitor.budget(effort::IN_PASSING)),
        };
        Judgement {
            goal,
            property,
            sentences: self.compare(attempt, effort::LIVE_COMPARE, monitor),
        }
    }
}

impl BottomUp {
    /// Its productions are numbered as in the augmented grammar.
    pub fn quiz(&self) -> Quiz<'_> {
        Quiz::of_table(&self.table)
    }
}
