//! What the exports say of an LR method: item sets, table, trace, automaton and worked solution.

use std::sync::Arc;

use itertools::Itertools;

use super::content::{self, TABLE_CELLS, TABLE_SYMBOLS};
use super::svg::dot_string;
use super::{Block, ExportError, Subject, What, check_size, solution};
use crate::engine::grammar::Symbol;
use crate::engine::lr::{LrMethod, StateId, Table};
use crate::engine::parse::derivation::Order;
use crate::report::grid::Grid;
use crate::report::lr::conflicts::Depth;
use crate::report::{lr, tree, verdict};
use crate::workbench::bottom_up::BottomUp;

const EXPLAINED_CONFLICTS: usize = 10;
const LISTED_SETTLED: usize = 50;
/// LALR(1) is shown as a merger of LR(1) states only while the reader could check that by hand.
const MERGED_STATES: usize = 60;
/// A derivation is quadratic in the size of its tree.
const DERIVED_NODES: usize = 300;

/// `None` unless the method is an LR one, and the part differs for that.
pub(super) fn blocks(subject: &Subject, what: What) -> Result<Option<Vec<Block>>, ExportError> {
    Ok(Some(match what {
        _ if subject.method.lr().is_none() => return Ok(None),
        What::Grammar => vec![productions(&*subject.lr()?)],
        What::Table => parse_table(&subject.lr()?.table)?,
        What::Solution => solution(subject, &*subject.lr()?)?,
        _ => return Ok(None),
    }))
}

fn productions(lr: &BottomUp) -> Block {
    Block::Table(lr::states::productions(lr.rules()))
}

fn check_items(table: &Table) -> Result<(), ExportError> {
    check_size(lr::states::symbol_count(table), "symbols", TABLE_SYMBOLS)
}

pub(super) fn item_rows(table: &Table) -> Result<Block, ExportError> {
    check_items(table)?;
    Ok(Block::Table(lr::states::grid(table)))
}

pub(super) fn item_sets(table: &Table) -> Result<Vec<Block>, ExportError> {
    check_items(table)?;
    let lookaheads = if table.method.has_item_lookaheads() {
        " Lookaheads stand in brackets."
    } else {
        ""
    };
    let lead = format!(
        "Each state has its kernel first, and then, marked with +, what closure adds.{lookaheads}"
    );
    let state = |state| {
        [
            Block::Subsection(lr::states::title(table, state)),
            Block::Listing(lr::states::lines(table, state)),
        ]
    };
    Ok([Block::Paragraph(lead)]
        .into_iter()
        .chain(table.automaton.states().flat_map(state))
        .collect())
}

fn parse_table(table: &Table) -> Result<Vec<Block>, ExportError> {
    check_size(
        table.automaton.state_count() * lr::tables::columns(table).len(),
        "cells",
        TABLE_CELLS,
    )?;
    Ok(vec![
        Block::Table(lr::tables::parse_table(table)),
        Block::Paragraph(lr::tables::legend(table)),
        Block::Paragraph(lr::verdict::summary(table)),
    ])
}

/// A state with a conflict is red, and says so.
pub(super) fn dot(table: &Table) -> Result<String, ExportError> {
    check_items(table)?;
    let (automaton, grammar) = (&table.automaton, &table.rules().grammar);
    let mut text = String::from(
        "digraph automaton {\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n",
    );

    for state in automaton.states() {
        let conflicts = table
            .conflicts_in(state)
            .iter()
            .map(|it| grammar.label(it.1))
            .join(" ");
        let mut lines = vec![format!("State {}", state.index())];
        lines.extend(lr::states::items(table, state).map(|it| it.join("  ")));
        lines.extend((!conflicts.is_empty()).then(|| format!("conflict on {conflicts}")));

        let flush_left = |line: &String| {
            let quoted = dot_string(line);
            format!("{}\\l\"", &quoted[..quoted.len() - 1])
        };
        let colour = if conflicts.is_empty() {
            ""
        } else {
            ", color=red"
        };
        let rim = if automaton.accepts(state) {
            ", peripheries=2"
        } else {
            ""
        };
        text += &format!(
            "\n  s{} [label={}{colour}{rim}];\n",
            state.index(),
            lines.iter().map(flush_left).join(" + ")
        );

        for (symbol, target) in automaton.transitions(state) {
            let style = if let Symbol::Nonterm(_) = symbol {
                ", style=dashed"
            } else {
                ""
            };
            text += &format!(
                "  s{} -> s{} [label={}{style}];\n",
                state.index(),
                target.index(),
                dot_string(&grammar.label(symbol))
            );
        }
    }
    Ok(text + "}\n")
}

