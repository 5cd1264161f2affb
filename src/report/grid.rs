//! A table of text.

use unicode_width::UnicodeWidthStr;

/// One very long cell does not widen its whole column past this.
const WIDEST: usize = 60;

#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Grid {
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            header: header.iter().map(|&it| it.to_owned()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// In aligned columns.
    pub fn lines(&self) -> Vec<String> {
        let rows = || {
            [&self.header]
                .into_iter()
                .chain(&self.rows)
                .filter(|row| !row.is_empty())
        };
        let mut widths = vec![0; rows().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in rows().flat_map(|row| row.iter().enumerate()) {
            widths[column] = widths[column].max(cell.width().min(WIDEST));
        }
        let line = |row: &Vec<String>| {
            row.iter()
                .zip(&widths)
                .map(|(cell, &width)| pad(cell, width) + "  ")
                .collect::<String>()
                .trim_end()
                .to_owned()
        };
        rows().map(line).collect()
    }
}

pub fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}
