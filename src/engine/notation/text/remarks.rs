//! Comments in the manner of other languages: `;; this`, `-- this`, `% this` and `! this`.
//!
//! These marks are everyday terminals, so only what follows one can tell.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::engine::grammar::Spelling;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, span_of};

/// The mark that `rest` starts with, if text follows it.
fn mark(rest: &[Token]) -> Option<&'static str> {
    match rest {
        [first, second, _, ..] if first.is("-") && second.is("-") && second.glued => Some("--"),
        [first, _, ..] => [";", "%", "!"].into_iter().find(|it| first.is(it)),
        _ => None,
    }
}

pub fn strip(lexed: &mut Lexed, report: &mut Report) {
    let tokens = &lexed.tokens;
    let heads: LazyCell<FxHashSet<&str>, _> = LazyCell::new(|| {
        let heads = tokens.windows(2).filter(|it| it[1].kind == Kind::Arrow);
        heads.map(|it| &*it[0].text).collect()
    });
    let is_symbol =
        |it: &Token| heads.contains(&*it.text) || Spelling::for_name(&it.text).is_some();
    // The number of words, if most of them are no symbols.
    let prose = |rest: &[Token]| {
        let words = || rest.iter().filter(|it| it.kind == Kind::Word);
        let fresh = words().filter(|it| !is_symbol(it)).count();
        let is_prose = 2 * fresh > words().count() && !rest.iter().any(Token::is_bar);
        if is_prose { words().count() } else { 0 }
    };

    let mut habits = Vec::new();
    lexed.lines.retain(|line| {
        let whole = &tokens[line.tokens.clone()];
        let mark = mark(whole).filter(|_| line.indent == 0 || prose(whole) > 1);
        habits.extend(mark.filter(|it| !habits.contains(it)));
        if mark.is_some() {
            report.withdraw("unclosed-quote", span_of(whole).unwrap_or_default());
        }
        mark.is_none()
    });

    for line in &mut lexed.lines {
        let whole = &tokens[line.tokens.clone()];
        let Some(at) =
            (1..whole.len()).rfind(|&at| !whole[at].glued && mark(&whole[at..]).is_some())
        else {
            continue;
        };
        let (mark, span) = (mark(&whole[at..]), span_of(&whole[at..]));
        let (Some(mark), Some(span)) = (mark, span) else {
            continue;
        };

        let is_habit = habits.contains(&mark);
        let least_words = if is_habit && mark != ";" { 1 } else { 2 };
        let may_comment =
            (is_habit || mark == "--") && !matches!(whole[at - 1].kind, Kind::Bar | Kind::Arrow);
        if may_comment && prose(&whole[at..]) >= least_words {
            line.tokens.end = line.tokens.start + at;
            report.withdraw("unclosed-quote", span);
            let message = format!("{} is read as starting a comment", shown(mark));
            let hint = "write a comment with #, or quote the mark for a terminal";
            report.doubt("comment-or-terminal", span, message, hint);
        }
    }
}
