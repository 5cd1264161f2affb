//! ACTION and GOTO as grids.

use itertools::Itertools;

use crate::engine::grammar::Symbol;
use crate::engine::lr::{Cell, StateId, Table};
use crate::report::grid::Grid;

/// The terminals, the end of input, and then the nonterminals.
pub fn columns(table: &Table) -> Vec<Symbol> {
    let terminals = table.rules().columns.iter().map(|&id| id.into());
    terminals
        .chain(table.rules().goto_columns().into_iter().map(Symbol::from))
        .collect()
}

/// `s4`; a conflict is `!s4/r2`, and what precedence settled `s4*`.
pub fn cell_text(cell: &Cell) -> String {
    let actions = cell.actions.iter().map(|it| it.code()).join("/");
    match cell.settlements.len() {
        _ if cell.is_conflict() => format!("!{actions}"),
        _ if cell.is_forbidden() => "err*".into(),
        0 => actions,
        _ => format!("{actions}*"),
    }
}

pub fn entry(table: &Table, state: StateId, column: Symbol) -> String {
    match column {
        Symbol::Term(terminal) => cell_text(&table.cell(state, terminal)),
        goto => table
            .automaton
            .goto(state, goto)
            .map_or(String::new(), |it| it.index().to_string()),
    }
}

pub fn legend(table: &Table) -> String {
    let mut legend = String::from(
        "s4 shifts and goes to state 4, r2 reduces by production 2, and a bare number is a GOTO.",
    );
    if !table.conflicts.is_empty() {
        legend +=
            " A cell that opens with ! has a conflict, and the parser takes its first action.";
    }
    if !table.settled.is_empty() {
        legend += " A * marks what precedence settled.";
    }
    legend
}

pub fn parse_table(table: &Table) -> Grid {
    let (grammar, columns) = (&table.rules().grammar, columns(table));
    let row = |state: StateId| {
        let cells = columns.iter().map(|&column| entry(table, state, column));
        [state.index().to_string()]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let names = columns.iter().map(|&it| grammar.label(it).into_owned());
    Grid {
        header: ["State".to_owned()].into_iter().chain(names).collect(),
        rows: table.automaton.states().map(row).collect(),
    }
}

/// The columns of a row whose cells are not empty, in order.
pub fn filled_columns(table: &Table, state: StateId) -> Vec<Symbol> {
    let gotos = table
        .automaton
        .transitions(state)
        .map(|it| it.0)
        .filter(|it| it.terminal().is_none());
    table
        .claimed_in(state)
        .iter()
        .map(Symbol::from)
        .chain(gotos)
        .collect()
}

/// The same table with a line for each row, for when the columns are too many.
pub fn entries(table: &Table) -> impl Iterator<Item = String> + '_ {
    table.automaton.states().map(|state| {
        let cell = |column| {
            format!(
                "{} {}",
                table.rules().grammar.mention(column),
                entry(table, state, column)
            )
        };
        format!(
            "{}: {}",
            state.index(),
            filled_columns(table, state)
                .into_iter()
                .map(cell)
                .join(", ")
        )
    })
}
