//! A sheet of exercises, and its answer key.

use itertools::Itertools;

use super::solution::from_prose;
use super::{Block, ExportError, Format, check_size, content, html, latex, markdown, plain};
use crate::engine::budget::Monitor;
use crate::engine::exercise::{Exercise, Kind};
use crate::engine::limits;
use crate::engine::lr::LrMethod;
use crate::engine::notation::{ReadOptions, Style};
use crate::report::{lr, searches};
use crate::workbench::{Analysis, Document};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Questions,
    /// Each exercise again, with its answer.
    Key,
}

/// The default is first.
pub const SHEET_FORMATS: [Format; 4] =
    [Format::Markdown, Format::Html, Format::Latex, Format::Text];

/// No two of the exercises differ only in their names.
pub fn sheet(
    kind: Kind,
    seed: u64,
    count: usize,
    part: Part,
    format: Format,
) -> Result<String, ExportError> {
    check_size(count, "exercises", limits::EXERCISES)?;
    if !SHEET_FORMATS.contains(&format) {
        return Err(ExportError::UnsuitableForSheet(format));
    }

    let mut blocks = Vec::new();
    for (number, exercise) in (1..).zip(Exercise::series(kind, seed).take(count)) {
        blocks.push(Block::Section(match part {
            Part::Questions => format!("Exercise {number}"),
            Part::Key => format!("Exercise {number} (seed {})", exercise.seed),
        }));
        blocks.push(Block::Paragraph(kind.question().join(" ")));
        blocks.push(content::rules(&exercise.grammar, Style::Bnf));
        if part == Part::Key {
            blocks.extend(answer(&exercise)?);
        }
    }

    let title = match part {
        Part::Questions => kind.title().to_owned(),
        Part::Key => format!("{}: answers", kind.title()),
    };
    Ok(match format {
        Format::Html => html::page(&title, &blocks),
        Format::Latex => latex::document(&title, &blocks),
        Format::Text => plain::text(&blocks),
        _ => markdown::page(&title, &blocks),
    })
}

fn answer(exercise: &Exercise) -> Result<Vec<Block>, ExportError> {
    let document = Document::read(&exercise.text, &ReadOptions::default());
    let (document, monitor) = (
        document.expect("it was read when it was made"),
        &Monitor::default(),
    );
    let analysis: &Analysis = &document.original;
    let mut blocks = Vec::new();
    match exercise.kind {
        Kind::Sets => blocks.push(content::sets(analysis)?),
        Kind::Table => {
            blocks.push(content::sets(analysis)?);
            blocks.extend(content::parse_table(analysis)?);
        }
        Kind::Ambiguity => {
            let verdict = analysis.ambiguity(monitor);
            blocks.extend(from_prose(searches::ambiguity(&analysis.grammar, &verdict)));
        }
        Kind::Lr(method) => blocks.extend(lr_answer(analysis, method, monitor)),
        Kind::LeftRecursion | Kind::IndirectLeftRecursion | Kind::Factoring => {}
    }

    if exercise.kind.goal().is_some() {
        let solved = document.transform(&exercise.kind.solution(&analysis.grammar), monitor);
        blocks.extend(content::steps(&solved));
        blocks.push(Block::Subsection("One right answer".into()));
        blocks.push(content::rules(&solved.analysis.grammar, Style::Bnf));
    }
    Ok(blocks)
}

/// The conflicts of the class below, then the states and the table.
fn lr_answer(analysis: &Analysis, method: LrMethod, monitor: &Monitor) -> Vec<Block> {
    let mut blocks = Vec::new();
    let below = LrMethod::ALL.into_iter().rfind(|&it| it < method);
    if let Some(Ok(weaker)) = below.map(|it| analysis.bottom_up(it, monitor)) {
        let (table, grammar) = (&weaker.table, weaker.grammar());
        blocks.push(Block::Subsection(format!(
            "Why it is not {}",
            table.method.title()
        )));
        for cells in table.conflicts.chunk_by(|a, b| a.0 == b.0) {
            let terminals = cells.iter().map(|it| grammar.mention(it.1)).join(", ");
            let state = cells[0].0;
            blocks.push(Block::Paragraph(format!(
                "State {} has a conflict on {terminals}:",
                state.index()
            )));
            blocks.push(Block::Listing(lr::states::lines(table, state)));
        }
    }
    if let Ok(own) = analysis.bottom_up(method, monitor) {
        blocks.extend([
            Block::Subsection(format!("The {} states and table", method.title())),
            Block::Table(lr::states::productions(own.rules())),
            Block::Table(lr::states::grid(&own.table)),
            Block::Table(lr::tables::parse_table(&own.table)),
            Block::Paragraph(lr::tables::legend(&own.table)),
        ]);
    }
    blocks
}
