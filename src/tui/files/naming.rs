//! Naming, renaming and deleting sessions.

use std::path::{Path, PathBuf};

use super::Files;
use crate::store::session::Session;
use crate::tui::component::FileRequest;
use crate::tui::dialogs::{Prompt, typed_path};

pub fn ask_where(name: &str) -> Prompt {
    Prompt::new(
        "Save the session as",
        "A name, or a path such as ./work.foresee",
        name,
        |text, _| Ok(FileRequest::SaveSessionAs(text.into()).into()),
    )
}

impl Files {
    /// Where a session of that name or path would go, if the place is free.
    fn free_place(&self, text: &str) -> Result<PathBuf, String> {
        let path = self
            .library
            .resolve(&typed_path(text).to_string_lossy())
            .ok_or("There is no home folder; type a path.")?;
        match text {
            "" => Err("Type a name or a path.".into()),
            _ if path.exists() && self.path() != Some(&path) => {
                Err(format!("{text} exists already; choose another name."))
            }
            _ => Ok(path),
        }
    }

    pub(super) fn save_session_as(&mut self, name: &str, session: &Session) -> Result<(), String> {
        let path = self.free_place(name)?;
        if self.path() == Some(&path) {
            return self.save_session(session);
        }

        let claim = self
            .library
            .claim(&path)
            .ok_or("Another foresee is using that name.")?;
        let before = self.move_to(Some(claim));
        self.save_session(session)
            .inspect_err(|_| _ = self.move_to(before))
    }

    pub(super) fn rename_session(&mut self, path: &Path, name: &str) -> Result<(), String> {
        let (target, is_open) = (self.free_place(name)?, self.path() == Some(path));
        let claim = || {
            self.library
                .claim(path)
                .ok_or("Another foresee has this session open.")
        };
        let _held = (!is_open).then(claim).transpose()?;

        self.library
            .rename(path, &target)
            .map_err(|error| format!("Not renamed: {error}."))?;
        if is_open {
            self.move_to(self.library.claim(&target));
        }
        Ok(())
    }

    pub(super) fn delete_session(&self, path: &Path) -> Result<(), String> {
        let _held = self.library.claim(path).ok_or(
            "That session is open, here or in another foresee; open something else first.",
        )?;
        std::fs::remove_file(path).map_err(|error| format!("Not deleted: {error}."))
    }
}
