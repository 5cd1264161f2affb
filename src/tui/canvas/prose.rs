//! Prose on the screen: coloured by its tone, wrapped and scrolled.

use ratatui::layout::Rect;

use super::spans::wrap_spans;
use super::{Canvas, Spans, row, skip_columns, split_bottom, split_left, width_of};
use crate::report::prose::{self, MARK, Prose, Tone};
use crate::tui::cursor::Cursor;
use crate::tui::theme::Role;

impl Canvas<'_> {
    pub fn styled(&self, line: &prose::Line) -> Spans {
        let role = Role::from(line.tone);
        let mut spans = Vec::new();
        for (index, part) in line.text.split(MARK.0).enumerate() {
            let (marked, plain) = part.split_at(
                part.find(MARK.1)
                    .filter(|_| index > 0)
                    .map_or(0, |at| at + MARK.1.len_utf8()),
            );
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
        wrap_spans(
            &spans,
            width.into(),
            if is_diff {
                4
            } else {
                indent + 2 * usize::from(indent > 0)
            },
        )
    }

    pub fn height_of(&self, prose: &Prose, width: u16) -> usize {
        prose
            .lines
            .iter()
            .take(200)
            .map(|line| self.wrap(line, width).len())
            .sum()
    }

    /// From its start, as far as it fits.
    pub fn prose(&mut self, area: Rect, prose: &Prose) {
        self.lines(area, &prose.lines, 0);
    }

    fn lines(&mut self, area: Rect, lines: &[prose::Line], left: usize) {
        let rows = lines.iter().flat_map(|line| {
            self.wrap(line, area.width)
                .into_iter()
                .map(|spans| (spans, line.tone))
        });
        let rows: Vec<_> = rows.take(usize::from(area.height) + 1).collect();
        let is_whole = rows.len() <= area.height.into();
        for (index, (spans, tone)) in rows.into_iter().enumerate() {
            self.put(
                row(area, index),
                skip_columns(spans, if tone == Tone::Figure { left } else { 0 }),
            );
        }
        if !is_whole {
            let corner = split_left(
                split_bottom(area, 1).1,
                usize::from(area.width).saturating_sub(6),
            )
            .1;
            self.highlight(corner, Role::Text);
            let more = format!("{} more", self.theme.glyphs().ellipsis());
            self.text(corner, Role::Dim, more);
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
