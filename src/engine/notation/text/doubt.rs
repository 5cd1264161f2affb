//! Stage 4: whatever the dialect, some rules are unlikely to be meant as they were read. Each warning
//! names the other reading. `notation::lint` and `notation::start` do the same for every notation.

use std::cell::LazyCell;

use itertools::Itertools;

use super::find::lines::is_strong_arrow;
use super::read::shorthand::is_ellipsis;
use super::reader::{Reader, hint};
use super::rule::{Row, Rule, Survey, extent, fills_alternative, is_among, words};
use crate::engine::notation::chars;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::report::shown;
use crate::engine::notation::token::{Kind, Token};

/// Menhir's and the like, which no language has for a keyword before a bracket.
const MACROS: &str = "nonempty_list separated_list separated_nonempty_list sep_by";

pub fn question(rules: &[Rule], survey: &Survey, comments: &[Token], reader: &mut Reader) {
    let is_tidy = reader.is(Setting::Postfix, Value::Repeat) || survey.quoted_marks > 8;
    for rule in rules {
        for (at, token) in rule.body.iter().enumerate() {
            let is_like_own = || token.is(&rule.arrow.text) || rule.arrow.is("=");
            if is_strong_arrow(token) && is_like_own() {
                let message = format!("this {} is read as a terminal", shown(&token.text));
                let hint = "quote it to say so, or start a new line for a new rule";
                (reader.report).warn("arrow-in-body", token.span, message, hint);
            } else if token.kind == Kind::Empty {
                empty_beside_symbols(&rule.body, at, reader);
            } else if is_ellipsis(token)
                && at > 0
                && rule.body[at - 1].is_bar()
                && !rule.body.get(at + 1).is_some_and(Token::is_bar)
            {
                let message = "these dots are read as a terminal, not as what was left out";
                let hint = "write out what they stand for, or quote them for a terminal";
                reader.state(reader.is_exact, "ellipsis", token.span, message, hint);
            } else if !unlikely_row(&rule.body[at..], survey, reader) && token.is_mark() && is_tidy
            {
                bare_mark(&rule.body, at, survey, reader);
            }
        }
    }
    let known = LazyCell::new(|| words(rules));
    for comment in comments {
        symbols_in_comment(comment, survey, |it| known.contains(it), reader);
    }
}

/// `\n`, `U+000A` and `[a..z]` could each be several terminals.
pub fn bare_characters(rules: &[Rule], reader: &mut Reader) {
    let is_bare = |it: &&Token| {
        let written = || &reader.text[it.span.range()];
        match it.kind {
            Kind::Quoted | Kind::Pattern => written().starts_with(['\\', 'U']),
            Kind::CharClass => written().contains("..") && written() != it.text,
            _ => false,
        }
    };
    let first = rules.iter().flat_map(|it| &it.body).find(is_bare);
    if let Some(token) = first.filter(|_| !reader.dialect.is_chosen(Setting::Regex)) {
        let message = format!(
            "{} and any like it are read as one character",
            reader.shown(token.span)
        );
        reader.doubt(
            "described-token",
            token.span,
            &message,
            &hint(Setting::Regex, &Value::Terminal),
        );
    }
}

/// `S -> a S b ε` has probably lost a bar.
fn empty_beside_symbols(row: &[Token], at: usize, reader: &mut Reader) {
    let (before, after) = (row[..at].last(), row.get(at + 1));
    if before.is_some_and(Token::ends_operand) || after.is_some_and(Token::starts_operand) {
        let message = "the empty string adds nothing beside other symbols";
        let hint = "for an empty alternative, put a bar between them; for a terminal, quote it";
        reader.doubt("empty-or-terminal", row[at].span, message, hint);
    }
}

