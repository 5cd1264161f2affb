//! What a grid asks of the table that it shows.

use crate::engine::grammar::{Grammar, Symbol};
use crate::tui::theme::Role;

/// How tightly a table is drawn, the most readable first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Density {
    #[default]
    Full,
    Numbers,
    /// One character a cell, under upright headers.
    Marks,
    /// The selected row's filled cells, one a line.
    List,
}

pub struct Label {
    pub text: String,
    pub role: Role,
}

impl Label {
    pub fn new(text: impl Into<String>, role: Role) -> Self {
        Self {
            text: text.into(),
            role,
        }
    }

    pub fn of(grammar: &Grammar, symbol: impl Into<Symbol> + Copy) -> Self {
        Self::new(grammar.label(symbol), Role::of(symbol.into()))
    }
}

/// It has at least one row and one column.
pub trait Table {
    /// Rows and columns.
    fn size(&self) -> (usize, usize);

    fn row(&self, row: usize) -> Label;

    fn column(&self, column: usize) -> Label;

    fn has_conflict(&self, _row: usize) -> bool {
        false
    }

    /// The columns in which the row has something, in order.
    fn filled(&self, row: usize) -> Vec<usize>;

    /// Only asked of a filled cell.
    fn cell(&self, row: usize, column: usize, density: Density) -> Label;

    /// The cell that the parser's step looks up.
    fn lit(&self) -> Option<(usize, usize)> {
        None
    }
}
