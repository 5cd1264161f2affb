//! Draws a table in rows and columns.

use std::ops::Range;

use ratatui::layout::Rect;

use super::measure::{gap, width_of};
use super::{Density, Grid, Label, Table};
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::scene::Scene;
use crate::tui::theme::{Role, Theme};

const TALLEST_HEADER: usize = 8;

struct Column {
    index: usize,
    /// Without the gap before it.
    width: usize,
    header: Label,
    cells: Vec<Option<Label>>,
}

impl Grid {
    pub(super) fn draw_columns(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        table: &dyn Table,
        scene: &Scene,
    ) {
        let (row_count, column_count) = table.size();
        let header_height = self.header_height(area, row_count);
        let body = split_top(area, header_height).1;
        let window = self.rows.window(row_count, body.height);
        self.look_up(window.clone(), table);

        let (names, mut rest) = split_left(area, self.names_width(area));
        let (corner, names) = split_top(names, header_height);
        self.draw_names(
            canvas,
            names,
            window.clone(),
            table,
            scene.has_focus.then_some(Role::Text),
        );
        canvas.scroll_marks(body, window.clone(), row_count);

        let make = |index| self.make_column(index, window.clone(), table, scene.theme);
        let columns = self.columns_in_view(
            column_count,
            usize::from(rest.width).saturating_sub(1),
            make,
        );
        self.first_column = columns[0].index;
        let hidden_after = column_count - self.first_column - columns.len();
        draw_corner(
            canvas,
            row(corner, header_height - 1),
            self.first_column,
            hidden_after,
        );

        let mut places = Vec::new();
        for column in &columns {
            let place;
            (place, rest) = split_left(split_left(rest, gap(self.density())).1, column.width);
            let (header, cells) = split_top(place, header_height);
            self.draw_header(canvas, header, column, scene);
            for ((line, label), index) in column.cells.iter().enumerate().zip(window.clone()) {
                let cell = (index, column.index);
                if let Some(label) = label {
                    canvas.text(row(cells, line), label.role, &label.text);
                } else if self.density() != Density::Full {
                    canvas.text(row(cells, line), Role::Border, "·");
                }
                canvas
                    .targets
                    .push((row(cells, line), Target::Cell(cell.0, cell.1)));
                let width = label.as_ref().map_or(1, |it| width_of(it, scene.theme));
                places.push((cell, split_left(row(cells, line), width).0));
            }
        }

        let place_of = |cell| places.iter().find(|it| it.0 == cell).map(|it| it.1);
        if let Some(place) = table.lit().and_then(place_of) {
            canvas.bracket(place, area, Role::Lit);
        }
        if let Some(place) = place_of((self.rows.selected, self.column)).filter(|_| scene.has_focus)
        {
            canvas.highlight(place, Role::Selected);
        }
    }

    /// Upright headers take the rows that the table leaves free, or else a third.
    fn header_height(&self, area: Rect, rows: usize) -> usize {
        let height = usize::from(area.height);
        let room = height.saturating_sub(rows).max((height + 1) / 3);
        match self.density() {
            Density::Marks => self
                .measure
                .tallest_header
                .min(room)
                .clamp(1, TALLEST_HEADER),
            _ => 1,
        }
    }

    fn make_column(
        &self,
        index: usize,
        rows: Range<usize>,
        table: &dyn Table,
        theme: &Theme,
    ) -> Column {
        let (density, header) = (self.density(), table.column(index));
        let cell = |row| {
            let is_filled = self.filled[&row].binary_search(&index).is_ok();
            is_filled.then(|| table.cell(row, index, density))
        };
        let cells: Vec<_> = rows.map(cell).collect();

        let header_width = match density {
            Density::Marks => header
                .text
                .chars()
                .map(|c| theme.width(c.encode_utf8(&mut [0; 4])))
                .max()
                .unwrap_or(1),
            _ => width_of(&header, theme),
        };
        let widths = cells.iter().flatten().map(|it| width_of(it, theme));
        let width = widths.fold(
            header_width.max(self.measure.column(index, density)),
            usize::max,
        );
        Column {
            index,
            width,
            header,
            cells,
        }
    }

    /// From the first column of the last frame if the selected one is still in view; else so that it is last.
    fn columns_in_view(
        &self,
        count: usize,
        room: usize,
        make: impl Fn(usize) -> Column,
    ) -> Vec<Column> {
        let (mut columns, mut used) = (Vec::new(), 0);
        let mut fits = |column: &Column| {
            let is_first = used == 0;
            let wanted = used + gap(self.density()) + column.width;
            let is_in = is_first || wanted <= room;
            used = if is_in { wanted } else { used };
            is_in
        };

        let up_to_selected = (self.first_column.min(self.column)..=self.column).rev();
        columns.extend(up_to_selected.map(&make).take_while(&mut fits));
        columns.reverse();
        columns.extend((self.column + 1..count).map(&make).take_while(&mut fits));

        // A pane that has grown has room on the left too.
        let reaches_end = columns.last().is_some_and(|it| it.index + 1 == count);
        let earlier = (0..columns[0].index).rev().take_while(|_| reaches_end);
        let earlier: Vec<_> = earlier.map(&make).take_while(&mut fits).collect();
        earlier.into_iter().rev().chain(columns).collect()
    }

    fn draw_header(&self, canvas: &mut Canvas, area: Rect, column: &Column, scene: &Scene) {
        let is_selected = scene.has_focus && column.index == self.column;
        let role = if is_selected {
            Role::Mark
        } else {
            column.header.role
        };
        if self.density() != Density::Marks {
            return canvas.text(area, role, &column.header.text);
        }

        let letters: Vec<_> = column
            .header
            .text
            .chars()
            .take(area.height.into())
            .collect();
        for (line, letter) in (usize::from(area.height) - letters.len()..).zip(letters) {
            canvas.text(row(area, line), role, letter.to_string());
        }
    }
}

/// Says how many columns are out of view, and on which side.
fn draw_corner(canvas: &mut Canvas, area: Rect, before: usize, after: usize) {
    let text = match (before, after) {
        (0, 0) => return,
        (0, _) => format!(" {after} more›"),
        (_, 0) => format!(" ‹{before} more"),
        _ => format!(" ‹{} more›", before + after),
    };
    canvas.text(area, Role::Key, text);
}
