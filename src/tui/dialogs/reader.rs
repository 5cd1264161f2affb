//! A text to read and scroll, perhaps with one thing that Enter does.

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{CLOSE, centred, open};
use crate::report::prose::{Prose, Tone};
use crate::tui::action::{Action, Scope};
use crate::tui::canvas::{Canvas, split_left};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::scene::Scene;

pub struct Reader {
    title: String,
    prose: Prose,
    widest_line: usize,
    /// Of the lines that cannot be wrapped.
    widest_figure: usize,
    cursor: Cursor,
    left: usize,
    on_enter: Option<(&'static str, Request)>,
    to_copy: Option<String>,
}

impl Reader {
    pub fn new(title: impl Into<String>, prose: Prose) -> Self {
        let widest = |only_figures: bool| {
            let lines = prose
                .lines
                .iter()
                .filter(|it| !only_figures || it.tone == Tone::Figure);
            lines.map(|it| it.text.width()).max().unwrap_or(0)
        };
        Self {
            title: title.into(),
            widest_line: widest(false),
            widest_figure: widest(true),
            prose,
            cursor: Cursor::default(),
            left: 0,
            on_enter: None,
            to_copy: None,
        }
    }

    pub fn on_enter(self, label: &'static str, request: impl Into<Request>) -> Self {
        Self {
            on_enter: Some((label, request.into())),
            ..self
        }
    }

    pub fn copying(self, text: impl Into<String>) -> Self {
        Self {
            to_copy: Some(text.into()),
            ..self
        }
    }
}

impl Component for Reader {
    fn draw(&mut self, canvas: &mut Canvas, screen: Rect, _: &Scene) {
        let wanted = self
            .widest_line
            .min(100)
            .max(self.widest_figure)
            .max(self.title.width() + 2)
            + 6;
        // A sliver of the panes at each side would only distract.
        let width = if wanted + 12 > screen.width.into() {
            screen.width.into()
        } else {
            wanted
        };
        let text_width = width.saturating_sub(4);

        let area = centred(
            screen,
            width,
            canvas.height_of(&self.prose, text_width as u16) + 2,
        );
        let inner = open(canvas, area, &self.title, Vec::new());
        self.left = self.left.min(self.widest_figure.saturating_sub(text_width));
        canvas.scrolled(
            split_left(split_left(inner, 1).1, text_width).0,
            &self.prose,
            &mut self.cursor,
            self.left,
        );
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        let enter = self.on_enter.iter().map(|it| Offer::Key("Enter", it.0));
        let copy = self.to_copy.iter().map(|_| Offer::Key("^C", "copy"));
        enter
            .chain(copy)
            .chain([Offer::Key("arrows", "scroll"), CLOSE])
            .collect()
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        if let Motion::Columns(columns) = motion {
            self.left = self.left.saturating_add_signed(8 * columns);
        }
        None
    }

    fn key(&mut self, event: KeyEvent, scene: &Scene) -> Response {
        let next = match scene
            .keys
            .action(event.into(), &[Scope::Lists, Scope::Anywhere, Scope::Text])?
        {
            Action::Copy => self.to_copy.take().map(|text| {
                Request::inform("Sent to the clipboard, if the terminal allows that (OSC 52).")
                    .then(Request::Copy(text))
            }),
            Action::Activate => self.on_enter.take().map(|it| it.1),
            Action::Cancel | Action::Help => None,
            action @ (Action::Palette | Action::NextPane | Action::PreviousPane) => {
                Some(action.into())
            }
            action => return self.go(action.motion()?, scene),
        };
        Some(Request::CloseDialog.then(next.unwrap_or_default()))
    }
}
