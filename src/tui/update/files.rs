//! Saving the grammar to the user's own file.

use std::path::Path;

use crate::engine::notation::{self, Notation};
use crate::store::encoding::{self, TextFormat};
use crate::store::file;
use crate::store::session::Session;
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::dialogs::{Item, Picker};
use crate::tui::live::Stage;

impl App {
    pub(super) fn save(&mut self) {
        let Some(file) = self.session.file.clone() else {
            return match self.save_session() {
                Ok(()) => {
                    let (name, key) = (
                        self.saving.name().unwrap_or_default(),
                        self.keys.name(Action::Palette),
                    );
                    self.inform(format!(
                        "Saved the session {name}. To name it, or for a plain file: {key}, \"save\"."
                    ));
                }
                Err(error) => self.complain(error),
            };
        };
        self.sync_texts();
        if self.would_strip_actions(&file.path) {
            self.save_grammar_as(&format!(
                "{} is a Yacc file and this text is not, so saving over it would lose its actions.",
                self.session.grammar.title
            ));
        } else if self.is_file_changed() {
            let question = format!(
                "{} was changed by another program since it was read.",
                self.session.grammar.title
            );
            let items = vec![
                Item::new("Save to another file", |app| app.save_grammar_as("")),
                Item::new("Load the file (undo brings my edits back)", App::reload),
                Item::new("Overwrite it", move |app| {
                    app.write_grammar(&file.path, file.format.clone());
                }),
            ];
            self.show(Picker::question("The file changed", question, items));
        } else {
            self.write_grammar(&file.path, file.format);
        }
    }

    fn would_strip_actions(&self, path: &Path) -> bool {
        let is_yacc = |text: &str| {
            text.contains("%%")
                && notation::read(text, &Default::default())
                    .notation
                    .is_like_yacc()
        };
        Session::from_grammar_file(path).is_ok_and(|(on_disk, _)| is_yacc(&on_disk.grammar.text))
            && !is_yacc(&self.session.grammar.text)
    }

    fn write_grammar(&mut self, path: &Path, format: TextFormat) {
        self.sync_texts();
        let bytes = match encoding::encode(&self.session.grammar.text, &format) {
            Ok(bytes) => bytes,
            Err(error) => {
                let (path, format) = (
                    path.to_owned(),
                    TextFormat {
                        line_end: format.line_end,
                        ..TextFormat::default()
                    },
                );
                let items = vec![
                    Item::new("Go back", |_| {}),
                    Item::new("Save it as UTF-8", move |app| {
                        app.write_grammar(&path, format.clone());
                    }),
                ];
                return self.show(Picker::question("Not saved", error.to_string(), items));
            }
        };
        if let Err(error) = file::write_atomic(path, &bytes) {
            return self.save_grammar_as(&format!(
                "Not saved: {error}. Name another file, or press Esc."
            ));
        }
        let title = self.session.grammar.title.clone();
        self.session.attach(path, format);
        self.compare_with_file();
        if title != self.session.grammar.title {
            self.outdate(Stage::Read);
        }
        match self.save_session() {
            Ok(()) => self.inform(format!("Saved {}.", path.display())),
            Err(error) => self.complain(format!("Saved {}. {error}", path.display())),
        }
    }

    pub(super) fn save_grammar_as(&mut self, message: &str) {
        let suggestion = format!(
            "{}.{}",
            self.stem(),
            match self.live.reading.notation {
                Some(Notation::Ebnf) => "ebnf",
                Some(Notation::Yacc) => "y",
                Some(Notation::Menhir) => "mly",
                _ => "bnf",
            }
        );
        let format = self
            .session
            .file
            .as_ref()
            .map(|file| file.format.clone())
            .unwrap_or_default();
        self.ask_where(
            "Save the grammar as",
            message,
            &suggestion,
            move |app, path| {
                app.write_grammar(path, format.clone());
            },
        );
    }
}
