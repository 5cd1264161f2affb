//! What is not made of symbols: regular expressions, their operators, and descriptions in words.
//!
//! Each becomes one token, before its brackets can be taken for evidence of the dialect.

use std::cell::LazyCell;

use itertools::Itertools;

use super::empty::is_word_for_empty;
use super::regex;
use super::shorthand::one_of_length;
use super::{Kind, Reader, Row, Rule, Setting, Survey, Token, Value};
use crate::engine::notation::chars;
use crate::engine::notation::text::rule::{
    self, Replacement, extent, is_among, merge, spoken_words,
};
use crate::engine::notation::token::span_of;
use crate::engine::notation::tree::patterns::ranges;

const OPENINGS: &str = "any a an all the one zero every some sequence string";
const SUBJECTS: &str = "character characters char chars letter letters digit digits sequence except \
    alphanumeric literal integer valid ascii unicode";
const UNREAD: &str = "a pattern that cannot be read";
/// That are searched for a closing mark.
const MOST_TOKENS: usize = 60;

pub fn mark<'t>(rules: &mut [Rule<'t>], survey: &Survey, comments: &[Token], reader: &mut Reader) {
    let counts = LazyCell::new(|| rule::tokens(rules).map(|it| &*it.text).counts());
    let heads = LazyCell::new(|| rules.iter().map(|it| &*it.head.text).counts());
    let may_be_regex = !reader.is_exact && reader.is(Setting::Regex, Value::Token);
    let is_head = |it: &Token| survey.is_head(it);
    let whole = |(at, rule @ Rule { body, .. }): (usize, &Rule)| {
        let span = span_of(body).unwrap_or(rule.head.span);
        let source = reader.text[span.range()].trim_end_matches([';', ' ']);
        let special = special(rule, source, survey).filter(|_| reader.may_be_ebnf());
        let is_regex = may_be_regex && regex::is_likely(body, source, survey);
        let regex = special.filter(|it| regex::has_sign(it));
        let regex = regex.or(is_regex.then_some(source));
        if let Some(pattern) = regex.and_then(|it| regex::read(it, survey)) {
            return Some(Token::new(Kind::Pattern, pattern, span));
        }
        let is_comment =
            || is_comment_only(rule, comments, reader.text) && heads[&*rule.head.text] == 1;
        let is_damaged = || rule::pairs(body).is_none() || body.has(regex::is_fragment);
        let is_lost = || survey.quoted_marks > 0 && is_damaged() || !body.has(is_head);
        let is_told = at > 0 && !reader.is_exact && body.is_empty() && is_comment()
            || at > 0 && reader.notation.is_none() && is_prose(body, survey, |it| counts[it]);
        let words = (special.is_some() || is_told).then_some("words");
        let unread = || (at > 0 && is_regex && is_lost()).then_some(UNREAD);
        Some(Token::new(Kind::Description, words.or_else(unread)?, span))
    };
    let found = Vec::from_iter(rules.iter().enumerate().map(whole));
    let is_tidy = survey.quotes_anything() || reader.notation.is_some();
    let may_be_special = survey.has_bare("?") && reader.may_be_ebnf() && is_tidy;
    for (Rule { body, .. }, found) in rules.iter_mut().zip(found) {
        if let Some(token) = found {
            reader.verbatim.push(token.span);
            *body = vec![token];
        } else if may_be_special {
            rule::replace(body, |row, at| special_sequence(row, at, survey, reader));
        }
        if may_be_regex && survey.quotes_anything() && !body.has(|it| it.kind == Kind::Directive) {
            rule::replace(body, |row, at| quoted_pattern(&row[at], survey, reader));
        }
        if may_be_regex && survey.quoted_marks > 1 && regex::may_spell_word(body, survey) {
            rule::replace(body, |row, at| operator(&row[at..], reader));
        }
    }
    question_bare_characters(rules, reader);
}

/// `\n`, `U+000A` and `[a..z]` could each be several terminals.
fn question_bare_characters(rules: &[Rule], reader: &mut Reader) {
    let is_bare = |it: &&Token| match (it.kind, || &reader.text[it.span.range()]) {
        (Kind::Quoted, written) => written().starts_with(['\\', 'U']),
        (Kind::CharClass, written) => written().contains("..") && written() != it.text,
        _ => false,
    };
    let first = rule::tokens(rules).find(is_bare);
    if let Some(Token { span, .. }) = first.filter(|_| !reader.dialect.is_chosen(Setting::Regex)) {
        let mark = reader.shown(*span);
        let message = format!("{mark} and any like it are read as one character");
        reader.doubt_pattern(*span, &message);
    }
}

/// What `? any letter ?` says, if that is all of the body.
fn special<'s>(rule: &Rule, source: &'s str, survey: &Survey) -> Option<&'s str> {
    let inside = source.strip_prefix('?')?.strip_suffix('?')?;
    let is_pattern = regex::has_sign(inside) && !inside.trim().contains(' ');
    let is_one = (is_pattern || !inside.contains('?')) && !inside.trim_start().starts_with('|');
    (is_one && rule.body.has(|it| !survey.is_head(it) && !it.is("?"))).then_some(inside)
}

/// `letter = /* any letter */ .` would derive ε, which is not what it says.
fn is_comment_only(rule: &Rule, comments: &[Token], text: &str) -> bool {
    let body = rule.arrow.span.end;
    let Some(comment) = comments.get(comments.partition_point(|it| it.span.start < body)) else {
        return false;
    };
    let gap = &text[body as usize..comment.span.start as usize];
    let is_block = !comment.text.starts_with(['#', '`']) && !comment.text.starts_with("//");
    let is_in_rule = gap.trim().is_empty() && (is_block || !gap.contains(chars::is_line_end));
    let words = comment.text.split(|c| !chars::is_name_char(c));
    let words = Vec::from_iter(words.filter(|it| !it.is_empty()).chain([&*rule.head.text]));
    is_in_rule && words.len() > 1 && !words.has(|it| chars::is_epsilon(it) || is_word_for_empty(it))
}

