//! Draws a huge table as its rows' names, and beside them the filled cells of the selected row.

use ratatui::layout::Rect;

use super::measure::width_of;
use super::{Density, Grid, Table};
use crate::engine::words::{count, grouped};
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

impl Grid {
    pub(super) fn draw_list(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        table: &dyn Table,
        scene: &Scene,
    ) {
        let (row_count, column_count) = table.size();
        let (names, rest) = split_left(area, self.names_width(area));
        let window = self.rows.window(row_count, area.height);
        self.draw_names(canvas, names, window.clone(), table, scene.selection(true));
        canvas.scroll_marks(area, window, row_count);

        let selected = self.rows.selected;
        self.look_up(selected..selected + 1, table);
        let filled = &self.filled[&selected];
        let (head, list) = split_top(canvas.divide(rest), 1);
        let caption = format!(
            " row {}: {} of {} filled",
            table.row(selected).text,
            grouped(filled.len()),
            count(column_count, "cell")
        );
        canvas.text(head, Role::Dim, caption);

        self.listed.selected = filled.binary_search(&self.column).unwrap_or(0);
        let shown = &filled[self.listed.window(filled.len(), list.height)];
        self.column = filled
            .get(self.listed.selected)
            .copied()
            .unwrap_or(self.column);

        let headers: Vec<_> = shown.iter().map(|&it| table.column(it)).collect();
        let widest = headers
            .iter()
            .map(|it| width_of(it, scene.theme))
            .max()
            .unwrap_or(0);
        let (left, right) = split_left(
            split_left(list, 1).1,
            widest.min(usize::from(list.width) / 2),
        );
        for (line, (&column, header)) in shown.iter().zip(headers).enumerate() {
            let cell = table.cell(selected, column, Density::List);
            canvas.text(row(left, line), header.role, header.text);
            canvas.text(row(split_left(right, 2).1, line), cell.role, cell.text);
            canvas
                .targets
                .push((row(list, line), Target::Cell(selected, column)));

            if table.lit() == Some((selected, column)) {
                canvas.bracket(row(left, line), area, Role::Lit);
            }
            if scene.has_focus && column == self.column {
                canvas.highlight(row(left, line), Role::Selected);
            }
        }
    }
}
