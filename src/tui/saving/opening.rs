//! Takes up a session, a grammar file or an example.

use std::path::Path;

use crate::engine::limits;
use crate::store::gallery;
use crate::store::gallery::Example;
use crate::store::library::{self};
use crate::store::session::{Session, fingerprint};
use crate::tui::App;

impl App {
    /// Gives the session a new place in the data folder.
    pub(in crate::tui) fn begin_session(&mut self, session: Session) {
        let claim = self
            .library
            .claim_new(&library::name_of(session.grammar.title.as_ref()));
        self.load(session, claim);
    }

    /// Takes up a session at `path`, or a copy of it if another running foresee has that.
    pub(in crate::tui) fn resume(&mut self, session: Session, path: &Path) {
        let held = self.saving.claim.take_if(|claim| claim.path == path);
        match held.or_else(|| self.library.claim(path)) {
            Some(claim) => self.load(session, Some(claim)),
            None => {
                self.load(session, self.library.claim_new(&library::name_of(path)));
                let copy = self.saving.name().unwrap_or_default();
                self.inform(format!(
                    "Another foresee has the session {} open, so this one works on a copy, {copy}.",
                    library::name_of(path)
                ));
            }
        }
    }

    pub(in crate::tui) fn open_session(&mut self, path: &Path) -> Result<(), String> {
        let session = Session::load(path).map_err(|error| error.to_string())?;
        self.resume(session, &std::path::absolute(path).unwrap_or(path.into()));
        Ok(())
    }

    /// A file's earlier session comes back with it.
    pub(in crate::tui) fn open_file(&mut self, path: &Path) -> Result<(), String> {
        let (fresh, mut note) = match Session::from_grammar_file(path) {
            Err(error) if error.is_not_found() => {
                let mut session = Session::new("", "");
                session.attach(path, Default::default());
                (
                    session,
                    Some(format!(
                        "{} is a new file; Ctrl+S creates it.",
                        path.display()
                    )),
                )
            }
            result => result.map_err(|error| error.to_string())?,
        };
        if fresh
            .grammar
            .text
            .lines()
            .nth(limits::GRAMMAR_LINES)
            .is_some()
        {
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
        if let Some(note) = note {
            self.inform(note);
        }
        Ok(())
    }

    /// An example that is typed over is other work: it loses the example's name and sample inputs. With
    /// a pinned reference it is a rewrite of the example, and keeps them.
    pub(in crate::tui) fn leave_example(&mut self) {
        if self.session.file.is_some() || self.session.reference.is_some() {
            return;
        }
        let is_shown = |example: &Example| example.file == self.session.grammar.title;
        let Some(example) = gallery::examples().into_iter().find(is_shown) else {
            return;
        };
        self.session.grammar.title.clear();
        self.drop_inputs(|input| example.inputs.contains(input));
        if self
            .saving
            .name()
            .is_some_and(|name| name.starts_with(example.name()))
        {
            self.saving.move_to(self.library.claim_new(""));
        }
    }

    /// An untouched session of the example is used again, so that they do not pile up.
    pub(in crate::tui) fn open_example(&mut self, example: &Example) {
        let fresh = Session::from_example(example);
        let is_untouched = |it: Session| {
            (
                &it.grammar,
                &it.inputs,
                &it.rewrites,
                &it.reference,
                &it.file,
            ) == (&fresh.grammar, &fresh.inputs, &fresh.rewrites, &None, &None)
        };
        let mut earlier = self
            .library
            .entries()
            .into_iter()
            .filter(|entry| entry.name.starts_with(example.name()));
        self.saving.claim = None;
        match earlier.find_map(|entry| {
            Session::load(&entry.path)
                .is_ok_and(is_untouched)
                .then(|| self.library.claim(&entry.path))?
        }) {
            Some(claim) => self.load(fresh, Some(claim)),
            None => self.begin_session(fresh),
        }
        self.inform(format!("{}.", example.lesson));
    }
}
