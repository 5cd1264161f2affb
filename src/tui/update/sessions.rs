//! The Open dialog, and naming, renaming and deleting sessions.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::paths::{folder_items, typed_path};
use crate::engine::words::count;
use crate::report::prose::Prose;
use crate::store::gallery;
use crate::store::library::name_of;
use crate::store::session::{self, Session};
use crate::tui::App;
use crate::tui::dialogs::{Item, Picker, Prompt};

/// Only the newest and smaller sessions are read for a preview, so that the dialog opens at once.
const PREVIEWED_SESSIONS: usize = 30;
const PREVIEWED_BYTES: u64 = 200_000;

fn first_rules(grammar: &str) -> Prose {
    let is_rule = |line: &&str| !line.trim().is_empty() && !line.starts_with(['#', '%', '/']);
    let mut prose = Prose::default();
    prose.figure(
        grammar
            .lines()
            .filter(is_rule)
            .take(3)
            .map(|line| line.replace('\t', " ")),
    );
    prose
}

fn age(modified: SystemTime) -> String {
    match modified
        .elapsed()
        .map_or(0, |age| age.as_secs() as usize / 60)
    {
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
        let mut items =
            vec![Item::new("New grammar", App::new_grammar).detail("start with an empty editor")];
        let mut sessions = self
            .library
            .entries()
            .into_iter()
            .enumerate()
            .map(|(index, entry)| {
                let state = if self.saving.path() == Some(&entry.path) {
                    "open now".into()
                } else {
                    age(entry.modified)
                };
                let is_quick = index < PREVIEWED_SESSIONS && entry.bytes <= PREVIEWED_BYTES;
                let loaded = is_quick.then(|| Session::load(&entry.path).ok()).flatten();
                let (session, preview) = (
                    Some(entry.path.clone()),
                    loaded.map_or(Prose::default(), |it| first_rules(&it.grammar.text)),
                );
                let item = Item::new(entry.name, move |app| app.open_path(&entry.path));
                Item {
                    session,
                    ..item.detail(format!("session · {state}")).preview(preview)
                }
            });
        items.extend(sessions.by_ref().take(5));
        let older: Vec<_> = sessions.collect();
        items.extend(gallery::examples().into_iter().map(|example| {
            let (name, lesson) = (
                example.name().to_owned(),
                format!("example · {}", example.lesson),
            );
            let (preview, example) = (first_rules(example.text()), Arc::new(example));
            let open = move |app: &mut App| {
                let example = example.clone();
                app.leave_session(move |app| app.open_example(&example));
            };
            Item::new(name, open).detail(lesson).preview(preview)
        }));
        items.extend(older);
        self.show(Picker::new("Open", items).with_source(
            query,
            Box::new(|query| folder_items(query, App::open_dialog, App::open_path)),
        ));
    }

    fn open_path(&mut self, path: &Path) {
        let path = path.to_owned();
        self.leave_session(move |app| {
            let result = if session::is_session_file(&path) {
                app.open_session(&path)
            } else {
                app.open_file(&path)
            };
            result.unwrap_or_else(|error| app.complain(error));
        });
    }

    pub(super) fn new_grammar(&mut self) {
        self.leave_session(|app| app.begin_session(Session::new("", "")));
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
        let name = self.saving.name().unwrap_or_default();
        self.show(Prompt::new(
            "Save the session as",
            "A name, or a path such as ./work.foresee",
            &name,
            |app, text| {
                let path = app.free_place(text)?;
                if app.saving.path() != Some(&path) {
                    let claim = app
                        .library
                        .claim(&path)
                        .ok_or("Another foresee is using that name.")?;
                    let before = app.saving.move_to(Some(claim));
                    app.save_session()
                        .inspect_err(|_| _ = app.saving.move_to(before))?;
                }
                app.inform(format!("The session is saved as {text}."));
                Ok(())
            },
        ));
    }

    pub(in crate::tui) fn rename_session(&mut self, path: PathBuf) {
        self.show(Prompt::new(
            "Rename the session",
            "",
            &name_of(&path),
            move |app, text| {
                let (target, is_open) = (app.free_place(text)?, app.saving.path() == Some(&path));
                let _held = if is_open {
                    None
                } else {
                    Some(
                        app.library
                            .claim(&path)
                            .ok_or("Another foresee has this session open.")?,
                    )
                };
                app.library
                    .rename(&path, &target)
                    .map_err(|error| format!("Not renamed: {error}."))?;
                if is_open {
                    app.saving.move_to(app.library.claim(&target));
                }
                app.open_dialog("");
                Ok(())
            },
        ));
    }

    pub(in crate::tui) fn delete_session(&mut self, path: PathBuf) {
        let question = format!(
            "Delete the session {} for good? A grammar file of your own is not touched.",
            name_of(&path)
        );
        let delete = move |app: &mut App| {
            let result = match app.library.claim(&path) {
                Some(_held) => {
                    std::fs::remove_file(&path).map_err(|error| format!("Not deleted: {error}."))
                }
                None => Err(
                    "That session is open, here or in another foresee; open something else first."
                        .into(),
                ),
            };
            app.open_dialog("");
            result.unwrap_or_else(|error| app.complain(error));
        };
        self.show(Picker::question(
            "Delete",
            question,
            vec![
                Item::new("Keep it", |app| app.open_dialog("")),
                Item::new("Delete it", delete),
            ],
        ));
    }
}
