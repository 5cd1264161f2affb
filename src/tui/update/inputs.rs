//! The session's inputs.

use std::path::Path;

use super::paths::folder_items;
use crate::engine::limits;

use crate::store::file;
use crate::store::session::{Expectation, Input};
use crate::tui::App;
use crate::tui::dialogs::{Item, Picker, Prompt};
use crate::tui::editor::Editor;
use crate::tui::panes::parser::{Mode, Tab};

impl App {
    fn input(&mut self) -> &mut Input {
        &mut self.session.inputs[self.session.parser.input]
    }

    fn show_input(&mut self, index: usize) {
        self.session.parser.input = index.min(self.session.inputs.len() - 1);
        self.parser.editor = Editor::verbatim(&self.input().text);
        self.inputs_changed();
    }

    pub(super) fn select_input(&mut self, index: usize) {
        self.sync_texts();
        if index.min(self.session.inputs.len() - 1) != self.session.parser.input {
            self.show_input(index);
        }
    }

    /// Makes `text` the current input. Nothing that the user typed is replaced.
    pub(in crate::tui) fn use_input(&mut self, name: &str, text: String) {
        self.sync_texts();
        let inputs = &mut self.session.inputs;
        inputs.retain(|input| {
            !input.text.is_empty() || input.expect.is_some() || input.name != Input::UNNAMED
        });
        let index = inputs
            .iter()
            .position(|input| input.text == text)
            .unwrap_or_else(|| {
                let mut names = [name.to_owned()]
                    .into_iter()
                    .chain((2..).map(|number| format!("{name} {number}")));
                let name = names
                    .find(|name| inputs.iter().all(|input| input.name != *name))
                    .unwrap_or_default();
                inputs.push(Input {
                    name,
                    expect: None,
                    text,
                });
                inputs.len() - 1
            });
        self.show_input(index);
    }

    pub(super) fn edit_input(&mut self) {
        (self.parser.mode, self.parser.next_play) = (Mode::Typing, None);
        if self.parser.editor.lines().len() == 1 {
            self.parser.editor.move_to((0, usize::MAX), false);
        }
    }

    pub(super) fn add_input(&mut self) {
        self.use_input(Input::UNNAMED, String::new());
        self.edit_input();
    }

    pub(super) fn load_input(&mut self, query: &str) {
        let load =
            |app: &mut App, path: &Path| match file::read_text(path, limits::SCREEN_INPUT_BYTES) {
                Ok(decoded) => {
                    app.use_input(
                        &path.file_name().unwrap_or_default().to_string_lossy(),
                        decoded.text,
                    );
                    if let Some(note) = decoded.note {
                        app.inform(note);
                    }
                }
                Err(error) => app.complain(error.to_string()),
            };
        self.show(Picker::new("Load an input", Vec::new()).with_source(
            query,
            Box::new(move |query| folder_items(query, App::load_input, load)),
        ));
    }

    pub(super) fn rename_input(&mut self) {
        let name = self.input().name.clone();
        self.show(Prompt::new("Name the input", "", &name, |app, text| {
            app.input().name = Some(text)
                .filter(|it| !it.is_empty())
                .ok_or("Type a name.")?
                .to_owned();
            Ok(())
        }));
    }

    pub(in crate::tui) fn drop_inputs(&mut self, is_unwanted: impl Fn(&Input) -> bool) {
        self.sync_texts();
        self.session.inputs.retain(|input| !is_unwanted(input));
        if self.session.inputs.is_empty() {
            self.session.inputs.push(Input::blank());
        }
        self.show_input(self.session.parser.input);
    }

    pub(super) fn delete_input(&mut self) {
        let delete = |app: &mut App| {
            app.sync_texts();
            let selected = app.input().clone();
            app.drop_inputs(|input| *input == selected);
        };
        let question = format!("Delete the input \"{}\"?", self.input().name);
        self.show(Picker::question(
            "Delete",
            question,
            vec![Item::new("Keep it", |_| {}), Item::new("Delete it", delete)],
        ));
    }

    pub(super) fn cycle_expectation(&mut self) {
        self.parser.tab = Tab::Inputs;
        self.input().expect = match self.input().expect {
            None => Some(Expectation::Accept),
            Some(Expectation::Accept) => Some(Expectation::Reject),
            Some(Expectation::Reject) => None,
        };
    }
}
