//! Cuts a table that is wider than a page into bands of columns.

use crate::report::grid::Grid;

/// A table with no more columns than this is one whose cells are better wrapped.
pub(super) const FEW_COLUMNS: usize = 5;
/// The padding and the rule of a column, in characters.
pub(super) const GAP: usize = 2;

pub(super) fn column_widths(grid: &Grid, width_of: impl Fn(&str) -> usize) -> Vec<usize> {
    let rows = || [&grid.header].into_iter().chain(&grid.rows);
    (0..grid.header.len())
        .map(|column| rows().map(|row| width_of(&row[column])).max().unwrap_or(0))
        .collect()
}

/// Each band repeats the first column. Where there are several, each leaves out its empty rows.
pub(super) fn split(grid: &Grid, width_of: impl Fn(&str) -> usize, page_width: usize) -> Vec<Grid> {
    let widths = column_widths(grid, width_of);
    let (mut starts, mut used) = (vec![1], widths[0] + GAP);
    for (column, width) in widths.iter().enumerate().skip(1) {
        if column > 1 && used + width + GAP > page_width {
            starts.push(column);
            used = widths[0] + GAP;
        }
        used += width + GAP;
    }
    if starts.len() == 1 || widths.len() <= FEW_COLUMNS {
        return vec![grid.clone()];
    }
    starts.push(widths.len());
    let band = |ends: &[usize]| {
        let cut = |row: &Vec<String>| [&row[..1], &row[ends[0]..ends[1]]].concat();
        let rows = grid
            .rows
            .iter()
            .filter(|row| row[ends[0]..ends[1]].iter().any(|cell| !cell.is_empty()));
        Grid {
            header: cut(&grid.header),
            rows: rows.map(cut).collect(),
        }
    };
    starts.windows(2).map(band).collect()
}
