//! Bodies that are not made of symbols: regular expressions, and descriptions in words.
//!
//! Each becomes one token, before its brackets can be taken for evidence of the dialect.

use std::cell::LazyCell;

use itertools::Itertools;

use super::empty::is_word_for_empty;
use crate::engine::grammar::pattern::Pattern;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{
    Replacement, Rule, Survey, extent, is_among, merge, replace, tokens,
};
use crate::engine::notation::token::{Kind, Token};
use crate::engine::notation::{Notation, chars};

const OPENINGS: &str = "any a an all the one zero every some sequence string";
const SUBJECTS: &str = "character characters char chars letter letters digit digits sequence except \
    alphanumeric literal integer valid ascii unicode";

pub fn mark<'t>(
    rules: &mut [Rule<'t>],
    survey: &Survey,
    comments: &[Token],
    reader: &mut Reader<'t>,
) {
    let counts = LazyCell::new(|| {
        tokens(rules)
            .filter(|it| it.kind == Kind::Word)
            .map(|it| it.text.to_string())
            .counts()
    });
    let heads = LazyCell::new(|| rules.iter().map(|it| it.head.text.clone()).counts());
    let is_guessed = reader.notation.is_none();
    let found = Vec::from_iter(rules.iter().enumerate().map(|(at, rule)| {
        let source = reader.text[extent(&rule.body).range()].trim_end_matches([';', ' ']);
        let is_special = source.len() > 4
            && source.starts_with('?')
            && source[1..].find('?') == Some(source.len() - 2)
            && source.contains(char::is_alphabetic)
            && rule
                .body
                .iter()
                .any(|it| it.is_operand() && !survey.is_head(it))
            && !rule.body.get(1).is_some_and(Token::is_bar);
        let is_in_words = is_special && reader.notation.is_none_or(|it| it == Notation::Ebnf)
            || at > 0
                && rule.body.is_empty()
                && !reader.is_exact
                && is_comment_only(rule, comments, reader.text)
                && heads[&rule.head.text] == 1
            || at > 0 && is_guessed && is_prose(rule, survey, |it| counts[it]);
        if is_in_words {
            Some((Kind::Description, String::new()))
        } else {
            Some((
                Kind::Pattern,
                regex(rule, source, survey)
                    .filter(|_| !reader.is_exact && reader.is(Setting::Regex, Value::Token))?,
            ))
        }
    }));
    for (rule, found) in rules.iter_mut().zip(found) {
        if let Some((kind, text)) = found {
            let span = if rule.body.is_empty() {
                rule.head.span
            } else {
                extent(&rule.body)
            };
            reader.verbatim.push(span);
            rule.body = vec![Token::new(kind, text, span)];
        } else if survey.has_bare("?")
            && reader.notation.is_none_or(|it| it == Notation::Ebnf)
            && (survey.quotes_anything() || !is_guessed)
        {
            replace(&mut rule.body, |row, at| {
                special_sequence(row, at, survey, reader)
            });
        }
    }
}

/// `letter = /* any letter */ .` would derive ε, which is not what it says.
fn is_comment_only(rule: &Rule, comments: &[Token], text: &str) -> bool {
    let body = rule.arrow.span.end;
    let Some(comment) = comments.get(comments.partition_point(|it| it.span.start < body)) else {
        return false;
    };
    let gap = &text[body as usize..comment.span.start as usize];
    let is_block = !comment.text.starts_with(['#', '`']) && !comment.text.starts_with("//");
    let words = comment
        .text
        .split(|c| !chars::is_name_char(c))
        .filter(|it| !it.is_empty());
    let says_empty = words
        .clone()
        .chain([&*rule.head.text])
        .any(|it| chars::is_epsilon(it) || is_word_for_empty(it));
    gap.trim().is_empty()
        && (is_block || !gap.contains(chars::is_line_end))
        && words.count() > 0
        && !says_empty
}

