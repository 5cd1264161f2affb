//! Opening and saving grammars and sessions.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::engine::notation::{self, Notation};
use crate::report::prose::count;
use crate::store::encoding::{self, TextFormat};
use crate::store::library::name_of;
use crate::store::session::{self, Session};
use crate::store::{file, gallery};
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::dialogs::{Item, Picker, Prompt};
use crate::tui::live::Stage;

/// A leading `~` is the home folder, as it would be in a shell.
pub(super) fn typed_path(text: &str) -> PathBuf {
    let home = directories::BaseDirs::new().map(|folders| folders.home_dir().to_owned());
    text.strip_prefix("~/").zip(home).map_or(text.into(), |(rest, home)| home.join(rest))
}

/// The entries of the folder that `query` is in, whose names hold the rest of it. Choosing a folder
/// calls `browse` with it as the new query.
pub(super) fn folder_items(query: &str, browse: fn(&mut App, &str), open: fn(&mut App, &Path)) -> Vec<Item> {
    const MOST: usize = 2000;
    let (folder, part) = query.split_at(query.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let entries = std::fs::read_dir(typed_path(if folder.is_empty() { "." } else { folder }))
        .into_iter()
        .flatten()
        .flatten();
    let named = entries.map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()));
    let is_wanted = |name: &str| {
        name.to_lowercase().contains(&part.to_lowercase())
            && (part.starts_with('.') || !name.starts_with('.'))
    };
    let mut found: Vec<_> = named
        .filter(|it| is_wanted(&it.0))
        .take(MOST)
        .map(|(name, path)| (path.is_dir(), name, path))
        .collect();
    found.sort();
    let item = |(is_folder, name, path): (bool, String, PathBuf)| {
        let label = format!("{folder}{name}{}", if is_folder { "/" } else { "" });
        match is_folder {
            true => Item::new(label.clone(), move |app| browse(app, &label)).detail("folder"),
            false => Item::new(label, move |app| open(app, &path)).detail("file"),
        }
    };
    found.into_iter().map(item).collect()
}

fn age(modified: SystemTime) -> String {
    match modified.elapsed().map_or(0, |age| age.as_secs() as usize / 60) {
        0 => "just now".into(),
        minutes @ ..120 => format!("{} ago", count(minutes, "minute")),
        minutes @ ..2880 => format!("{} ago", count(minutes / 60, "hour")),
        minutes => format!("{} ago", count(minutes / 1440, "day")),
    }
}

impl App {
    pub(super) fn open_dialog(&mut self, query: &str) {
        // So that the session in use is listed too; a failure shows in the status line.
        _ = self.save_session();
        let mut items = vec![Item::new("New grammar", App::new_grammar).detail("start with an empty editor")];
        let mut sessions = self.library.entries().into_iter().map(|entry| {
            let state =
                if self.saving.path() == Some(&entry.path) { "open now".into() } else { age(entry.modified) };
            let session = Some(entry.path.clone());
            Item {
                session,
                ..Item::new(entry.name, move |app| app.open_path(&entry.path))
                    .detail(format!("session · {state}"))
            }
        });
        items.extend(sessions.by_ref().take(5));
        let older: Vec<_> = sessions.collect();
        items.extend(gallery::examples().into_iter().map(|example| {
            let (name, lesson, example) =
                (example.name().to_owned(), format!("example · {}", example.lesson), Arc::new(example));
            let open = move |app: &mut App| {
                let example = example.clone();
                app.leave_session(move |app| app.open_example(&example));
            };
            Item::new(name, open).detail(lesson)
        }));
        items.extend(older);
        self.show(
            Picker::new("Open", items)
                .with_source(query, Box::new(|query| folder_items(query, App::open_dialog, App::open_path))),
        );
    }

    fn open_path(&mut self, path: &Path) {
        let path = path.to_owned();
        self.leave_session(move |app| {
            let is_session = path.extension().is_some_and(|it| it == session::EXTENSION);
            let result = if is_session { app.open_session(&path) } else { app.open_file(&path) };
            result.unwrap_or_else(|error| app.complain(error));
        });
    }

    pub(super) fn new_grammar(&mut self) {
        self.leave_session(|app| app.begin_session(Session::new("", "")));
    }

