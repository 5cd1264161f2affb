//! A text to read and scroll, perhaps with one thing that Enter does.

use std::sync::Arc;

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{Deed, centred, open};
use crate::report::prose::{Prose, Tone};
use crate::tui::App;
use crate::tui::action::{Action, Scope};
use crate::tui::canvas::{Canvas, split_left};
use crate::tui::cursor::{Cursor, Motion};

pub struct Reader {
    title: String,
    prose: Prose,
    /// Of the widest line, and of the widest that cannot be wrapped.
    widths: (usize, usize),
    cursor: Cursor,
    left: usize,
    on_enter: Option<(&'static str, Deed)>,
    on_copy: Option<Deed>,
}

impl Reader {
    pub fn new(title: impl Into<String>, prose: Prose) -> Self {
        let widest = |only_figures: bool| {
            prose
                .lines
                .iter()
                .filter(|it| !only_figures || it.tone == Tone::Figure)
                .map(|it| it.text.width())
                .max()
                .unwrap_or(0)
        };
        Self {
            title: title.into(),
            widths: (widest(false), widest(true)),
            prose,
            cursor: Cursor::default(),
            left: 0,
            on_enter: None,
            on_copy: None,
        }
    }

    pub fn on_enter(
        self,
        label: &'static str,
        deed: impl Fn(&mut App) + Send + Sync + 'static,
    ) -> Self {
        Self {
            on_enter: Some((label, Arc::new(deed))),
            ..self
        }
    }

    pub fn on_copy(self, deed: impl Fn(&mut App) + Send + Sync + 'static) -> Self {
        Self {
            on_copy: Some(Arc::new(deed)),
            ..self
        }
    }

    pub fn hints(&self) -> Vec<(&'static str, &str)> {
        let copy = self.on_copy.iter().map(|_| ("^C", "copy to the clipboard"));
        self.on_enter
            .iter()
            .map(|it| ("Enter", it.0))
            .chain(copy)
            .chain([("arrows", "scroll")])
            .collect()
    }

    pub fn go(&mut self, motion: Motion) {
        self.cursor.go(motion);
        if let Motion::Columns(columns) = motion {
            self.left = self.left.saturating_add_signed(8 * columns);
        }
    }

    pub fn key(mut self, app: &mut App, event: KeyEvent) {
        match app
            .keys
            .action(event.into(), &[Scope::Lists, Scope::Anywhere, Scope::Text])
        {
            Some(Action::Copy) => {
                if let Some(deed) = self.on_copy {
                    deed(app);
                }
                return;
            }
            Some(Action::Cancel | Action::Help) => return,
            Some(Action::Activate) => {
                if let Some((_, deed)) = self.on_enter {
                    deed(app);
                }
                return;
            }
            Some(action @ (Action::Palette | Action::NextPane | Action::PreviousPane)) => {
                return app.perform(action);
            }
            action => {
                if let Some(motion) = action.and_then(Action::motion) {
                    self.go(motion);
                }
            }
        }
        app.show(self);
    }

    pub fn draw(&mut self, canvas: &mut Canvas, screen: Rect) {
        let width = (self
            .widths
            .0
            .min(100)
            .max(self.widths.1)
            .max(self.title.width() + 2)
            + 6)
        .min(screen.width.into());
        // A sliver of the panes at each side would only distract.
        let width = if width + 12 > screen.width.into() {
            screen.width.into()
        } else {
            width
        };
        let text_width = width.saturating_sub(4);
        let area = centred(
            screen,
            width,
            canvas.height_of(&self.prose, text_width as u16) + 2,
        );
        let inner = open(canvas, area, &self.title, Vec::new());
        self.left = self.left.min(self.widths.1.saturating_sub(text_width));
        canvas.scrolled(
            split_left(split_left(inner, 1).1, text_width).0,
            &self.prose,
            &mut self.cursor,
            self.left,
        );
    }
}
