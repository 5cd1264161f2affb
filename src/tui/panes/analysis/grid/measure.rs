//! How wide a table is at each density, and so which one a pane needs.

use super::table::{Density, Label, Table};
use crate::tui::theme::Theme;

const WIDEST_CELL: usize = 24;
const WIDEST_NAME: usize = 28;
/// To let the marks fit, names are cut down to this.
const NARROWEST_NAME: usize = 10;
/// The selection's sign before a name, and a conflict's after it.
pub const SIGNS: usize = 2;
/// No screen shows half of a wider table.
const MOST_COLUMNS: usize = 400;
/// A larger table is measured by its first rows.
const MOST_CELLS: usize = 8000;

#[derive(Default)]
pub struct Measure {
    name: usize,
    pub tallest_header: usize,
    /// Of each column. Both are empty for a table of too many.
    full: Vec<usize>,
    numbers: Vec<usize>,
}

pub fn width_of(label: &Label, theme: &Theme) -> usize {
    theme.width(&label.text).min(WIDEST_CELL)
}

/// The blank columns before each cell.
pub fn gap(density: Density) -> usize {
    if density == Density::Full { 2 } else { 1 }
}

impl Measure {
    pub fn new(table: &dyn Table, theme: &Theme) -> Self {
        let (rows, columns) = table.size();
        let names = (0..rows.min(MOST_CELLS)).map(|row| theme.width(&table.row(row).text));
        let name = names.max().unwrap_or(0).min(WIDEST_NAME);
        if columns > MOST_COLUMNS {
            return Self {
                name,
                tallest_header: WIDEST_CELL,
                ..Self::default()
            };
        }

        let headers = Vec::from_iter((0..columns).map(|it| width_of(&table.column(it), theme)));
        let tallest_header = headers.iter().copied().max().unwrap_or(1);
        let (mut full, mut numbers) = (headers.clone(), headers);
        for row in 0..rows.min(MOST_CELLS / columns) {
            for column in table.filled(row) {
                let width = |density| width_of(&table.cell(row, column, density), theme);
                full[column] = full[column].max(width(Density::Full));
                numbers[column] = numbers[column].max(width(Density::Numbers));
            }
        }
        Self {
            name,
            tallest_header,
            full,
            numbers,
        }
    }

    pub fn column(&self, index: usize, density: Density) -> usize {
        let widths = match density {
            Density::Full => &self.full,
            Density::Numbers => &self.numbers,
            Density::Marks | Density::List => return 1,
        };
        widths.get(index).copied().unwrap_or(1)
    }

    /// Of all the columns, with room for a bracket after the last.
    fn cells(&self, density: Density) -> usize {
        if self.full.is_empty() {
            return 2 * MOST_COLUMNS;
        }
        let widths = (0..self.full.len()).map(|it| gap(density) + self.column(it, density));
        widths.sum::<usize>() + 1
    }

    pub fn width(&self, density: Density) -> usize {
        SIGNS + self.name + self.cells(density)
    }

    pub fn name_width(&self, density: Density, room: usize) -> usize {
        let spare = room.saturating_sub(SIGNS + self.cells(density));
        let least = match density {
            Density::Marks => NARROWEST_NAME.max(room / 5),
            _ => room / 3,
        };
        self.name.min(spare.max(least))
    }

    /// The most readable in which all columns fit. Marks may scroll a little; beyond that, a list.
    pub fn choose(&self, room: usize) -> Density {
        let beside_names = room.saturating_sub(SIGNS + self.name_width(Density::Marks, room));
        if self.width(Density::Full) <= room {
            Density::Full
        } else if self.width(Density::Numbers) <= room {
            Density::Numbers
        } else if 2 * self.cells(Density::Marks) <= 3 * beside_names {
            Density::Marks
        } else {
            Density::List
        }
    }
}
