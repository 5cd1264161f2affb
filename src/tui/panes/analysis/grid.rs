//! A table that scrolls both ways under fixed headers. It knows nothing of what its rows and columns
//! stand for, and asks only for the cells in view.

use std::ops::Range;

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::engine::grammar::{Grammar, Symbol};
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

const WIDEST_CELL: usize = 18;

pub struct Label {
    text: String,
    role: Role,
}

impl Label {
    pub fn new(text: impl Into<String>, role: Role) -> Self {
        Self {
            text: text.into(),
            role,
        }
    }

    pub fn of(grammar: &Grammar, symbol: impl Into<Symbol> + Copy) -> Self {
        Self::new(grammar.label(symbol), Role::of(symbol.into()))
    }
}

pub struct Cells<'a> {
    /// Rows and columns.
    pub size: (usize, usize),
    /// With whether it has a conflict.
    pub row: &'a dyn Fn(usize) -> (Label, bool),
    pub column: &'a dyn Fn(usize) -> Label,
    pub cell: &'a dyn Fn(usize, usize) -> Label,
    pub lit: Option<(usize, usize)>,
}

#[derive(Default)]
pub struct Grid {
    pub rows: Cursor,
    pub column: usize,
    first_column: usize,
}

struct Column {
    index: usize,
    /// With a space or a bracket on each side.
    width: usize,
    /// The header first.
    cells: Vec<Label>,
}

impl Grid {
    pub fn go(&mut self, motion: Motion) {
        match motion {
            Motion::Columns(by) => self.column = self.column.saturating_add_signed(by),
            _ => self.rows.go(motion),
        }
    }

    pub fn click(&mut self, target: Target) {
        match target {
            Target::Cell(row, column) => (self.rows.selected, self.column) = (row, column),
            Target::Row(row) => self.rows.selected = row,
            _ => {}
        }
    }

    /// The rows that fit under the header.
    pub fn window(&mut self, rows: usize, area: Rect) -> Range<usize> {
        self.rows.window(rows, area.height.saturating_sub(1))
    }

    /// From the first column of the last frame if the selected one is still in view; else so that it is last.
    fn columns_in_view(
        &self,
        count: usize,
        room: usize,
        make: impl Fn(usize) -> Column,
    ) -> Vec<Column> {
        let (mut columns, mut used) = (Vec::new(), 0);
        for column in (self.first_column.min(self.column)..=self.column)
            .rev()
            .map(&make)
        {
            if used + column.width > room && !columns.is_empty() {
                break;
            }
            used += column.width;
            columns.insert(0, column);
        }
        for index in self.column + 1..count {
            if used >= room {
                break;
            }
            columns.push(make(index));
            used += columns[columns.len() - 1].width;
        }
        columns
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, cells: &Cells, scene: &Scene) {
        let window = self.window(cells.size.0, area);
        let labels: Vec<_> = window.clone().map(cells.row).collect();
        let name_width = labels
            .iter()
            .map(|it| it.0.text.width())
            .max()
            .unwrap_or(0)
            .min(usize::from(area.width) / 3);
        let (names, mut rest) = split_left(area, name_width + 2);

        self.column = self.column.min(cells.size.1 - 1);
        let columns = self.columns_in_view(cells.size.1, rest.width.into(), |index| {
            let cells: Vec<_> = [(cells.column)(index)]
                .into_iter()
                .chain(window.clone().map(|row| (cells.cell)(row, index)))
                .collect();
            let width = cells
                .iter()
                .map(|cell| scene.theme.text(&cell.text).width())
                .max()
                .unwrap_or(0)
                .min(WIDEST_CELL)
                + 2;
            Column {
                index,
                width,
                cells,
            }
        });
        self.first_column = columns[0].index;

        for ((line, index), (label, has_conflict)) in (1..).zip(window.clone()).zip(labels) {
            let is_selected = index == self.rows.selected && scene.has_focus;
            canvas.item(
                row(names, line),
                index,
                is_selected.then_some(Role::Text),
                vec![canvas.span(label.role, label.text)],
            );
            if has_conflict {
                canvas.text(
                    split_left(row(names, line), name_width + 1).1,
                    Role::Error,
                    "!",
                );
            }
        }
        canvas.scroll_marks(split_top(area, 1).1, window.clone(), cells.size.0);
        let has_more = columns.iter().map(|it| it.width).sum::<usize>()
            > usize::from(rest.width) + 1
            || columns[columns.len() - 1].index + 1 < cells.size.1;
        canvas.text(
            row(names, 0),
            Role::Key,
            format!(
                "{}{}",
                if self.first_column > 0 { "‹" } else { " " },
                if has_more { "›" } else { "" }
            ),
        );

        for column in columns {
            let area;
            (area, rest) = split_left(rest, column.width);
            let inside = split_left(split_left(area, 1).1, column.width - 2).0;
            for (line, label) in column.cells.iter().enumerate() {
                canvas.text(row(inside, line), label.role, &label.text);
                let Some(index) = line.checked_sub(1).map(|line| window.start + line) else {
                    continue;
                };
                canvas
                    .targets
                    .push((row(area, line), Target::Cell(index, column.index)));
                if cells.lit == Some((index, column.index)) {
                    canvas.text(row(area, line), Role::Lit, "[");
                    canvas.text(
                        row(split_left(area, column.width - 1).1, line),
                        Role::Lit,
                        "]",
                    );
                    canvas.highlight(row(area, line), Role::Lit);
                }
                if scene.has_focus && (index, column.index) == (self.rows.selected, self.column) {
                    canvas.highlight(row(area, line), Role::Selected);
                }
            }
        }
    }
}
