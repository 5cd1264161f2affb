//! Exports and generated parsers: a preview, then a file or the clipboard.

use std::path::Path;
use std::sync::Arc;

use crate::engine::budget::Monitor;
use crate::engine::generate::Language;
use crate::report::export::{self, Format, Subject, What};
use crate::report::prose::{Prose, Tone};
use crate::store::file;
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::dialogs::{Item, Picker, Reader};

const PREVIEW_LINES: usize = 20_000;
/// Terminals drop a longer OSC 52 sequence without a word.
const CLIPBOARD_BYTES: usize = 750_000;

impl App {
    pub(super) fn export(&mut self) {
        if !self.is_current() {
            return;
        }
        let item = |what: What| {
            let formats: Vec<_> = what.formats().iter().map(|it| it.name()).collect();
            Item::new(what.title(), move |app| app.choose_format(what)).detail(formats.join(", "))
        };
        let mut parts = What::ALL;
        parts.sort_by_key(|&what| what != What::Solution);
        let side = self.side.title();
        let introduction = format!(
            "The solution has everything. The parts are of {side}; {} switches.",
            self.keys.name(Action::SwitchSide)
        );
        self.show(Picker::new("Export", parts.map(item).into()).introduced(introduction));
    }

    fn choose_format(&mut self, what: What) {
        let item = |&format: &Format| {
            Item::new(format.name(), move |app| app.make_export(what, format))
                .detail(format!(".{}", format.extension()))
        };
        self.show(Picker::new(format!("{} as", what.title()), what.formats().iter().map(item).collect()));
    }

    fn make_export(&mut self, what: What, format: Format) {
        let Some(rewriting) = self.live.rewriting.clone() else { return };
        let (stem, recovery) = (self.stem(), self.session.parser.recovery);
        let side = if what == What::Tree { self.parser.tree_rules } else { self.side };
        let input = Some(self.parser.editor.text()).filter(|text| !text.is_empty() || what.needs_input());
        let name = format!("{stem}-{}.{}", what.name(), format.extension());
        let work = move |monitor: &Monitor| {
            let subject = Subject {
                title: &stem,
                document: &rewriting.document,
                transformed: &rewriting.transformed,
                side,
                input: input.as_deref(),
                recovery,
                monitor,
            };
            export::export(&subject, what, format).map_err(|error| format!("Not exported: {error}."))
        };
        self.request("Exporting", work, move |app, result| app.hand_on(name, result, |_| String::new()));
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
            Picker::new("Generate a parser in", Language::ALL.map(item).into())
                .introduced("One file with no dependencies: a module, and a program that checks a file."),
        );
    }

    fn make_parser(&mut self, language: Language) {
        let Some(rewriting) = self.live.rewriting.clone() else { return };
        let title = self.session.grammar.title.clone();
        let name = format!(
            "{}_parser.{}",
            self.stem().replace(|c: char| !c.is_alphanumeric(), "_"),
            language.extension()
        );
        let work = move |monitor: &Monitor| {
            let is_finished = rewriting.transformed.analysis.is_predictive();
            let transformed =
                if is_finished { rewriting.transformed.clone() } else { rewriting.document.solved(monitor) };
            rewriting
                .document
                .generate(&transformed, language, &title)
                .map_err(|error| format!("No parser was generated: {error}."))
        };
        self.request("Generating", work, move |app, result| {
            app.hand_on(name, result, move |path| {
                format!(" To run it: {}", language.run_hint(&path.to_string_lossy()))
            });
        });
    }

    /// `advice` is said once the file is written.
    fn hand_on(
        &mut self,
        name: String,
        result: Result<String, String>,
        advice: impl Fn(&Path) -> String + Copy + Send + Sync + 'static,
    ) {
        let text: Arc<str> = match result {
            Ok(text) => text.into(),
            Err(error) => return self.complain(error),
        };
        let mut preview = Prose::default();
        for line in text.lines().take(PREVIEW_LINES) {
            preview.push(Tone::Figure, line.chars().take(400).collect::<String>().replace('\t', "    "));
        }
        let (suggestion, for_file, for_clipboard) = (name.clone(), text.clone(), text);
        let save = move |app: &mut App| {
            let text = for_file.clone();
            app.ask_where("Save as", "", &suggestion, move |app, path| {
                match file::write_atomic(path, text.as_bytes()) {
                    Ok(()) => app.inform(format!("Saved {}.{}", path.display(), advice(path))),
                    Err(error) => app.complain(format!("Not saved: {error}")),
                }
            });
        };
        let copy = move |app: &mut App| {
            if for_clipboard.len() > CLIPBOARD_BYTES {
                return app.complain("That is too much for a terminal's clipboard; save it to a file.");
            }
            app.copy_out(for_clipboard.to_string());
            app.inform("Sent to the clipboard, if the terminal allows that (OSC 52).");
        };
        self.show(
            Reader::new(format!("Preview of {name}"), preview).on_enter("save to a file", save).on_copy(copy),
        );
    }
}
