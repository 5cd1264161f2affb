//! Stage 4: whatever the dialect, some rules are unlikely to be meant as they were read. Each warning
//! names the other reading. `notation::lint` and `notation::start` do the same for every notation.

use std::cell::LazyCell;

use super::find::lines::is_strong_arrow;
use super::reader::{Reader, hint};
use super::rule::{Rule, Survey, extent, words};
use crate::engine::notation::chars;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::report::{Certainty, shown};
use crate::engine::notation::token::{Kind, Token};

pub fn question(rules: &[Rule], survey: &Survey, comments: &[Token], reader: &mut Reader) {
    let is_tidy = reader.is(Setting::Postfix, Value::Repeat) || survey.quoted_marks > 8;
    let has_operators = reader.dialect.has_operators();
    for rule in rules {
        for (at, token) in rule.body.iter().enumerate() {
            let rest = &rule.body[at..];
            match token.kind {
                Kind::Bar
                    if matches!(rest, [_, bar, it, ..] if bar.is_bar() && reader.starts_line(bar.span) && !it.is_bar())
                        && !reader.starts_line(token.span)
                        && !reader.is_exact =>
                {
                    let message = "one line ends with a bar and the next starts with one, which makes an empty alternative";
                    (reader.report).doubt(
                        "leading-bar",
                        token.span,
                        message,
                        "write ε to say so, or remove one",
                    );
                }
                Kind::Empty => empty_beside_symbols(&rule.body, at, reader),
                Kind::Arrow
                    if is_strong_arrow(token)
                        && (token.is(&rule.arrow.text) || rule.arrow.is("=")) =>
                {
                    let message = format!("this {} is read as a terminal", shown(&token.text));
                    let hint = "quote it to say so, or start a new line for a new rule";
                    reader
                        .report
                        .warn("arrow-in-body", token.span, message, hint);
                }
                Kind::Punct | Kind::Arrow
                    if !reader.is_exact
                        && is_name_in_angles(rest, survey)
                        && !reader.dialect.is_chosen(Setting::Angle)
                        && token.span.end == rest[1].span.start =>
                {
                    let message = format!(
                        "{} is read as a name between the terminals < and >",
                        reader.shown(extent(&rest[..3]))
                    );
                    (reader.report).doubt(
                        "angle-brackets",
                        token.span,
                        message,
                        &hint(Setting::Angle, &Value::Name),
                    );
                }
                Kind::Punct | Kind::Arrow if is_tidy => bare_mark(rule, at, survey, reader),
                Kind::Word
                    if has_operators && survey.quotes_anything() || survey.quoted_words > 2 =>
                {
                    odd_word(rest, survey, reader);
                }
                _ => {}
            }
        }
    }
    let known = LazyCell::new(|| words(rules));
    for comment in comments
        .iter()
        .filter(|it| !reader.starts_line(it.span))
        .collect::<Vec<_>>()
    {
        symbols_in_comment(comment, survey, |it| known.contains(it), reader);
    }
}

/// `S -> a S b ε` has probably lost a bar.
fn empty_beside_symbols(row: &[Token], at: usize, reader: &mut Reader) {
    if row[..at].last().is_some_and(Token::ends_operand)
        || row.get(at + 1).is_some_and(Token::starts_operand)
    {
        let message = "the empty string adds nothing beside other symbols";
        let hint = "for an empty alternative, put a bar between them; for a terminal, quote it";
        (reader.report).doubt("empty-or-terminal", row[at].span, message, hint);
    }
}

fn is_name_in_angles(rest: &[Token], survey: &Survey) -> bool {
    matches!(rest, [open, name, close, ..] if open.is("<") && close.is(">") && survey.is_head(name))
}

