//! Sends each question about a step to the file of the method that took it.

use super::trace::{Row, Steps, TITLES};
use super::{cyk, predictive, shift_reduce};
use crate::report::lr::why as reasons;
use crate::report::prose::Prose;
use crate::tui::commands::why;
use crate::tui::component::Response;
use crate::tui::live::{Machine, Run};
use crate::tui::scene::Scene;

impl Steps for Run {
    fn count(&self) -> usize {
        self.last() + 1
    }

    fn titles(&self) -> [&'static str; 3] {
        self.cyk().map_or(TITLES, |_| cyk::TITLES)
    }

    fn row(&self, index: usize, most: usize) -> Row {
        match &self.machine {
            Machine::Predictive(machine) => predictive::row(self, machine, index, most),
            Machine::ShiftReduce(machine) => shift_reduce::row(machine.narrator(self), index, most),
            Machine::Cyk(parse, _) => cyk::row(parse, &self.text, index, most),
        }
    }
}

/// The whole of a step, and why the parser takes it.
pub fn reason(run: &Run, index: usize, scene: &Scene) -> Prose {
    match &run.machine {
        Machine::Predictive(machine) => predictive::reason(run, machine, index, scene),
        Machine::ShiftReduce(machine) => shift_reduce::reason(run, machine, index),
        Machine::Cyk(parse, _) => cyk::reason(parse, &run.text, index),
    }
}

pub fn uses_a_cell(run: &Run, index: usize) -> bool {
    match &run.machine {
        Machine::Predictive(_) => run.cell(index).is_some(),
        Machine::ShiftReduce(_) => true,
        Machine::Cyk(..) => index < run.last(),
    }
}

/// Why the cell that the scene's step uses is as it is.
pub fn why(scene: &Scene) -> Response {
    let (run, index) = (scene.run()?.clone(), scene.step());
    Some(match &run.machine {
        Machine::Predictive(_) => why::cell(run.analysis.clone(), run.cell(index)?, scene),
        Machine::ShiftReduce(machine) => {
            let (lr, step) = (machine.lr.clone(), machine.uses(index));
            why::search(move |monitor| {
                reasons::cell(&lr, step.state, step.terminal.into(), monitor)
            })
        }
        Machine::Cyk(parse, _) => {
            let stretch = parse.triangle.stretch(index)?;
            why::show(move || run.cyk().map(|it| it.why(stretch)).unwrap_or_default())
        }
    })
}
