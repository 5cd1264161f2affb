//! What lies over the panes: a list to pick from, a line to type, or a text to read.

mod picker;
mod prompt;
mod reader;

use std::sync::Arc;

use crossterm::event::KeyEvent;
pub use picker::{Item, Picker};
pub use prompt::Prompt;
use ratatui::layout::Rect;
pub use reader::Reader;

use super::App;
use super::canvas::{Canvas, Spans, Target, split_bottom};
use super::cursor::Motion;
use super::theme::Role;

/// What a choice does. Jobs make choices too, so it can cross threads.
pub type Deed = Arc<dyn Fn(&mut App) + Send + Sync>;

pub enum Dialog {
    Picker(Picker),
    Prompt(Prompt),
    Reader(Reader),
    /// The find bar of the editor, which stays open from match to match.
    Find(Prompt),
}

impl From<Picker> for Dialog {
    fn from(picker: Picker) -> Self {
        Self::Picker(picker)
    }
}

impl From<Prompt> for Dialog {
    fn from(prompt: Prompt) -> Self {
        Self::Prompt(prompt)
    }
}

impl From<Reader> for Dialog {
    fn from(reader: Reader) -> Self {
        Self::Reader(reader)
    }
}

impl Dialog {
    pub fn draw(&mut self, canvas: &mut Canvas, screen: Rect) {
        canvas.caret = None;
        match self {
            Dialog::Picker(picker) => picker.draw(canvas, screen),
            Dialog::Prompt(prompt) => {
                prompt.draw(canvas, centred(screen, 76, prompt.height(canvas, screen)));
            }
            Dialog::Find(prompt) => prompt.draw(canvas, split_bottom(screen, 3).1),
            Dialog::Reader(reader) => reader.draw(canvas, screen),
        }
    }

    pub fn go(&mut self, motion: Motion) {
        match self {
            Dialog::Picker(picker) => picker.cursor.go(motion),
            Dialog::Reader(reader) => reader.go(motion),
            Dialog::Prompt(_) | Dialog::Find(_) => {}
        }
    }

    pub fn paste(&mut self, text: &str) {
        match self {
            Dialog::Picker(picker) => picker.paste(text),
            Dialog::Prompt(prompt) | Dialog::Find(prompt) => prompt.paste(text),
            Dialog::Reader(_) => {}
        }
    }

    /// Key and meaning, for the status bar.
    pub fn hints(&self) -> Vec<(&'static str, &str)> {
        let mut hints = match self {
            Dialog::Picker(picker) => picker.hints(),
            Dialog::Prompt(_) => vec![("Enter", "confirm")],
            Dialog::Find(_) => vec![("Enter ↓", "next"), ("↑", "previous")],
            Dialog::Reader(reader) => reader.hints(),
        };
        hints.push(("Esc", "close"));
        hints
    }
}

fn centred(screen: Rect, width: usize, height: usize) -> Rect {
    let (width, height) = (
        width.min(screen.width.into()) as u16,
        height.min(screen.height.into()) as u16,
    );
    Rect::new(
        screen.x + (screen.width - width) / 2,
        screen.y + (screen.height - height) / 2,
        width,
        height,
    )
}

/// Draws the frame, and gives the room inside it.
fn open(canvas: &mut Canvas, area: Rect, title: &str, footer: Spans) -> Rect {
    canvas.targets.push((area, Target::Dialog));
    canvas.clear(area);
    canvas.frame(
        area,
        Role::Focus,
        vec![canvas.span(Role::Heading, format!(" {title} "))],
        footer,
    )
}

impl App {
    pub(super) fn show(&mut self, dialog: impl Into<Dialog>) {
        self.dialog = Some(dialog.into());
    }

    /// A dialog is closed unless its handler shows it again.
    pub(super) fn dialog_key(&mut self, dialog: Dialog, event: KeyEvent) {
        match dialog {
            Dialog::Picker(picker) => picker.key(self, event),
            Dialog::Prompt(prompt) => prompt.key(self, event),
            Dialog::Reader(reader) => reader.key(self, event),
            Dialog::Find(prompt) => prompt.find_key(self, event),
        }
    }
}
