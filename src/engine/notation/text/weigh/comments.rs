//! Which marks start a comment.

use std::cell::LazyCell;

use super::{Bits, Reader, Row, Rule, Survey, Token, Value};
use crate::engine::notation::chars;
use crate::engine::notation::dialect::Setting::Comment;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::text::read::actions::PREPROCESSOR;
use crate::engine::notation::text::read::marks::{comment_start, symbols};
use crate::engine::notation::text::rule::{self, extent, is_among};

/// The marks for a comment, with one taken out and one put in.
fn changed(reader: &Reader, out: &str, new: &str) -> Value {
    let kept = reader.dialect.marks(Comment).iter().filter(|it| *it != out);
    Value::marks(&kept.fold(new.to_owned(), |all, it| format!("{all} {it}")))
}

/// `--`, `;`, `%` and `!` are everyday terminals, so only what follows one can tell.
pub fn other_marks(lexed: &Lexed, reader: &mut Reader) {
    let is_symbol = symbols(&lexed.tokens);
    let quotes = LazyCell::new(|| lexed.tokens.count(Token::is_quoted_punctuation) > 2);
    let rows = lexed.rows().zip(&lexed.lines);
    for (row, line) in rows.filter(|it| it.0.has(|it| it.is_any(&["-", ";", "%", "!"]))) {
        for mark in ["--", ";", "%", "!"] {
            let start = comment_start(row, line.indent, mark, 2, &is_symbol);
            let start = start.filter(|&at| at == 0 || mark == "--" || mark == ";" && *quotes);
            let is_known = reader.dialect.marks(Comment).has(|it| it == mark);
            if let Some(at) = start.filter(|_| !is_known) {
                let bits = if at == 0 { 8.0 } else { 2.0 };
                reader.offer(bits, Comment, changed(reader, "", mark), extent(&row[at..]));
            }
        }
    }
}

/// In `S -> A # B` and `T -> T // F`, what follows the mark is made of the grammar's own symbols.
pub fn usual_marks(rules: &[Rule], survey: &Survey, comments: &[Token], reader: &mut Reader) {
    let used = LazyCell::new(|| rule::words(rules));
    let is_symbol =
        |it: &&str| !it.starts_with(chars::is_name_char) || used.contains(it) || survey.defines(it);
    let is_sign = |it: &&str| survey.heads.contains(*it) || *it == "|";
    for Token { text, span, .. } in comments {
        let mark = ["#", "//"].into_iter().find(|it| text.starts_with(it));
        let Some(mark) = mark.filter(|_| !reader.starts_line(*span)) else {
            continue;
        };
        let said = &text[mark.len()..];
        let words = Vec::from_iter(said.split_whitespace());
        // `#push term | …` has a symbol of its own first.
        if mark == "#" && said.starts_with(chars::is_name_char) {
            let has_symbols = 2 * words[1..].count(is_symbol) + 1 >= words.len();
            let goes_on = has_symbols || is_among(words[0], PREPROCESSOR);
            let bits = if goes_on { 4.0 } else { -4.0 };
            reader.offer(bits, Comment, changed(reader, "#", "#␣"), *span);
        } else if words.has_only(is_symbol) && words.has(is_sign) {
            reader.offer(0.0, Comment, changed(reader, mark, ""), *span);
        }
    }
    // To give up `#` or `//` is rare, and the text of each comment would have to be symbols.
    let is_given_up = |mark| !reader.dialect.marks(Comment).has(|it| it.starts_with(mark));
    reader.weigh(2.5 * ["#", "//"].count(|it| is_given_up(*it)) as Bits);
}
