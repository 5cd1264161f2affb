//! A run of an LR parser. For another method's run, these questions have no answer.

use super::Run;
use crate::engine::grammar::TermId;
use crate::engine::lr::{Item, StateId};
use crate::report::lr::items_for;
use crate::report::lr::trace::LrNarrator;
use crate::workbench::parsing::{LrSteps, Steps};

/// What a step uses of the table.
pub struct LrStep {
    pub state: StateId,
    pub terminal: TermId,
    /// Those that call for its action.
    pub items: Vec<Item>,
}

impl Run {
    pub fn shift_reduce(&self) -> Option<&LrSteps> {
        match &self.steps {
            Steps::ShiftReduce(it) => Some(it),
            _ => None,
        }
    }

    pub fn lr_narrator<'a>(&'a self, steps: &'a LrSteps) -> LrNarrator<'a> {
        LrNarrator::new(steps, &self.text, &self.parsed)
    }

    pub fn lr_step(&self, index: usize) -> Option<LrStep> {
        let steps = self.shift_reduce()?;
        let step = steps.step(index);
        let action = step.action.table_action();
        Some(LrStep {
            state: steps.trace.state(step),
            terminal: step.lookahead,
            items: action.map_or(Vec::new(), |it| items_for(&steps.lr.table, it)),
        })
    }
}
