//! The conditions of a scanner rule, as they are written: `if after NAME ')' unless before /=/`.

use super::pattern;
use super::report::Report;
use super::token::{Kind, Token};
use crate::engine::grammar::{Condition, Test};

/// After `after`, it stands for the start of the input.
pub const START: &str = "start";
pub const USAGE: &str = "a condition is if or unless, and then after TOKEN…, before /pattern/, from MODE…, in MODE… or nested";

fn is_opener(word: &Token) -> bool {
    word.kind == Kind::Word && matches!(&*word.text, "if" | "unless")
}

/// Whether a token of this name has to be set apart from the words of a condition.
pub fn is_reserved(name: &str) -> bool {
    matches!(name, "if" | "unless" | START)
}

/// The words before the first condition, and the conditions. `None` if one is malformed.
pub fn split<'w, 't>(
    words: &'w [Token<'t>],
    report: &mut Report,
) -> Option<(&'w [Token<'t>], Vec<Condition<Token<'t>>>)> {
    let (before, rest) = words.split_at(words.iter().position(is_opener).unwrap_or(words.len()));
    let conditions = rest
        .chunk_by(|_, next| !is_opener(next))
        .map(|it| condition(it, report));
    Some((before, conditions.collect::<Option<_>>()?))
}

fn condition<'t>(words: &[Token<'t>], report: &mut Report) -> Option<Condition<Token<'t>>> {
    let [opener, subject, arguments @ ..] = words else {
        return None;
    };
    let modes = || {
        let names = arguments
            .iter()
            .map(|it| it.is_name().then(|| it.text.to_string()));
        names.collect::<Option<_>>()
    };
    let token = |it: &Token<'t>| match it.kind {
        Kind::Word if it.text == START => Some(None),
        _ => (it.is_name() || it.kind == Kind::Quoted).then(|| Some(it.clone())),
    };
    let test = match (&*subject.text, arguments) {
        ("nested", []) => Test::Nested,
        (_, []) => return None,
        ("after", _) => Test::After(arguments.iter().map(token).collect::<Option<_>>()?),
        ("before", [only]) if only.kind == Kind::Pattern => {
            Test::Before(pattern::read_piece(only, report).unwrap_or_default())
        }
        ("before", [only]) if only.kind == Kind::Quoted => {
            Test::Before(regex_syntax::escape(&only.text))
        }
        ("from", _) => Test::From(modes()?),
        ("in", _) => Test::In(modes()?),
        _ => return None,
    };
    let is_negated = opener.text == "unless";
    Some(Condition { test, is_negated })
}
