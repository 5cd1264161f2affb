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
            header: header.iter().copied().map(str::to_owned).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// In aligned columns.
    pub fn lines(&self) -> Vec<String> {
        aligned(|| [&self.header].into_iter().chain(&self.rows)).collect()
    }
}

/// Rows in aligned columns. They are made twice, to be measured and to be written, and never kept.
pub fn aligned<Rows>(rows: impl Fn() -> Rows) -> impl Iterator<Item = String>
where
    Rows: Iterator<Item: AsRef<[String]>>,
{
    let mut widths = Vec::new();
    for row in rows() {
        widths.resize(widths.len().max(row.as_ref().len()), 0);
        for (width, cell) in widths.iter_mut().zip(row.as_ref()) {
            *width = cell.width().clamp(*width, WIDEST);
        }
    }

    let filled = rows().filter(|row| !row.as_ref().is_empty());
    filled.map(move |row| {
        let cells = row.as_ref().iter().zip(&widths);
        let line: String = cells
            .map(|(cell, &width)| pad(cell, width) + "  ")
            .collect();
        line.trim_end().to_owned()
    })
}

pub fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}
