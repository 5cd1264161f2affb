//! Exports and generated parsers: a preview, then a file or the clipboard.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use crate::engine::budget::Monitor;
use crate::engine::generate::Language;
use crate::engine::words::clipped;
use crate::report::export::{self, Format, Subject, What};
use crate::report::prose::{Prose, Tone};
use crate::store::file;
use crate::tui::App;
use crate::tui::dialogs::{Item, Picker, Reader};
use crate::workbench::{Document, Side};

const PREVIEW_LINES: usize = 20_000;

impl App {
    pub(super) fn export(&mut self) {
        if self.is_current() {
            self.choose_part(self.side);
        }
    }

    fn choose_part(&mut self, side: Side) {
        let item = |what: What| {
            let formats = what.formats().iter().map(|it| it.name()).join(", ");
            Item::new(what.title(), move |app| app.choose_format(what, side)).detail(formats)
        };
        let mut parts = What::ALL;
        parts.sort_by_key(|&what| what != What::Solution);
        let mut items = Vec::from(parts.map(item));
        items.push(Item::new(
            format!("Switch to {}", side.other().title()),
            move |app| {
                app.choose_part(side.other());
            },
        ));
        let introduction = format!(
            "The solution covers both grammars. The parts are of {}.",
            side.title()
        );
        self.show(Picker::new("Export", items).introduced(introduction));
    }

    fn choose_format(&mut self, what: What, side: Side) {
        let item = |&format: &Format| {
            Item::new(format.name(), move |app| {
                app.make_export(what, side, format);
            })
            .detail(format!(".{}", format.extension()))
        };
        self.show(Picker::new(
            format!("{} as", what.title()),
            what.formats().iter().map(item).collect(),
        ));
    }

    fn make_export(&mut self, what: What, side: Side, format: Format) {
        let Some(rewriting) = self.live.rewriting.clone() else {
            return;
        };
        let (stem, recovery) = (self.stem(), self.session.parser.recovery);
        let side = if what == What::Tree {
            self.parser.tree_rules
        } else {
            side
        };
        let reference = self.session.reference.clone();
        let input =
            Some(self.parser.editor.text()).filter(|text| !text.is_empty() || what.needs_input());
        let name = format!("{stem}-{}.{}", what.name(), format.extension());
        let work = move |monitor: &Monitor| {
            let reference =
                reference.and_then(|it| Document::read(&it.text, &it.read_options()).ok());
            let subject = Subject {
                title: &stem,
                reference: reference.as_ref(),
                document: &rewriting.document,
                transformed: &rewriting.transformed,
                side,
                input: input.as_deref(),
                recovery,
                monitor,
            };
            export::export(&subject, what, format)
                .map_err(|error| format!("Not exported: {error}."))
        };
        self.request("Exporting", work, move |app, result| {
            let mark = result.as_ref().map_or("", |text| format.file_mark(text));
            app.hand_on(name, mark, result, None);
        });
    }

    pub(super) fn generate(&mut self) {
        if !self.is_current() {
            return;
        }
        let item = |language: Language| {
            Item::new(language.name(), move |app| app.make_parser(language))
                .detail(format!(".{}", language.extension()))
        };
        self.show(
            Picker::new("Generate a parser in", Language::ALL.map(item).into()).introduced(
                "One file with no dependencies: a module, and a program that checks a file.",
            ),
        );
    }

    fn make_parser(&mut self, language: Language) {
        let Some(rewriting) = self.live.rewriting.clone() else {
            return;
        };
        let title = self.session.grammar.title.clone();
        let name = format!(
            "{}_parser.{}",
            self.stem().replace(|c: char| !c.is_alphanumeric(), "_"),
            language.extension()
        );
        let work = move |monitor: &Monitor| {
            let is_finished = rewriting.transformed.analysis.is_predictive();
            let transformed = if is_finished {
                rewriting.transformed.clone()
            } else {
                rewriting.document.solved(monitor)
            };
            rewriting
                .document
                .generate(&transformed, language, &title)
                .map_err(|error| format!("No parser was generated: {error}."))
        };
        self.request("Generating", work, move |app, result| {
            app.hand_on(name, "", result, Some(language));
        });
    }

    fn show_how_to_run(&mut self, language: Language, parser: &Path, input: Option<&Path>) {
        let command = language.run_hint(
            &parser.to_string_lossy(),
            &input.map_or("INPUT".into(), Path::to_string_lossy),
        );
        let lead = if input.is_some() {
            "To run it:"
        } else {
            "To run it on a file, named in place of INPUT:"
        };
        let mut prose = Prose::line(Tone::Plain, lead);
        prose.heading(format!("  {command}"));
        prose.gap();
        prose.plain("It prints the tree, and any error as line:column: message. Without --tree it prints only errors; it exits with 0 if there are none.");
        let mut reader = Reader::new(
            format!("Saved {}", input.unwrap_or(parser).display()),
            prose,
        )
        .on_copy(move |app| app.send_to_clipboard(&command));
        if input.is_none() && !self.parser.editor.is_empty() {
            let parser = parser.to_owned();
            reader = reader.on_enter("save a sample input", move |app| {
                app.save_sample(language, parser.clone());
            });
        }
        self.show(reader);
    }

    fn save_sample(&mut self, language: Language, parser: PathBuf) {
        let suggestion = parser.with_file_name(format!("{}-input.txt", self.stem()));
        self.ask_where(
            "Save the input as",
            "",
            &suggestion.to_string_lossy(),
            move |app, path| match file::write_atomic(path, app.parser.editor.text().as_bytes()) {
                Ok(()) => app.show_how_to_run(language, &parser, Some(path)),
                Err(error) => app.complain(format!("Not saved: {error}")),
            },
        );
    }

    fn send_to_clipboard(&mut self, text: &str) {
        if !self.clipboard.copy(text.to_owned()) {
            return self
                .complain("That is too much for a terminal's clipboard; save it to a file.");
        }
        self.inform("Sent to the clipboard, if the terminal allows that (OSC 52).");
    }

    /// `language` is that of a parser, and `None` for an export.
    fn hand_on(
        &mut self,
        name: String,
        mark: &'static str,
        result: Result<String, String>,
        language: Option<Language>,
    ) {
        let text: Arc<str> = match result {
            Ok(text) => text.into(),
            Err(error) => return self.complain(error),
        };
        let mut preview = Prose::default();
        for line in text.lines().take(PREVIEW_LINES) {
            let is_laid_out = language.is_some() || line.contains("  ") || line.starts_with('|');
            preview.push(
                if is_laid_out {
                    Tone::Figure
                } else {
                    Tone::Plain
                },
                clipped(line, 400).replace('\t', "    "),
            );
        }
        let (suggestion, for_file, for_clipboard) = (name.clone(), text.clone(), text);
        let save = move |app: &mut App| {
            let text = format!("{mark}{for_file}");
            app.ask_where("Save as", "", &suggestion, move |app, path| {
                match (file::write_atomic(path, text.as_bytes()), language) {
                    (Ok(()), Some(language)) => app.show_how_to_run(language, path, None),
                    (Ok(()), None) => app.inform(format!("Saved {}.", path.display())),
                    (Err(error), _) => app.complain(format!("Not saved: {error}")),
                }
            });
        };
        let copy = move |app: &mut App| app.send_to_clipboard(&for_clipboard);
        self.show(
            Reader::new(format!("Preview of {name}"), preview)
                .on_enter("save to a file", save)
                .on_copy(copy),
        );
    }
}
