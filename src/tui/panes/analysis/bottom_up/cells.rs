//! ACTION and GOTO as the labels of a grid.

use crate::engine::grammar::Symbol;
use crate::engine::lr::{StateId, Table as LrTable};
use crate::report::lr::{action_name, tables};
use crate::tui::panes::analysis::grid::{Density, Label, Table};
use crate::tui::theme::Role;

pub struct Cells<'a> {
    pub table: &'a LrTable,
    pub columns: &'a [Symbol],
    pub lit: Option<(usize, usize)>,
}

/// The terminals are in order but for the end of input, and so are the nonterminals after them.
pub fn position(columns: &[Symbol], symbol: Symbol) -> Option<usize> {
    let key = |it: &Symbol| {
        (
            it.nonterminal(),
            it.terminal().map(|id| id.index().wrapping_sub(1)),
        )
    };
    columns.binary_search_by_key(&key(&symbol), key).ok()
}

impl Table for Cells<'_> {
    fn size(&self) -> (usize, usize) {
        (self.table.automaton.state_count(), self.columns.len())
    }

    fn row(&self, row: usize) -> Label {
        Label::new(row.to_string(), Role::Heading)
    }

    fn column(&self, column: usize) -> Label {
        Label::of(&self.table.rules().grammar, self.columns[column])
    }

    fn has_conflict(&self, row: usize) -> bool {
        !self.table.conflicts_in(StateId::new(row)).is_empty()
    }

    fn filled(&self, row: usize) -> Vec<usize> {
        let symbols = tables::filled_columns(self.table, StateId::new(row));
        symbols
            .into_iter()
            .filter_map(|it| position(self.columns, it))
            .collect()
    }

    fn cell(&self, row: usize, column: usize, density: Density) -> Label {
        let (state, symbol) = (StateId::new(row), self.columns[column]);
        let text = tables::entry(self.table, state, symbol);
        let role = match symbol {
            _ if text.starts_with('!') => Role::Error,
            _ if text.ends_with('*') => Role::Directive,
            Symbol::Term(_) => Role::Text,
            Symbol::Nonterm(_) => Role::Nonterminal,
        };
        let text = match density {
            Density::Full | Density::Numbers => text,
            Density::Marks if symbol.terminal().is_none() => "g".into(),
            Density::Marks => text.chars().take(1).collect(),
            Density::List => in_words(self.table, state, symbol),
        };
        Label::new(text, role)
    }

    fn lit(&self) -> Option<(usize, usize)> {
        self.lit
    }
}

pub fn in_words(table: &LrTable, state: StateId, symbol: Symbol) -> String {
    let Symbol::Term(terminal) = symbol else {
        return table
            .automaton
            .goto(state, symbol)
            .map_or("empty".into(), |it| format!("go to {}", it.index()));
    };
    let cell = table.cell(state, terminal);
    let actions = Vec::from_iter(
        cell.actions
            .iter()
            .map(|&it| action_name(&table.rules().grammar, it)),
    )
    .join("  or  ");
    match cell.claims.len() {
        0 => "empty: an error".into(),
        1 => actions,
        _ if cell.is_conflict() => format!("! {actions}"),
        _ if cell.is_forbidden() => "an error, by %nonassoc".into(),
        _ => format!("{actions}, by precedence"),
    }
}
