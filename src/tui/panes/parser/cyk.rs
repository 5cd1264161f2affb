//! The steps of CYK, as the rows of a trace.

use super::trace::Row;
use crate::engine::parse::cyk::Substring;
use crate::report::cyk::{CykNarrator, NOTHING, cell_name};
use crate::report::prose::{Prose, Tone};
use crate::tui::commands::why;
use crate::tui::component::Request;
use crate::tui::theme::Role;
use crate::workbench::parsing::{CykSteps, Stepping};

pub const TITLES: [&str; 3] = ["cell", "tokens", "derived by"];

fn tone(parse: &CykSteps, index: usize) -> Tone {
    match parse.triangle.substring(index) {
        Some(_) => Tone::Plain,
        None if parse.reaches_end() => Tone::Good,
        None => Tone::Bad,
    }
}

pub fn row(parse: &CykSteps, text: &str, index: usize, most: usize) -> Row {
    let (narrator, substring) = (CykNarrator { parse, text }, parse.triangle.substring(index));
    let tokens = substring
        .iter()
        .flat_map(|it| it.start..it.end())
        .take(most);
    let found = substring.map_or_else(|| narrator.describe(index).0, |it| narrator.members(it));
    let role = if found == NOTHING {
        Role::Dim
    } else {
        tone(parse, index).into()
    };
    Row {
        stack: Vec::from_iter(substring.map(|it| (cell_name(it), Role::Text))),
        input: tokens.map(|it| (narrator.word(it), Role::Text)).collect(),
        action: (found, role),
    }
}

pub fn reason(parse: &CykSteps, text: &str, index: usize) -> Prose {
    let (found, reason) = CykNarrator { parse, text }.describe(index);
    let lead = parse.triangle.substring(index).map_or(found, cell_name);
    Prose::line(tone(parse, index), format!("{lead}: {reason}"))
}

/// Which splits made the cell.
pub fn why(parse: &CykSteps, text: &str, substring: Substring) -> Request {
    let (parse, text) = (parse.clone(), text.to_owned());
    why::show(move || {
        CykNarrator {
            parse: &parse,
            text: &text,
        }
        .why(substring)
    })
}
