//! Notices when another program changes the grammar's file.

use std::time::{Duration, Instant};

use crate::store::session::{Session, fingerprint};
use crate::tui::App;
use crate::tui::dialogs::{Item, Picker};

const FILE_CHECK: Duration = Duration::from_secs(1);

impl App {
    /// True if the screen may have changed.
    pub(in crate::tui) fn watch_file(&mut self, now: Instant) -> bool {
        let Some(file) = self
            .session
            .file
            .as_ref()
            .filter(|_| self.saving.next_check <= now)
        else {
            return false;
        };
        self.saving.next_check = now + FILE_CHECK;
        let stamp = file
            .path
            .metadata()
            .ok()
            .and_then(|it| Some((it.modified().ok()?, it.len())));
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
    pub(in crate::tui) fn is_file_changed(&self) -> bool {
        let Some(file) = &self.session.file else {
            return false;
        };
        Session::from_grammar_file(&file.path)
            .is_ok_and(|(on_disk, _)| fingerprint(&on_disk.grammar.text) != file.fingerprint)
    }

    pub(in crate::tui) fn reload(&mut self) {
        let Some(file) = &self.session.file else {
            return self.inform("This grammar has no file of its own.");
        };
        match Session::from_grammar_file(&file.path) {
            Ok((on_disk, note)) => {
                self.editor.replace_all(&on_disk.grammar.text);
                self.session.file = on_disk.file;
                self.grammar_edited();
                self.inform(format!(
                    "Reloaded {}. {}",
                    self.session.grammar.title,
                    note.unwrap_or_default()
                ));
            }
            Err(error) => self.complain(error.to_string()),
        }
    }
}
