//! Keeps the session and the grammar's file on disk, so that no work is lost.

mod autosave;
mod browser;
mod grammar_file;
mod naming;
mod opening;

use std::path::Path;
use std::time::Instant;

use autosave::Autosave;
use grammar_file::Watch;

use super::action::Action;
use super::component::{Destination, FileRequest, Request, Response};
use super::dialogs::{Item, Picker};
use super::jobs::Workers;
use super::keys::KeyMap;
use crate::store::library::{Claim, Library, name_of};
use crate::store::session::Session;

pub struct Files {
    library: Library,
    /// The session's own file.
    claim: Option<Claim>,
    autosave: Autosave,
    watch: Watch,
    /// The session as it was opened, to tell whether there is anything to lose.
    opened: Option<Session>,
}

impl Files {
    pub fn new(library: Library) -> Self {
        Self {
            autosave: Autosave::new(library.clone()),
            library,
            claim: None,
            watch: Watch::default(),
            opened: None,
        }
    }

    fn path(&self) -> Option<&Path> {
        self.claim.as_ref().map(|claim| claim.path.as_path())
    }

    pub fn name(&self) -> Option<&str> {
        self.path()?.file_stem()?.to_str()
    }

    /// Why the last save of the session failed.
    pub fn failure(&self) -> Option<&str> {
        self.autosave.failure.as_deref()
    }

    pub fn note_change(&mut self) {
        self.autosave.note_change();
    }

    pub fn deadline(&self, session: &Session) -> Option<Instant> {
        let check = session.file.as_ref().map(|_| self.watch.next_check);
        self.autosave.due.into_iter().chain(check).min()
    }

    /// Unless it `may_interrupt`, a change to the grammar's file is left for the next check.
    pub fn tick(
        &mut self,
        now: Instant,
        session: &mut Session,
        workers: &Workers,
        may_interrupt: bool,
    ) -> Response {
        self.autosave
            .tick(now, self.path().map(Into::into), session, workers);
        self.watch.tick(now, session, may_interrupt)
    }

    pub fn take_result(&mut self, workers: &Workers) {
        self.autosave.take_result(workers);
    }

    /// At once, and to the end.
    pub fn save_session(&mut self, session: &Session) -> Result<(), String> {
        self.autosave.save(self.path().map(Into::into), session)
    }

    /// Whether anything has been made here that is nowhere else.
    pub fn has_new_work(&self, now: &Session) -> bool {
        let is_in_file = now.file.is_some() && !now.differs_from_file();
        self.opened.as_ref().is_some_and(|then| {
            let has_new_text = then.grammar.text != now.grammar.text && !is_in_file;
            has_new_text
                || then.inputs != now.inputs
                || then.rewrites != now.rewrites
                || then.practice != now.practice
        })
    }

    pub fn carry_out(
        &mut self,
        filing: FileRequest,
        session: &mut Session,
        keys: &KeyMap,
    ) -> Request {
        match filing {
            FileRequest::Browse(query) => {
                // So that the session in use is listed too; a failure shows in the status bar.
                _ = self.save_session(session);
                browser::dialog(&self.library, self.path(), &query)
            }
            FileRequest::Leave(departure) => self.leave(departure, session),
            FileRequest::LeaveUnsaved(departure) => self.depart(departure),
            FileRequest::LeaveExample => self.leave_example(session),
            FileRequest::Save if session.file.is_some() => grammar_file::save(session, self.name()),
            FileRequest::Save => self.save_session(session).map_or_else(Request::complain, |()| {
                let (name, key) = (self.name().unwrap_or_default(), keys.name(Action::Palette));
                Request::inform(format!("Saved the session {name}. To name it, or for a plain file: {key}, \"save\"."))
            }),
            FileRequest::AskWhereToSaveGrammar => grammar_file::ask_where(session, self.name(), ""),
            FileRequest::WriteGrammar(path, format) => match grammar_file::write(session, self.name(), &path, format) {
                Ok(written) => written.then(match self.save_session(session) {
                    Ok(()) => Request::inform(format!("Saved {}.", path.display())),
                    Err(error) => Request::complain(format!("Saved {}. {error}", path.display())),
                }),
                Err(question) => question,
            },
            FileRequest::Reload => grammar_file::reload(session),
            FileRequest::AskWhereToSaveSession => naming::ask_where(self.name().unwrap_or_default()).into(),
            FileRequest::SaveSessionAs(name) => match self.save_session_as(&name, session) {
                Ok(()) => Request::inform(format!("The session is saved as {name}.")),
                Err(error) => naming::ask_where(&name).refused(error).into(),
            },
            FileRequest::RenameSession(path, name) => match self.rename_session(&path, &name) {
                Ok(()) => FileRequest::Browse(String::new()).into(),
                Err(error) => browser::ask_for_name(path, &name).refused(error).into(),
            },
            FileRequest::DeleteSession(path) => {
                let refusal = self.delete_session(&path).err().map(Request::complain);
                Request::from(FileRequest::Browse(String::new())).then(refusal.unwrap_or_default())
            }
        }
    }

    fn leave(&mut self, departure: Destination, session: &Session) -> Request {
        match self.save_session(session) {
            Err(error) if self.has_new_work(session) => {
                let items = vec![
                    Item::new("Stay", Request::Nothing),
                    Item::new(
                        "Save the session somewhere else",
                        FileRequest::AskWhereToSaveSession,
                    ),
                    Item::new(
                        "Go on, and lose the changes",
                        FileRequest::LeaveUnsaved(departure),
                    ),
                ];
                Picker::question("Not saved", error, items).into()
            }
            _ => self.depart(departure),
        }
    }

    fn depart(&mut self, departure: Destination) -> Request {
        match departure {
            Destination::New => self.begin(Session::new("", "")),
            Destination::Path(path) => self.open(&path).unwrap_or_else(Request::complain),
            Destination::Example(example) => self.open_example(&example),
            Destination::Exercise { session, replaces } => {
                let is_unnamed = |path: &&Path| {
                    self.opened
                        .as_ref()
                        .is_some_and(|it| name_of(it.grammar.title.as_ref()) == name_of(path))
                };
                let unwanted = self
                    .path()
                    .filter(|_| replaces)
                    .filter(is_unnamed)
                    .map(Path::to_owned);
                let loading = self.begin(*session);
                if let Some(path) = unwanted {
                    _ = self.delete_session(&path);
                }
                loading
            }
            Destination::Quit => Request::Quit,
        }
    }

    /// Gives the claim that it held before.
    fn move_to(&mut self, claim: Option<Claim>) -> Option<Claim> {
        self.autosave.forget();
        std::mem::replace(&mut self.claim, claim)
    }
}
