//! A railroad diagram in the cells of a terminal.

use std::ops::Range;

use super::caption;
use super::layout::{Layout, Metrics, Point};
use crate::engine::analysis::railroad::{Diagram, Label};
use crate::engine::grammar::{Grammar, Matcher, Symbol, quote};
use crate::engine::sort::StableSort;

/// A point is the middle of a cell, so a box of `n` cells is `n - 1` wide.
const CELLS: Metrics = Metrics {
    character: 1,
    padding: 1,
    half_height: 0,
    gap: 2,
    leading: 1,
    radius: 0,
};

/// The sides of a cell that a rail touches.
const LEFT: usize = 1;
const RIGHT: usize = 2;
const UP: usize = 4;
const DOWN: usize = 8;
/// By those sides.
const RAILS: [char; 16] = [
    ' ', '─', '─', '─', '│', '╯', '╰', '┴', '│', '╮', '╭', '┬', '│', '┤', '├', '┼',
];

pub enum Piece {
    Rails(String),
    /// Its index in the layout. It takes one cell on each side of its caption.
    Station(usize),
}

/// `printed` gives a caption as the terminal will show it.
pub fn layout(
    grammar: &Grammar,
    diagram: &Diagram,
    columns: usize,
    printed: impl Fn(String) -> String,
) -> Layout {
    // With no boxes to tell them apart, quotes keep a literal from reading as a name or a rail.
    let spell = |symbol: Symbol| match symbol.terminal().map(|id| &grammar[id].matcher) {
        Some(Matcher::Literal(text)) => quote(text),
        _ => grammar.label(symbol).into_owned(),
    };
    let caption = |label: &Label| printed(caption(grammar, label, spell));
    Layout::new(&diagram.track, columns.saturating_sub(1), &CELLS, &caption)
}

pub fn height(layout: &Layout) -> usize {
    layout.extent.1 + 1
}

/// Only the rows that are asked for are drawn.
pub fn rows(layout: &Layout, rows: Range<usize>) -> Vec<Vec<Piece>> {
    let mut sides = vec![vec![0; layout.extent.0 + 1]; rows.len()];
    let mut touch = |(x, y): Point, side: usize| {
        if rows.contains(&y) {
            sides[y - rows.start][x] |= side;
        }
    };
    for ends in layout.rails.iter().flat_map(|it| it.windows(2)) {
        let ((left, top), (right, bottom)) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        for x in (left..right).take_while(|_| rows.contains(&top)) {
            touch((x, top), RIGHT);
            touch((x + 1, top), LEFT);
        }
        for y in top.max(rows.start.saturating_sub(1))..bottom.min(rows.end) {
            touch((left, y), DOWN);
            touch((left, y + 1), UP);
        }
    }
    touch(layout.start, UP | DOWN);
    touch(layout.end, UP | DOWN);

    let signs = |row: Vec<usize>| Vec::from_iter(row.into_iter().map(|it| RAILS[it]));
    let mut cells = Vec::from_iter(sides.into_iter().map(signs));
    for &(x, y) in layout.arrows.iter().filter(|it| rows.contains(&it.1)) {
        cells[y - rows.start][x] = '◂';
    }
    let mut stations = vec![Vec::new(); rows.len()];
    for (index, station) in layout.stations.iter().enumerate() {
        if rows.contains(&station.at.1) {
            stations[station.at.1 - rows.start].push(index);
        }
    }

    let pieces = |(cells, mut stations): (Vec<char>, Vec<usize>)| {
        stations.stable_sort_by_key(|&it| layout.stations[it].at);
        let (mut pieces, mut x) = (Vec::new(), 0);
        for index in stations {
            let station = &layout.stations[index];
            pieces.push(Piece::Rails(cells[x..station.at.0].iter().collect()));
            pieces.push(Piece::Station(index));
            x = station.at.0 + station.width + 1;
        }
        let rest = String::from_iter(&cells[x..]);
        pieces.push(Piece::Rails(rest.trim_end().into()));
        pieces
    };
    cells.into_iter().zip(stations).map(pieces).collect()
}

pub fn lines(layout: &Layout) -> impl Iterator<Item = String> {
    let spell = |piece: Piece| match piece {
        Piece::Rails(rails) => rails,
        Piece::Station(index) => format!(" {} ", layout.stations[index].caption),
    };
    let rows = rows(layout, 0..height(layout)).into_iter();
    rows.map(move |row| row.into_iter().map(spell).collect())
}
