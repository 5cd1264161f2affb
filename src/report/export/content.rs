//! What each export says, in no particular format.

use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use super::{Block, ExportError, Subject, What, check_size};
use crate::engine::grammar::{Grammar, LineIndex, Origin, ProdId, Rules};
use crate::engine::lr::LrMethod;
use crate::engine::notation::{self, Style};
use crate::engine::parse::tree::Tree;
use crate::engine::sort::StableSort;
use crate::engine::transform::RuleText;
use crate::report::grid::{Grid, pad};
use crate::report::steps::narration;
use crate::report::tree::{self, Labels};
use crate::report::{diagram, explain, tables, verdict};
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::parsing::{Parse, ParseFailure, ParseOptions, Parsed};
use crate::workbench::{Analysis, Method, Side, Transformed};

pub(super) const TABLE_CELLS: usize = 1_000_000;
/// In all the cells of a table, or all the sets.
pub(super) const TABLE_SYMBOLS: usize = 5_000_000;
const TRACE_STEPS: usize = 200_000;
const TREE_NODES: usize = 5_000_000;
/// A rule that is wider has an alternative on each line.
const RULE_WIDTH: usize = 90;
/// A longer head does not push the arrows of the other rules further right.
const HEAD_WIDTH: usize = 24;

impl<'a> Subject<'a> {
    pub(super) fn on(&self, side: Side) -> Self {
        Self { side, ..*self }
    }

    pub(super) fn analysis(&self) -> &'a Analysis {
        match self.side {
            Side::Original => &self.document.original,
            Side::Transformed => &self.transformed.analysis,
        }
    }

    pub(super) fn style(&self) -> Style {
        let is_ebnf = || {
            self.analysis()
                .grammar
                .nonterminals()
                .iter()
                .any(|it| it.origin == Origin::Inline)
        };
        match self.side {
            Side::Transformed => self.transformed.style,
            Side::Original if is_ebnf() => Style::Ebnf,
            Side::Original => Style::Bnf,
        }
    }

    pub(super) fn labels(&self) -> Labels<'a> {
        Labels {
            grammar: &self.analysis().grammar,
            text: self.input,
        }
    }

    /// The item sets and the automaton are LALR(1)'s, unless another LR method is chosen.
    pub(super) fn method_for(&self, what: What) -> Method {
        if what.suits(self.method) || !what.suits(Method::Lalr) {
            self.method
        } else {
            Method::Lalr
        }
    }

    pub(super) fn lr(&self) -> Result<Arc<BottomUp>, ParseFailure> {
        let method = self.method.lr().unwrap_or(LrMethod::Lalr);
        Ok(self.document.original.bottom_up(method, self.monitor)?)
    }

    pub(super) fn parse(&self, stepped: Side) -> Result<Parse<'a>, ExportError> {
        let options = ParseOptions {
            method: self.method,
            recovery: self.recovery,
            transformed: Some(self.transformed),
            stepped,
            ..ParseOptions::default()
        };
        let text = self.input.ok_or(ExportError::NoInput)?;
        Ok(self.document.parse(text, options, self.monitor)?)
    }

    pub(super) fn tree(&self) -> Result<Tree, ExportError> {
        let parse = self.parse(Side::Transformed)?;
        let Some(tree) = parse.tree(self.side)? else {
            let first_error = parse.errors()?.errors.first().map(|it| it.message.clone());
            return Err(ExportError::NoTree(first_error.unwrap_or_default()));
        };
        check_size(tree.nodes.len(), "nodes", TREE_NODES).map(|()| tree)
    }
}

pub(super) fn outline(subject: &Subject) -> Result<Block, ExportError> {
    let (tree, labels) = (subject.tree()?, subject.labels());
    Ok(Block::Listing(
        tree::outline(&tree, |node| labels.of(tree.nodes[node])).collect(),
    ))
}

pub(super) fn diagrams(grammar: &Grammar) -> Vec<Block> {
    grammar
        .nonterminal_ids()
        .map(|id| Block::Listing(diagram::lines(grammar, id, None)))
        .collect()
}

/// For reading, with the arrows lined up.
pub(super) fn rules(grammar: &Grammar, style: Style) -> Block {
    let mut rules = notation::rule_texts(grammar, style);
    rules.stable_sort_by_key(|rule| rule.0 != grammar.start());
    let widths = rules.iter().map(|rule| grammar.label(rule.0).width());
    let width = widths
        .filter(|&width| width <= HEAD_WIDTH)
        .max()
        .unwrap_or(0);
    let lines = rules.iter().flat_map(|(head, alternatives)| {
        let is_wide =
            width + alternatives.iter().map(|it| it.width() + 3).sum::<usize>() > RULE_WIDTH;
        let separator = if is_wide {
            format!("\n{:width$} | ", "")
        } else {
            " | ".into()
        };
        let rule = format!(
            "{} → {}",
            pad(&grammar.label(*head), width),
            alternatives.join(&separator)
        );
        rule.lines().map(str::to_owned).collect::<Vec<_>>()
    });
    Block::Listing(lines.collect())
}

