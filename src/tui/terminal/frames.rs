//! Sends the terminal what changed since the last frame.
//!
//! ratatui's own `Terminal` is not used, for it counts the changed cells in 16 bits, and so
//! misplaces them on a screen of more than 65,535.

use std::io;

use ratatui::backend::Backend;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};
use unicode_width::UnicodeWidthStr;

#[derive(Default)]
pub struct Frames {
    shown: Buffer,
    next: Buffer,
}

impl Frames {
    /// `draw` gives the place of the caret.
    pub fn show(
        &mut self,
        backend: &mut impl Backend,
        draw: impl FnOnce(&mut Buffer) -> Option<Position>,
    ) -> io::Result<()> {
        let area = Rect::from((Position::ORIGIN, backend.size()?));
        if area != self.shown.area {
            (self.shown, self.next) = (Buffer::empty(area), Buffer::empty(area));
            backend.clear()?;
        }

        self.next.reset();
        let caret = draw(&mut self.next);

        let width = usize::from(area.width.max(1));
        let rows = self
            .shown
            .content
            .chunks(width)
            .zip(self.next.content.chunks(width));
        backend.draw(
            rows.zip(0..)
                .flat_map(|((old, new), y)| changes(old, new, y)),
        )?;
        std::mem::swap(&mut self.shown, &mut self.next);

        match caret {
            Some(caret) => {
                backend.show_cursor()?;
                backend.set_cursor_position(caret)?;
            }
            None => backend.hide_cursor()?,
        }
        backend.flush()
    }
}

/// A wide character hides the cell after it, which must be drawn again once the character is gone.
fn changes<'a>(
    old: &'a [Cell],
    new: &'a [Cell],
    y: u16,
) -> impl Iterator<Item = (u16, u16, &'a Cell)> {
    let (mut hidden_until, mut was_hidden_until) = (0, 0);

    old.iter()
        .zip(new)
        .zip(0..)
        .filter_map(move |((old, new), x): (_, u16)| {
            let column = usize::from(x);
            let is_due = column >= hidden_until && (old != new || column < was_hidden_until);

            hidden_until = hidden_until.max(column + new.symbol().width());
            was_hidden_until = was_hidden_until.max(column + old.symbol().width());
            is_due.then_some((x, y, new))
        })
}
