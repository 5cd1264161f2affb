//! Blocks as CommonMark, with GitHub's tables.

use super::Block;

pub(super) fn page(title: &str, blocks: &[Block]) -> String {
    let has_sections = blocks
        .iter()
        .any(|block| matches!(block, Block::Section(_)));
    let part = |block: &Block| match block {
        Block::Subsection(text) if has_sections => Some(format!("### {}\n", escape(text))),
        Block::Section(text) | Block::Subsection(text) => Some(format!("## {}\n", escape(text))),
        Block::Paragraph(text) => Some(paragraph(text)),
        Block::Listing(lines) | Block::Picture { lines, .. } => {
            (!lines.is_empty()).then(|| fenced(lines))
        }
        Block::Table(grid) => {
            let rule = format!("|{}\n", " --- |".repeat(grid.header.len()));
            Some(
                row(&grid.header)
                    + &rule
                    + &grid.rows.iter().map(|cells| row(cells)).collect::<String>(),
            )
        }
    };
    let parts = [format!("# {}\n", escape(title))]
        .into_iter()
        .chain(blocks.iter().filter_map(part));
    parts.collect::<Vec<_>>().join("\n")
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            // Some dialects let HTML through even after a backslash.
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// More is special at the start of a line: it could open a list.
fn paragraph(text: &str) -> String {
    let mut text = escape(text.trim_start());
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if text[digits..].starts_with(['-', '+', '.', ')']) {
        text.insert(digits, '\\');
    }
    text + "\n"
}

fn fenced(lines: &[String]) -> String {
    let longest_run = lines
        .iter()
        .flat_map(|line| line.split(|c| c != '`'))
        .map(str::len)
        .max()
        .unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}text\n{}\n{fence}\n", lines.join("\n"))
}

fn row(cells: &[String]) -> String {
    format!(
        "| {} |\n",
        cells
            .iter()
            .map(|cell| escape(cell))
            .collect::<Vec<_>>()
            .join(" | ")
    )
}
