//! Keeps the session on disk, and the grammar in step with its file.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use super::App;
use super::dialogs::{Item, Picker};
use super::jobs::Slot;
use crate::engine::limits;
use crate::store::gallery::Example;
use crate::store::library::{self, Claim, Library};
use crate::store::session::{Session, fingerprint};

/// From the first unsaved change, so that steady typing cannot put it off.
const AUTOSAVE: Duration = Duration::from_millis(700);
const FILE_CHECK: Duration = Duration::from_secs(1);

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
        let (claim, due, saved, opened, failure, written, file_stamp) = Default::default();
        Self {
            claim,
            due,
            saved,
            opened,
            failure,
            written,
            issued: 0,
            next_check: Instant::now(),
            file_stamp,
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

    pub fn next_deadline(&self, has_file: bool) -> Option<Instant> {
        self.due.into_iter().chain(has_file.then_some(self.next_check)).min()
    }

    /// The write to make, on this thread or another.
    fn prepare(
        &mut self,
        library: &Library,
        session: Arc<Session>,
    ) -> impl FnOnce() -> Result<(), String> + Send + use<> {
        self.issued += 1;
        let (library, path, written, number) =
            (library.clone(), self.path().map(PathBuf::from), self.written.clone(), self.issued);
        move || {
            let path = path.ok_or("there is no home folder to keep it in")?;
            let mut last = written.lock().unwrap_or_else(PoisonError::into_inner);
            if *last < number {
                *last = number;
                library.save(&path, &session).map_err(|error| error.to_string())?;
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
        let result = self.saving.prepare(&self.library, session.clone())()
            .map_err(|cause| format!("The session is not saved: {cause}"));
        self.saving.record(session, &result);
        result
    }

    fn autosave(&mut self) {
        let session = Arc::new(self.snapshot());
        if self.saving.saved.as_ref() != Some(&session) {
            let write = self.saving.prepare(&self.library, session.clone());
            self.saving.saved = None;
            let write = |_: &_| write().map_err(|cause| format!("The session is not saved: {cause}"));
            self.jobs.start(Slot::Save, write, |app, result| app.saving.record(session, &result));
        }
    }

    /// Whether anything has been made here that is nowhere else.
    pub(super) fn has_new_work(&mut self) -> bool {
        self.sync_texts();
        let (now, is_in_file) = (&self.session, self.session.file.is_some() && !self.live.differs_from_file);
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

    /// True if the screen may have changed.
    pub(super) fn keep_files(&mut self, now: Instant) -> bool {
        if self.saving.due.take_if(|due| *due <= now).is_some() {
            self.autosave();
        }
        let Some(file) = self.session.file.as_ref().filter(|_| self.saving.next_check <= now) else {
            return false;
        };
        self.saving.next_check = now + FILE_CHECK;
        let stamp = file.path.metadata().ok().and_then(|it| Some((it.modified().ok()?, it.len())));
        if self.dialog.is_some()
            || std::mem::replace(&mut self.saving.file_stamp, stamp) == stamp
            || !self.is_file_changed()
        {
            return false;
        }
        self.sync_texts();
        if self.live.differs_from_file {
            let question = format!(
                "{} was changed by another program, and you have unsaved edits here.",
                self.session.grammar.title
            );
            let items = vec![
                Item::new("Keep my edits", |_| {}),
                Item::new("Load the file (undo brings my edits back)", App::reload),
            ];
            self.show(Picker::question("The file changed", question, items));
        } else {
            self.reload();
        }
        true
    }

    /// Whether the grammar's file now holds other text than was last read or written.
    pub(super) fn is_file_changed(&self) -> bool {
        let Some(file) = &self.session.file else { return false };
        Session::from_grammar_file(&file.path)
            .is_ok_and(|(on_disk, _)| fingerprint(&on_disk.grammar.text) != file.fingerprint)
    }

    pub(super) fn reload(&mut self) {
        let Some(file) = &self.session.file else {
            return self.inform("This grammar has no file of its own.");
        };
        match Session::from_grammar_file(&file.path) {
            Ok((on_disk, note)) => {
                self.editor.replace_all(&on_disk.grammar.text);
                self.session.file = on_disk.file;
                self.grammar_edited();
                self.inform(format!("Reloaded {}. {}", self.session.grammar.title, note.unwrap_or_default()));
            }
            Err(error) => self.complain(error.to_string()),
        }
    }

    /// Gives the session a new place in the data folder.
    pub(super) fn begin_session(&mut self, session: Session) {
        let claim = self.library.claim_new(&library::name_of(session.grammar.title.as_ref()));
        self.load(session, claim);
    }

    /// Takes up a session at `path`, or a copy of it if another running foresee has that.
    pub(super) fn resume(&mut self, session: Session, path: &Path) {
        let held = self.saving.claim.take_if(|claim| claim.path == path);
        match held.or_else(|| self.library.claim(path)) {
            Some(claim) => self.load(session, Some(claim)),
            None => {
                self.load(session, self.library.claim_new(&library::name_of(path)));
                let copy = self.saving.path().map(library::name_of).unwrap_or_default();
                self.inform(format!(
                    "Another foresee has the session {} open, so this one works on a copy, {copy}.",
                    library::name_of(path)
                ));
            }
        }
    }

    pub(super) fn open_session(&mut self, path: &Path) -> Result<(), String> {
        let session = Session::load(path).map_err(|error| error.to_string())?;
        self.resume(session, &std::path::absolute(path).unwrap_or(path.into()));
        Ok(())
    }

    /// A file's earlier session comes back with it.
    pub(super) fn open_file(&mut self, path: &Path) -> Result<(), String> {
        let (fresh, mut note) = match Session::from_grammar_file(path) {
            Err(error) if error.is_not_found() => {
                let mut session = Session::new("", "");
                session.attach(path, Default::default());
                (session, Some(format!("{} is a new file; Ctrl+S creates it.", path.display())))
            }
            result => result.map_err(|error| error.to_string())?,
        };
        if fresh.grammar.text.lines().nth(limits::GRAMMAR_LINES).is_some() {
            return Err(format!(
                "{} is longer than the limit of {} lines",
                path.display(),
                limits::GRAMMAR_LINES
            ));
        }
        match self.library.session_of(path) {
            Some((at, mut earlier)) => {
                if earlier
                    .file
                    .as_ref()
                    .is_some_and(|file| file.fingerprint == fingerprint(&earlier.grammar.text))
                {
                    (earlier.grammar.text, earlier.file) = (fresh.grammar.text, fresh.file);
                } else if earlier.grammar.text != fresh.grammar.text {
                    note = Some("Your unsaved edits to this file are back. Ctrl+S saves them; \"Reload\" in the palette drops them.".into());
                }
                self.resume(earlier, &at);
            }
            None => self.begin_session(fresh),
        }
        note.into_iter().for_each(|note| self.inform(note));
        Ok(())
    }

    /// An untouched session of the example is used again, so that they do not pile up.
    pub(super) fn open_example(&mut self, example: &Example) {
        let fresh = Session::from_example(example);
        let is_untouched = |it: Session| {
            (&it.grammar, &it.inputs, &it.rewrites, &it.reference, &it.file)
                == (&fresh.grammar, &fresh.inputs, &fresh.rewrites, &None, &None)
        };
        let mut earlier =
            self.library.entries().into_iter().filter(|entry| entry.name.starts_with(example.name()));
        self.saving.claim = None;
        match earlier.find_map(|entry| {
            Session::load(&entry.path).is_ok_and(is_untouched).then(|| self.library.claim(&entry.path))?
        }) {
            Some(claim) => self.load(fresh, Some(claim)),
            None => self.begin_session(fresh),
        }
        self.inform(format!("{}.", example.lesson));
    }
}
