//! Drawing in rows of styled text. Everything is clipped to its area, so no size can panic.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::symbols::border;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::action::Action;
use super::app::Pane;
use super::cursor::Cursor;
use super::theme::{Role, Theme};
use crate::report::prose::{self, MARK, Prose, Tone};

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// What a click does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Pane(Pane),
    Tab(usize),
    Action(Action),
    Row(usize),
    Cell(usize, usize),
    Step(usize),
    Text,
    Dialog,
}

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    /// Later ones lie on top.
    pub targets: Vec<(Rect, Target)>,
    pub caret: Option<Position>,
}

pub type Spans = Vec<Span<'static>>;

pub fn width_of(spans: &[Span]) -> usize {
    spans.iter().map(Span::width).sum()
}

pub fn row(area: Rect, index: usize) -> Rect {
    split_top(split_top(area, index).1, 1).0
}

pub fn split_top(area: Rect, rows: usize) -> (Rect, Rect) {
    let height = rows.min(area.height.into()) as u16;
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}

pub fn split_bottom(area: Rect, rows: usize) -> (Rect, Rect) {
    split_top(area, usize::from(area.height).saturating_sub(rows))
}

pub fn split_left(area: Rect, columns: usize) -> (Rect, Rect) {
    let width = columns.min(area.width.into()) as u16;
    (Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area })
}

/// The start of `text` that fits in `width` columns, and the rest.
fn cut(text: &str, width: usize) -> (&str, &str) {
    let mut used = 0;
    let overflows = |&(_, c): &(usize, char)| {
        used += c.width().unwrap_or(0);
        used > width
    };
    text.split_at(text.char_indices().find(overflows).map_or(text.len(), |it| it.0))
}

