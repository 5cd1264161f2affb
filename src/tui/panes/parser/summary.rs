//! What the pane says of the parse as a whole: on its frame, and while there is none.

use ratatui::layout::Rect;

use crate::engine::words::{count, grouped};
use crate::report::prose::{Prose, Tone};
use crate::store::session::Input;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, split_left};
use crate::tui::panes::frame::{Frame, nothing_yet};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::PaneId;

pub fn frame(canvas: &Canvas, scene: &Scene) -> Frame {
    let Some(run) = scene.run() else {
        return Frame {
            pane: PaneId::Parser,
            summary: Vec::new(),
            footer: Vec::new(),
        };
    };
    let step = format!(
        "step {} of {} ",
        grouped(scene.step() + 1),
        grouped(run.last() + 1)
    );
    let name = match &scene.session.input().name[..] {
        Input::UNNAMED => " input: ".into(),
        name => format!(" input \"{name}\": "),
    };
    let verdict = match run.parsed.errors.len() {
        0 if run.shift_reduce().is_some_and(|it| it.is_forced) => {
            canvas.span(Role::Warning, "accepted by a forced choice ")
        }
        0 if !run.ties.is_empty() => canvas.span(Role::Warning, "accepted, ambiguous "),
        0 => canvas.span(Role::Good, "accepted "),
        errors => canvas.span(
            Role::Error,
            format!("rejected, {} ", count(errors, "error")),
        ),
    };

    Frame {
        pane: PaneId::Parser,
        summary: vec![
            canvas.span(Role::Border, "─ "),
            canvas.span(Role::Text, step),
        ],
        footer: vec![canvas.span(Role::Dim, name), verdict],
    }
}

pub fn draw_waiting(canvas: &mut Canvas, area: Rect, is_typing: bool, scene: &Scene) {
    if let Some(failure) = &scene.live.parse_failure {
        canvas.prose(
            split_left(area, 1).1,
            &Prose::line(Tone::Bad, format!("! {failure}")),
        );
    } else if scene.live.run.is_none() {
        nothing_yet(
            canvas,
            area,
            scene,
            "an input can be parsed here, step by step",
        );
    } else if is_typing {
        canvas.message(area, "The parse follows as you type.");
    } else if scene.is_in_own_rules() {
        let (edit, [load, add]) = (
            scene.press(Action::EditInput),
            [Action::LoadInput, Action::AddFolder].map(|it| scene.keys.name(it)),
        );
        canvas.message(area, format!("{edit} to type an input, {load} to load a file, or {add} to add a folder of examples."));
    } else {
        let (edit, list) = (
            scene.press(Action::EditInput),
            scene.keys.name(Action::Sentences),
        );
        canvas.message(
            area,
            format!("{edit} to type an input, or {list} to pick a sentence."),
        );
    }
}