/// Where terminals are quoted, a bare mark may be an operator of a notation that we lack.
fn bare_mark(rule: &Rule, at: usize, survey: &Survey, reader: &mut Reader) {
    let token = &rule.body[at];
    let is_notation = token.is_opener() || token.is_closer() || token.is_postfix() || token.is("$");
    if is_notation || chars::is_epsilon_when_alone(&token.text) {
        return;
    }
    let (hint, is_chosen) = match &*token.text {
        "," => (
            hint(Setting::Comma, &Value::Join),
            reader.dialect.is_chosen(Setting::Comma),
        ),
        "-" => (
            hint(Setting::Minus, &Value::Except),
            reader.dialect.is_chosen(Setting::Minus),
        ),
        "/" => (
            hint(Setting::Bar, &Value::marks("| /")),
            reader.dialect.is_chosen(Setting::Bar),
        ),
        ";" if at + 1 == rule.body.len() => (
            hint(Setting::End, &Value::marks(";")),
            reader.dialect.is_chosen(Setting::End),
        ),
        _ => ("quote it to say so".into(), false),
    };
    let is_operator_elsewhere = token.is_any(&[
        "/", "!", "&", "^", "~", "-", ".", "%", ",", "..", "...", "<", ">", "\\",
    ]);
    let is_alone = rule.body[..at].last().is_none_or(Token::is_bar)
        && rule.body.get(at + 1).is_none_or(Token::is_bar);
    let certainty =
        Certainty::sure_if(is_alone || !is_operator_elsewhere && survey.quoted_marks < 3);
    let message = format!(
        "{} is neither quoted nor an operator, so it is read as a terminal",
        shown(&token.text)
    );
    if !is_chosen {
        (reader.report).guess(certainty, "bare-punctuation", token.span, message, &hint);
    }
}

/// `list_of(item)`, or a row of words that have no rule.
fn odd_word(rest: &[Token], survey: &Survey, reader: &mut Reader) {
    let is_unknown = |it: &Token| {
        it.kind == Kind::Word
            && it.text.starts_with(char::is_lowercase)
            && !survey.defines(&it.text)
    };
    match rest {
        _ if reader.is_exact || !is_unknown(&rest[0]) => {}
        [name, open, _, close, ..]
            if open.is("(") && open.glued && (close.is(")") || close.is(",")) =>
        {
            let message = format!(
                "{} is read as a terminal before a group, not as a call",
                shown(&name.text)
            );
            let hint = "foresee has no macros: write the rule out; if the brackets are terminals, add the line %dialect round=mixed";
            reader.report.doubt("macro-call", name.span, message, hint);
        }
        [_, second, third, ..]
            if is_unknown(second) && is_unknown(third) && survey.quoted_words > 2 =>
        {
            let message =
                "these words and any like them have no rules, so each is read as a terminal";
            let hint = "if they describe a token, put a name in their place, declared with %token";
            (reader.report).doubt("described-token", extent(&rest[..3]), message, hint);
        }
        _ => {}
    }
}

/// In `S -> A # B` and `T -> T // F` the comment is made of the grammar's own symbols.
fn symbols_in_comment(
    comment: &Token,
    survey: &Survey,
    is_used: impl Fn(&str) -> bool,
    reader: &mut Reader,
) {
    let Some((mark, said)) = ["#", "//"]
        .into_iter()
        .find_map(|it| Some((it, comment.text.strip_prefix(it)?)))
    else {
        return;
    };
    let has_head = |word: &str| {
        word.len() <= 3
            && word
                .chars()
                .any(|c| survey.defines(c.encode_utf8(&mut [0; 4])))
    };
    let mut words = said
        .split(|c| !chars::is_name_char(c) && c != '-')
        .filter(|it| !it.is_empty())
        .peekable();
    let is_symbols =
        words.peek().is_some() && words.all(|it| survey.defines(it) || is_used(it) || has_head(it));
    if is_symbols || said.split_whitespace().any(|it| it == "|") {
        let message = format!(
            "{} starts a comment, so {} is no part of the rule",
            shown(mark),
            shown(said.trim())
        );
        let hint = format!("quote it for a terminal: '{mark}'");
        (reader.report).warn("comment-or-terminal", comment.span, message, &hint);
    }
}
