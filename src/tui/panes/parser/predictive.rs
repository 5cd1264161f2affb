//! The steps of the predictive parser, as the rows of a trace.

use super::trace::{self, Row, unread};
use crate::engine::parse::machine::Action as Move;
use crate::report::prose::{Prose, Tone};
use crate::tui::action::Action;
use crate::tui::live::Run;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::parsing::PredictiveSteps;

fn tone(run: &Run, machine: &PredictiveSteps, index: usize) -> Tone {
    match machine.step(index).action {
        Move::Accept if run.parsed.is_accepted() => Tone::Good,
        Move::Expand(_) | Move::Match | Move::Accept => Tone::Plain,
        _ => Tone::Bad,
    }
}

pub fn row(run: &Run, machine: &PredictiveSteps, index: usize, most: usize) -> Row {
    let (grammar, narrator, step) = (
        &run.analysis.grammar,
        run.narrator(machine),
        machine.step(index),
    );
    let symbols = machine
        .trace
        .stack(step)
        .map(|it| (grammar.label(it).into_owned(), Role::of(it)));

    let is_reading = matches!(step.action, Move::Expand(_) | Move::Match);
    let supplied = narrator
        .piece(step)
        .filter(|piece| is_reading && !piece.has_text());
    let supplied = supplied
        .and_then(|piece| piece.read())
        .map(|id| trace::supplied(&grammar.label(id)));
    let unread = narrator.input(step).1.map(unread);

    Row {
        stack: symbols
            .chain([("$".into(), Role::Dim)])
            .take(most)
            .collect(),
        input: supplied.into_iter().chain(unread).take(most).collect(),
        action: (
            narrator.describe(index).0,
            Role::from(tone(run, machine, index)),
        ),
    }
}

/// The whole of a step, and why the parser takes it.
pub fn reason(run: &Run, machine: &PredictiveSteps, index: usize, scene: &Scene) -> Prose {
    let (action, reason) = run.narrator(machine).describe(index);
    let mut lines = reason.lines();
    let mut prose = Prose::default();
    if let Some(first) = lines.next() {
        prose.push(tone(run, machine, index), format!("{action}: {first}"));
    }
    for line in lines {
        prose.plain(line);
    }

    let is_wrong_pick = run.has_picks_by_hand() && run.parsed.is_accepted();
    match machine.step(index).action {
        Move::Choose => {
            let [pick, for_me] =
                [Action::Activate, Action::PickForMe].map(|it| scene.keys.name(it));
            prose.push(
                Tone::Dim,
                format!("{pick} picks one; {for_me} picks for you."),
            );
        }
        Move::Error(None) if is_wrong_pick => {
            prose.push(
                Tone::Dim,
                "The input is a sentence: step back to a pick and try another.",
            );
        }
        _ => {}
    }
    prose
}
