//! A text field. `tui-textarea` holds the text, the cursor and the history; no other module knows it.
//!
//! Its own widget is not used, for that has no syntax colours and misplaces the cursor after wide
//! characters. Its `delete_str` is never called, for undoing that can panic. Its jumps and its
//! select-all count in 16 bits, and it keeps only 50 edits unless told otherwise.

mod actions;
mod finding;

pub use actions::Outcome;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Rect;
use tui_textarea::{CursorMove, TextArea};

use super::keys::Key;
use crate::store::encoding::with_lf;

const HISTORY: usize = 20_000;

/// A line and a character in it, both from 0.
pub type LineColumn = (usize, usize);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Run {
    Word,
    Backspace,
    Delete,
}

pub struct Editor {
    area: TextArea<'static>,
    line_end: &'static str,
    /// How many of the text area's edits make each of the user's.
    undo: Vec<usize>,
    redo: Vec<usize>,
    /// What the last key did, if more of the same is to be undone with it.
    run: Option<Run>,
    /// The first line and character shown, and where on the screen.
    pub scroll: LineColumn,
    pub drawn_at: Rect,
}

impl Default for Editor {
    fn default() -> Self {
        Self::new("")
    }
}

impl Editor {
    /// Any line end becomes LF.
    pub fn new(text: &str) -> Self {
        Self::verbatim(&with_lf(text))
    }

    /// [`Self::text`] gives back the very bytes. Where line ends are mixed, a CR is a character of its line.
    pub fn verbatim(text: &str) -> Self {
        let is_the_only_end = |end: &&str| {
            text.contains(end) && !text.split(end).any(|line| line.contains(['\r', '\n']))
        };
        let line_end = ["\r\n", "\r"]
            .into_iter()
            .find(is_the_only_end)
            .unwrap_or("\n");

        let mut area = TextArea::new(text.split(line_end).map(str::to_owned).collect());
        area.set_max_histories(HISTORY);
        Self {
            area,
            line_end,
            undo: Vec::new(),
            redo: Vec::new(),
            run: None,
            scroll: (0, 0),
            drawn_at: Rect::ZERO,
        }
    }

    pub fn lines(&self) -> &[String] {
        self.area.lines()
    }

    pub fn text(&self) -> String {
        self.lines().join(self.line_end)
    }

    pub fn is_empty(&self) -> bool {
        self.area.is_empty()
    }

    pub fn cursor(&self) -> LineColumn {
        self.area.cursor()
    }

    /// In the bytes of [`Self::text`].
    pub fn cursor_offset(&self) -> usize {
        let (line, column) = self.cursor();
        let above = self.lines()[..line]
            .iter()
            .map(|it| it.len() + self.line_end.len());
        let before = self.lines()[line].chars().take(column).map(char::len_utf8);
        above.sum::<usize>() + before.sum::<usize>()
    }

    pub fn selection(&self) -> Option<(LineColumn, LineColumn)> {
        self.area
            .selection_range()
            .filter(|(start, end)| start != end)
    }

    pub fn clear_selection(&mut self) {
        self.area.cancel_selection();
    }

    fn prepare_move(&mut self, extends: bool) {
        self.run = None;
        if !extends {
            self.area.cancel_selection();
        } else if !self.area.is_selecting() {
            self.area.start_selection();
        }
    }

    pub fn move_to(&mut self, (line, column): LineColumn, extends: bool) {
        self.prepare_move(extends);
        let line = line.min(self.lines().len() - 1);
        if let Ok(line) = u16::try_from(line) {
            self.area.move_cursor(CursorMove::Jump(line, 0));
        }
        while self.cursor().0 != line {
            self.area.move_cursor(if self.cursor().0 < line {
                CursorMove::Down
            } else {
                CursorMove::Up
            });
        }
        // Each move counts the line's characters, so on a huge line only its ends are in reach.
        const FARTHEST: usize = 2000;
        let length = self.lines()[line].chars().count();
        match (u16::try_from(line), u16::try_from(column)) {
            _ if column >= length => self.area.move_cursor(CursorMove::End),
            (Ok(line), Ok(column)) => self.area.move_cursor(CursorMove::Jump(line, column)),
            _ => {
                let steps = column.abs_diff(self.cursor().1).min(FARTHEST);
                let step = if self.cursor().1 < column {
                    CursorMove::Forward
                } else {
                    CursorMove::Back
                };
                for _ in 0..steps {
                    self.area.move_cursor(step);
                }
            }
        }
    }

    pub fn move_lines(&mut self, lines: isize, extends: bool) {
        let (line, column) = self.cursor();
        self.move_to((line.saturating_add_signed(lines), column), extends);
    }

    pub fn select(&mut self, start: LineColumn, end: LineColumn) {
        self.move_to(start, false);
        self.move_to(end, true);
    }

    pub fn select_all(&mut self) {
        self.select((0, 0), (usize::MAX, usize::MAX));
    }

