//! The editing actions that every pane with a text field has.

use super::Editor;
use crate::tui::action::Action;

pub enum Outcome {
    Moved,
    Edited,
    Copied(String),
    Cut(String),
}

impl Editor {
    /// `None` if it is no editing action.
    pub fn act(&mut self, action: Action) -> Option<Outcome> {
        let edited = |is_edited| {
            if is_edited {
                Outcome::Edited
            } else {
                Outcome::Moved
            }
        };
        Some(match action {
            Action::SelectAll => {
                self.select_all();
                Outcome::Moved
            }
            Action::Copy => Outcome::Copied(self.copy()?),
            Action::Cut => Outcome::Cut(self.cut()?),
            Action::Undo => edited(self.undo()),
            Action::Redo => edited(self.redo()),
            _ => return None,
        })
    }

    /// `quit` names the key that quits, which is what a stray Ctrl+C is after.
    pub fn obstacle(&self, action: Action, quit: &str) -> Option<String> {
        match action {
            Action::Copy if self.selection().is_none() => {
                Some(format!("Nothing is selected. {quit} quits."))
            }
            Action::Cut if self.selection().is_none() => Some("Nothing is selected.".into()),
            Action::Undo if self.undo.is_empty() => Some("Nothing to undo.".into()),
            Action::Redo if self.redo.is_empty() => Some("Nothing to redo.".into()),
            _ => None,
        }
    }
}
