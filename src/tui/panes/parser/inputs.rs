//! The Inputs tab: the session's inputs and the files of its folders, each with its live verdict.

use std::path::PathBuf;

use ratatui::layout::{Position, Rect};
use unicode_width::UnicodeWidthStr;

use super::folders::{self, FolderRow};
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
    /// The selected row among those of the folders. Without one, the input in use is selected.
    folder_row: Option<usize>,
}

/// The session's inputs that have a row of their own, by index.
fn typed(scene: &Scene) -> Vec<usize> {
    let (inputs, has_folders) = (&scene.session.inputs, scene.live.corpus.is_some());
    let is_listed = |input: &Input| !has_folders || input.is_typed();
    (0..inputs.len())
        .filter(|&it| is_listed(&inputs[it]))
        .collect()
}

impl InputsTab {
    pub fn select_input_in_use(&mut self) {
        self.folder_row = None;
    }

    /// The index of the selected row, and how many there are.
    fn place(&self, typed: &[usize], scene: &Scene) -> (usize, usize) {
        let count = typed.len() + scene.live.corpus.as_deref().map_or(0, folders::row_count);
        let in_use = typed
            .iter()
            .position(|&it| it == scene.session.parser.input);
        let row = in_use.filter(|_| self.folder_row.is_none() || count == typed.len());
        (
            row.unwrap_or(typed.len() + self.folder_row.unwrap_or(0))
                .min(count.saturating_sub(1)),
            count,
        )
    }

    fn selected_folder_row<'a>(&self, scene: &Scene<'a>) -> Option<FolderRow<'a>> {
        let typed = typed(scene);
        folders::row(
            scene.live.corpus.as_ref()?,
            self.place(&typed, scene).0.checked_sub(typed.len())?,
        )
    }

    fn select(&mut self, row: usize, scene: &Scene) -> Response {
        let typed = typed(scene);
        let row = row.min(self.place(&typed, scene).1.saturating_sub(1));
        self.folder_row = row.checked_sub(typed.len());
        let index = *typed.get(row)?;
        (index != scene.session.parser.input).then(|| Change::SelectInput(index).into())
    }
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

        let typed = typed(scene);
        let count;
        (self.cursor.selected, count) = self.place(&typed, scene);
        for (line, index) in self.cursor.window(count, area.height).enumerate() {
            let in_folder = || {
                Some(folders::row(scene.live.corpus.as_ref()?, index - typed.len())?.spans(canvas))
            };
            let spans = match typed.get(index) {
                Some(&it) => spans(
                    canvas,
                    &inputs[it],
                    scene.live.verdicts.get(it).copied().flatten(),
                    name_width,
                ),
                None => in_folder().unwrap_or_default(),
            };
            canvas.item(
                row(area, line),
                index,
                scene.selection(index == self.cursor.selected),
                spans,
            );
        }
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        if let Some(row) = self.selected_folder_row(scene) {
            return row.offers();
        }
        Offer::all(&[
            (Action::AddInput, "add"),
            (Action::Expect, "should accept or reject"),
            (Action::RenameInput, "name"),
            (Action::DeleteInput, "delete"),
            (Action::LoadInput, "from file"),
            (Action::AddFolder, "folder"),
        ])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        if let Some(request) = self
            .selected_folder_row(scene)
            .and_then(|it| it.act(action, scene))
        {
            return Some(request);
        }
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
        let row = self.place(&typed(scene), scene).0;
        self.select(
            row.saturating_add_signed(self.cursor.rows_of(motion)),
            scene,
        )
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        if matches!(message, Message::InputChosen) && scene.session.input().file.is_none() {
            self.folder_row = None;
        }
        None
    }

    fn click(&mut self, target: Target, _: Position, scene: &Scene) -> Response {
        let Target::Row(index) = target else {
            return None;
        };
        self.select(index, scene)
    }
}
