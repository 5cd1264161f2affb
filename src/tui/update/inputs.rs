//! The session's inputs, and how errors in them are recovered from.

use std::path::Path;

use super::files::folder_items;
use super::menus::described;
use crate::engine::budget::Monitor;
use crate::engine::limits;
use crate::report::prose::{Prose, Tone, count};
use crate::report::trace::repair_diff;
use crate::store::encoding::with_lf;
use crate::store::file;
use crate::store::session::{Expectation, Input};
use crate::tui::App;
use crate::tui::dialogs::{Item, Picker, Prompt, Reader};
use crate::tui::editor::Editor;
use crate::tui::live::Stage;
use crate::tui::panes::parser::{Mode, Tab};
use crate::workbench::parsing::{Parser, Recovery};

impl App {
    fn input(&mut self) -> &mut Input {
        &mut self.session.inputs[self.session.parser.input]
    }

    fn show_input(&mut self, index: usize) {
        self.session.parser.input = index.min(self.session.inputs.len() - 1);
        self.parser.editor = Editor::new(&self.input().text);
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
        let (text, inputs) = (with_lf(&text).into_owned(), &mut self.session.inputs);
        inputs
            .retain(|input| !input.text.is_empty() || input.expect.is_some() || input.name != Input::UNNAMED);
        let index = inputs.iter().position(|input| input.text == text).unwrap_or_else(|| {
            let mut names =
                [name.to_owned()].into_iter().chain((2..).map(|number| format!("{name} {number}")));
            let name = names.find(|name| inputs.iter().all(|input| input.name != *name)).unwrap_or_default();
            inputs.push(Input { name, expect: None, text });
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
        let load = |app: &mut App, path: &Path| match file::read_text(path, limits::SCREEN_INPUT_BYTES) {
            Ok(decoded) => {
                app.use_input(&path.file_name().unwrap_or_default().to_string_lossy(), decoded.text);
                decoded.note.into_iter().for_each(|note| app.inform(note));
            }
            Err(error) => app.complain(error.to_string()),
        };
        self.show(
            Picker::new("Load an input", Vec::new())
                .with_source(query, Box::new(move |query| folder_items(query, App::load_input, load))),
        );
    }

    pub(super) fn rename_input(&mut self) {
        let name = self.input().name.clone();
        self.show(Prompt::new("Name the input", "", &name, |app, text| {
            app.input().name = Some(text).filter(|it| !it.is_empty()).ok_or("Type a name.")?.to_owned();
            Ok(())
        }));
    }

    pub(super) fn delete_input(&mut self) {
        let delete = |app: &mut App| {
            app.sync_texts();
            app.session.inputs.remove(app.session.parser.input);
            if app.session.inputs.is_empty() {
                app.session.inputs.push(Input::blank());
            }
            app.show_input(app.session.parser.input);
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

    pub(super) fn choose_recovery(&mut self) {
        let item = |mode: Recovery| {
            described(&mode, move |app| {
                app.session.parser.recovery = mode;
                app.outdate(Stage::Parse);
            })
        };
        self.show(
            Picker::new("At a syntax error", Recovery::ALL.map(item).into())
                .selecting(self.session.parser.recovery as usize),
        );
    }

    pub(super) fn ask_for_max_errors(&mut self) {
        self.show(Prompt::new(
            "Stop after how many errors?",
            "",
            &self.max_errors.to_string(),
            |app, text| {
                app.max_errors = text.parse().ok().filter(|&it| it > 0).ok_or("Type a number from 1 up.")?;
                app.outdate(Stage::Parse);
                Ok(())
            },
        ));
    }

    pub(super) fn compare_recovery(&mut self) {
        const ERRORS_SHOWN: usize = 10;
        let Some((run, max_errors)) = self.live.run.clone().map(|run| (run, self.max_errors)) else { return };
        if run.parsed.is_accepted() {
            return self
                .inform("This input has no error to recover from. Make a mistake in it, and ask again.");
        }
        let work = move |monitor: &Monitor| {
            let mut prose = Prose::default();
            for recovery in Recovery::ALL {
                match (Parser {
                    document: &run.document,
                    analysis: &run.analysis,
                    recovery,
                    max_errors,
                    monitor,
                })
                .parse(&run.text)
                {
                    Ok(parsed) if parsed.recovery != recovery => {
                        prose.heading(format!("{}: needs a grammar with no conflicts", recovery.name()))
                    }
                    Ok(parsed) => {
                        prose.heading(format!(
                            "{}: {}, {}",
                            recovery.name(),
                            count(parsed.errors.len(), "message"),
                            count(parsed.script.edit_count(), "edit")
                        ));
                        let errors = parsed.errors.iter().take(ERRORS_SHOWN);
                        errors.for_each(|error| {
                            prose.plain(format!(
                                "  {} {}",
                                run.lines.position(&run.text, error.span.start),
                                error.message
                            ))
                        });
                        parsed.repaired.iter().for_each(|_| {
                            prose.push(
                                Tone::Good,
                                format!("  {}", repair_diff(&run.analysis, &run.text, &parsed)),
                            )
                        });
                    }
                    Err(failure) => prose.heading(failure.to_string()),
                }
            }
            prose
        };
        self.request("Parsing in each mode", work, |app, prose| {
            app.show(Reader::new("The recovery modes on this input", prose))
        });
    }
}
