//! Blocks as one HTML page that needs no other file, and prints well.

use unicode_width::UnicodeWidthStr;

use super::svg::escape;
use super::{Block, bands};
use crate::report::grid::Grid;

const STYLE: &str = include_str!("../../../assets/templates/page.css");
/// In characters: what fits the page, and the widest cell that is kept on one line.
const PAGE_WIDTH: usize = 110;
const CELL_WIDTH: usize = 24;

pub(super) fn page(title: &str, blocks: &[Block]) -> String {
    around(title, &blocks.iter().map(element).collect::<String>())
}

/// `body` is HTML already.
pub(super) fn around(title: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n{body}</body>\n</html>\n",
        title = escape(title)
    )
}

fn element(block: &Block) -> String {
    match block {
        Block::Section(text) => format!("<h2>{}</h2>\n", escape(text)),
        Block::Subsection(text) => format!("<h3>{}</h3>\n", escape(text)),
        Block::Paragraph(text) => format!("<p>{}</p>\n", escape(text)),
        Block::Listing(lines) if lines.is_empty() => String::new(),
        Block::Listing(lines) => format!("<pre>{}</pre>\n", escape(&lines.join("\n"))),
        Block::Table(grid) => bands::split(grid, |it| it.width().min(CELL_WIDTH), PAGE_WIDTH)
            .iter()
            .map(table)
            .collect(),
        Block::Picture { svg, .. } => format!("<figure>\n{svg}</figure>\n"),
    }
}

fn table(grid: &Grid) -> String {
    let row = |cells: &[String], tag: &str| {
        let cell = |text: &String| {
            let class = if text.width() > CELL_WIDTH {
                " class=\"long\""
            } else {
                ""
            };
            format!("<{tag}{class}>{}</{tag}>", escape(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().map(cell).collect::<String>())
    };
    let rows: String = grid.rows.iter().map(|cells| row(cells, "td")).collect();
    format!(
        "<table>\n<thead>\n{}</thead>\n<tbody>\n{rows}</tbody>\n</table>\n",
        row(&grid.header, "th")
    )
}
