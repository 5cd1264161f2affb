//! The whole exercise, in the order that a course asks for it.

use super::{Block, ExportError, Subject, What, content, diagrams, tree};
use crate::engine::analysis::compare::compare;
use crate::engine::grammar::{Origin, Rules, printable};
use crate::engine::notation::Style;
use crate::report::prose::{Prose, Tone};
use crate::report::tree::{outline, top_down};
use crate::report::{diagram, searches, tables, verdict};
use crate::workbench::{Document, Side, effort};

const FINDINGS_SHOWN: usize = 10;
/// A larger tree is given as an outline: as a picture it would not fit a page.
const DRAWN_NODES: usize = 120;
const DRAWN_COLUMNS: usize = 100;

pub(super) fn blocks(subject: &Subject) -> Result<Vec<Block>, ExportError> {
    let subject = &subject.on(Side::Transformed);
    let (analysis, grammar) = (subject.analysis(), &subject.analysis().grammar);
    // First, so that a grammar that is too large is refused before any other work.
    let table = content::parse_table(analysis)?;
    let is_rewritten = !subject.transformed.steps.is_empty();
    let mut blocks = match subject.reference {
        Some(reference) => exercise_and_answer(subject, reference)?,
        None => statement("The grammar", &subject.on(Side::Original)),
    };
    if is_rewritten {
        blocks.extend(sets_and_table(&subject.on(Side::Original))?);
    }
    let of_result = |title: &str| {
        Block::Section(format!(
            "{title}{}",
            if is_rewritten { " after rewriting" } else { "" }
        ))
    };
    if is_rewritten {
        let title = if subject.reference.is_some() {
            "Further rewriting of the answer"
        } else {
            What::Steps.title()
        };
        blocks.push(Block::Section(title.into()));
        blocks.extend(content::steps(subject.transformed));
        blocks.extend([
            Block::Section("The rewritten grammar".into()),
            content::rules(grammar, subject.style()),
        ]);
    }
    if grammar
        .nonterminals()
        .iter()
        .any(|it| it.origin == Origin::Inline)
        && subject.style() == Style::Ebnf
    {
        let lead = Block::Paragraph("With a rule for each loop, option and group:".into());
        blocks.extend([lead, content::rules(grammar, Style::Bnf)]);
    }
    blocks.extend([of_result(What::Sets.title()), content::sets(analysis)?]);
    blocks.extend([
        of_result("Predict sets"),
        Block::Table(tables::predict_sets(analysis)),
    ]);
    blocks.push(of_result(What::Table.title()));
    blocks.extend(table);
    blocks.extend(from_prose(match subject.transformed.outcome {
        Some(_) => verdict::causes(subject.transformed, FINDINGS_SHOWN, subject.monitor),
        None => verdict::conflicts(analysis, FINDINGS_SHOWN, true),
    }));
    blocks.push(of_result(What::Diagrams.title()));
    for id in grammar.nonterminal_ids() {
        blocks.push(Block::Picture {
            svg: diagrams::svg(grammar, [id])?,
            lines: diagram::lines(grammar, id, None),
        });
    }
    if let Some(input) = subject.input {
        blocks.push(of_result(What::Trace.title()));
        blocks.extend(self::input(input));
        blocks.extend(content::trace(subject)?);
        blocks.extend(trees(subject)?);
    }
    Ok(blocks)
}

pub(super) fn input(text: &str) -> [Block; 2] {
    let lead = if text.is_empty() {
        "The input is empty."
    } else {
        "The input:"
    };
    let lines = text
        .lines()
        .map(|it| printable(&it.replace('\t', "    ")).into());
    [
        Block::Paragraph(lead.into()),
        Block::Listing(lines.collect()),
    ]
}

/// A grammar, and what is wrong with it.
fn statement(title: &str, subject: &Subject) -> Vec<Block> {
    let analysis = subject.analysis();
    let summary = format!(
        "It has {}. It is {}.",
        verdict::size(analysis),
        verdict::summary(analysis)
    );
    let mut blocks = vec![
        Block::Section(title.into()),
        content::rules(&analysis.grammar, subject.style()),
        Block::Paragraph(summary),
    ];
    blocks.extend(
        analysis
            .findings(FINDINGS_SHOWN)
            .into_iter()
            .map(|it| Block::Paragraph(it.message)),
    );
    blocks
}

fn sets_and_table(subject: &Subject) -> Result<Vec<Block>, ExportError> {
    let analysis = subject.analysis();
    let mut blocks = vec![
        Block::Subsection("Its FIRST and FOLLOW sets".into()),
        content::sets(analysis)?,
        Block::Subsection("Its table".into()),
    ];
    blocks.extend(content::parse_table(analysis)?);
    blocks.extend(from_prose(verdict::conflicts(
        analysis,
        FINDINGS_SHOWN,
        false,
    )));
    Ok(blocks)
}

fn exercise_and_answer(subject: &Subject, reference: &Document) -> Result<Vec<Block>, ExportError> {
    let answer = subject.on(Side::Original);
    let exercise = Subject {
        document: reference,
        ..answer
    };
    let grammars = [&exercise.analysis().grammar, &answer.analysis().grammar];
    let found = compare(grammars, &mut subject.monitor.budget(effort::LIVE_COMPARE));
    let mut blocks = statement("The exercise", &exercise);
    blocks.extend(sets_and_table(&exercise)?);
    blocks.extend(statement("The answer", &answer));
    blocks.push(Block::Subsection("Is its language the exercise's?".into()));
    blocks.extend(from_prose(searches::comparison(
        grammars,
        ["the exercise", "the answer"],
        &found,
    )));
    Ok(blocks)
}

pub(super) fn trees(subject: &Subject) -> Result<Vec<Block>, ExportError> {
    let sides: &[_] = if subject.transformed.steps.is_empty() {
        &[(Side::Original, "Parse tree")]
    } else {
        &[
            (Side::Transformed, "Parse tree"),
            (Side::Original, "The same in the grammar as written"),
        ]
    };
    let mut blocks = Vec::new();
    for &(side, heading) in sides {
        let (tree, labels) = match subject.on(side).tree() {
            Err(ExportError::NoTree(_)) => break,
            tree => (tree?, subject.on(side).labels()),
        };
        let label = |node: usize| labels.of(tree.nodes[node]);
        let lines = top_down(&tree, DRAWN_COLUMNS, label, |_| true)
            .unwrap_or_else(|| outline(&tree, label).collect());
        blocks.push(Block::Section(heading.into()));
        blocks.push(if tree.nodes.len() <= DRAWN_NODES {
            Block::Picture {
                svg: tree::svg(&tree, &labels)?,
                lines,
            }
        } else {
            Block::Listing(lines)
        });
    }
    Ok(blocks)
}

/// Indented lines and figures keep their layout.
pub(super) fn from_prose(prose: Prose) -> Vec<Block> {
    let mut blocks = Vec::new();
    for line in prose.lines.into_iter().filter(|line| !line.text.is_empty()) {
        match (
            line.tone == Tone::Figure || line.text.starts_with(' '),
            blocks.last_mut(),
        ) {
            (true, Some(Block::Listing(lines))) => lines.push(line.text),
            (true, _) => blocks.push(Block::Listing(vec![line.text])),
            (false, _) => blocks.push(Block::Paragraph(line.text)),
        }
    }
    blocks
}
