//! One line to type.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{CLOSE, centred, open};
use crate::report::prose::{Prose, Tone};
use crate::tui::canvas::{Canvas, split_bottom, split_left};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::editor::Editor;
use crate::tui::keys::Key;
use crate::tui::scene::Scene;
use crate::tui::text_field;

const WIDTH: u16 = 76;

/// An error keeps the prompt open, and is shown in it.
type Answer = Box<dyn Fn(&str, &Scene) -> Result<Request, String> + Send>;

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
        answer: impl Fn(&str, &Scene) -> Result<Request, String> + Send + 'static,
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
    pub fn go_to(noun: &'static str, go: fn(usize) -> Request) -> Self {
        Self::new(format!("Go to {noun}"), "", "", move |text, _| {
            let number: usize = text
                .replace(',', "")
                .parse()
                .map_err(|_| format!("Type the number of a {noun}."))?;
            Ok(go(number.saturating_sub(1)))
        })
    }

    /// Asks again, after an answer that could not be carried out.
    pub fn refused(self, error: String) -> Self {
        Self {
            message: Prose::line(Tone::Bad, error),
            ..self
        }
    }
}

impl Component for Prompt {
    fn draw(&mut self, canvas: &mut Canvas, screen: Rect, _: &Scene) {
        let height = 3 + canvas.height_of(&self.message, screen.width.min(WIDTH).saturating_sub(3));
        let inner = open(
            canvas,
            centred(screen, WIDTH.into(), height),
            &self.title,
            Vec::new(),
        );

        let (message, field) = split_bottom(split_left(inner, 1).1, 1);
        canvas.prose(message, &self.message);
        text_field::plain(canvas, field, &mut self.field, "");
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        vec![Offer::Key("Enter", "confirm"), CLOSE]
    }

    fn is_typing(&self) -> bool {
        true
    }

    fn key(&mut self, event: KeyEvent, scene: &Scene) -> Response {
        let key = Key::from(event);
        match (key.code, key.has_control) {
            (KeyCode::Esc, _) => return Some(Request::CloseDialog),
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => {
                match (self.answer)(self.field.text().trim(), scene) {
                    Ok(request) => return Some(Request::CloseDialog.then(request)),
                    Err(error) => self.message = Prose::line(Tone::Bad, error),
                }
            }
            (KeyCode::Char('a'), true) => self.field.select_all(),
            _ => _ = self.field.key(event),
        }
        None
    }

    fn paste(&mut self, text: &str, _: &Scene) -> Response {
        self.field.insert_first_line(text);
        None
    }
}