pub(super) fn productions(grammar: &Grammar) -> Grid {
    let row = |id: ProdId| {
        vec![
            id.index().to_string(),
            grammar.label(grammar[id].head).into(),
            grammar.show_body(&grammar[id].body),
        ]
    };
    Grid::new(
        &["Number", "Head", "Body"],
        grammar.production_ids().map(row),
    )
}

pub(super) fn steps(transformed: &Transformed) -> Vec<Block> {
    let mut blocks = Vec::new();
    for (number, step) in (1..).zip(&transformed.steps) {
        blocks.push(Block::Subsection(format!("{number}. {}", step.title())));
        let mut lines = explain::step(step).lines.into_iter().map(|line| line.text);
        blocks.extend(lines.next().map(Block::Paragraph));
        blocks.push(Block::Listing(lines.collect()));
    }
    match &transformed.failure {
        Some((_, error)) => {
            blocks.push(Block::Paragraph(format!("The rewriting stopped: {error}.")));
        }
        None if blocks.is_empty() => {
            blocks.push(Block::Paragraph("No rewrite changed the grammar.".into()));
        }
        None => {}
    }
    blocks
}

pub(super) fn step_rows(transformed: &Transformed) -> Grid {
    let lines = |rules: &[RuleText]| {
        rules
            .iter()
            .map(RuleText::to_string)
            .collect::<Vec<_>>()
            .join("\n")
    };
    let rows = transformed.steps.iter().enumerate().map(|(index, step)| {
        vec![
            (index + 1).to_string(),
            step.title(),
            step.reason.clone(),
            lines(&step.before),
            lines(&step.after),
        ]
    });
    Grid::new(&["Step", "Rewrite", "Reason", "Before", "After"], rows)
}

pub(super) fn sets(analysis: &Analysis) -> Result<Block, ExportError> {
    let Analysis { grammar, sets, .. } = analysis;
    let members = grammar
        .nonterminal_ids()
        .map(|id| sets.first(id).len() + sets.follow(id).len())
        .sum();
    check_size(members, "symbols", TABLE_SYMBOLS)?;
    Ok(Block::Table(tables::sets(analysis)))
}

pub(super) fn parse_table(analysis: &Analysis) -> Result<Vec<Block>, ExportError> {
    let (Analysis { grammar, sets, .. }, columns) = (analysis, analysis.columns());
    check_size(
        grammar.nonterminal_count() * columns.len(),
        "cells",
        TABLE_CELLS,
    )?;
    let symbols = grammar
        .all_bodies()
        .map(|(head, body)| sets.predict(head, body).len() * (body.len() + 1));
    check_size(symbols.sum(), "symbols", TABLE_SYMBOLS)?;
    let grid = tables::textbook_table(analysis);
    let legend = if analysis.conflicts.is_empty() {
        ""
    } else {
        " A cell that opens with ! has a conflict."
    };
    Ok(vec![
        Block::Table(grid),
        Block::Paragraph(format!(
            "The grammar is {}.{legend}",
            verdict::summary(analysis)
        )),
    ])
}

pub(super) fn trace(subject: &Subject) -> Result<Vec<Block>, ExportError> {
    let parse = subject.parse(subject.side)?;
    let parsed = parse.errors()?;
    check_size(parsed.scanned.tokens.len(), "steps or more", TRACE_STEPS)?;
    let steps = parse.steps()?;
    check_size(steps.count(), "steps", TRACE_STEPS)?;

    let mut blocks = vec![Block::Table(narration(&parse, &steps, parsed).table())];
    blocks.extend(
        parse
            .assumptions(subject.side)
            .warning
            .map(|it| Block::Paragraph(format!("Warning: {it}."))),
    );
    blocks.extend(outcome(parse.text, parsed));
    Ok(blocks)
}

/// The verdict, and each error.
fn outcome(text: &str, parsed: &Parsed) -> Vec<Block> {
    let verdict = format!(
        "The input is {}.",
        if parsed.is_accepted() {
            "accepted"
        } else {
            "rejected"
        }
    );
    let lines = LineIndex::new(text);
    let errors = parsed.errors.iter().map(|error| {
        Block::Paragraph(format!(
            "Error at {}: {}",
            lines.position(text, error.span.start),
            error.message
        ))
    });
    [Block::Paragraph(verdict)]
        .into_iter()
        .chain(errors)
        .collect()
}
