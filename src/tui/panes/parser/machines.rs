//! Sends each question about a step to the file of the method that took it. A walk through the
//! written rules has no trace: [`walk`](super::walk) draws it.

use super::trace::{Row, Rows, TITLES};
use super::{cyk, predictive, shift_reduce};
use crate::report::lr::why as reasons;
use crate::report::prose::Prose;
use crate::tui::commands::why;
use crate::tui::component::Response;
use crate::tui::live::Run;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::parsing::Steps;

impl Rows for Run {
    fn count(&self) -> usize {
        self.last() + 1
    }

    fn titles(&self) -> [&'static str; 3] {
        match self.steps {
            Steps::Cyk(_) => cyk::TITLES,
            _ => TITLES,
        }
    }

    fn row(&self, index: usize, most: usize) -> Row {
        match &self.steps {
            Steps::Predictive(machine) => predictive::row(self, machine, index, most),
            Steps::ShiftReduce(machine) => {
                shift_reduce::row(self.lr_narrator(machine), index, most)
            }
            Steps::Written(_) => Row {
                stack: Vec::new(),
                input: Vec::new(),
                action: (String::new(), Role::Text),
            },
            Steps::Cyk(parse) => cyk::row(parse, &self.text, index, most),
        }
    }
}

/// The whole of a step, and why the parser takes it.
pub fn reason(run: &Run, index: usize, scene: &Scene) -> Prose {
    match &run.steps {
        Steps::Predictive(machine) => predictive::reason(run, machine, index, scene),
        Steps::ShiftReduce(machine) => shift_reduce::reason(run, machine, index),
        Steps::Written(_) => Prose::default(),
        Steps::Cyk(parse) => cyk::reason(parse, &run.text, index),
    }
}

pub fn uses_a_cell(run: &Run, index: usize) -> bool {
    match &run.steps {
        Steps::Predictive(_) => run.cell(index).is_some(),
        Steps::ShiftReduce(_) => true,
        Steps::Written(_) => false,
        Steps::Cyk(..) => index < run.last(),
    }
}

/// Why the cell that the scene's step uses is as it is.
pub fn why(scene: &Scene) -> Response {
    let (run, index) = (scene.run()?.clone(), scene.step());
    Some(match &run.steps {
        Steps::Predictive(_) => why::cell(run.analysis.clone(), run.cell(index)?, scene),
        Steps::ShiftReduce(machine) => {
            let (lr, step) = (machine.lr.clone(), run.lr_step(index)?);
            why::search(move |monitor| {
                reasons::cell(&lr, step.state, step.terminal.into(), monitor)
            })
        }
        Steps::Written(_) => return None,
        Steps::Cyk(parse) => {
            let substring = parse.triangle.substring(index)?;
            cyk::why(parse, &run.text, substring)
        }
    })
}
