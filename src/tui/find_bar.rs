//! The find bar, which stays open from match to match.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use crate::tui::canvas::{Canvas, split_left};
use crate::tui::component::Offer;
use crate::tui::editor::Editor;
use crate::tui::keys::Key;
use crate::tui::text_field;
use crate::tui::theme::Role;

pub const OFFERS: [Offer; 3] = [
    Offer::Key("Enter ↓", "next"),
    Offer::Key("↑", "previous"),
    Offer::Key("Esc", "close"),
];

#[derive(Default)]
pub struct FindBar {
    pub is_open: bool,
    field: Editor,
    /// The match's number, and how many there are.
    found: Option<(usize, usize)>,
}

impl FindBar {
    /// The last search is selected, so typing replaces it. If it `was_open`, it goes to the next match.
    pub fn open(&mut self, editor: &mut Editor, was_open: bool) {
        self.is_open = true;
        if !was_open {
            self.field.select_all();
        }
        self.search(editor, was_open.into());
    }

    pub fn key(&mut self, event: KeyEvent, editor: &mut Editor) {
        let key = Key::from(event);
        let step = match (key.code, key.has_control) {
            (KeyCode::Enter | KeyCode::Down, _) | (KeyCode::Char('j'), true) => 1,
            (KeyCode::Up, _) => -1,
            _ => {
                self.field.key(event);
                0
            }
        };
        self.search(editor, step);
    }

    pub fn paste(&mut self, text: &str, editor: &mut Editor) {
        self.field.insert_first_line(text);
        self.search(editor, 0);
    }

    fn search(&mut self, editor: &mut Editor, step: isize) {
        self.found = editor.find(&self.field.text(), step);
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let label = match self.found {
            Some((number, count)) => format!(" Find: {number} of {count} > "),
            None if self.field.is_empty() => " Find > ".into(),
            None => " Find: no match > ".into(),
        };
        let (left, field) = split_left(area, label.len());
        canvas.text(left, Role::Key, label);
        text_field::plain(canvas, field, &mut self.field, "");
    }
}
