//! The Open dialog: sessions, examples, and the files of a folder.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::engine::words::count;
use crate::report::prose::Prose;
use crate::store::gallery::{self, Example};
use crate::store::library::{Entry, Library, name_of};
use crate::store::session::Session;
use crate::tui::component::{Destination, FileRequest, Request};
use crate::tui::dialogs::{Item, Picker, Prompt, folder_items};

/// These come before the examples, and the older ones after.
const RECENT_SESSIONS: usize = 5;
/// Only the newest and smaller sessions are read for a preview, so that the dialog opens at once.
const PREVIEWED_SESSIONS: usize = 30;
const PREVIEWED_BYTES: u64 = 200_000;

pub fn dialog(library: &Library, open_now: Option<&Path>, query: &str) -> Request {
    let mut sessions = library
        .entries()
        .into_iter()
        .enumerate()
        .map(|(index, entry)| {
            let is_quick = index < PREVIEWED_SESSIONS && entry.bytes <= PREVIEWED_BYTES;
            session_item(entry, open_now, is_quick)
        });

    let mut items = vec![
        Item::new("New grammar", FileRequest::Leave(Destination::New))
            .detail("start with an empty editor"),
    ];
    items.extend(sessions.by_ref().take(RECENT_SESSIONS));
    items.extend(gallery::examples().into_iter().map(example_item));
    items.extend(sessions);

    let files = |query: &str| {
        folder_items(
            query,
            |folder| FileRequest::Browse(folder).into(),
            |path| FileRequest::Leave(Destination::Path(path)).into(),
        )
    };
    Picker::new("Open", items).with_source(query, files).into()
}

fn session_item(entry: Entry, open_now: Option<&Path>, has_preview: bool) -> Item {
    let state = if open_now == Some(&entry.path) {
        "open now".into()
    } else {
        age(entry.modified)
    };
    let loaded = has_preview
        .then(|| Session::load(&entry.path).ok())
        .flatten();

    Item::new(
        &entry.name,
        FileRequest::Leave(Destination::Path(entry.path.clone())),
    )
    .detail(format!("session · {state}"))
    .preview(loaded.map_or(Prose::default(), |it| first_rules(&it.grammar.text)))
    .on_rename(ask_for_name(entry.path.clone(), &entry.name))
    .on_delete(confirm_deletion(entry.path))
}

fn example_item(example: Example) -> Item {
    let (name, lesson, preview) = (
        example.name().to_owned(),
        format!("example · {}", example.lesson),
        first_rules(example.text()),
    );
    Item::new(name, FileRequest::Leave(Destination::Example(example)))
        .detail(lesson)
        .preview(preview)
}

pub fn ask_for_name(path: PathBuf, name: &str) -> Prompt {
    Prompt::new("Rename the session", "", name, move |text, _| {
        Ok(FileRequest::RenameSession(path.clone(), text.into()).into())
    })
}

fn confirm_deletion(path: PathBuf) -> Picker {
    let question = format!(
        "Delete the session {} for good? A grammar file of your own is not touched.",
        name_of(&path)
    );
    let items = vec![
        Item::new("Keep it", FileRequest::Browse(String::new())),
        Item::new("Delete it", FileRequest::DeleteSession(path)),
    ];
    Picker::question("Delete", question, items)
}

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
