//! Keeps the session on disk, so that no work is lost.

mod opening;
mod watching;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use super::App;
use super::dialogs::{Item, Picker};
use super::jobs::Slot;
use crate::store::library::{Claim, Library, name_of};
use crate::store::session::Session;

/// From the first unsaved change, so that steady typing cannot put it off.
const AUTOSAVE: Duration = Duration::from_millis(700);

pub struct Saving {
    pub claim: Option<Claim>,
    due: Option<Instant>,
    saved: Option<Arc<Session>>,
    /// As it was opened, to tell whether there is anything to lose.
    opened: Option<Session>,
    /// Why the last save failed.
    pub failure: Option<String>,
    /// Saves are numbered, and this is the last written: a slow old one never replaces a newer.
    written: Arc<Mutex<u64>>,
    issued: u64,
    next_check: Instant,
    file_stamp: Option<(SystemTime, u64)>,
}

impl Default for Saving {
    fn default() -> Self {
        Self {
            claim: None,
            due: None,
            saved: None,
            opened: None,
            failure: None,
            written: Arc::default(),
            issued: 0,
            next_check: Instant::now(),
            file_stamp: None,
        }
    }
}

impl Saving {
    pub fn begin(&mut self, session: &Session, claim: Option<Claim>) {
        *self = Self {
            claim,
            opened: Some(session.clone()),
            written: self.written.clone(),
            issued: self.issued,
            ..Self::default()
        };
        self.note_change();
    }

    pub fn note_change(&mut self) {
        self.due.get_or_insert_with(|| Instant::now() + AUTOSAVE);
    }

    pub fn move_to(&mut self, claim: Option<Claim>) -> Option<Claim> {
        self.saved = None;
        std::mem::replace(&mut self.claim, claim)
    }

    pub fn path(&self) -> Option<&Path> {
        self.claim.as_ref().map(|claim| claim.path.as_path())
    }

    pub fn name(&self) -> Option<String> {
        self.path().map(name_of)
    }

    pub fn next_deadline(&self, has_file: bool) -> Option<Instant> {
        self.due
            .into_iter()
            .chain(has_file.then_some(self.next_check))
            .min()
    }

    /// The write to make, on this thread or another.
    fn prepare(
        &mut self,
        library: &Library,
        session: Arc<Session>,
    ) -> impl FnOnce() -> Result<(), String> + Send + use<> {
        self.issued += 1;
        let (library, path, written, number) = (
            library.clone(),
            self.path().map(PathBuf::from),
            self.written.clone(),
            self.issued,
        );
        move || {
            let not_saved = |cause: &dyn Display| format!("The session is not saved: {cause}");
            let path = path.ok_or_else(|| not_saved(&"there is no home folder to keep it in"))?;
            let mut last = written.lock().unwrap_or_else(PoisonError::into_inner);
            if *last < number {
                *last = number;
                library
                    .save(&path, &session)
                    .map_err(|error| not_saved(&error))?;
            }
            Ok(())
        }
    }

    fn record(&mut self, session: Arc<Session>, result: &Result<(), String>) {
        (self.saved, self.failure) = (result.is_ok().then_some(session), result.clone().err());
    }
}

impl App {
    /// At once, and to the end.
    pub(super) fn save_session(&mut self) -> Result<(), String> {
        self.jobs.cancel(Slot::Save);
        let session = Arc::new(self.snapshot());
        let result = self.saving.prepare(&self.library, session.clone())();
        self.saving.record(session, &result);
        result
    }

    pub(super) fn autosave(&mut self, now: Instant) {
        if self.saving.due.take_if(|due| *due <= now).is_none() {
            return;
        }
        let session = Arc::new(self.snapshot());
        if self.saving.saved.as_ref() != Some(&session) {
            let write = self.saving.prepare(&self.library, session.clone());
            self.saving.saved = None;

            self.jobs.start(
                Slot::Save,
                |_| write(),
                |app, result| app.saving.record(session, &result),
            );
        }
    }

    /// Whether anything has been made here that is nowhere else.
    pub(super) fn has_new_work(&mut self) -> bool {
        self.sync_texts();
        let (now, is_in_file) = (
            &self.session,
            self.session.file.is_some() && !self.live.differs_from_file,
        );
        self.saving.opened.as_ref().is_some_and(|then| {
            (then.grammar.text != now.grammar.text && !is_in_file)
                || then.inputs != now.inputs
                || then.rewrites != now.rewrites
        })
    }

    /// Saves the session, then does `leave`; if work would be lost, it asks first.
    pub(super) fn leave_session(&mut self, leave: impl Fn(&mut App) + Send + Sync + 'static) {
        match self.save_session() {
            Err(error) if self.has_new_work() => {
                let items = vec![
                    Item::new("Stay", |_| {}),
                    Item::new("Save the session somewhere else", App::save_session_as),
                    Item::new("Go on, and lose the changes", leave),
                ];
                self.show(Picker::question("Not saved", error, items));
            }
            _ => leave(self),
        }
    }
}