    pub(super) fn save(&mut self) {
        let Some(file) = self.session.file.clone() else {
            return match self.save_session() {
                Ok(()) => {
                    let (name, key) = (
                        self.saving.path().map(name_of).unwrap_or_default(),
                        self.keys.name(Action::Palette),
                    );
                    self.inform(format!("Saved the session {name}. For a plain grammar file: {key}, \"Save the grammar to a file\"."));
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
            let question =
                format!("{} was changed by another program since it was read.", self.session.grammar.title);
            let items = vec![
                Item::new("Save to another file", |app| app.save_grammar_as("")),
                Item::new("Load the file (undo brings my edits back)", App::reload),
                Item::new("Overwrite it", move |app| app.write_grammar(&file.path, file.format.clone())),
            ];
            self.show(Picker::question("The file changed", question, items));
        } else {
            self.write_grammar(&file.path, file.format);
        }
    }

    fn would_strip_actions(&self, path: &Path) -> bool {
        let is_yacc = |text: &str| {
            text.contains("%%") && notation::read(text, &Default::default()).notation == Notation::Yacc
        };
        Session::from_grammar_file(path).is_ok_and(|(on_disk, _)| is_yacc(&on_disk.grammar.text))
            && !is_yacc(&self.session.grammar.text)
    }

    fn write_grammar(&mut self, path: &Path, format: TextFormat) {
        self.sync_texts();
        let bytes = match encoding::encode(&self.session.grammar.text, &format) {
            Ok(bytes) => bytes,
            Err(error) => {
                let (path, format) =
                    (path.to_owned(), TextFormat { line_end: format.line_end, ..TextFormat::default() });
                let items = vec![
                    Item::new("Go back", |_| {}),
                    Item::new("Save it as UTF-8", move |app| app.write_grammar(&path, format.clone())),
                ];
                return self.show(Picker::question("Not saved", error.to_string(), items));
            }
        };
        if let Err(error) = file::write_atomic(path, &bytes) {
            return self.complain(format!("Not saved: {error}"));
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

    /// Asks for a path, and asks again before replacing a file.
    pub(super) fn ask_where(
        &mut self,
        title: &str,
        message: &str,
        suggestion: &str,
        write: impl Fn(&mut App, &Path) + Send + Sync + 'static,
    ) {
        let write = Arc::new(write);
        self.show(Prompt::new(title, message, suggestion, move |app, text| {
            let (path, write) = (typed_path(text), write.clone());
            if text.is_empty() || path.is_dir() {
                return Err("Type the name of a file.".into());
            }
            if path.exists() {
                let items =
                    vec![Item::new("Keep it", |_| {}), Item::new("Replace it", move |app| write(app, &path))];
                app.show(Picker::question(
                    "The file exists",
                    format!("There is already a file {text}."),
                    items,
                ));
            } else {
                write(app, &path);
            }
            Ok(())
        }));
    }

    /// The grammar's name with no extension, to name what is made from it.
    pub(super) fn stem(&self) -> String {
        Some(name_of(self.session.grammar.title.as_ref()))
            .filter(|it| !it.is_empty())
            .unwrap_or("grammar".into())
    }

    pub(super) fn save_grammar_as(&mut self, message: &str) {
        let suggestion = format!(
            "{}.{}",
            self.stem(),
            match self.live.reading.notation {
                Some(Notation::Ebnf) => "ebnf",
                Some(Notation::Yacc) => "y",
                _ => "bnf",
            }
        );
        let format = self.session.file.as_ref().map(|file| file.format.clone()).unwrap_or_default();
        self.ask_where("Save the grammar as", message, &suggestion, move |app, path| {
            app.write_grammar(path, format.clone())
        });
    }

    /// Where a session of that name or path would go, if the place is free.
    fn free_place(&self, text: &str) -> Result<PathBuf, String> {
        let path = self
            .library
            .resolve(&typed_path(text).to_string_lossy())
            .ok_or("There is no home folder; type a path.")?;
        match text {
            "" => Err("Type a name or a path.".into()),
            _ if path.exists() && self.saving.path() != Some(&path) => {
                Err(format!("{text} exists already; choose another name."))
            }
            _ => Ok(path),
        }
    }

    pub(in crate::tui) fn save_session_as(&mut self) {
        let name = self.saving.path().map(name_of).unwrap_or_default();
        self.show(Prompt::new(
            "Save the session as",
            "A name, or a path such as ./work.foresee",
            &name,
            |app, text| {
                let path = app.free_place(text)?;
                if app.saving.path() != Some(&path) {
                    let claim = app.library.claim(&path).ok_or("Another foresee is using that name.")?;
                    let before = app.saving.move_to(Some(claim));
                    app.save_session().inspect_err(|_| _ = app.saving.move_to(before))?;
                }
                app.inform(format!("The session is saved as {text}."));
                Ok(())
            },
        ));
    }

    pub(in crate::tui) fn rename_session(&mut self, path: PathBuf) {
        self.show(Prompt::new("Rename the session", "", &name_of(&path), move |app, text| {
            let (target, is_open) = (app.free_place(text)?, app.saving.path() == Some(&path));
            let _held = if is_open {
                None
            } else {
                Some(app.library.claim(&path).ok_or("Another foresee has this session open.")?)
            };
            app.library.rename(&path, &target).map_err(|error| format!("Not renamed: {error}."))?;
            if is_open {
                app.saving.move_to(app.library.claim(&target));
            }
            app.open_dialog("");
            Ok(())
        }));
    }

    pub(in crate::tui) fn delete_session(&mut self, path: PathBuf) {
        let question = format!(
            "Delete the session {} for good? A grammar file of your own is not touched.",
            name_of(&path)
        );
        let delete = move |app: &mut App| {
            let result = match app.library.claim(&path) {
                Some(_held) => std::fs::remove_file(&path).map_err(|error| format!("Not deleted: {error}.")),
                None => {
                    Err("That session is open, here or in another foresee; open something else first.".into())
                }
            };
            app.open_dialog("");
            result.unwrap_or_else(|error| app.complain(error));
        };
        self.show(Picker::question(
            "Delete",
            question,
            vec![Item::new("Keep it", |app| app.open_dialog("")), Item::new("Delete it", delete)],
        ));
    }
}
