//! A table that scrolls both ways under fixed headers, as densely as its room demands. It knows
//! nothing of what its rows and columns stand for, and asks only for the cells in view.

mod columns;
mod list;
mod measure;
mod table;

use std::ops::Range;

use measure::{Measure, SIGNS};
use ratatui::layout::Rect;
use rustc_hash::FxHashMap;
pub use table::{Density, Label, Table};

use crate::tui::canvas::{Canvas, Target, row, split_left};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::scene::Scene;
use crate::tui::theme::{Role, Theme};

const REMEMBERED_ROWS: usize = 500;

#[derive(Default)]
pub struct Grid {
    pub rows: Cursor,
    pub column: usize,
    first_column: usize,
    /// The user's own choice.
    chosen: Option<Density>,
    /// What the room of the last frame asked for.
    needed: Density,
    measure: Measure,
    filled: FxHashMap<usize, Vec<usize>>,
    /// Through the filled cells of a listed row.
    listed: Cursor,
}

impl Grid {
    /// To be called before the first frame of a table, and when its content or the glyphs change.
    pub fn take_up(&mut self, table: &dyn Table, theme: &Theme) {
        self.measure = Measure::new(table, theme);
        self.filled.clear();
    }

    /// The columns that the whole table takes.
    pub fn width(&self, density: Density) -> usize {
        self.measure.width(density)
    }

    pub fn density(&self) -> Density {
        self.chosen.unwrap_or(self.needed)
    }

    /// Goes round from what the room asks for, through numbers and whole cells.
    pub fn change_density(&mut self) {
        let next = match self.density() {
            Density::Numbers => Density::Full,
            Density::Full if self.needed != Density::Full => self.needed,
            _ => Density::Numbers,
        };
        self.chosen = (next != self.needed).then_some(next);
    }

    pub fn go(&mut self, motion: Motion) {
        let Motion::Columns(by) = motion else {
            return self.rows.go(motion);
        };
        let listed = self
            .filled
            .get(&self.rows.selected)
            .filter(|_| self.density() == Density::List);
        self.column = match listed {
            Some(filled) => {
                let index = filled
                    .partition_point(|&it| it < self.column)
                    .saturating_add_signed(by);
                filled.get(index).copied().unwrap_or(self.column)
            }
            None => self.column.saturating_add_signed(by),
        };
    }

    pub fn click(&mut self, target: Target) {
        match target {
            Target::Cell(row, column) => (self.rows.selected, self.column) = (row, column),
            Target::Row(row) => self.rows.selected = row,
            _ => {}
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, table: &dyn Table, scene: &Scene) {
        self.needed = self.measure.choose(area.width.into());
        self.column = self.column.min(table.size().1 - 1);
        match self.density() {
            Density::List => self.draw_list(canvas, area, table, scene),
            _ => self.draw_columns(canvas, area, table, scene),
        }
    }

    fn look_up(&mut self, rows: Range<usize>, table: &dyn Table) {
        if self.filled.len() > REMEMBERED_ROWS {
            self.filled.clear();
        }
        for row in rows {
            self.filled.entry(row).or_insert_with(|| table.filled(row));
        }
    }

    fn names_width(&self, area: Rect) -> usize {
        SIGNS + self.measure.name_width(self.density(), area.width.into())
    }

    fn draw_names(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        window: Range<usize>,
        table: &dyn Table,
        selection: Option<Role>,
    ) {
        let (names, signs) = split_left(area, usize::from(area.width).saturating_sub(1));
        for (line, index) in window.enumerate() {
            let label = table.row(index);
            let spans = vec![
                canvas.span(
                    label.role,
                    canvas
                        .theme
                        .shortened(&label.text, usize::from(area.width).saturating_sub(SIGNS)),
                ),
            ];
            canvas.item(
                row(names, line),
                index,
                selection.filter(|_| index == self.rows.selected),
                spans,
            );
            if table.has_conflict(index) {
                canvas.text(row(signs, line), Role::Error, "!");
            }
        }
    }
}
