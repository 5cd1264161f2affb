//! Bodies that are not made of symbols: regular expressions, and descriptions in words.
//!
//! Each becomes one token, before its brackets can be taken for evidence of the dialect.

use std::cell::LazyCell;

use itertools::Itertools;

use super::empty::is_word_for_empty;
use crate::engine::grammar::pattern::Pattern;
use crate::engine::notation::chars;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{self, Replacement, Row, Rule, Survey, extent, is_among};
use crate::engine::notation::token::{Kind, Token};

const OPENINGS: &str = "any a an all the one zero every some sequence string";
const SUBJECTS: &str = "character characters char chars letter letters digit digits sequence except \
    alphanumeric literal integer valid ascii unicode";
const CLASSES: &str = r"a-z A-Z 0-9 1-9 [^ \d \w \s .* .+";
const LONGEST_REGEX: usize = 300;

pub fn mark<'t>(rules: &mut [Rule<'t>], survey: &Survey, comments: &[Token], reader: &mut Reader) {
    let counts = LazyCell::new(|| rule::tokens(rules).map(|it| &*it.text).counts());
    let heads = LazyCell::new(|| rules.iter().map(|it| &*it.head.text).counts());
    let whole = |(at, rule): (usize, &Rule)| {
        let source = reader.text[extent(&rule.body).range()].trim_end_matches([';', ' ']);
        let is_comment =
            || is_comment_only(rule, comments, reader.text) && heads[&*rule.head.text] == 1;
        let is_in_words = reader.may_be_ebnf() && is_special(rule, source, survey)
            || at > 0 && !reader.is_exact && rule.body.is_empty() && is_comment()
            || at > 0 && reader.notation.is_none() && is_prose(rule, survey, |it| counts[it]);
        let may_be_regex = !reader.is_exact && reader.is(Setting::Regex, Value::Token);
        let span = rule
            .body
            .first()
            .map_or(rule.head.span, |_| extent(&rule.body));
        if is_in_words {
            return Some(Token::new(Kind::Description, "", span));
        }
        let pattern = may_be_regex.then(|| regex(rule, source, survey))??;
        Some(Token::new(Kind::Pattern, pattern, span))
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
fn is_prose(Rule { body, .. }: &Rule, survey: &Survey, mentions: impl Fn(&str) -> usize) -> bool {
    let is_spoken = |it: &str| it.chars().skip(1).all(|c| !c.is_uppercase() && c != '_');
    let is_word = |it: &&Token| is_spoken(&it.text) && survey.is_unknown(it);
    let opening = body.iter().take_while(is_word).count();
    if opening == 0 || body.has(|it| it.is_bar() || it.kind == Kind::Angled) {
        return false;
    }
    let opens = is_among(&body[0].text, if opening > 1 { OPENINGS } else { "any" });
    let is_fresh =
        opening >= 3 && survey.quoted_words >= 3 && !survey.is_head(&body[body.len() - 1]);
    opens && body[1..].has(|it| it.is_word() && is_among(&it.text, SUBJECTS))
        || is_fresh && body[..3].count(|it| mentions(&it.text) <= 2) > 1
}

/// A body such as `\d+(\.\d+)?`, `"[a-z]+"` or `r"\s"`, which symbols could not spell.
fn regex(Rule { body, .. }: &Rule, source: &str, survey: &Survey) -> Option<String> {
    let has_class = |it: &str| it.len() > 1 && CLASSES.split(' ').any(|sign| it.contains(sign));
    let is_pattern =
        |it: &Token| it.is_quoted() && it.text.contains(['[', '\\']) && has_class(&it.text);
    let is_odd = |it: &Token| it.is_any(&["\\", ".", "^"]) || is_pattern(it);
    let is_literal = |it: &Token| it.is_quoted() && !has_class(&it.text) && !source.contains('\\');
    let is_symbolic = |it: &Token| survey.is_head(it) && it.text.len() > 1 || is_literal(it);
    let end = source.len().checked_sub(1)?;
    let source = match &body[..] {
        [r, it] if r.text == "r" && it.is_quoted() && it.glued => source.get(2..end)?,
        [it] => source
            .get(1..end)
            .filter(|_| it.text.len() > 3 && is_pattern(it))?,
        [_, rest @ ..] if source.len() < LONGEST_REGEX && rest.has_only(|it| it.glued) => {
            (body.has(is_odd) && has_class(source) && !body.has(is_symbolic)).then_some(source)?
        }
        _ => return None,
    };
    let source = source.replace(chars::PADDING, "").replace("\\/", "/");
    let source = source.trim_start_matches('^').trim_end_matches('$');
    (Pattern::parse(source).is_ok()).then(|| format!("/{}/", source.replace('/', "\\/")))
}

/// ISO's `? … ?`.
fn special_sequence<'t>(
    row: &[Token],
    at: usize,
    survey: &Survey,
    reader: &mut Reader,
) -> Replacement<'t> {
    const MOST_TOKENS: usize = 60;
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
    rule::merge(whole, Kind::Quoted, said)
}
