//! The scanner of a generated parser, which carries the workbench's own automaton as tables.

mod columns;
mod conditions;
mod nesting;
mod spelling;
mod states;
mod tables;

use spelling::Spelling;
use tables::Tables;

use super::Language;
use super::code::fill;
use super::too_large::{SCANNER_STATES, TooLarge};
use crate::engine::grammar::TermId;
use crate::engine::limits;
use crate::engine::parse::scanner::automaton::Automaton;
use crate::engine::parse::scanner::layout::TAB_WIDTH;
use crate::engine::parse::scanner::longest::STRIDE;
use crate::engine::parse::scanner::tokens::MOST_EMPTY_MATCHES;

/// `token` spells a token as the parser names it.
pub fn source(
    automaton: &Automaton,
    language: Language,
    token: &dyn Fn(TermId) -> String,
) -> Result<String, TooLarge> {
    let tables = Tables::new(automaton);
    let (states, steps) = (tables.listing.states.len(), tables.nesting.steps.len());
    if states.max(steps) > SCANNER_STATES {
        return Err(TooLarge::Scanner);
    }

    let spelling = Spelling {
        tables: &tables,
        language,
        token,
    };
    let numbers = [
        ("state_count", states),
        ("column_count", tables.columns.count()),
        ("stride", STRIDE),
        ("tab_width", TAB_WIDTH),
        ("most_empty_matches", MOST_EMPTY_MATCHES),
        ("token_depth", limits::TOKEN_DEPTH),
        ("token_ways", limits::TOKEN_WAYS),
    ];
    let mut parts = spelling.parts();
    parts.extend(spelling.parts_for_conditions());
    parts.extend(numbers.map(|(name, number)| (name, number.to_string())));

    let template = match language {
        Language::Rust => include_str!("../../../../assets/templates/scanner.rs.in"),
        Language::C => include_str!("../../../../assets/templates/scanner.c.in"),
        Language::Python => include_str!("../../../../assets/templates/scanner.py.in"),
    };
    let text = fill(template, &parts, |feature| tables.needs(feature));
    Ok(text.trim_end().to_owned())
}
