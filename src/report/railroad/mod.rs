//! Railroad diagrams as pictures. One [`layout`] serves the terminal's cells and SVG's pixels.

pub mod layout;
pub mod text;

use crate::engine::analysis::railroad::Label;
use crate::engine::grammar::{Grammar, Symbol};
use crate::engine::words::{clipped, listed};

const LONGEST_LABEL: usize = 80;

/// What a box says; `spell` gives that for one symbol.
pub fn caption(grammar: &Grammar, label: &Label, spell: impl Fn(Symbol) -> String) -> String {
    let whole = match label {
        Label::Symbol(symbol) => spell(*symbol),
        Label::AnyBut(tokens) if tokens.is_empty() => "any token".into(),
        Label::AnyBut(tokens) => {
            let names = tokens.iter().map(|&it| grammar.mention(it).into_owned());
            format!("any token but {}", listed(names, tokens.len(), "or"))
        }
    };
    clipped(&whole, LONGEST_LABEL).into_owned()
}
