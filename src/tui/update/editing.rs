//! Typing in the grammar and in the input.

use crossterm::event::{KeyCode, KeyEvent};

use crate::engine::limits;
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::app::Pane;
use crate::tui::dialogs::Prompt;
use crate::tui::editor::Editor;
use crate::tui::panes::parser::Mode;

impl App {
    pub(super) fn active_editor(&mut self) -> &mut Editor {
        if self.focus == Pane::Parser {
            &mut self.parser.editor
        } else {
            &mut self.editor
        }
    }

    fn edit(&mut self, change: impl FnOnce(&mut Editor) -> bool) -> bool {
        let was_all_selected = self.editor.is_all_selected();
        let is_changed = change(self.active_editor());
        match self.focus {
            _ if !is_changed => {}
            Pane::Parser => self.input_edited(),
            _ => {
                self.grammar_edited();
                if was_all_selected || self.editor.is_empty() {
                    self.leave_example();
                }
            }
        }
        is_changed
    }

    pub(super) fn type_key(&mut self, event: KeyEvent) {
        if self.focus == Pane::Parser
            && event.code == KeyCode::Enter
            && self.parser.editor.lines().len() == 1
        {
            self.parser.mode = Mode::Stepping;
        } else {
            self.edit(|editor| editor.key(event));
        }
    }

    /// Pasted into the Parser pane outside its field, it is a new input.
    pub(super) fn insert(&mut self, text: &str) {
        let (limit, what) = if self.focus == Pane::Parser {
            (limits::SCREEN_INPUT_BYTES, "an input on screen")
        } else {
            (limits::GRAMMAR_BYTES, "a grammar")
        };
        match self.focus {
            _ if text.len() > limit => {
                self.complain(format!(
                    "That is more than the limit of {} MiB for {what}.",
                    limit >> 20
                ));
            }
            _ if self.is_typing() => _ = self.edit(|editor| editor.insert(text)),
            Pane::Parser => self.use_input("pasted", crate::store::encoding::with_lf(text).into()),
            _ => self.inform("To paste, go to the Grammar or the Parser pane."),
        }
    }

    pub(super) fn travel_edits(&mut self, action: Action) {
        let is_undo = action == Action::Undo;
        self.sync_texts();
        self.active_editor().clear_selection();
        if !self.edit(if is_undo { Editor::undo } else { Editor::redo }) {
            self.inform(if is_undo {
                "Nothing to undo."
            } else {
                "Nothing to redo."
            });
        } else if self.focus != Pane::Parser {
            self.follow_copy();
        }
    }

    pub(super) fn copy_selection(&mut self, action: Action) {
        let mut taken = None;
        self.edit(|editor| {
            taken = if action == Action::Cut {
                editor.cut()
            } else {
                editor.copy()
            };
            action == Action::Cut && taken.is_some()
        });
        match taken {
            Some(text) => self.copy_out(text),
            None if action == Action::Cut => self.inform("Nothing is selected."),
            None => self.remind_how_to_quit(),
        }
    }

    pub(super) fn copy_out(&mut self, text: String) {
        if !self.clipboard.copy(text) {
            self.complain(
                "That is too much for a terminal's clipboard, so it can be pasted only here.",
            );
        }
    }

    pub(super) fn remind_how_to_quit(&mut self) {
        self.inform(format!(
            "Nothing is selected. {} quits.",
            self.keys.name(Action::Quit)
        ));
    }

    pub(super) fn find(&mut self) {
        self.focus_on(Pane::Grammar);
        Prompt::new("Find", "", &self.last_search, |_, _| Ok(())).find(self, 0);
    }

    pub(super) fn ask_for_line(&mut self) {
        self.show(Prompt::go_to("line", |app, line| {
            app.focus_on(Pane::Grammar);
            app.editor.move_to((line, 0), false);
        }));
    }

    pub(super) fn next_problem(&mut self) {
        let problems = &self.live.reading.problems;
        let gravest = problems
            .iter()
            .take_while(|it| it.diagnostic.severity == problems[0].diagnostic.severity);
        match gravest
            .map(|it| it.start)
            .min_by_key(|&start| (start <= self.editor.cursor(), start))
        {
            Some(start) => {
                self.focus_on(Pane::Grammar);
                self.editor.move_to(start, false);
            }
            None => self.inform("The grammar has no problems."),
        }
    }
}
