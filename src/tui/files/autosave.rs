//! Writes the session soon after each change, off the drawing thread.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::store::library::Library;
use crate::store::session::Session;
use crate::tui::jobs::{Job, Workers};

/// From the first unsaved change, so that steady typing cannot put it off.
const DELAY: Duration = Duration::from_millis(700);

/// The session that is now on disk, or why it is not.
type Outcome = Result<Session, String>;

pub struct Autosave {
    library: Library,
    pub due: Option<Instant>,
    pub failure: Option<String>,
    saved: Option<Session>,
    job: Job<Outcome>,
    /// Saves are numbered, and this is the last written: a slow old one never replaces a newer.
    written: Arc<Mutex<u64>>,
    issued: u64,
}

impl Autosave {
    pub fn new(library: Library) -> Self {
        Self {
            library,
            due: None,
            failure: None,
            saved: None,
            job: Job::default(),
            written: Arc::default(),
            issued: 0,
        }
    }

    pub fn note_change(&mut self) {
        self.due.get_or_insert_with(|| Instant::now() + DELAY);
    }

    /// What was saved so far went to another file.
    pub fn forget(&mut self) {
        self.job.cancel();
        (self.saved, self.failure) = (None, None);
        self.note_change();
    }

    pub fn save(&mut self, path: Option<PathBuf>, session: &Session) -> Result<(), String> {
        self.job.cancel();
        let outcome = self.prepare(path, session)();
        self.record(outcome);
        self.failure.clone().map_or(Ok(()), Err)
    }

    pub fn tick(
        &mut self,
        now: Instant,
        path: Option<PathBuf>,
        session: &Session,
        workers: &Workers,
    ) {
        let is_due = self.due.take_if(|due| *due <= now).is_some();
        if is_due && self.saved.as_ref() != Some(session) {
            let write = self.prepare(path, session);
            self.saved = None;
            self.job.start(workers, |_| write());
        }
    }

    pub fn take_result(&mut self, workers: &Workers) {
        if let Some(outcome) = self.job.poll(workers) {
            self.record(outcome);
        }
    }

    /// The write to make, on this thread or another.
    fn prepare(
        &mut self,
        path: Option<PathBuf>,
        session: &Session,
    ) -> impl FnOnce() -> Outcome + Send + use<> {
        self.issued += 1;
        let (library, written, number, session) = (
            self.library.clone(),
            self.written.clone(),
            self.issued,
            session.clone(),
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
            Ok(session)
        }
    }

    fn record(&mut self, outcome: Outcome) {
        self.failure = outcome.as_ref().err().cloned();
        self.saved = outcome.ok();
    }
}
