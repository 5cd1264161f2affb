//! A set, broken into lines.

use std::ops::Range;

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::tui::canvas::{Canvas, Target, row, split_left, width_of};
use crate::tui::theme::Role;

/// A longer set scrolls within this many lines.
pub const MOST_LINES: usize = 6;
/// After a line, for the sign that the set goes on.
pub const MARGIN: usize = 2;

pub struct Wrapped {
    /// Each word has its index among the members of its row.
    lines: Vec<Vec<(usize, String)>>,
    members: Range<usize>,
}

impl Wrapped {
    /// Only the lines that are shown are kept: the first ones, or those up to the selected member.
    pub fn new(
        words: impl Iterator<Item = String>,
        members: Range<usize>,
        room: Rect,
        selected: Option<usize>,
    ) -> Self {
        let most = MOST_LINES.min(room.height.into()).max(1);
        let (mut lines, mut used) = (vec![Vec::new()], 0);
        for (index, word) in members.clone().zip(words) {
            if used > 0 && used + word.width() + MARGIN > room.width.into() {
                let is_selection_ahead =
                    selected.is_some_and(|it| (index..members.end).contains(&it));
                if lines.len() == most && !is_selection_ahead {
                    break;
                }
                lines.drain(..(lines.len() + 1).saturating_sub(most));
                lines.push(Vec::new());
                used = 0;
            }
            used += word.width() + 1;
            let last = lines.len() - 1;
            lines[last].push((index, word));
        }
        Self { lines, members }
    }

    pub fn height(&self) -> usize {
        self.lines.len()
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect, rule: usize, selected: Option<usize>) {
        if self.members.is_empty() {
            return canvas.text(area, Role::Dim, "{ }");
        }

        let ellipsis = canvas.theme.glyphs().ellipsis();
        for (number, line) in self.lines.iter().enumerate() {
            let mut spans = Vec::new();
            for (index, word) in line {
                spans.extend((!spans.is_empty()).then(|| canvas.span(Role::Text, " ")));
                let place = split_left(
                    split_left(row(area, number), width_of(&spans)).1,
                    word.width(),
                )
                .0;
                canvas.targets.push((place, Target::Cell(rule, *index)));
                let role = if Some(*index) == selected {
                    Role::Selected
                } else {
                    Role::Terminal
                };
                spans.push(canvas.span(role, word));
            }

            let is_cut_before = number == 0 && line[0].0 > self.members.start;
            let is_cut_after =
                number + 1 == self.lines.len() && line[line.len() - 1].0 + 1 < self.members.end;
            if is_cut_before {
                spans.insert(0, canvas.span(Role::Dim, ellipsis));
            }
            spans.extend(is_cut_after.then(|| canvas.span(Role::Dim, format!(" {ellipsis}"))));
            canvas.put(row(area, number), spans);
        }
    }
}
