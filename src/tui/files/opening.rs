//! Takes up a session, a grammar file or an example.

use std::path::Path;

use super::Files;
use crate::engine::limits;
use crate::store::gallery::{self, Example};
use crate::store::library::{Claim, name_of};
use crate::store::session::{Session, is_session_file};
use crate::tui::component::Request;
use crate::tui::live::Change;

const EDITS_ARE_BACK: &str = "Your unsaved edits to this file are back. Ctrl+S saves them; \"Reload\" in the palette drops them.";

impl Files {
    fn load(&mut self, mut session: Session, claim: Option<Claim>) -> Request {
        session.settle_inputs();
        self.move_to(claim);
        (self.opened, self.watch) = (Some(session.clone()), Default::default());
        Request::Load(Box::new(session))
    }

    /// Gives the session a new place in the data folder.
    pub fn begin(&mut self, session: Session) -> Request {
        let claim = self
            .library
            .claim_new(&name_of(session.grammar.title.as_ref()));
        self.load(session, claim)
    }

    /// Takes up a session at `path`, or a copy of it if another running foresee has that.
    pub fn resume(&mut self, session: Session, path: &Path) -> Request {
        let held = self.claim.take_if(|claim| claim.path == path);
        if let Some(claim) = held.or_else(|| self.library.claim(path)) {
            return self.load(session, Some(claim));
        }

        let loading = self.load(session, self.library.claim_new(&name_of(path)));
        let (name, copy) = (name_of(path), self.name().unwrap_or_default());
        loading.then(Request::inform(format!(
            "Another foresee has the session {name} open, so this one works on a copy, {copy}."
        )))
    }

    pub fn open(&mut self, path: &Path) -> Result<Request, String> {
        if is_session_file(path) {
            self.open_session(path)
        } else {
            self.open_grammar(path)
        }
    }

    pub fn open_session(&mut self, path: &Path) -> Result<Request, String> {
        let session = Session::load(path).map_err(|error| error.to_string())?;
        Ok(self.resume(session, &std::path::absolute(path).unwrap_or(path.into())))
    }

    /// A file's earlier session comes back with it.
    fn open_grammar(&mut self, path: &Path) -> Result<Request, String> {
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

        let Some((at, mut earlier)) = self.library.session_of(path) else {
            return Ok(self.begin(fresh).then(Request::mention(note)));
        };
        if !earlier.differs_from_file() {
            (earlier.grammar.text, earlier.file) = (fresh.grammar.text, fresh.file);
        } else if earlier.grammar.text != fresh.grammar.text {
            note = Some(EDITS_ARE_BACK.into());
        }
        Ok(self.resume(earlier, &at).then(Request::mention(note)))
    }

    /// An untouched session of the example is used again, so that they do not pile up.
    pub fn open_example(&mut self, example: &Example) -> Request {
        let fresh = Session::from_example(example);
        let is_untouched = |it: Session| {
            let has_same_work = (&it.grammar, &it.inputs, &it.rewrites)
                == (&fresh.grammar, &fresh.inputs, &fresh.rewrites);
            has_same_work && it.practice.is_none() && it.reference.is_none() && it.file.is_none()
        };

        self.claim = None;
        let mut earlier = self
            .library
            .entries()
            .into_iter()
            .filter(|entry| entry.name.starts_with(example.name()));
        let reused = earlier.find_map(|entry| {
            Session::load(&entry.path)
                .is_ok_and(is_untouched)
                .then(|| self.library.claim(&entry.path))?
        });

        let loading = match reused {
            Some(claim) => self.load(fresh, Some(claim)),
            None => self.begin(fresh),
        };
        loading.then(Request::inform(format!("{}.", example.lesson)))
    }

    /// An example that is typed over is other work: it loses the example's name and sample inputs. With
    /// a pinned reference it is a rewrite of the example, and keeps them.
    pub(super) fn leave_example(&mut self, session: &mut Session) -> Request {
        if session.file.is_some() || session.reference.is_some() || session.practice.is_some() {
            return Request::Nothing;
        }
        let Some(example) = gallery::examples()
            .into_iter()
            .find(|it| it.file == session.grammar.title)
        else {
            return Request::Nothing;
        };

        session.grammar.title.clear();
        if self
            .name()
            .is_some_and(|name| name.starts_with(example.name()))
        {
            self.move_to(self.library.claim_new(""));
        }
        Change::DropInputs(example.inputs).into()
    }
}