    pub fn is_all_selected(&self) -> bool {
        let last = self.lines().len() - 1;
        self.selection().is_some_and(|(start, end)| {
            start == (0, 0) && end == (last, self.lines()[last].chars().count())
        })
    }

    fn record(&mut self, edits: usize) -> bool {
        self.run = None;
        if edits > 0 {
            self.undo.push(edits);
            self.redo.clear();
        }
        edits > 0
    }

    /// One edit, in place of the selection. Any line end becomes LF.
    pub fn insert(&mut self, text: &str) -> bool {
        let replaced = self.selection().is_some() && self.area.delete_char();
        self.area.cancel_selection();
        let inserted = !text.is_empty() && self.area.insert_str(with_lf(text));
        self.record(usize::from(replaced) + usize::from(inserted))
    }

    /// For a field of one line.
    pub fn insert_first_line(&mut self, text: &str) {
        self.insert(text.split(['\r', '\n']).next().unwrap_or(""));
    }

    /// One edit, which can be undone.
    pub fn replace_all(&mut self, text: &str) {
        let cursor = self.cursor();
        self.select_all();
        self.insert(text);
        self.move_to(cursor, false);
    }

    pub fn copy(&mut self) -> Option<String> {
        self.selection()?;
        self.area.copy();
        Some(self.area.yank_text())
    }

    pub fn cut(&mut self) -> Option<String> {
        self.selection()?;
        self.delete(TextArea::cut).then(|| self.area.yank_text())
    }

    fn delete(&mut self, how: fn(&mut TextArea<'static>) -> bool) -> bool {
        if self.selection().is_none() {
            self.area.cancel_selection();
        }
        let deleted = how(&mut self.area);
        self.record(deleted.into())
    }

    pub fn undo(&mut self) -> bool {
        self.prepare_move(false);
        let edits = (0..self.undo.pop().unwrap_or(0))
            .filter(|_| self.area.undo())
            .count();
        self.redo.extend((edits > 0).then_some(edits));
        edits > 0
    }

    pub fn redo(&mut self) -> bool {
        self.prepare_move(false);
        let edits = (0..self.redo.pop().unwrap_or(0))
            .filter(|_| self.area.redo())
            .count();
        self.undo.extend((edits > 0).then_some(edits));
        edits > 0
    }

    /// Makes an edit of one character, which is one edit with those of its run.
    fn continue_run(&mut self, run: Run, edit: impl FnOnce(&mut Self) -> bool) -> bool {
        let joins = self.run == Some(run) && self.selection().is_none();
        let is_edited = edit(self);
        if joins
            && is_edited
            && let [.., earlier, last] = &mut self.undo[..]
        {
            *earlier += *last;
            self.undo.pop();
        }
        self.run = is_edited.then_some(run);
        is_edited
    }

    fn type_character(&mut self, c: char) -> bool {
        self.continue_run(Run::Word, |it| it.insert(c.encode_utf8(&mut [0; 4])));
        self.run.take_if(|_| c.is_whitespace());
        true
    }

    /// True if the text changed.
    pub fn key(&mut self, event: KeyEvent) -> bool {
        let (key, extends) = (
            Key::from(event),
            event.modifiers.contains(KeyModifiers::SHIFT),
        );
        let page = self.drawn_at.height.max(2) as isize - 1;
        let mut step = |motion| {
            self.prepare_move(extends);
            self.area.move_cursor(motion);
        };
        match (key.code, key.has_control) {
            (KeyCode::Char(c), false) => return self.type_character(c),
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => return self.insert("\n"),
            (KeyCode::Backspace, false) | (KeyCode::Char('h'), true) => {
                return self.continue_run(Run::Backspace, |it| it.delete(TextArea::delete_char));
            }
            (KeyCode::Delete, _) => {
                return self.continue_run(Run::Delete, |it| it.delete(TextArea::delete_next_char));
            }
            (KeyCode::Backspace | KeyCode::Char('w'), true) => {
                return self.delete(TextArea::delete_word);
            }
            (KeyCode::Char('u'), true) => return self.delete(TextArea::delete_line_by_head),
            (KeyCode::Char('k'), true) => return self.delete(TextArea::delete_line_by_end),
            (KeyCode::Left, false) => step(CursorMove::Back),
            (KeyCode::Right, false) => step(CursorMove::Forward),
            (KeyCode::Left, true) => step(CursorMove::WordBack),
            (KeyCode::Right, true) => step(CursorMove::WordForward),
            (KeyCode::Up, _) => step(CursorMove::Up),
            (KeyCode::Down, _) => step(CursorMove::Down),
            (KeyCode::Home, false) => step(CursorMove::Head),
            (KeyCode::End, false) => step(CursorMove::End),
            (KeyCode::Home, true) => self.move_to((0, 0), extends),
            (KeyCode::End, true) => self.move_to((usize::MAX, usize::MAX), extends),
            (KeyCode::PageUp, _) => self.move_lines(-page, extends),
            (KeyCode::PageDown, _) => self.move_lines(page, extends),
            _ => {}
        }
        false
    }
}
