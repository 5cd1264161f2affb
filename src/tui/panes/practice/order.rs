//! In which order the blanks of a worksheet are asked.

use super::marks::Marks;
use crate::workbench::worksheet::{Topic, Worksheet};

/// A row and a column.
pub type Cell = (usize, usize);

/// How many rows are shown. A step of a parse gives away the move before it, so it waits for that.
pub fn row_count(sheet: &Worksheet, marks: &Marks) -> usize {
    let rows = &sheet.page.rows;
    let open = rows.iter().position(|it| !marks.is_settled(&it.blanks[0]));
    open.filter(|_| sheet.topic == Topic::Moves)
        .map_or(rows.len(), |it| it + 1)
}

/// The next that is not settled. Sets are worked out column by column, and tables row by row.
pub fn next_open(sheet: &Worksheet, marks: &Marks, from: Cell, skipped: usize) -> Option<Cell> {
    let (rows, columns) = (row_count(sheet, marks), sheet.page.titles.len());
    let cell = |index: usize| match sheet.topic {
        Topic::Sets => (index % rows, index / rows),
        _ => (index / columns, index % columns),
    };
    let count = rows * columns;
    let here = (0..count).position(|it| cell(it) == from)?;
    let mut onwards = (skipped..count).map(|step| cell((here + step) % count));
    onwards.find(|&(row, column)| !marks.is_settled(&sheet.page.rows[row].blanks[column]))
}
