//! The user's own grammar file: saving to it, and noticing when another program changes it.

use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

use crate::engine::notation::Notation;
use crate::store::encoding::{self, TextFormat};
use crate::store::file;
use crate::store::session::{Session, fingerprint};
use crate::tui::component::{Filing, Request, Response};
use crate::tui::dialogs::{self, Item, Picker};
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::stem;
use crate::workbench::texts::notation_of;

const CHECK: Duration = Duration::from_secs(1);
const LOAD: &str = "Load the file (undo brings my edits back)";

pub struct Watch {
    pub next_check: Instant,
    stamp: Option<(SystemTime, u64)>,
}

impl Default for Watch {
    fn default() -> Self {
        Self {
            next_check: Instant::now(),
            stamp: None,
        }
    }
}

impl Watch {
    pub fn tick(&mut self, now: Instant, session: &mut Session, may_interrupt: bool) -> Response {
        let file = session.file.as_ref().filter(|_| self.next_check <= now)?;
        self.next_check = now + CHECK;

        let stamp = file
            .path
            .metadata()
            .ok()
            .and_then(|it| Some((it.modified().ok()?, it.len())));
        let is_touched = may_interrupt && std::mem::replace(&mut self.stamp, stamp) != stamp;
        if !is_touched || !is_changed(session) {
            return None;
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
            Item::new(LOAD, Filing::Reload),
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

    if would_strip_actions(session, &file.path) {
        let reason = format!(
            "{title} is a Yacc file and this text is not, so saving over it would lose its actions."
        );
        return ask_where(session, session_name, &reason);
    }

    let write = Filing::WriteGrammar(file.path, file.format);
    if !is_changed(session) {
        return write.into();
    }
    let question = format!("{title} was changed by another program since it was read.");
    let items = vec![
        Item::new("Save to another file", Filing::AskWhereToSaveGrammar),
        Item::new(LOAD, Filing::Reload),
        Item::new("Overwrite it", write),
    ];
    Picker::question("The file changed", question, items).into()
}

fn would_strip_actions(session: &Session, path: &Path) -> bool {
    let is_yacc =
        |text: &str| text.contains("%%") && notation_of(text, &Default::default()).is_like_yacc();
    Session::from_grammar_file(path).is_ok_and(|(on_disk, _)| is_yacc(&on_disk.grammar.text))
        && !is_yacc(&session.grammar.text)
}

/// A failure comes as the question to ask about it.
pub fn write(
    session: &mut Session,
    session_name: Option<&str>,
    path: &Path,
    format: TextFormat,
) -> Result<Request, Request> {
    let bytes = encoding::encode(&session.grammar.text, &format).map_err(|error| {
        let utf8 = TextFormat {
            line_end: format.line_end,
            ..TextFormat::default()
        };
        let items = vec![
            Item::new("Go back", Request::Nothing),
            Item::new("Save it as UTF-8", Filing::WriteGrammar(path.into(), utf8)),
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
    let extension = match notation_of(&session.grammar.text, &session.grammar.read_options()) {
        Notation::Ebnf => "ebnf",
        Notation::Yacc => "y",
        Notation::Menhir => "mly",
        _ => "bnf",
    };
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
        move |path, _| Filing::WriteGrammar(path.into(), format.clone()).into(),
    )
}
