//! Asking the user for a path: to read from, or to write to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::store::library::name_of;
use crate::tui::App;
use crate::tui::dialogs::{Item, Picker, Prompt};

/// A leading `~` is the home folder, as it would be in a shell.
pub(super) fn typed_path(text: &str) -> PathBuf {
    let home = directories::BaseDirs::new().map(|folders| folders.home_dir().to_owned());
    text.strip_prefix("~/")
        .zip(home)
        .map_or(text.into(), |(rest, home)| home.join(rest))
}

/// The entries of the folder that `query` is in, whose names hold the rest of it. Choosing a folder
/// calls `browse` with it as the new query.
pub(super) fn folder_items(
    query: &str,
    browse: fn(&mut App, &str),
    open: fn(&mut App, &Path),
) -> Vec<Item> {
    const MOST: usize = 2000;
    let (folder, part) =
        query.split_at(query.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let entries = std::fs::read_dir(typed_path(if folder.is_empty() { "." } else { folder }))
        .into_iter()
        .flatten()
        .flatten();
    let named = entries.map(|entry| {
        (
            entry.file_name().to_string_lossy().into_owned(),
            entry.path(),
        )
    });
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
        if is_folder {
            Item::new(label.clone(), move |app| browse(app, &label)).detail("folder")
        } else {
            Item::new(label, move |app| open(app, &path)).detail("file")
        }
    };
    found.into_iter().map(item).collect()
}

impl App {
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
                let items = vec![
                    Item::new("Keep it", |_| {}),
                    Item::new("Replace it", move |app| write(app, &path)),
                ];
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

    /// The grammar's name with no extension, or else the session's, to name what is made from it.
    pub(super) fn stem(&self) -> String {
        let title = Some(name_of(self.session.grammar.title.as_ref())).filter(|it| !it.is_empty());
        title.or(self.saving.name()).unwrap_or("grammar".into())
    }
}
