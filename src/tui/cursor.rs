//! A selection in a list, and the window that follows it.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Rows(isize),
    Columns(isize),
    Pages(isize),
    First,
    Last,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    pub selected: usize,
    pub top: usize,
    /// As last drawn.
    length: usize,
    height: usize,
}

impl Cursor {
    pub fn rows_of(&self, motion: Motion) -> isize {
        match motion {
            Motion::Rows(rows) => rows,
            Motion::Pages(pages) => pages * self.height.saturating_sub(1).max(1) as isize,
            Motion::Columns(_) => 0,
            Motion::First => isize::MIN,
            Motion::Last => isize::MAX,
        }
    }

    /// Several keys can come between two frames, so the far end is only enforced in [`Self::window`].
    pub fn go(&mut self, motion: Motion) {
        self.selected = self
            .selected
            .saturating_add_signed(self.rows_of(motion))
            .min(self.length.checked_sub(1).unwrap_or(usize::MAX));
    }

    /// The rows to draw.
    pub fn window(&mut self, length: usize, height: u16) -> Range<usize> {
        let height = usize::from(height);
        (self.length, self.height) = (length, height);
        self.selected = self.selected.min(length.saturating_sub(1));
        let margin = usize::from(height > 4);
        self.top = self
            .top
            .min(self.selected.saturating_sub(margin))
            .max((self.selected + margin + 1).saturating_sub(height));
        self.top = self.top.min(length.saturating_sub(height));
        self.top..length.min(self.top + height)
    }

    /// For text with no selection: `selected` is the first row shown.
    pub fn page(&mut self, length: usize, height: u16) -> Range<usize> {
        self.window((length + 1).saturating_sub(height.into()).max(1), height);
        self.selected..length.min(self.selected + usize::from(height))
    }
}