/// `char = any printable character`: it speaks of characters, or the grammar quotes its keywords.
fn is_prose(rule: &Rule, survey: &Survey, mentions: impl Fn(&str) -> usize) -> bool {
    let is_word = |it: &&Token| {
        it.kind == Kind::Word
            && it
                .text
                .chars()
                .skip(1)
                .all(|c| !c.is_uppercase() && c != '_')
            && !survey.defines(&it.text)
    };
    let opening = rule.body.iter().take_while(is_word).count();
    if opening == 0
        || rule.body.len() < 2
        || rule
            .body
            .iter()
            .any(|it| it.is_bar() || it.kind == Kind::Angled)
    {
        return false;
    }
    let has_subject = rule.body[1..]
        .iter()
        .any(|it| it.kind == Kind::Word && is_among(&it.text, SUBJECTS));
    let is_fresh = || {
        rule.body[..3]
            .iter()
            .filter(|it| mentions(&it.text) <= 2)
            .count()
            > 1
    };
    is_among(&rule.body[0].text, OPENINGS)
        && has_subject
        && (opening > 1 || rule.body[0].text == "any")
        || opening >= 3
            && survey.quoted_words >= 3
            && is_fresh()
            && !rule.body.last().is_some_and(|it| survey.is_head(it))
}

/// A body such as `\d+(\.\d+)?`, `"[a-z]+"` or `r"\s"`, which symbols could not spell.
fn regex(rule: &Rule, source: &str, survey: &Survey) -> Option<String> {
    let has_class = |it: &str| {
        [
            "a-z", "A-Z", "0-9", "1-9", "[^", "\\d", "\\w", "\\s", ".*", ".+",
        ]
        .iter()
        .any(|sign| it.contains(sign))
    };
    let source = match &rule.body[..] {
        [r, it] if r.text == "r" && it.kind == Kind::Quoted && it.glued => {
            source.get(2..source.len() - 1)?
        }
        [it] if it.kind == Kind::Quoted
            && it.text.len() > 3
            && it.text.contains(['[', '\\'])
            && has_class(source) =>
        {
            source.get(1..source.len() - 1)?
        }
        [_, rest @ ..]
            if source.len() < 300
                && !rest.is_empty()
                && rest.iter().all(|it| it.glued)
                && has_class(source) =>
        {
            let is_odd = |it: &Token| {
                it.is_any(&["\\", ".", "^"])
                    || it.kind == Kind::Quoted && it.text.contains('[') && has_class(&it.text)
            };
            let is_symbolic = |it: &Token| {
                survey.is_head(it) && it.text.len() > 1
                    || it.kind == Kind::Quoted && !has_class(&it.text) && !source.contains('\\')
            };
            Some(source)
                .filter(|_| rule.body.iter().any(is_odd) && !rule.body.iter().any(is_symbolic))?
        }
        _ => return None,
    };
    let source = source.replace(chars::PADDING, "");
    let source = source
        .strip_prefix('^')
        .unwrap_or(&source)
        .trim_end_matches('$');
    Pattern::parse(source)
        .is_ok()
        .then(|| format!("/{}/", source.replace("\\/", "/").replace('/', "\\/")))
}

/// ISO's `? … ?`.
fn special_sequence<'t>(
    row: &[Token],
    at: usize,
    survey: &Survey,
    reader: &mut Reader,
) -> Replacement<'t> {
    let [open, first, inside @ ..] = &row[at..] else {
        return None;
    };
    (open.is("?") && first.kind == Kind::Word && !survey.is_head(first)).then_some(())?;
    let whole = &row[at..at + 3 + inside.iter().take(60).position(|it| it.is("?"))?];
    // In `a ? b c ?` the marks may be postfix.
    let is_postfix = at > 0
        && row[at - 1].ends_operand()
        && (open.glued
            || whole.len() == 3
            || whole.iter().any(|it| it.is_bar() || survey.is_head(it)));
    let span = Some(extent(whole)).filter(|_| !is_postfix)?;
    let said = reader.text[span.range()].trim_matches(|c: char| c == '?' || c.is_whitespace());
    let message = format!(
        "the special sequence {} is read as one terminal",
        reader.shown(span)
    );
    (reader.report).warn(
        "special-sequence",
        span,
        message,
        "put a name in its place, declared with %token",
    );
    merge(whole, Kind::Quoted, said)
}