fn solution(subject: &Subject, lr: &BottomUp) -> Result<Vec<Block>, ExportError> {
    let (analysis, table, method) = (&*subject.document.original, &lr.table, lr.table.method);
    // First, so that a grammar that is too large is refused before any other work.
    let (cells, items) = (parse_table(table)?, item_sets(table)?);

    let mut blocks = vec![
        Block::Section("The grammar".into()),
        content::rules(&analysis.grammar, subject.style()),
        Block::Paragraph(format!("It has {}.", verdict::size(analysis))),
    ];
    blocks.extend(
        analysis
            .defects(EXPLAINED_CONFLICTS)
            .into_iter()
            .map(|it| Block::Paragraph(it.message)),
    );
    blocks.extend([
        Block::Section("The augmented grammar".into()),
        productions(lr),
    ]);
    if method != LrMethod::Lr0 {
        blocks.extend([
            Block::Section("FIRST and FOLLOW sets".into()),
            content::sets(&lr.useful_rules())?,
        ]);
    }

    let kind = if method.has_item_lookaheads() {
        method
    } else {
        LrMethod::Lr0
    };
    blocks.push(Block::Section(format!(
        "The sets of {} items",
        kind.title()
    )));
    blocks.extend(items);
    blocks.extend(mergers(subject, table).into_iter().flatten());
    blocks.extend([
        Block::Section(format!("The {} table", method.title())),
        Block::Paragraph(rule_of(method).into()),
    ]);
    blocks.extend(cells);

    if !table.settled.is_empty() {
        blocks.push(Block::Section("Settled by precedence".into()));
        blocks.extend(solution::from_prose(lr::conflicts::settled(
            table,
            LISTED_SETTLED,
        )));
    }
    if !table.conflicts.is_empty() {
        blocks.push(Block::Section("Conflicts".into()));
        blocks.extend(solution::from_prose(lr::conflicts::list(
            lr,
            EXPLAINED_CONFLICTS,
            Depth::Explained,
            subject.monitor,
        )));
    }
    if let Some(input) = subject.input {
        blocks.push(Block::Section("Parse trace".into()));
        blocks.extend(solution::input(input));
        blocks.extend(content::trace(subject)?);
        blocks.extend(derivation(subject).into_iter().flatten());
        blocks.extend(solution::trees(subject)?);
    }
    Ok(blocks)
}

fn rule_of(method: LrMethod) -> &'static str {
    match method {
        LrMethod::Lr0 => {
            "A state shifts each terminal that stands after a dot. A complete item reduces in every column."
        }
        LrMethod::Slr => {
            "A state shifts each terminal that stands after a dot. A complete item reduces on FOLLOW of its head."
        }
        _ => {
            "A state shifts each terminal that stands after a dot. A complete item reduces on its own lookaheads."
        }
    }
}

/// For LALR(1): the canonical states that each of its states stands for.
fn mergers(subject: &Subject, table: &Table) -> Option<Vec<Block>> {
    let is_wanted =
        table.method == LrMethod::Lalr && table.automaton.state_count() <= MERGED_STATES;
    let canonical: Arc<BottomUp> = is_wanted
        .then(|| {
            subject
                .document
                .original
                .bottom_up(LrMethod::Lr1, subject.monitor)
        })?
        .ok()?;
    let automaton = &canonical.table.automaton;

    let groups = automaton
        .states()
        .into_group_map_by(|&it| automaton.lr0_state(it));
    let row = |state: StateId| {
        let members = groups.get(&state).filter(|it| it.len() > 1)?;
        Some(vec![
            state.index().to_string(),
            members.iter().map(|it| it.index()).join(", "),
        ])
    };
    let grid = Grid::new(
        &["LALR(1) state", "Merges the LR(1) states"],
        table.automaton.states().filter_map(row),
    );
    let lead = format!(
        "Canonical LR(1) has {} states. Those with the same items become one, with all their lookaheads.",
        automaton.state_count()
    );
    (!grid.rows.is_empty()).then(|| {
        vec![
            Block::Section("The states that were merged".into()),
            Block::Paragraph(lead),
            Block::Table(grid),
        ]
    })
}

fn derivation(subject: &Subject) -> Option<[Block; 3]> {
    let tree = subject
        .tree()
        .ok()
        .filter(|it| it.nodes.len() <= DERIVED_NODES)?;
    Some([
        Block::Section("Rightmost derivation".into()),
        Block::Paragraph("The reductions are these steps, from the last to the first.".into()),
        Block::Listing(
            tree::derivation(&tree, &subject.document.original.grammar, Order::Rightmost).collect(),
        ),
    ])
}
