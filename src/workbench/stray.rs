//! Why text is no token, and how to mend the grammar so that it is one.

use crate::engine::grammar::{Grammar, Matcher, TermId};
use crate::engine::limits;
use crate::engine::parse::scanner::StrayCause;

/// A message and a hint. `shown` is the text as a message quotes it.
pub fn words(
    grammar: &Grammar,
    text: &str,
    cause: StrayCause,
    shown: &str,
) -> (String, Option<&'static str>) {
    let lexicon = grammar.lexicon();
    let is_exact = lexicon.scanning.is_exact();
    let is_blank = text.starts_with(char::is_whitespace);
    let unmatched = format!("no token matches {shown}");
    match cause {
        StrayCause::PopsLastMode => (format!("no mode is open to be closed by {shown}"), None),
        StrayCause::TooDeep => {
            let limit = limits::TOKEN_DEPTH;
            let message =
                format!("a token nests too deeply in {shown}: the limit is {limit} levels");
            (message, None)
        }
        StrayCause::NoOpenBlock => {
            let hint = "indent this line exactly as far as an earlier line of the block that it belongs to";
            (
                format!("no open block has the indentation {shown}"),
                Some(hint),
            )
        }
        StrayCause::MixedTabs => {
            let hint = "the block of this line depends on the width of a tab: indent it with the same characters as the lines before";
            (
                format!("tabs and spaces are mixed unclearly in the indentation {shown}"),
                Some(hint),
            )
        }
        _ if is_blank && lexicon.scanning.skips_nothing => {
            let hint = "this grammar describes every character: nothing is skipped, not even a last line end";
            (unmatched, Some(hint))
        }
        _ if text == "$" && !is_exact && lexicon.has_real_scanner() => {
            let hint = "with %token patterns the input is real text, and needs no $ at its end";
            (unmatched, Some(hint))
        }
        _ if is_exact => (unmatched, None),
        _ if is_blank && !lexicon.skips.is_empty() => {
            let cause = "the grammar's %skip replaces the default, which skips white space";
            let hint = r"to skip white space too, add the line %skip /\s+/";
            (format!("{unmatched}: {cause}"), Some(hint))
        }
        _ if text.starts_with(char::is_alphanumeric) => {
            let hint = "a terminal matches only its own name, unless a line such as %token NUM /[0-9]+/ gives it a pattern";
            let hint = case_hint(grammar, text, lexicon.ids()).unwrap_or(hint);
            (unmatched, Some(hint))
        }
        _ => (unmatched, None),
    }
}

/// If the text is one of these keywords in another letter case.
pub fn case_hint(
    grammar: &Grammar,
    text: &str,
    mut keywords: impl Iterator<Item = TermId>,
) -> Option<&'static str> {
    let differs_in_case = |id: TermId| match &grammar[id].matcher {
        Matcher::Literal(word) => word != text && word.eq_ignore_ascii_case(text),
        _ => false,
    };
    let may_help = !grammar.lexicon().scanning.is_exact() && keywords.any(differs_in_case);
    may_help.then_some("for keywords in any letter case, add the line %ignorecase")
}
