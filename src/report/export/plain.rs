//! Blocks as plain text, and their tables as CSV.

use super::Block;

pub(super) fn text(blocks: &[Block]) -> String {
    let part = |block: &Block| match block {
        Block::Section(text) | Block::Subsection(text) | Block::Paragraph(text) => {
            format!("{text}\n")
        }
        Block::Listing(lines) | Block::Picture { lines, .. } => lines.join("\n") + "\n",
        Block::Table(grid) => grid.lines().join("\n") + "\n",
    };
    blocks.iter().map(part).collect::<Vec<_>>().join("\n")
}

pub(super) fn csv(blocks: &[Block]) -> String {
    const IN_MEMORY: &str = "a flexible writer into memory cannot fail";
    let mut writer = csv::WriterBuilder::new()
        .flexible(true)
        .from_writer(Vec::new());
    for block in blocks {
        let Block::Table(grid) = block else { continue };
        for row in [&grid.header].into_iter().chain(&grid.rows) {
            writer
                .write_record(row.iter().map(|cell| inert(cell)))
                .expect(IN_MEMORY);
        }
    }
    String::from_utf8_lossy(&writer.into_inner().expect(IN_MEMORY)).into_owned()
}

/// A spreadsheet runs a cell that begins like a formula, quoted or not, unless an apostrophe leads.
fn inert(cell: &str) -> String {
    format!(
        "{}{cell}",
        if cell.trim_start().starts_with(['=', '+', '-', '@']) {
            "'"
        } else {
            ""
        }
    )
}
