//! A grammar's productions, sets and table as grids.

use itertools::Itertools;

use super::grid::Grid;
use crate::engine::analysis::begins_with::{self, Entry};
use crate::engine::analysis::table;
use crate::engine::grammar::{ProdId, Rules, Symbol, TermId};
use crate::engine::words::grouped;
use crate::workbench::Analysis;

/// A grid holds every cell as text, filled or not.
const MOST_CELLS: usize = 10_000_000;

#[derive(Debug, thiserror::Error)]
#[error("the table would have {0} cells, past the limit of {MOST_CELLS}")]
pub struct TooManyCells(usize);

pub fn check_size(rows: usize, columns: usize) -> Result<(), TooManyCells> {
    if rows * columns > MOST_CELLS {
        Err(TooManyCells(rows * columns))
    } else {
        Ok(())
    }
}

/// Past this many members the sets and the table, as grids, take gigabytes.
const MOST_MEMBERS: usize = 5_000_000;
/// A member counts once more for each so many bytes of its name.
const MEMBER_BYTES: usize = 100;

#[derive(Debug, thiserror::Error)]
#[error(
    "the sets pass the limit of {} members for text; --format json has no limit",
    grouped(MOST_MEMBERS)
)]
pub struct TooManyMembers;

pub fn check_members(analysis: &Analysis) -> Result<(), TooManyMembers> {
    let Analysis { grammar, sets, .. } = analysis;
    let weight = |id: TermId| 1 + grammar[id].name.len() / MEMBER_BYTES;
    let mut room = MOST_MEMBERS;
    for id in grammar.nonterminal_ids() {
        let predict = grammar.bodies(id).map(|body| sets.predict(id, body));
        for set in predict.chain([sets.first(id).clone(), sets.follow(id).clone()]) {
            room = room
                .checked_sub(set.iter().map(weight).sum())
                .ok_or(TooManyMembers)?;
        }
    }
    Ok(())
}

/// Each production, with the lookaheads that predict it.
pub fn predict_sets(analysis: &Analysis) -> Grid {
    let grammar = &analysis.grammar;
    let row = |id: ProdId| {
        let predict = analysis.sets.predict(grammar[id].head, &grammar[id].body);
        vec![
            grammar.show_production(id),
            grammar.lexicon().show_set(predict.iter(), false),
        ]
    };
    Grid::new(
        &["Production", "Predict"],
        grammar.production_ids().map(row),
    )
}

/// The predict sets, with the productions numbered from 0 as JSON numbers them.
pub fn productions(analysis: &Analysis) -> Grid {
    let mut grid = predict_sets(analysis);
    grid.header.insert(0, "#".into());
    for (number, row) in grid.rows.iter_mut().enumerate() {
        row.insert(0, number.to_string());
    }
    grid
}

pub fn sets(analysis: &Analysis) -> Grid {
    let Analysis { grammar, sets, .. } = analysis;
    let row = |id| {
        let nullable = sets.nullable.contains(id);
        let [first, follow] = [(sets.first(id), nullable), (sets.follow(id), false)]
            .map(|(set, epsilon)| grammar.lexicon().show_set(set.iter(), epsilon));
        vec![
            grammar.label(id).into_owned(),
            if nullable { "yes" } else { "no" }.into(),
            first,
            follow,
        ]
    };
    Grid::new(
        &["Nonterminal", "Nullable", "FIRST", "FOLLOW"],
        grammar.nonterminal_ids().map(row),
    )
}

/// A cell shows its productions' bodies; `!` opens a conflict.
pub fn cell_text(analysis: &Analysis, productions: &[ProdId]) -> String {
    format!(
        "{}{}",
        conflict_sign(productions),
        bodies(analysis, productions)
    )
}

/// Narrower than [`cell_text`]: the productions' numbers.
pub fn cell_numbers(_: &Analysis, productions: &[ProdId]) -> String {
    format!(
        "{}{}",
        conflict_sign(productions),
        productions.iter().map(|id| id.index()).join(" ")
    )
}

