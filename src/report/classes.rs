//! The classes that a grammar is in, each with its first obstacle.

use super::explain::conflict_name;
use super::grid::Grid;
use super::lr::{action_name, cell_name};
use crate::engine::analysis::lookahead::{Least, Obstacle};
use crate::engine::lr::LrMethod;
use crate::engine::words::{count, listed};
use crate::workbench::bottom_up::{Classes, LrClass};
use crate::workbench::{Analysis, Method};

const EMPTY: &str = "the language is empty";
/// Of a cell with more actions the rest is only counted.
const LISTED: usize = 3;

pub struct Row {
    pub title: String,
    /// The method whose table shows it.
    pub method: Option<Method>,
    /// `None` if undecided.
    pub is_member: Option<bool>,
    /// The first obstacle, or else what more there is to say.
    pub remark: String,
}

impl Row {
    pub fn answer(&self) -> &'static str {
        self.is_member
            .map_or("undecided", |it| if it { "yes" } else { "no" })
    }
}

pub fn rows(analysis: &Analysis, classes: &Classes) -> Vec<Row> {
    let lr = LrMethod::ALL
        .into_iter()
        .zip(&classes.lr)
        .map(|(method, class)| Row {
            title: method.title().into(),
            method: Some(method.into()),
            is_member: class.is_member(),
            remark: lr_obstacle(method, class),
        });
    [ll1(analysis), llk(analysis, classes)]
        .into_iter()
        .chain(lr)
        .collect()
}

pub fn grid(rows: &[Row]) -> Grid {
    Grid::new(
        &[],
        rows.iter()
            .map(|it| vec![it.title.clone(), it.answer().into(), it.remark.clone()]),
    )
}

fn left_recursion(analysis: &Analysis) -> Option<String> {
    Some(
        analysis
            .left_recursion(*analysis.left_recursive.first()?)?
            .message,
    )
}

fn ll1(analysis: &Analysis) -> Row {
    let conflict = || {
        let name = conflict_name(
            analysis,
            &analysis.conflict(analysis.conflicts.iter().next()?),
        );
        Some(format!(
            "a conflict at {name}{}",
            others(analysis.conflicts.len())
        ))
    };
    let empty = analysis.is_empty_language().then(|| EMPTY.into());
    Row {
        title: Method::Ll1.title().into(),
        method: Some(Method::Ll1),
        is_member: Some(analysis.is_ll1()),
        remark: empty
            .or_else(|| left_recursion(analysis))
            .or_else(conflict)
            .unwrap_or_default(),
    }
}

fn llk(analysis: &Analysis, Classes { bound, least_k, .. }: &Classes) -> Row {
    let grammar = &analysis.grammar;
    let (is_member, remark) = match least_k {
        Least::Found(found) => (Some(true), format!("the least k is {}", found.k)),
        Least::Undecided { k } => (None, format!("the budget ran out at k = {k}")),
        Least::Not(Obstacle::EmptyLanguage) => (Some(false), EMPTY.into()),
        Least::Not(Obstacle::LeftRecursion) => {
            (Some(false), "no lookahead helps with left recursion".into())
        }
        Least::Not(Obstacle::Clash {
            productions,
            lookahead,
        }) => {
            let both = listed(
                productions.iter().map(|&it| grammar.show_production(it)),
                LISTED,
                "and",
            );
            let lookahead = grammar.lexicon().show_sentence(lookahead);
            (
                Some(false),
                format!("up to k = {bound}: {both} both fit \"{lookahead}\""),
            )
        }
    };
    Row {
        title: "LL(k)".into(),
        method: None,
        is_member,
        remark,
    }
}

fn lr_obstacle(method: LrMethod, class: &LrClass) -> String {
    let (lr, place, is_settled) = match class {
        LrClass::Member => return String::new(),
        LrClass::EmptyLanguage => return EMPTY.into(),
        LrClass::TooLarge(limit) => return limit.to_string(),
        LrClass::OutOfBudget => return "the budget ran out".into(),
        LrClass::Contested {
            table,
            place,
            is_settled_by_precedence,
        } => (table, *place, *is_settled_by_precedence),
    };

    let (grammar, cell) = (lr.grammar(), lr.table.cell(place.0, place.1));
    let actions = listed(
        cell.claims.iter().map(|&it| action_name(grammar, it)),
        LISTED,
        "or",
    );
    let (owner, others) = match method {
        LrMethod::Lr1 => ("LALR(1)'s ", String::new()),
        _ if is_settled => ("", others(lr.table.settled.len())),
        _ => ("", others(lr.table.conflicts.len())),
    };
    let lead = if is_settled {
        "only with its precedence, which settles"
    } else {
        "a conflict in"
    };
    format!(
        "{lead} {owner}{}: {actions}{others}",
        cell_name(grammar, place)
    )
}

fn others(total: usize) -> String {
    if total > 1 {
        format!(" (the first of {})", count(total, "cell"))
    } else {
        String::new()
    }
}
