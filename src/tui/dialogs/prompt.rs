//! One line to type.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{Dialog, open};
use crate::report::prose::{Prose, Tone};
use crate::tui::App;
use crate::tui::canvas::{Canvas, split_bottom, split_left};
use crate::tui::editor::Editor;
use crate::tui::keys::Key;
use crate::tui::panes::text_field;

/// An error keeps the prompt open, and is shown in it.
type Answer = Box<dyn Fn(&mut App, &str) -> Result<(), String>>;

pub struct Prompt {
    title: String,
    message: Prose,
    field: Editor,
    answer: Answer,
}

impl Prompt {
    /// The suggestion is selected, so typing replaces it.
    pub fn new(
        title: impl Into<String>,
        message: &str,
        suggestion: &str,
        answer: impl Fn(&mut App, &str) -> Result<(), String> + 'static,
    ) -> Self {
        let mut field = Editor::new(suggestion);
        field.select_all();
        let message = if message.is_empty() {
            Prose::default()
        } else {
            Prose::line(Tone::Dim, message)
        };
        Self {
            title: title.into(),
            message,
            field,
            answer: Box::new(answer),
        }
    }

    /// Asks for a number from 1, and gives `go` the index from 0.
    pub fn go_to(noun: &'static str, go: fn(&mut App, usize)) -> Self {
        Self::new(format!("Go to {noun}"), "", "", move |app, text| {
            let number: usize = text
                .replace(',', "")
                .parse()
                .map_err(|_| format!("Type the number of a {noun}."))?;
            go(app, number.saturating_sub(1));
            Ok(())
        })
    }

    pub fn paste(&mut self, text: &str) {
        self.field
            .insert(text.split(['\r', '\n']).next().unwrap_or(""));
    }

    pub fn key(mut self, app: &mut App, event: KeyEvent) {
        match Key::from(event) {
            Key {
                code: KeyCode::Esc, ..
            } => return,
            Key {
                code: KeyCode::Enter,
                ..
            }
            | Key {
                code: KeyCode::Char('j'),
                has_control: true,
            } => match (self.answer)(app, self.field.text().trim()) {
                Ok(()) => return,
                Err(error) => self.message = Prose::line(Tone::Bad, error),
            },
            Key {
                code: KeyCode::Char('a'),
                has_control: true,
            } => self.field.select_all(),
            _ => _ = self.field.key(event),
        }
        app.show(self);
    }

    pub fn find_key(mut self, app: &mut App, event: KeyEvent) {
        let step = match Key::from(event) {
            Key {
                code: KeyCode::Esc | KeyCode::Tab,
                ..
            } => return,
            Key {
                code: KeyCode::Enter | KeyCode::Down,
                ..
            }
            | Key {
                code: KeyCode::Char('f' | 'j'),
                has_control: true,
            } => 1,
            Key {
                code: KeyCode::Up, ..
            } => -1,
            _ => {
                self.field.key(event);
                0
            }
        };
        self.find(app, step);
    }

    /// Shows itself as the find bar, at the match `step` on from the current one.
    pub fn find(mut self, app: &mut App, step: isize) {
        app.last_search = self.field.text();
        self.title = match app.editor.find(&app.last_search, step) {
            Some((number, count)) => format!("Find: {number} of {count}"),
            None if app.last_search.is_empty() => "Find".into(),
            None => "Find: no match".into(),
        };
        app.dialog = Some(Dialog::Find(self));
    }

    pub fn height(&self, canvas: &Canvas, screen: Rect) -> usize {
        3 + canvas.height_of(&self.message, screen.width.min(76).saturating_sub(3))
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let inner = open(canvas, area, &self.title, Vec::new());
        let (message, field) = split_bottom(split_left(inner, 1).1, 1);
        canvas.prose(message, &self.message);
        text_field::plain(canvas, field, &mut self.field, "");
    }
}