/// Whether the three tokens at the start got a warning.
fn unlikely_row(rest: &[Token], survey: &Survey, reader: &mut Reader) -> bool {
    let Some(row @ [first, second, third]) = rest.get(..3).filter(|_| !reader.is_exact) else {
        return false;
    };
    let is_small = |it: &Token| it.is_word() && it.text.starts_with(char::is_lowercase);
    let is_unknown = |it: &Token| is_small(it) && survey.is_unknown(it);
    let is_call = || {
        let is_likely =
            second.is_mark() && survey.quotes_anything() || is_among(&first.text, MACROS);
        let has_argument = matches!(rest.get(3), Some(it) if it.text == ")" || it.text == ",");
        is_likely && has_argument && is_unknown(first) && !reader.dialect.is_chosen(Setting::Round)
    };
    let is_angled =
        || third.is(">") && survey.is_head(second) && !reader.dialect.is_chosen(Setting::Angle);
    let is_doubled = || !third.is_bar() && reader.starts_line(second.span);
    let (code, reading, hint) = if first.is("<") && second.glued && is_angled() {
        let hint = "if they enclose a name, add the line %dialect angle=name";
        ("angle-brackets", "a name between terminals", hint)
    } else if second.text == "(" && second.glued && is_call() {
        let hint = "foresee has no macros; for terminals, add the line %dialect round=mixed";
        ("macro-call", "a terminal and what follows it", hint)
    } else if first.is_bar() && second.is_bar() && is_doubled() && !reader.starts_line(first.span) {
        let hint = "write ε to say so, or remove one bar";
        ("leading-bar", "having an empty alternative", hint)
    } else if survey.quoted_words > 2 && row.has_only(is_small) && row.has_only(is_unknown) {
        let hint = "if they describe a token, put a name in their place, declared with %token";
        ("described-token", "three terminals", hint)
    } else {
        return false;
    };
    let mut words = reader.text[extent(row).range()].split_whitespace();
    let message = format!("{} is read as {reading}", shown(&words.join(" ")));
    reader.doubt(code, first.span, &message, hint);
    true
}

/// Where terminals are quoted, a bare mark may be an operator of a notation that we lack.
fn bare_mark(row: &[Token], at: usize, survey: &Survey, reader: &mut Reader) {
    let (token, name) = (&row[at], shown(&row[at].text));
    let other = match &*token.text {
        "(" | ")" | "[" | "]" | "{" | "}" | "*" | "+" | "?" | "$" => return,
        text if chars::is_epsilon_when_alone(text) => return,
        "," => Some((Setting::Comma, Value::Join)),
        "-" => Some((Setting::Minus, Value::Except)),
        "/" => Some((Setting::Bar, Value::marks("| /"))),
        ";" if at + 1 == row.len() => Some((Setting::End, Value::marks(";"))),
        _ => None,
    };
    let may_be_operator = "/ ! & ^ ~ - . % , ... < > \\".contains(&*token.text);
    let is_sure = fills_alternative(row, at, 1) || !may_be_operator && survey.quoted_marks < 3;
    let message = format!("{name} is neither quoted nor an operator, so it is read as a terminal");
    if !other.as_slice().has(|it| reader.dialect.is_chosen(it.0)) {
        let hint = other.map_or("quote it to say so".into(), |it| hint(it.0, &it.1));
        reader.state(is_sure, "bare-punctuation", token.span, &message, &hint);
    }
}

/// In `S -> A # B` and `T -> T // F` the comment is made of the grammar's own symbols.
fn symbols_in_comment(
    comment: &Token,
    survey: &Survey,
    is_used: impl Fn(&str) -> bool,
    reader: &mut Reader,
) {
    let mark = ["#", "//"]
        .into_iter()
        .find(|it| comment.text.starts_with(it));
    let Some(mark) = mark.filter(|_| !reader.starts_line(comment.span)) else {
        return;
    };
    let said = comment.text[mark.len()..].trim();
    let has_head = |it: &str| it.len() <= 3 && it.chars().any(|c| survey.defines(&c.to_string()));
    let words = said.split(|c| !chars::is_name_char(c) && c != '-');
    let words = Vec::from_iter(words.filter(|it| !it.is_empty()));
    let are_symbols = words.has_only(|it| survey.defines(it) || is_used(it) || has_head(it));
    if are_symbols && !words.is_empty() || said.split_whitespace().any(|it| it == "|") {
        let (said, hint) = (shown(said), format!("quote it for a terminal: '{mark}'"));
        let message = format!("`{mark}` starts a comment, so {said} is no part of the rule");
        reader.doubt("comment-or-terminal", comment.span, &message, &hint);
    }
}
