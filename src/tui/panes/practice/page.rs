//! Draws a worksheet, with the field in the blank that is being filled.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::marks::{Marks, Standing};
use crate::report::practice;
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::cursor::Cursor;
use crate::tui::editor::Editor;
use crate::tui::scene::Scene;
use crate::tui::text_field;
use crate::tui::theme::Role;
use crate::workbench::worksheet::{Blank, Topic, Worksheet};

/// Before an answer, for its mark.
const SIGN: usize = 2;
const NARROWEST: usize = 3;
const WIDEST_CELL: usize = 20;

/// The blank that is being filled, and what is in view.
#[derive(Default)]
pub struct BlankCursor {
    pub rows: Cursor,
    pub column: usize,
    first_column: usize,
}

pub struct PageView<'a> {
    pub sheet: &'a Worksheet,
    pub marks: &'a Marks,
    /// Of a parse, only the steps so far are shown.
    pub row_count: usize,
    pub field: &'a mut Editor,
    pub is_edited: bool,
}

impl PageView<'_> {
    /// Its sign and its text.
    fn look(&self, blank: &Blank) -> (&'static str, String, Role) {
        let Some((attempt, standing)) = self.marks.of(blank) else {
            return ("", "_".into(), Role::Dim);
        };
        let typed = attempt.typed.clone();
        match standing {
            Standing::Right => ("✓", typed, Role::Good),
            Standing::Wrong(_) if typed.is_empty() => ("", "_".into(), Role::Dim),
            Standing::Wrong(mark) if mark.follows_from().is_some() => ("~", typed, Role::Warning),
            Standing::Wrong(_) => ("✗", typed, Role::Error),
            Standing::Unreadable(_) => ("?", typed, Role::Warning),
            Standing::Shown => (
                "=",
                practice::value(self.sheet.quiz().grammar, &blank.right),
                Role::Text,
            ),
        }
    }

    /// With the sign. They depend on the student's answers alone, so that they give nothing away.
    fn widths(&self, canvas: &Canvas, room: usize, selected: usize) -> Vec<usize> {
        let page = &self.sheet.page;
        let fitted = |column: usize| {
            let answers = page.rows.iter().filter_map(|it| {
                self.marks
                    .of(&it.blanks[column])
                    .map(|_| self.look(&it.blanks[column]).1)
            });
            let widest = answers
                .chain([page.titles[column].clone()])
                .map(|it| canvas.theme.width(&it))
                .max();
            let typed =
                usize::from(column == selected) * (canvas.theme.width(&self.field.text()) + 3);
            SIGN + widest.unwrap_or(0).max(typed).clamp(NARROWEST, WIDEST_CELL)
        };
        match self.sheet.topic {
            Topic::Table | Topic::Actions(_) => (0..page.titles.len()).map(fitted).collect(),
            Topic::Sets => {
                let nullable = SIGN + page.titles[0].len();
                let set = (room.saturating_sub(nullable + 2) / 2).clamp(SIGN + NARROWEST, 44);
                vec![nullable, set, set]
            }
            _ => vec![room],
        }
    }

    /// Draws what is given of each row, and gives the room beside that.
    fn draw_given(&self, canvas: &mut Canvas, area: Rect, rows: &[usize], selected: usize) -> Rect {
        let page = &self.sheet.page;
        let (signs, mut rest) = split_left(area, 1);
        for (index, title) in page.given_titles.iter().enumerate() {
            let texts = page.rows[..self.row_count]
                .iter()
                .map(|it| &it.given[index])
                .chain([title]);
            let width = texts
                .map(|it| canvas.theme.width(it))
                .max()
                .unwrap_or(0)
                .min(usize::from(area.width) / 3);
            let (place, after) = split_left(rest, width);
            rest = split_left(after, page.given_titles.len()).1;

            canvas.text(row(place, 0), Role::Heading, title);
            for (line, &number) in (1..).zip(rows) {
                let role = if page.given_titles.len() == 1 {
                    Role::Nonterminal
                } else {
                    Role::Text
                };
                canvas.text(
                    row(place, line),
                    role,
                    canvas
                        .theme
                        .shortened(&page.rows[number].given[index], width),
                );
            }
        }
        if let Some(line) = rows.iter().position(|&it| it == selected) {
            canvas.text(row(signs, line + 1), Role::Key, "›");
        }
        rest
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, spot: &mut BlankCursor, scene: &Scene) {
        let (page, body) = (&self.sheet.page, split_top(area, 1).1);
        let window = spot.rows.window(self.row_count, body.height);
        canvas.scroll_marks(body, window.clone(), self.row_count);
        let rows = window.collect_vec();
        let mut rest = self.draw_given(canvas, area, &rows, spot.rows.selected);

        let room = usize::from(rest.width);
        let widths = self.widths(canvas, room, spot.column);
        let span =
            |from: usize, to: usize| widths[from..=to].iter().map(|it| it + 1).sum::<usize>() - 1;
        let least = (0..spot.column)
            .find(|&it| span(it, spot.column) <= room)
            .unwrap_or(spot.column);
        spot.first_column = spot.first_column.clamp(least, spot.column);
        let last = (spot.column..widths.len())
            .take_while(|&it| span(spot.first_column, it) <= room)
            .last()
            .unwrap_or(spot.column);

        for (column, &width) in widths
            .iter()
            .enumerate()
            .take(last + 1)
            .skip(spot.first_column)
        {
            let (place, after) = split_left(rest, width);
            rest = split_left(after, 1).1;
            let role = if column == spot.column {
                Role::Mark
            } else {
                Role::Heading
            };
            canvas.text(
                split_left(row(place, 0), SIGN).1,
                role,
                &page.titles[column],
            );
            for (line, &number) in (1..).zip(&rows) {
                let is_filling =
                    (number, column) == (spot.rows.selected, spot.column) && scene.has_focus;
                self.draw_blank(
                    canvas,
                    row(place, line),
                    &page.rows[number].blanks[column],
                    is_filling,
                );
                canvas
                    .targets
                    .push((row(place, line), Target::Cell(number, column)));
            }
        }

        let header = row(area, 0);
        if spot.first_column > 0 {
            canvas.text(header, Role::Key, "‹");
        }
        if last + 1 < widths.len() {
            canvas.text(
                split_left(header, usize::from(header.width).saturating_sub(1)).1,
                Role::Key,
                "›",
            );
        }
    }

    fn draw_blank(&mut self, canvas: &mut Canvas, area: Rect, blank: &Blank, is_filling: bool) {
        let ((sign, text, role), (signs, place)) = (self.look(blank), split_left(area, SIGN));
        if !(is_filling && self.is_edited) {
            canvas.text(signs, role, sign);
        }
        if is_filling {
            text_field::plain(
                canvas,
                place,
                self.field,
                if sign == "=" { &text } else { "" },
            );
            canvas.highlight(place, Role::Selected);
        } else {
            canvas.text(
                place,
                if role == Role::Good { Role::Text } else { role },
                text,
            );
        }
    }
}
