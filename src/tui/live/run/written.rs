//! A run that walks through the rules as written. For another run, these questions have no answer.

use super::Run;
use crate::engine::grammar::{Rules, Span};
use crate::engine::parse::walk::{Action, Dot};
use crate::report::walk::WalkNarrator;
use crate::workbench::parsing::{Steps, WrittenSteps};

impl Run {
    pub fn written(&self) -> Option<&WrittenSteps> {
        match &self.steps {
            Steps::Written(it) => Some(it),
            _ => None,
        }
    }

    pub fn walk_narrator<'a>(&'a self, steps: &'a WrittenSteps) -> WalkNarrator<'a> {
        WalkNarrator {
            document: &self.document,
            steps,
            text: &self.text,
            parsed: &self.parsed,
        }
    }

    /// The symbol of the grammar as written that a step is at.
    pub fn written_position(&self, index: usize) -> Option<Dot> {
        self.written()?.step(index).dot
    }

    /// Where that stands in the user's text. At an error, all the symbols that were waiting.
    pub(super) fn written_spans(&self, index: usize) -> Option<Vec<Span>> {
        let (steps, grammar) = (self.written()?, &self.analysis.grammar);
        let step = steps.step(index);
        Some(match (step.action, self.written_position(index)) {
            (Action::Fail, _) => steps
                .waiting
                .iter()
                .filter_map(|&it| steps.span_of(it))
                .collect(),
            (_, Some(dot)) => Vec::from_iter(steps.span_of(dot)),
            (_, None) => Vec::from_iter(grammar[grammar.start()].span),
        })
    }
}
