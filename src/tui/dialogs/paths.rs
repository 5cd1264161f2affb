//! Asking the user for a path: to read from, or to write to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::picker::{Item, Picker};
use super::prompt::Prompt;
use crate::engine::sort::StableSort;
use crate::tui::component::Request;
use crate::tui::scene::Scene;

const MOST_ENTRIES: usize = 2000;

/// A leading `~` is the home folder, as it would be in a shell.
pub fn typed_path(text: &str) -> PathBuf {
    let home = directories::BaseDirs::new().map(|folders| folders.home_dir().to_owned());
    text.strip_prefix("~/")
        .zip(home)
        .map_or(text.into(), |(rest, home)| home.join(rest))
}

/// The entries of the folder that `query` is in, whose names hold the rest of it. For a folder,
/// `browse` is given the new query.
pub fn folder_items(
    query: &str,
    browse: fn(String) -> Request,
    open: fn(PathBuf) -> Request,
) -> Vec<Item> {
    let (folder, part) =
        query.split_at(query.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let is_wanted = |name: &str| {
        name.to_lowercase().contains(&part.to_lowercase())
            && (part.starts_with('.') || !name.starts_with('.'))
    };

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
    let mut found: Vec<_> = named
        .filter(|it| is_wanted(&it.0))
        .take(MOST_ENTRIES)
        .map(|(name, path)| (path.is_dir(), name, path))
        .collect();
    found.stable_sort();

    let item = |(is_folder, name, path): (bool, String, PathBuf)| {
        if is_folder {
            let label = format!("{folder}{name}/");
            Item::new(label.clone(), Request::later(move |_| browse(label))).detail("folder")
        } else {
            Item::new(
                format!("{folder}{name}"),
                Request::later(move |_| open(path)),
            )
            .detail("file")
        }
    };
    found.into_iter().map(item).collect()
}

/// Asks for a path, and asks again before replacing a file.
pub fn ask_where(
    title: &str,
    message: &str,
    suggestion: &str,
    write: impl Fn(&Path, &Scene) -> Request + Send + Sync + 'static,
) -> Request {
    let write = Arc::new(write);
    let answer = move |text: &str, _: &Scene| {
        let (path, write) = (typed_path(text), write.clone());
        if text.is_empty() || path.is_dir() {
            return Err("Type the name of a file.".into());
        }

        let is_new = !path.exists();
        let writing = Request::later(move |scene| write(&path, scene));
        if is_new {
            return Ok(writing);
        }
        let items = vec![
            Item::new("Keep it", Request::Nothing),
            Item::new("Replace it", writing),
        ];
        Ok(Picker::question(
            "The file exists",
            format!("There is already a file {text}."),
            items,
        )
        .into())
    };
    Prompt::new(title, message, suggestion, answer).into()
}
