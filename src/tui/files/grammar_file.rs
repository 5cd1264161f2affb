//! The user's own grammar file: saving to it, and noticing when another program changes it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crate::store::encoding::{self, TextFormat};
use crate::store::session::{Session, fingerprint};
use crate::store::{companions, file};
use crate::tui::component::{FileRequest, Request, Response};
use crate::tui::dialogs::{self, Item, Picker};
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::stem;
use crate::workbench::texts::written_in;

const CHECK: Duration = Duration::from_secs(1);
const LOAD: &str = "Load the file (undo brings my edits back)";

pub struct Watch {
    pub next_check: Instant,
    /// Of the grammar's file, and then of the others that it names.
    stamps: Vec<Option<(SystemTime, u64)>>,
}

impl Default for Watch {
    fn default() -> Self {
        Self {
            next_check: Instant::now(),
            stamps: Vec::new(),
        }
    }
}

impl Watch {
    pub fn tick(&mut self, now: Instant, session: &mut Session, may_interrupt: bool) -> Response {
        let file = session.file.as_ref().filter(|_| self.next_check <= now)?;
        self.next_check = now + CHECK;

        let others = session
            .grammar
            .files
            .keys()
            .map(|name| companions::find(&file.path, name));
        let stamp = |path: Option<PathBuf>| {
            let metadata = path?.metadata().ok()?;
            Some((metadata.modified().ok()?, metadata.len()))
        };
        let stamps: Vec<_> = [Some(file.path.clone())]
            .into_iter()
            .chain(others)
            .map(stamp)
            .collect();
        if !may_interrupt || stamps == self.stamps {
            return None;
        }

        let before = std::mem::replace(&mut self.stamps, stamps);
        if !is_changed(session) {
            let is_another_changed = before
                .iter()
                .zip(&self.stamps)
                .skip(1)
                .any(|(old, new)| old != new);
            return is_another_changed.then(|| Change::GrammarEdited.into());
        }
        if !session.differs_from_file() {
            return Some(reload(session));
        }

        let question = format!(
            "{} was changed by another program, and you have unsaved edits here.",
            session.grammar.title
        );
        let items = vec![
            Item::new("Keep my edits", Request::Nothing),
            Item::new(LOAD, FileRequest::Reload),
        ];
        Some(Picker::question("The file changed", question, items).into())
    }
}

/// Whether the file now holds other text than was last read or written.
fn is_changed(session: &Session) -> bool {
    session.file.as_ref().is_some_and(|file| {
        Session::from_grammar_file(&file.path)
            .is_ok_and(|(on_disk, _)| fingerprint(&on_disk.grammar.text) != file.fingerprint)
    })
}

pub fn reload(session: &mut Session) -> Request {
    let Some(file) = &session.file else {
        return Request::Nothing;
    };
    match Session::from_grammar_file(&file.path) {
        Ok((on_disk, note)) => {
            session.file = on_disk.file;
            let notice = format!(
                "Reloaded {}. {}",
                session.grammar.title,
                note.unwrap_or_default()
            );
            Request::from(Message::SetText(on_disk.grammar.text)).then(Request::inform(notice))
        }
        Err(error) => Request::complain(error.to_string()),
    }
}

pub fn save(session: &Session, session_name: Option<&str>) -> Request {
    let Some(file) = session.file.clone() else {
        return Request::Nothing;
    };
    let title = &session.grammar.title;

    if let Some(reason) = would_lose_notation(session, &file.path) {
        return ask_where(session, session_name, &reason);
    }
    let write = FileRequest::WriteGrammar(file.path, file.format);
    if !is_changed(session) {
        return write.into();
    }
    let question = format!("{title} was changed by another program since it was read.");
    let items = vec![
        Item::new("Save to another file", FileRequest::AskWhereToSaveGrammar),
        Item::new(LOAD, FileRequest::Reload),
        Item::new("Overwrite it", write),
    ];
    Picker::question("The file changed", question, items).into()
}

/// Why the text must not replace the file, if that is in a notation that foresee cannot write.
fn would_lose_notation(session: &Session, path: &Path) -> Option<String> {
    let (on_disk, _) = Session::from_grammar_file(path).ok()?;
    let (title, options) = (&on_disk.grammar.title, on_disk.grammar.read_options());
    let kept = written_in(&on_disk.grammar.text, &options);
    let is_safe = kept.is_plain()
        || on_disk.grammar.text.trim().is_empty()
        || written_in(&session.grammar.text, &options) == kept;
    let article = if kept.title().starts_with('A') {
        "an"
    } else {
        "a"
    };
    (!is_safe).then(|| format!("{title} is {article} {} file and this text is not, so saving over it would lose what foresee cannot write.", kept.title()))
}

/// A failure comes as the question to ask about it.
pub fn write(
    session: &mut Session,
    session_name: Option<&str>,
    path: &Path,
    format: TextFormat,
) -> Result<Request, Request> {
    if let Some(reason) = would_lose_notation(session, path) {
        return Err(ask_where(session, session_name, &reason));
    }
    let bytes = encoding::encode(&session.grammar.text, &format).map_err(|error| {
        let utf8 = TextFormat {
            line_end: format.line_end,
            ..TextFormat::default()
        };
        let items = vec![
            Item::new("Go back", Request::Nothing),
            Item::new(
                "Save it as UTF-8",
                FileRequest::WriteGrammar(path.into(), utf8),
            ),
        ];
        Picker::question("Not saved", error.to_string(), items)
    })?;
    file::write_atomic(path, &bytes).map_err(|error| {
        ask_where(
            session,
            session_name,
            &format!("Not saved: {error}. Name another file, or press Esc."),
        )
    })?;

    // A new name may have another extension, which guides the reading.
    let title = session.grammar.title.clone();
    session.attach(path, format);
    Ok(if title == session.grammar.title {
        Change::Saved
    } else {
        Change::GrammarEdited
    }
    .into())
}

pub fn ask_where(session: &Session, session_name: Option<&str>, message: &str) -> Request {
    let extension = written_in(&session.grammar.text, &session.grammar.read_options()).extension();
    let suggestion = format!("{}.{extension}", stem(session, session_name));
    let format = session
        .file
        .as_ref()
        .map(|file| file.format.clone())
        .unwrap_or_default();

    dialogs::ask_where(
        "Save the grammar as",
        message,
        &suggestion,
        move |path, _| FileRequest::WriteGrammar(path.into(), format.clone()).into(),
    )
}
