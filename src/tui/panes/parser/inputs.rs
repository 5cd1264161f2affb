//! The Inputs tab: the session's inputs, each with its live verdict.

use std::path::PathBuf;

use ratatui::layout::{Position, Rect};
use unicode_width::UnicodeWidthStr;

use crate::engine::limits;
use crate::report::grid::pad;
use crate::store::file;
use crate::store::session::{Expectation, Input};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans, Target, row};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::dialogs::{Item, Picker, Prompt, folder_items};
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

const WIDEST_NAME: usize = 20;

#[derive(Default)]
pub struct InputsTab {
    cursor: Cursor,
}

fn spans(canvas: &Canvas, input: &Input, verdict: Option<bool>, name_width: usize) -> Spans {
    let (mark, role) = match verdict.and_then(|it| input.passes(it)) {
        Some(true) => ("ok", Role::Good),
        Some(false) => ("FAIL", Role::Error),
        None => ("", Role::Text),
    };
    let state = match (input.expect, verdict) {
        (Some(Expectation::Accept), _) => "should accept",
        (Some(Expectation::Reject), _) => "should reject",
        (None, Some(true)) => "accepted",
        (None, Some(false)) => "rejected",
        (None, None) => "…",
    };
    let start: String = input
        .text
        .chars()
        .take(200)
        .map(|c| if c.is_whitespace() { ' ' } else { c })
        .collect();

    let parts = [
        (role, pad(mark, 5)),
        (Role::Dim, pad(state, 14)),
        (Role::Heading, pad(&input.name, name_width) + "  "),
        (Role::Text, start),
    ];
    parts.map(|(role, text)| canvas.span(role, text)).into()
}

fn select(index: usize, scene: &Scene) -> Response {
    let index = index.min(scene.session.inputs.len() - 1);
    (index != scene.session.parser.input).then(|| Change::SelectInput(index).into())
}

fn browse(query: String) -> Request {
    Picker::new("Load an input", Vec::new())
        .with_source(&query, |query| folder_items(query, browse, load))
        .into()
}

fn load(path: PathBuf) -> Request {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    match file::read_text(&path, limits::SCREEN_INPUT_BYTES) {
        Ok(decoded) => Request::from(Change::UseInput(name.into(), decoded.text))
            .then(Request::mention(decoded.note)),
        Err(error) => Request::complain(error.to_string()),
    }
}

impl Component for InputsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let inputs = &scene.session.inputs;
        let name_width = inputs
            .iter()
            .map(|input| input.name.width())
            .max()
            .unwrap_or(0)
            .min(WIDEST_NAME);

        self.cursor.selected = scene.session.parser.input;
        for (line, index) in self.cursor.window(inputs.len(), area.height).enumerate() {
            let spans = spans(
                canvas,
                &inputs[index],
                scene.live.verdicts.get(index).copied().flatten(),
                name_width,
            );
            canvas.item(
                row(area, line),
                index,
                scene.selection(index == self.cursor.selected),
                spans,
            );
        }
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        Offer::all(&[
            (Action::AddInput, "add"),
            (Action::Expect, "should accept or reject"),
            (Action::RenameInput, "name"),
            (Action::DeleteInput, "delete"),
            (Action::LoadInput, "from file"),
        ])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let input = scene.session.input();
        Some(match action {
            Action::Activate => Message::ShowSteps.into(),
            Action::LoadInput => browse(String::new()),
            Action::RenameInput => {
                Prompt::new("Name the input", "", &input.name, |text, _| match text {
                    "" => Err("Type a name.".into()),
                    name => Ok(Change::NameInput(name.into()).into()),
                })
                .into()
            }
            Action::DeleteInput => {
                let items = vec![
                    Item::new("Keep it", Request::Nothing),
                    Item::new("Delete it", Change::DropInputs(vec![input.clone()])),
                ];
                Picker::question(
                    "Delete",
                    format!("Delete the input \"{}\"?", input.name),
                    items,
                )
                .into()
            }
            Action::Expect => Change::Expect(match input.expect {
                None => Some(Expectation::Accept),
                Some(Expectation::Accept) => Some(Expectation::Reject),
                Some(Expectation::Reject) => None,
            })
            .into(),
            _ => return None,
        })
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        select(
            scene
                .session
                .parser
                .input
                .saturating_add_signed(self.cursor.rows_of(motion)),
            scene,
        )
    }

    fn click(&mut self, target: Target, _: Position, scene: &Scene) -> Response {
        let Target::Row(index) = target else {
            return None;
        };
        select(index, scene)
    }
}