/// `char = any printable character`: it speaks of characters, or the grammar quotes its keywords.
fn is_prose(body: &[Token], survey: &Survey, mentions: impl Fn(&str) -> usize) -> bool {
    let is_plain = |it: &str| it.chars().skip(1).all(|c| !c.is_uppercase() && c != '_');
    let is_spoken = |it: &Token| survey.is_unknown(it) && is_plain(&it.text);
    let speaks = |run: &[Token]| {
        let opens = is_among(&run[0].text, if run.len() > 1 { OPENINGS } else { "any" });
        is_spoken(&run[0]) && opens && body.has(|it| it.is_word() && is_among(&it.text, SUBJECTS))
    };
    let fresh = || spoken_words(body, |it| !is_spoken(it) || mentions(&it.text) > 2);
    let is_notation = |it: &Token| it.is_bar() || it.kind == Kind::Angled;
    let is_sentence = match body {
        _ if one_of_length(body, survey) > 0 => return false,
        [it] if it.is_quoted() => {
            it.text.split(' ').count() > 2 && it.text.split(' ').any(|it| is_among(it, SUBJECTS))
        }
        [open, .., close] if open.is("<") && close.is(">") => fresh() >= 3,
        [first, ..] if is_spoken(first) && !body.has(is_notation) => {
            survey.quoted_words >= 3 && fresh() >= 3.max(body.count(|it| survey.is_head(it)) * 3)
        }
        _ => false,
    };
    let mut runs = body.chunk_by(|a, b| is_spoken(a) && is_spoken(b));
    is_sentence || regex::may_spell_word(body, survey) && runs.any(speaks)
}

/// `"[a-z]+"`.
fn quoted_pattern<'t>(token: &Token, survey: &Survey, reader: &mut Reader) -> Replacement<'t> {
    let source = Some(&reader.text[token.span.range()]).filter(|it| !it.starts_with('?'));
    let is_pattern = token.is_quoted() && regex::holds_pattern(&token.text) && token.text != "[^";
    let pattern = regex::read(source.filter(|_| is_pattern)?, survey)?;
    let message = "this and any like it are read as patterns, which do not match the quotes";
    reader.doubt_pattern(token.span, message);
    merge(std::slice::from_ref(token), Kind::Pattern, pattern)
}

/// `.*` for any characters, and `~'x'` or `( ^'x' )` for any other.
fn operator<'t>(rest: &[Token], reader: &mut Reader) -> Replacement<'t> {
    let [mark, next] = rest.first_chunk()?;
    if mark.is(".") && next.is_any(&["*", "+"]) && next.glued {
        return match rest.get(2).filter(|it| it.is("?") && it.glued) {
            Some(_) => merge(&rest[..3], Kind::Description, "a lazy repetition"),
            None => merge(&rest[..1], Kind::Pattern, "/./"),
        };
    }
    mark.is_any(&["~", "^", "!", "¬"]).then_some(())?;
    let closer = || rest.iter().take(MOST_TOKENS).position(|it| it.is(")"));
    let (whole, after) = rest.split_at(1 + if next.is("(") { closer()? } else { 1 });
    let is_member = |it: &&Token| !it.is_bar() && !it.is_any(&["(", ")"]);
    let members = Vec::from_iter(whole[1..].iter().filter(is_member));
    let are_texts = members.has_only(|it| it.is_quoted() || it.kind == Kind::CharClass);
    let is_closed = matches!(after, [it, ..] if it.is_postfix() || it.is_closer());
    (are_texts && !members.is_empty() && (is_closed || mark.is("~") && next.glued)).then_some(())?;

    let message = format!("`{}` is read as any character but these", mark.text);
    reader.doubt_pattern(mark.span, &message);
    match Option::<String>::from_iter(members.into_iter().map(as_class)) {
        Some(set) => merge(whole, Kind::CharClass, format!("[^{set}]")),
        None => merge(whole, Kind::Description, "an exception"),
    }
}

/// A class, or a text of one character, as it stands inside another class.
pub fn as_class(token: &Token) -> Option<String> {
    if token.kind == Kind::CharClass {
        return Some(token.text.to_string());
    }
    let letter = token.text.chars().exactly_one().ok()?;
    Some(ranges(&[(letter, letter)]))
}

/// ISO's `? … ?`.
fn special_sequence<'t>(
    row: &[Token],
    at: usize,
    survey: &Survey,
    reader: &mut Reader,
) -> Replacement<'t> {
    let ([open, first], inside) = row[at..].split_first_chunk()?;
    (open.is("?") && survey.is_unknown(first)).then_some(())?;
    let whole = &row[at..at + 3 + inside.iter().take(MOST_TOKENS).position(|it| it.is("?"))?];
    // In `a ? b c ?` the marks may be postfix.
    let has_symbols = whole.len() == 3 || whole.has(|it| it.is_bar() || survey.is_head(it));
    let is_postfix = at > 0 && row[at - 1].ends_operand() && (open.glued || has_symbols);
    let span = Some(extent(whole)).filter(|_| !is_postfix)?;
    let written = reader.shown(span);
    let message = format!("the special sequence {written} is one terminal");
    let hint = "put a name in its place, declared with %token";
    reader.doubt("special-sequence", span, &message, hint);
    let said = reader.text[span.range()].trim_matches(|c: char| c == '?' || c.is_whitespace());
    merge(whole, Kind::Quoted, said)
}