fn conflict_sign(productions: &[ProdId]) -> &'static str {
    if productions.len() > 1 { "! " } else { "" }
}

fn bodies(Analysis { grammar, .. }: &Analysis, productions: &[ProdId]) -> String {
    productions
        .iter()
        .map(|&id| grammar.show_body(&grammar[id].body))
        .collect::<Vec<_>>()
        .join(" | ")
}

pub fn parse_table(analysis: &Analysis) -> Grid {
    parse_table_with(analysis, cell_text)
}

/// A cell holds whole productions, as in a textbook.
pub fn textbook_table(analysis: &Analysis) -> Grid {
    parse_table_with(analysis, |analysis, productions| {
        let head = analysis
            .grammar
            .label(analysis.grammar[productions[0]].head);
        format!(
            "{}{head} → {}",
            conflict_sign(productions),
            bodies(analysis, productions)
        )
    })
}

fn parse_table_with(
    analysis: &Analysis,
    cell_text: impl Fn(&Analysis, &[ProdId]) -> String,
) -> Grid {
    let Analysis { grammar, sets, .. } = analysis;
    let row = |id| {
        let mut filled = table::row(grammar, sets, id).into_iter().peekable();
        let cells = analysis.columns().iter().map(|&column| {
            filled
                .next_if(|cell| cell.0 == column)
                .map_or(String::new(), |cell| cell_text(analysis, &cell.1))
        });
        [grammar.label(id).into_owned()]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let header = [String::new()].into_iter().chain(
        analysis
            .columns()
            .iter()
            .map(|&id| grammar.label(id).into_owned()),
    );
    Grid {
        header: header.collect(),
        rows: grammar.nonterminal_ids().map(row).collect(),
    }
}

/// The same table as a list of its filled cells, for when the columns are too many.
pub fn table_entries(analysis: &Analysis) -> Grid {
    let Analysis { grammar, sets, .. } = analysis;
    let entries = |id| {
        let entry = move |(column, productions): (_, Vec<ProdId>)| {
            let numbers: Vec<_> = productions
                .iter()
                .map(|it| it.index().to_string())
                .collect();
            vec![
                grammar.label(id).into_owned(),
                grammar.lexicon().label(column).into_owned(),
                numbers.join(" "),
            ]
        };
        table::row(grammar, sets, id).into_iter().map(entry)
    };
    Grid::new(
        &["Nonterminal", "Terminal", "Productions"],
        grammar.nonterminal_ids().flat_map(entries),
    )
}

pub const MATRIX_LEGEND: &str = "1: begins directly with it   +: added by the transitive closure";

/// The nonterminals, then the terminals.
pub fn matrix_columns(analysis: &Analysis) -> Vec<Symbol> {
    let terminals = analysis.columns().split_last().map_or(&[][..], |it| it.1);
    analysis
        .grammar
        .nonterminal_ids()
        .map(Symbol::from)
        .chain(terminals.iter().map(|&id| id.into()))
        .collect()
}

pub fn matrix_sign(entry: Option<&Entry>) -> &'static str {
    match entry {
        Some(Entry::Direct) => "1",
        Some(Entry::Transitive) => "+",
        None => "",
    }
}

pub fn matrix(analysis: &Analysis) -> Grid {
    let (grammar, columns) = (&analysis.grammar, matrix_columns(analysis));
    let row = |id| {
        let entries = begins_with::row(grammar, &analysis.sets.nullable, id);
        let cells = columns
            .iter()
            .map(|column| matrix_sign(entries.get(column)).to_owned());
        [grammar.label(id).into_owned()]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let header = [String::new()].into_iter().chain(
        columns
            .iter()
            .map(|&symbol| grammar.label(symbol).into_owned()),
    );
    Grid {
        header: header.collect(),
        rows: grammar.nonterminal_ids().map(row).collect(),
    }
}
