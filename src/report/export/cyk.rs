//! What the exports say of CYK: the triangle, its steps, and the worked solution.

use super::content::{self, TABLE_SYMBOLS};
use super::{Block, ExportError, Subject, check_size, solution};
use crate::engine::notation::Style;
use crate::report::cyk::CykNarrator;
use crate::report::grid::Grid;
use crate::workbench::Side;
use crate::workbench::parsing::{Stepping, Steps};

/// A grid that the narrator makes, and the verdict.
fn narrated(
    subject: &Subject,
    grid: impl Fn(&CykNarrator) -> Grid,
) -> Result<Vec<Block>, ExportError> {
    let parse = subject.parse(Side::Transformed)?;
    let (text, Steps::Cyk(parse)) = (parse.text, &parse.steps()?) else {
        return Ok(Vec::new());
    };
    let substrings = (0..).map_while(|order| parse.triangle.substring(order));
    check_size(
        substrings
            .map(|it| parse.triangle.cell(it).iter().count())
            .sum(),
        "symbols",
        TABLE_SYMBOLS,
    )?;

    let narrator = CykNarrator { parse, text };
    let verdict = if parse.reaches_end() {
        "accepted"
    } else {
        "rejected"
    };
    let reason = narrator.describe(parse.count() - 1).1;
    Ok(vec![
        Block::Table(grid(&narrator)),
        Block::Paragraph(format!("The input is {verdict}: {reason}.")),
    ])
}

pub(super) fn triangle(subject: &Subject) -> Result<Vec<Block>, ExportError> {
    narrated(subject, |it| it.triangle())
}

pub(super) fn trace(subject: &Subject) -> Result<Vec<Block>, ExportError> {
    narrated(subject, |it| it.steps())
}

pub(super) fn solution(subject: &Subject) -> Result<Vec<Block>, ExportError> {
    let written = subject.on(Side::Original);
    let mut blocks = vec![
        Block::Section("The grammar".into()),
        content::rules(&written.analysis().grammar, written.style()),
    ];
    blocks.push(Block::Section("To Chomsky normal form".into()));
    blocks.extend(content::steps(subject.transformed));
    blocks.extend([
        Block::Section("The Chomsky normal form".into()),
        content::rules(&subject.transformed.analysis.grammar, Style::Bnf),
    ]);

    if let Some(input) = subject.input {
        blocks.push(Block::Section("The CYK table".into()));
        blocks.extend(solution::input(input));
        blocks.push(Block::Paragraph(
            "A cell holds the rules that derive as many tokens as its row says, \
             from its column on."
                .into(),
        ));
        blocks.extend(triangle(subject)?);
        blocks.push(Block::Section("How each cell is filled".into()));
        blocks.extend(trace(subject)?.into_iter().take(1));
        blocks.extend(solution::trees(subject)?);
    }
    Ok(blocks)
}
