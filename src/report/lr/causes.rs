//! The causes of LR conflicts in words.

use itertools::Itertools;

use crate::engine::grammar::{Grammar, TermId};
use crate::engine::lr::causes::{Cause, CauseKind};
use crate::engine::lr::{Augmented, CellId};
use crate::engine::words::listed;

/// As JSON has it.
pub fn code(kind: CauseKind) -> &'static str {
    match kind {
        CauseKind::Operators(_) => "operators",
        CauseKind::Dangling => "dangling",
        CauseKind::EmptyOrNot => "empty-or-not",
        CauseKind::EndOrGoOn => "end-or-go-on",
        CauseKind::SameEnd => "same-end",
    }
}

fn terminals(grammar: &Grammar, cells: &[CellId], conjunction: &str) -> String {
    let all: Vec<TermId> = cells.iter().map(|it| it.1).unique().collect();
    let names = all.iter().map(|&it| grammar.mention(it).into_owned());
    listed(names, 3, conjunction)
}

/// A sentence with no full stop, which begins with the rule to look at.
pub fn describe(rules: &Augmented, cause: &Cause) -> String {
    let grammar = &rules.grammar;
    let first = &grammar[cause.productions[0]];
    let (head, any) = (
        grammar.label(first.head),
        terminals(grammar, &cause.cells, "or"),
    );
    match cause.kind {
        CauseKind::Operators(_) => {
            let all = terminals(grammar, &cause.cells, "and");
            format!("{head} has operators that no precedence orders: {all}")
        }
        CauseKind::Dangling => format!("{head} has a dangling {any}"),
        CauseKind::EmptyOrNot if rules.is_marker(first.head) => {
            format!("{head}, an action inside a rule, may run here, or the parser may shift {any}")
        }
        CauseKind::EmptyOrNot => format!("{head} may be empty here, or the parser may shift {any}"),
        CauseKind::EndOrGoOn => {
            let body = grammar.show_body(&first.body);
            format!("{head} may end after {body}, or the parser may shift {any}")
        }
        CauseKind::SameEnd => {
            let productions = cause.productions.iter().map(|&it| &grammar[it]);
            let heads = productions.clone().map(|it| it.head).unique();
            let heads = Vec::from_iter(heads.map(|it| grammar.label(it).into_owned()));
            let who = match heads.len() {
                1 => format!("{head} has {} alternatives that", cause.productions.len()),
                _ => listed(heads.into_iter(), 3, "and"),
            };
            match productions.map(|it| &it.body[..]).min_by_key(|it| it.len()) {
                Some(shared @ [_, ..]) => {
                    format!("{who} can each end with {}", grammar.show_body(shared))
                }
                _ => format!("{who} can each end here"),
            }
        }
    }
}

/// `in states 4 and 9, on a, b and 7 more`
pub fn whereabouts(grammar: &Grammar, cells: &[CellId]) -> String {
    let states = Vec::from_iter(cells.iter().map(|it| it.0.index()).dedup());
    format!(
        "in {} {}, on {}",
        if states.len() == 1 { "state" } else { "states" },
        listed(states.iter().map(usize::to_string), 5, "and"),
        terminals(grammar, cells, "and")
    )
}
