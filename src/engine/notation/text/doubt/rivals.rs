//! What is said of a dialect that lost to the one taken: how the text is read, and how to have the other.

use crate::engine::notation::dialect::{Dialect, Setting, Setting::*, Value};
use crate::engine::notation::text::reader::{Bits, Offer, Reader, hint};
use crate::engine::notation::text::rule::Row;

/// A rival that is less than this much odder gets a warning.
const DOUBTFUL: Bits = 3.0;
/// A guess whose rival is this much odder is not even worth a note.
const OBVIOUS: Bits = 8.0;

pub const CONTINUES: &str = "a line with no arrow continues the alternative above it";

/// The rival is `margin` bits odder. Its setting `is_guess` unless it is the textbook's.
pub fn name(rival: &Offer, margin: Bits, is_guess: bool, reader: &mut Reader) {
    let (code, message) = reading(rival, is_guess, &reader.dialect);
    let message = message.replace("MARK", &reader.shown(rival.span));
    let hint = hint(rival.setting, &rival.value);
    let is_like_arrow = |it: &String| it.contains(['>', '~', '=', ':', '-']);
    // These guesses drop text, invent it, or give a mark two meanings, however likely they are.
    let is_bold = matches!(rival.setting, Actions | BareNames | Dots | Empty | Repeats)
        || matches!(rival.setting, Square | Curly) && reader.is(rival.setting, Value::Mixed)
        || rival.setting == Arrow && !reader.dialect.marks(Arrow).has(is_like_arrow);
    if reader.is_declared(rival.setting) {
        if margin < 0.0 || rival.setting == End && margin < DOUBTFUL {
            let message = format!("the notation is declared, so {message}");
            reader.doubt(code, rival.span, &message, &hint);
        }
    } else if margin < DOUBTFUL || is_guess && is_bold {
        reader.doubt(code, rival.span, &message, &hint);
    } else if margin < OBVIOUS && is_guess {
        reader.state(true, code, rival.span, &message, &hint);
    }
}

/// The code of the diagnostic, and how the dialect reads the MARK that the rival would read otherwise.
#[rustfmt::skip]
fn reading(rival: &Offer, is_guess: bool, dialect: &Dialect) -> (&'static str, &'static str) {
    let setting: Setting = rival.setting;
    let [own, other] = [&dialect[setting], &rival.value].map(|it| setting.describe(it).0);
    let has = |mark| own.contains(mark) || other.contains(mark);
    let or_terminal = |it| if is_guess { it } else { "MARK is read as a terminal" };
    match (setting, &dialect[setting]) {
        (Arrow, _) if own == "none" => ("arrow", "no line has an arrow, so the first symbol of each is read as its head"),
        (Arrow, _) => ("arrow", if is_guess { "MARK is read as the arrow" } else { "MARK is no arrow" }),
        (Bar, _) => (if has('/') { "slash-as-bar" } else { "double-bar" }, or_terminal("MARK is read as parting alternatives")),
        (Empty, _) => (if has('$') { "end-marker" } else { "empty-or-terminal" }, or_terminal("MARK is read as the empty string")),
        (End, _) => ("terminator", or_terminal("MARK is read as the end of its rule")),
        (Join, _) if !is_guess && has('+') => ("iso-commas", "MARK is not read as joining symbols"),
        (Join, _) => ("iso-commas", or_terminal("MARK is read as only joining symbols, like the commas of ISO EBNF")),
        (Dots, _) => ("ellipsis", or_terminal("MARK is read as repeating what stands before it")),
        (Actions, _) => ("dropped", or_terminal("MARK and any like it are read as actions or labels, and dropped")),
        (Comment, _) if own.len() > other.len() || own.contains('#') && !other.contains("# ") => ("comment-or-terminal", "MARK is read as a comment"),
        (Comment, _) => ("comment-or-terminal", "MARK is read as symbols, not as a comment"),
        (Angle, Value::Name) => ("angle-brackets", "MARK is read as one name"),
        (Angle, Value::Quotes) => ("angle-brackets", "what stands between < and > is read as a terminal"),
        (Angle, _) => ("angle-brackets", "MARK is read as a name between the terminals < and >"),
        (BareNames, _) => ("angle-brackets", or_terminal("MARK has no angle brackets, but is read as the rule of that name")),
        (Lines, Value::Continue) => ("line-break", CONTINUES),
        (Lines, _) => ("line-break", "each line under a head, indented or not, is read as one alternative"),
        (LeadingBar, Value::Layout) => ("leading-bar", "the bar before the first alternative of a rule is read as layout"),
        (LeadingBar, _) => ("leading-bar", "nothing stands before this bar, so the first alternative is empty"),
        (Repeats, Value::Merged) => ("repeated-rule", "MARK has a rule further up, and it gets the alternatives of both"),
        (Repeats, Value::First) => ("repeated-rule", "MARK has a rule further up, and only the first is read"),
        (Repeats, _) => ("repeated-rule", "MARK has a rule further up, and only the last is read"),
        (_, value) => ("notation-guess", match value {
            Value::Words => "read as bnf, so MARK is one terminal",
            Value::Letters => "read as compact, so MARK is several symbols",
            Value::Bnf => "read as bnf, so MARK is a terminal",
            Value::Ebnf => "read as ebnf, so MARK is an operator",
            Value::Group => "this MARK is read as only grouping",
            Value::Optional => "this MARK is read as making optional",
            Value::Repeat => "this MARK is read as repeating",
            Value::Name => "this MARK is read as part of a name",
            Value::Prime => "MARK is read as a name with a prime",
            Value::Quotes => "MARK is read as a name, and then a quote",
            _ => "this MARK is read as a terminal",
        }),
    }
}
