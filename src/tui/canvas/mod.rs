//! Drawing in rows of styled text. Everything is clipped to its area, so no size can panic.

mod areas;
mod prose;
mod spans;

use std::ops::Range;

pub use areas::{row, share, split_bottom, split_left, split_top};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Widget};
pub use spans::{Spans, skip_columns, width_of};

use super::action::Action;
use super::cursor::Cursor;
use super::theme::{Role, Theme};
use super::view::PaneId;
use crate::engine::grammar::{EPSILON, Grammar, Symbol};

/// What a click does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Pane(PaneId),
    Tab(usize),
    Action(Action),
    Row(usize),
    Cell(usize, usize),
    Step(usize),
    Text,
    Dialog,
}

impl Target {
    /// What a click on it does to a plain list.
    pub fn select_in(self, list: &mut Cursor) {
        if let Self::Row(index) = self {
            list.selected = index;
        }
    }

    pub fn pane(&self) -> Option<PaneId> {
        if let Self::Pane(pane) = self {
            Some(*pane)
        } else {
            None
        }
    }
}

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    /// Later ones lie on top.
    pub targets: Vec<(Rect, Target)>,
    pub caret: Option<Position>,
}

impl Canvas<'_> {
    pub fn span(&self, role: Role, text: impl AsRef<str>) -> Span<'static> {
        self.theme.span(role, text)
    }

    /// The body of a production, each symbol in its colour.
    pub fn body(&self, grammar: &Grammar, body: &[Symbol]) -> Spans {
        if body.is_empty() {
            return vec![self.span(Role::Text, EPSILON)];
        }
        let spaced = |&symbol: &Symbol| {
            [
                self.span(Role::Text, " "),
                self.span(Role::of(symbol), grammar.label(symbol)),
            ]
        };
        body.iter().flat_map(spaced).skip(1).collect()
    }

    /// What does not fit is cut, with a sign that it was.
    pub fn put(&mut self, area: Rect, spans: Spans) {
        if area.is_empty() {
            return;
        }
        let is_cut = width_of(&spans) > area.width.into();
        self.buffer
            .set_line(area.x, area.y, &Line::from(spans), area.width);
        if is_cut {
            self.buffer[(area.right() - 1, area.y)].set_symbol(self.theme.glyphs().ellipsis());
        }
    }

    pub fn text(&mut self, area: Rect, role: Role, text: impl AsRef<str>) {
        self.put(area, vec![self.span(role, text)]);
    }

    /// A row of a list. The selection has a sign as well as a colour.
    pub fn item(&mut self, area: Rect, index: usize, selection: Option<Role>, mut spans: Spans) {
        spans.insert(
            0,
            self.span(Role::Key, if selection.is_some() { "›" } else { " " }),
        );
        self.put(area, spans);
        if let Some(role) = selection.filter(|&role| role != Role::Text) {
            self.highlight(area, role);
        }
        self.targets.push((area, Target::Row(index)));
    }

    /// Replaces the colours, for reversed video over several colours is hard to read.
    pub fn highlight(&mut self, area: Rect, role: Role) {
        self.buffer.set_style(
            area,
            Style::reset()
                .patch(self.theme.style(Role::Text))
                .patch(self.theme.style(role)),
        );
    }

    /// Lights a place, with a bracket in the gap on each side as far as that lies `within`.
    pub fn bracket(&mut self, place: Rect, within: Rect, role: Role) {
        if place.is_empty() {
            return;
        }
        for (x, sign) in [(place.x.saturating_sub(1), "["), (place.right(), "]")] {
            let gap = Rect {
                x,
                width: 1,
                ..place
            }
            .intersection(within);
            self.text(gap, role, sign);
        }
        self.highlight(place, role);
    }

    /// Draws a line down the left of an area, and gives the rest.
    pub fn divide(&mut self, area: Rect) -> Rect {
        let (line, rest) = split_left(area, 1);
        for index in 0..line.height.into() {
            self.text(row(line, index), Role::Border, "│");
        }
        rest
    }

    /// Arrows on the frame to the right of a list, where it goes on out of view.
    pub fn scroll_marks(&mut self, area: Rect, shown: Range<usize>, length: usize) {
        let border = Rect {
            x: area.right(),
            width: 1,
            ..area
        }
        .intersection(self.buffer.area);
        let (up, down) = self.theme.glyphs().scroll_marks();
        if shown.start > 0 {
            self.text(row(border, 0), Role::Key, up);
        }
        if shown.end < length {
            self.text(split_bottom(border, 1).1, Role::Key, down);
        }
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.theme.style(Role::Text));
    }

    /// Gives what lies inside the frame.
    pub fn frame(&mut self, area: Rect, role: Role, title: Spans, footer: Spans) -> Rect {
        let set = self.theme.glyphs().frame(role == Role::Focus);
        let block = Block::bordered()
            .border_set(set)
            .border_style(self.theme.style(role));
        let inner = block.inner(area);
        block.render(area, self.buffer);
        for (y, spans, is_right) in [
            (area.y, title, false),
            (area.bottom().saturating_sub(1), footer, true),
        ] {
            let width = width_of(&spans).min(inner.width.into()) as u16;
            let place = Rect::new(
                if is_right {
                    inner.right() - width
                } else {
                    inner.x
                },
                y,
                width,
                1,
            )
            .intersection(area);
            self.highlight(place, Role::Text);
            self.put(place, spans);
        }
        inner
    }
}
