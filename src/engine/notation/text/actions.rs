//! What translation schemes and attribute grammars put inside their rules: `{ E.val = T.val }`,
//! `#push`, `@jump`. It is dropped, and never in silence.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::evidence;
use super::rule::{self, Names, Rule, tokens};
use crate::engine::grammar::Spelling;
use crate::engine::notation::chars;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, joined, span_of};

const PROCEDURES: &str = "print printf println puts write writeln output emit gen push pop addtype";
const PREPROCESSOR: &str = "include define undef if ifdef ifndef elif else endif pragma import";
/// Fewer are as likely annotations of the language.
const LEAST_AT_NAMES: usize = 3;

/// Code shows itself early, and braces may nest deep.
const MOST_TOKENS: usize = 24;

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|it| it.eq_ignore_ascii_case(word))
}

/// Whether what was taken for comments, `#push term | …`, goes on with the rule.
pub fn hashes_are_symbols(text: &str, comments: &[Token], rules: &[Rule]) -> bool {
    let is_inside_rule = |it: &&Token| {
        let before = text[..it.span.start as usize].trim_end_matches([' ', '\t']);
        let is_glued = it.text.starts_with('#') && it.text[1..].starts_with(chars::is_name_char);
        is_glued && !before.is_empty() && !before.ends_with(chars::is_line_end)
    };
    let suspects: Vec<_> = comments.iter().filter(is_inside_rule).collect();
    if suspects.is_empty() {
        return false;
    }

    let mut known = rule::words(rules);
    known.extend(rules.iter().map(|it| &*it.head.text));
    let goes_on = |comment: &&Token| {
        let mut words = comment.text[1..].split_whitespace();
        let is_symbol =
            |it: &str| it.starts_with(|c| !chars::is_name_char(c)) || known.contains(it);
        let is_directive = words.next().is_some_and(|it| is_among(it, PREPROCESSOR));
        let symbols = words.clone().filter(|it| is_symbol(it)).count();
        is_directive || 2 * symbols >= words.count()
    };
    2 * suspects.iter().filter(|it| goes_on(it)).count() > suspects.len()
}

pub fn drop(text: &str, rules: &mut [Rule], names: &Names, report: &mut Report) {
    if !tokens(rules).any(|it| it.is_any(&["{", ".", "#", "@"])) {
        return;
    }
    let pairs = rules.iter().flat_map(|it| it.body.windows(2));
    let at_names = pairs.filter(|it| is_prefixed(it, "@", names));
    let at_names: FxHashSet<_> = at_names.map(|it| &it[1].text).collect();
    let drops_at_names = at_names.len() >= LEAST_AT_NAMES;

    let is_scheme = rules
        .iter()
        .any(|it| !find(&it.body, names, false, false).is_empty());

    let mut has_dropped = false;
    for rule in rules.iter_mut() {
        join_directives(&mut rule.body);
        let mut is_kept = vec![true; rule.body.len()];
        for action in find(&rule.body, names, drops_at_names, is_scheme) {
            if !std::mem::replace(&mut has_dropped, true) {
                let span = span_of(&rule.body[action.clone()]).unwrap_or_default();
                let first = shown(&text[span.range()]);
                let message =
                    format!("{first} and any others like it are read as actions, and dropped");
                let hint = "remove the actions, or quote what is a terminal";
                report.warn("dropped", span, message, hint);
            }
            is_kept[action].fill(false);
        }
        let mut is_kept = is_kept.into_iter();
        rule.body.retain(|_| is_kept.next() == Some(true));
    }

    // Actions tell `E1` from `E` in `E -> E1 + T`; the grammar does not.
    for token in rules.iter_mut().flat_map(|it| &mut it.body) {
        let is_numbered = token.text.ends_with(|c: char| c.is_ascii_digit());
        if has_dropped && is_numbered && token.is_name() && !names.defines(&token.text) {
            token.text = names
                .unnumbered(&token.text)
                .unwrap_or(&token.text)
                .to_owned()
                .into();
        }
    }
}

/// `#name`, standing apart.
fn is_prefixed(rest: &[Token], mark: &str, names: &Names) -> bool {
    matches!(rest, [prefix, name, ..] if prefix.is(mark) && !prefix.glued
        && name.glued && name.kind == Kind::Word && name.text.len() > 1 && !names.defines(&name.text))
}

/// `#include` is one terminal.
fn join_directives(body: &mut Vec<Token>) {
    body.dedup_by(|name, hash| {
        let is_directive = hash.is("#") && name.glued && is_among(&name.text, PREPROCESSOR);
        if is_directive {
            let text = format!("#{}", name.text);
            *hash = Token::new(Kind::Quoted, text, joined(hash.span, name.span));
        }
        is_directive
    });
}

/// Once it `is_scheme`, any `a.b` in braces shows an action, whatever `a` is.
fn find(body: &[Token], names: &Names, drops_at_names: bool, is_scheme: bool) -> Vec<Range<usize>> {
    let mut closers = vec![None; body.len()];
    for pair in evidence::pairs(body).unwrap_or_default() {
        closers[pair.open] = Some(pair.close);
    }

    let (mut actions, mut at) = (Vec::new(), 0);
    while at < body.len() {
        let rest = &body[at..];
        let end = if rest[0].is("{") {
            let has_selection =
                |inside: &[Token]| inside.windows(3).take(MOST_TOKENS).any(is_selection);
            let is_action = |inside| is_code(inside, names) || is_scheme && has_selection(inside);
            let close = closers[at].filter(|&close| is_action(&body[at + 1..close]));
            close.map(|it| it + 1)
        } else if is_prefixed(rest, "#", names) || drops_at_names && is_prefixed(rest, "@", names) {
            let has_arguments = rest.get(2).is_some_and(|it| it.is("(") && it.glued);
            let close = has_arguments.then(|| closers[at + 2]).flatten();
            Some(close.unwrap_or(at + 1) + 1)
        } else if at > 0 && !rest[0].glued && is_equation(rest, names) {
            Some(at + rest.iter().take_while(|it| !it.is_bar()).count())
        } else {
            None
        };
        actions.extend(end.map(|end| at..end));
        at = end.unwrap_or(at + 1);
    }
    actions
}

/// `E1.val`.
fn is_attribute(rest: &[Token], names: &Names) -> bool {
    let [symbol, _, attribute, ..] = rest else {
        return false;
    };
    let is_symbol = names.defines(&attribute.text) || Spelling::for_name(&attribute.text).is_some();
    is_selection(rest) && !is_symbol && names.unnumbered(&symbol.text).is_some()
}

fn is_selection(rest: &[Token]) -> bool {
    matches!(rest, [whole, dot, part, ..] if whole.is_name() && dot.is(".") && dot.glued && part.glued && part.kind == Kind::Word)
}

fn is_equation(rest: &[Token], names: &Names) -> bool {
    is_attribute(rest, names) && rest.get(3).is_some_and(|it| it.kind == Kind::Arrow)
}

fn is_code(inside: &[Token], names: &Names) -> bool {
    let is_call = matches!(inside, [name, open, ..]
        if open.is("(") && open.glued && is_among(&name.text, PROCEDURES) && !names.defines(&name.text));
    let is_value = |rest: &[Token]| matches!(rest, [dollar, next, ..] if dollar.is("$") && next.glued && (next.is("$") || next.is_number()));
    let own = inside.iter().take(MOST_TOKENS).take_while(|it| !it.is("{"));
    is_call
        || (0..own.count()).any(|at| is_attribute(&inside[at..], names) || is_value(&inside[at..]))
}
