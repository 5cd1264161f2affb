//! What is not made of symbols: regular expressions, their operators, and descriptions in words.
//!
//! Each becomes one token, before its brackets can be taken for evidence of the dialect.

use std::cell::LazyCell;

use itertools::Itertools;

use super::empty::is_word_for_empty;
use super::shorthand::one_of_length;
use crate::engine::grammar::pattern::Pattern;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::text::reader::{Reader, hint};
use crate::engine::notation::text::rule::{
    self, Replacement, Row, Rule, Survey, extent, is_among, merge, spoken_words,
};
use crate::engine::notation::token::{Kind, Token, span_of};
use crate::engine::notation::tree::patterns::ranges;
use crate::engine::notation::{chars, pattern};

const OPENINGS: &str = "any a an all the one zero every some sequence string";
const SUBJECTS: &str = "character characters char chars letter letters digit digits sequence except \
    alphanumeric literal integer valid ascii unicode";
const CLASSES: &str = r"a-z A-Z 0-9 1-9 [^ \d \w \s .* .+ ]+ ]*";
const LONGEST_REGEX: usize = 300;
/// That are searched for a closing mark.
const MOST_TOKENS: usize = 60;

pub fn mark<'t>(rules: &mut [Rule<'t>], survey: &Survey, comments: &[Token], reader: &mut Reader) {
    let counts = LazyCell::new(|| rule::tokens(rules).map(|it| &*it.text).counts());
    let heads = LazyCell::new(|| rules.iter().map(|it| &*it.head.text).counts());
    let may_be_regex = !reader.is_exact && reader.is(Setting::Regex, Value::Token);
    let whole = |(at, rule): (usize, &Rule)| {
        let span = span_of(&rule.body).unwrap_or(rule.head.span);
        let source = reader.text[span.range()].trim_end_matches([';', ' ']);
        let is_comment =
            || is_comment_only(rule, comments, reader.text) && heads[&*rule.head.text] == 1;
        if reader.may_be_ebnf() && is_special(rule, source, survey)
            || at > 0 && !reader.is_exact && rule.body.is_empty() && is_comment()
            || at > 0 && reader.notation.is_none() && is_prose(&rule.body, survey, |it| counts[it])
        {
            return Some(Token::new(Kind::Description, "words", span));
        }
        let is_regex = may_be_regex && is_regex(&rule.body, source, survey);
        is_regex.then(|| Token::new(Kind::Pattern, as_pattern(source), span))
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
        if may_be_regex && is_tidy && may_spell_word(body, survey) {
            rule::replace(body, |row, at| quoted_pattern(&row[at..], reader.text));
            if survey.quoted_marks > 1 {
                rule::replace(body, |row, at| operator(&row[at..], reader));
            }
        }
    }
}

/// `? any letter ?` is all of the body.
fn is_special(rule: &Rule, source: &str, survey: &Survey) -> bool {
    let inside = source.strip_prefix('?').and_then(|it| it.strip_suffix('?'));
    inside.is_some_and(|it| !it.contains('?') && !it.trim_start().starts_with('|'))
        && rule.body.has(|it| it.is_operand() && !survey.is_head(it))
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
    let is_spoken = |it: &Token| {
        survey.is_unknown(it)
            && it
                .text
                .chars()
                .skip(1)
                .all(|c| !c.is_uppercase() && c != '_')
    };
    let opening = body.iter().take_while(|it| is_spoken(it)).count();
    if opening == 0
        || one_of_length(body, survey) > 0
        || body.has(|it| it.is_bar() || it.kind == Kind::Angled)
    {
        return false;
    }
    let opens = is_among(&body[0].text, if opening > 1 { OPENINGS } else { "any" });
    let fresh = || spoken_words(body, |it| !is_spoken(it) || mentions(&it.text) > 2);
    opens && body[1..].has(|it| it.is_word() && is_among(&it.text, SUBJECTS))
        || survey.quoted_words >= 3 && fresh() >= 3.max(body.count(|it| survey.is_head(it)) * 3)
}

/// A rule of syntax has other uses for the marks of a pattern.
fn may_spell_word(body: &[Token], survey: &Survey) -> bool {
    body.count(|it| survey.is_head(it)) <= 2 && !body.has(|it| it.kind == Kind::Directive)
}

fn has_class(text: &str) -> bool {
    CLASSES.split(' ').any(|sign| text.contains(sign))
}

fn holds_pattern(token: &Token) -> bool {
    token.is_quoted() && token.text.contains(['[', '\\']) && has_class(&token.text)
}

fn as_pattern(source: &str) -> String {
    let source = source.replace(chars::PADDING, "");
    pattern::write(source.trim_start_matches('^').trim_end_matches('$'))
}

/// A body with no space in it, such as `\d+(\.\d+)?` or `"[^"]*"`, which symbols could not spell.
fn is_regex(body: &[Token], source: &str, survey: &Survey) -> bool {
    let is_odd =
        |it: &Token| it.is_any(&["\\", ".", "^"]) || holds_pattern(it) || it.kind == Kind::Pattern;
    let is_literal = |it: &Token| {
        it.is_quoted()
            && it.span.range().len() > 2
            && !has_class(&it.text)
            && !source.contains('\\')
    };
    let is_symbolic = |it: &Token| survey.is_head(it) && it.text.len() > 1 || is_literal(it);
    let is_solid = body.len() > 1 + usize::from(source.starts_with('r'))
        && body[1..].has_only(|it| it.glued)
        && !source.starts_with('/');
    is_solid
        && source.len() < LONGEST_REGEX
        && body.has(is_odd)
        && has_class(source)
        && !body.has(is_symbolic)
}

/// `"[a-z]+"` or `r"\s"`.
fn quoted_pattern<'t>(rest: &[Token], text: &str) -> Replacement<'t> {
    let (parts, quoted) = match rest {
        [r, it, ..] if r.is_word() && r.text == "r" && it.is_quoted() && it.glued => {
            (&rest[..2], it)
        }
        [it, ..] if holds_pattern(it) && it.text.len() > 2 => (&rest[..1], it),
        _ => return None,
    };
    // A special sequence is quoted by now, but has no quotes.
    let source = text[quoted.span.range()].strip_prefix(|c| c != '?')?;
    let source = source.strip_suffix(|_| true)?;
    Pattern::parse(source).ok()?;
    merge(parts, Kind::Pattern, as_pattern(source))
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
    (are_texts && (is_closed || mark.is("~") && next.glued)).then_some(())?;

    let message = format!("`{}` is read as any character but these", mark.text);
    let hint = hint(Setting::Regex, &Value::Terminal);
    reader.doubt("described-token", mark.span, &message, &hint);
    match Option::<String>::from_iter(members.into_iter().map(as_class)) {
        Some(set) => merge(whole, Kind::CharClass, format!("[^{set}]")),
        None => merge(whole, Kind::Description, "an exception"),
    }
}

/// A class, or a text of one character, as it stands inside another class.
pub fn as_class(token: &Token) -> Option<String> {
    let letter = || {
        token
            .text
            .chars()
            .exactly_one()
            .ok()
            .map(|c| ranges(&[(c, c)]))
    };
    (token.kind == Kind::CharClass)
        .then(|| token.text.to_string())
        .or_else(letter)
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
    let message = format!(
        "the special sequence {} is one terminal",
        reader.shown(span)
    );
    let hint = "put a name in its place, declared with %token";
    reader.doubt("special-sequence", span, &message, hint);
    let said = reader.text[span.range()].trim_matches(|c: char| c == '?' || c.is_whitespace());
    merge(whole, Kind::Quoted, said)
}