impl Canvas<'_> {
    pub fn span(&self, role: Role, text: impl AsRef<str>) -> Span<'static> {
        self.theme.span(role, text)
    }

    /// What does not fit is cut, with a sign that it was.
    pub fn put(&mut self, area: Rect, spans: Spans) {
        if area.is_empty() {
            return;
        }
        let is_cut = width_of(&spans) > area.width.into();
        self.buffer.set_line(area.x, area.y, &Line::from(spans), area.width);
        if is_cut {
            self.buffer[(area.right() - 1, area.y)].set_symbol(if self.theme.is_ascii { "~" } else { "…" });
        }
    }

    pub fn text(&mut self, area: Rect, role: Role, text: impl AsRef<str>) {
        self.put(area, vec![self.span(role, text)]);
    }

    /// A row of a list. The selection has a sign as well as a colour.
    pub fn item(&mut self, area: Rect, index: usize, selection: Option<Role>, mut spans: Spans) {
        spans.insert(0, self.span(Role::Key, if selection.is_some() { "›" } else { " " }));
        self.put(area, spans);
        selection.filter(|&role| role != Role::Text).into_iter().for_each(|role| self.highlight(area, role));
        self.targets.push((area, Target::Row(index)));
    }

    /// Replaces the colours, for reversed video over several colours is hard to read.
    pub fn highlight(&mut self, area: Rect, role: Role) {
        self.buffer.set_style(
            area,
            Style::reset().patch(self.theme.style(Role::Text)).patch(self.theme.style(role)),
        );
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.theme.style(Role::Text));
    }

    /// Gives what lies inside the frame.
    pub fn frame(&mut self, area: Rect, role: Role, title: Spans, footer: Spans) -> Rect {
        let set = match (self.theme.is_ascii, role) {
            (true, Role::Focus) => {
                border::Set { horizontal_top: "=", horizontal_bottom: "=", ..ASCII_BORDER }
            }
            (true, _) => ASCII_BORDER,
            (false, Role::Focus) => border::THICK,
            (false, _) => border::ROUNDED,
        };
        let block = Block::bordered().border_set(set).border_style(self.theme.style(role));
        let inner = block.inner(area);
        block.render(area, self.buffer);
        for (y, spans, is_right) in [(area.y, title, false), (area.bottom().saturating_sub(1), footer, true)]
        {
            let width = width_of(&spans).min(inner.width.into()) as u16;
            let place = Rect::new(if is_right { inner.right() - width } else { inner.x }, y, width, 1)
                .intersection(area);
            self.highlight(place, Role::Text);
            self.put(place, spans);
        }
        inner
    }

    pub fn styled(&self, line: &prose::Line) -> Spans {
        let role = match line.tone {
            Tone::Plain | Tone::Figure => Role::Text,
            Tone::Heading => Role::Heading,
            Tone::Dim => Role::Dim,
            Tone::Good => Role::Good,
            Tone::Bad => Role::Error,
            Tone::Added => Role::Added,
            Tone::Removed => Role::Removed,
        };
        let mut spans = Vec::new();
        for (index, part) in line.text.split(MARK.0).enumerate() {
            let (marked, plain) =
                part.split_at(part.find(MARK.1).filter(|_| index > 0).map_or(0, |at| at + MARK.1.len_utf8()));
            spans.extend((index > 0).then(|| self.span(Role::Mark, format!("{}{marked}", MARK.0))));
            spans.push(self.span(role, plain));
        }
        spans
    }

    /// One line of prose as rows of at most `width` columns, or for a figure as one long row.
    fn wrap(&self, line: &prose::Line, width: u16) -> Vec<Spans> {
        let spans = self.styled(line);
        if line.tone == Tone::Figure || width_of(&spans) <= width.into() {
            return vec![spans];
        }
        let is_diff = matches!(line.tone, Tone::Added | Tone::Removed);
        let indent = line.text.len() - line.text.trim_start().len();
        wrap_spans(&spans, width.into(), if is_diff { 4 } else { indent + 2 * usize::from(indent > 0) })
    }

    pub fn height_of(&self, prose: &Prose, width: u16) -> usize {
        prose.lines.iter().take(200).map(|line| self.wrap(line, width).len()).sum()
    }

    /// From its start, as far as it fits.
    pub fn prose(&mut self, area: Rect, prose: &Prose) {
        self.lines(area, &prose.lines, 0);
    }

    fn lines(&mut self, area: Rect, lines: &[prose::Line], left: usize) {
        let rows = lines
            .iter()
            .flat_map(|line| self.wrap(line, area.width).into_iter().map(|spans| (spans, line.tone)));
        let rows: Vec<_> = rows.take(usize::from(area.height) + 1).collect();
        let is_whole = rows.len() <= area.height.into();
        for (index, (spans, tone)) in rows.into_iter().enumerate() {
            self.put(row(area, index), skip_columns(spans, if tone == Tone::Figure { left } else { 0 }));
        }
        if !is_whole {
            let corner = split_left(split_bottom(area, 1).1, usize::from(area.width).saturating_sub(5)).1;
            self.highlight(corner, Role::Text);
            self.text(corner, Role::Dim, " more");
        }
    }

    /// Scrolled by whole lines of prose, so that only those in view are ever wrapped.
    pub fn scrolled(&mut self, area: Rect, prose: &Prose, cursor: &mut Cursor, left: usize) {
        let mut rows = 0;
        let fits = |line: &&prose::Line| {
            rows += self.wrap(line, area.width).len();
            rows <= area.height.into()
        };
        let last_page = prose.lines.iter().rev().take_while(fits).count().max(1);
        let start = cursor.page(prose.lines.len(), last_page as u16).start;
        self.lines(area, &prose.lines[start..], left);
    }

    /// What an empty pane says.
    pub fn message(&mut self, area: Rect, text: impl Into<String>) {
        self.prose(split_left(area, 1).1, &Prose::line(Tone::Dim, text));
    }
}

pub fn skip_columns(spans: Spans, mut columns: usize) -> Spans {
    let skip = |span: Span<'static>| {
        let (gone, rest) = cut(&span.content, columns);
        columns = if rest.is_empty() { columns - gone.width() } else { 0 };
        Span::styled(rest.to_owned(), span.style)
    };
    spans.into_iter().map(skip).collect()
}

fn wrap_spans(spans: &[Span], width: usize, indent: usize) -> Vec<Spans> {
    /// No screen shows more rows of one line than this.
    const MOST_ROWS: usize = 200;
    let (width, indent) = (width.max(4), indent.min(width / 3));
    let (mut rows, mut current, mut used) = (Vec::new(), Spans::new(), 0);
    for span in spans {
        for mut word in span.content.split_inclusive(' ') {
            while !word.is_empty() && rows.len() < MOST_ROWS {
                if used + word.trim_end().width() > width && used > indent {
                    rows.push(std::mem::replace(&mut current, vec![Span::raw(" ".repeat(indent))]));
                    used = indent;
                }
                let (fitting, rest) = cut(word, width.saturating_sub(used));
                current.push(Span::styled(fitting.to_owned(), span.style));
                used += fitting.width();
                word = rest.trim_start();
            }
        }
    }
    rows.push(current);
    rows
}
