//! The Errors tab: the list of errors, and the input as it was repaired.

use ratatui::layout::{Position, Rect};
use unicode_width::UnicodeWidthStr;

use super::source::{self, Highlight, Source};
use crate::engine::words::count;
use crate::report::prose::{Prose, Tone};
use crate::report::repair::repair_diff;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::live::{Change, Run};
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::syntax_error::SyntaxError;

#[derive(Default)]
pub struct ErrorsTab {
    cursor: Cursor,
    repair: Option<Prose>,
}

fn place(run: &Run, error: &SyntaxError) -> String {
    format!("{} ", run.lines.position(&run.text, error.span.start))
}

fn repair(run: &Run) -> Prose {
    let (recovery, diff) = (
        run.parsed.recovery,
        repair_diff(&run.analysis, &run.text, &run.parsed),
    );
    let mut prose = Prose::default();

    for note in &run.notes_on_errors {
        prose.push(Tone::Dim, format!("Note: {note}."));
    }
    if !diff.lines.is_empty() {
        prose.push(
            Tone::Dim,
            format!(
                "Repaired by {} recovery, which {}:",
                recovery.name(),
                recovery.manner()
            ),
        );
        prose.append(diff);
    } else if run.parsed.is_cut_short {
        prose.push(
            Tone::Dim,
            format!(
                "The parse stopped after {}.",
                count(run.parsed.errors.len(), "error")
            ),
        );
    }
    prose
}

/// What the error's own row has no room for.
fn detail(run: &Run, error: &SyntaxError, width: u16) -> Prose {
    let mut prose = Prose::default();
    if 1 + place(run, error).len() + error.message.width() > width.into() {
        prose.push(Tone::Bad, &error.message);
    }
    if let Some(hint) = &error.hint {
        prose.push(Tone::Dim, format!("Hint: {hint}."));
    }
    if let Some(span) = &error.opener {
        prose.plain(format!(
            "The bracket at {} is never closed.",
            run.lines.position(&run.text, span.start)
        ));
    }
    prose
}

impl Component for ErrorsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(run) = scene.run() else { return };
        let (errors, recovery) = (&run.parsed.errors, run.parsed.recovery);
        if errors.is_empty() {
            let key = scene.keys.name(Action::Recovery);
            return canvas.message(
                area,
                format!(
                    "The input has no errors. At one, {} recovery {}; {key} changes that.",
                    recovery.name(),
                    recovery.manner()
                ),
            );
        }

        let focus = errors[self.cursor.selected.min(errors.len() - 1)].span;
        let is_program = source::line_count(run) > 1;
        let (top, area) = split_top(area, usize::from(is_program) * source::height(run, area));
        Source {
            run,
            focus,
            highlight: Highlight::Selected,
        }
        .draw(canvas, top);

        let (list, below) = split_top(area, errors.len().min(usize::from(area.height) / 3 + 1));
        for (line, index) in self.cursor.window(errors.len(), list.height).enumerate() {
            let spans = vec![
                canvas.span(Role::Dim, place(run, &errors[index])),
                canvas.span(Role::Text, &errors[index].message),
            ];
            canvas.item(
                row(list, line),
                index,
                scene.selection(index == self.cursor.selected),
                spans,
            );
        }

        let mut prose = detail(run, &errors[self.cursor.selected], area.width);
        prose.append(self.repair.get_or_insert_with(|| repair(run)).clone());
        canvas.prose(split_left(below, 1).1, &prose);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        if scene.run().is_some_and(|run| run.parsed.is_accepted()) {
            return vec![Offer::Action(Action::Recovery, "recovery mode")];
        }
        Offer::all(&[
            (Action::Activate, "go to it"),
            (Action::Recovery, "recovery mode"),
            (Action::CompareRecovery, "compare"),
        ])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let run = scene.run().filter(|_| action == Action::Activate)?;
        let step = run.step_of_error(run.parsed.errors.get(self.cursor.selected)?);
        Some(Request::from(Message::ShowSteps).then(Change::Step(step)))
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        target.select_in(&mut self.cursor);
        None
    }

    fn hear(&mut self, message: &Message, _: &Scene) -> Response {
        if let Message::Parsed { .. } = message {
            self.repair = None;
        }
        None
    }
}
