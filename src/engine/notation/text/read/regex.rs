//! A body that is a regular expression, however loosely written: `\d+(\.\d+)?`, `"[a-z]+"`,
//! `'0x' [0-9a-f_]+` or `["a"-"z", "_"]*`.

use itertools::Itertools;
use regex_syntax::escape;

use super::{Kind, Row, Survey, Token};
use crate::engine::grammar::pattern::Pattern;
use crate::engine::notation::{chars, pattern, quoted};

const SIGNS: &str = r#"a-z A-Z 0-9 1-9 [^ [[: \d \w \s .* .+ \\] ]+ ]* "-" '-' r""#;
const LONGEST: usize = 300;

/// A rule of syntax has other uses for the marks of a pattern.
pub fn may_spell_word(body: &[Token], survey: &Survey) -> bool {
    body.count(|it| survey.is_head(it)) <= 2 && !body.has(|it| it.kind == Kind::Directive)
}

pub fn has_sign(text: &str) -> bool {
    SIGNS.split(' ').any(|sign| text.contains(sign))
}

pub fn holds_pattern(literal: &str) -> bool {
    let is_cut = literal.trim_start_matches(['(', ' ']) == "[^";
    is_cut || literal.len() > 2 && literal.contains(['[', '\\']) && has_sign(literal)
}

/// As a symbol it makes no sense: it is a part of a class or an escape, or a quote ran on.
pub fn is_fragment(token: &Token) -> bool {
    let is_bare = token.text.len() > 1 && token.text.len() == token.span.range().len();
    let is_unclosed = is_bare && token.text.starts_with(['"', '\'']);
    let is_cut =
        || holds_pattern(&token.text) && token.text != "[^" && Pattern::parse(&token.text).is_err();
    token.is_quoted() && (is_unclosed || is_cut()) || token.is_any(&["\\", "^"])
}

/// It has something that symbols could not spell. Plain classes, such as `[a-z]+`, they can.
pub fn is_likely(body: &[Token], source: &str, survey: &Survey) -> bool {
    // A bare `\(` is a literal, with no quotes around it.
    let is_escape = |it: &Token| it.text.len() == 1 && it.span.range().len() == 2;
    let is_piece = |it: &Token| is_escape(it) || holds_pattern(&it.text) && body.len() > 1;
    let is_odd = |at: usize| match &body[at..] {
        [it, ..] if is_fragment(it) || it.is_quoted() && is_piece(it) => true,
        [it, ..] if it.kind == Kind::Pattern => !source.contains('/'),
        [r, it, ..] if r.is_word() && r.text == "r" && it.is_quoted() => it.glued,
        [it, next, ..] if it.is_any(&[".", "-"]) => next.glued && next.is_postfix(),
        [open, low, minus, _, after, ..] if open.is("[") && low.is_quoted() => {
            minus.is("-") && !after.is("]")
        }
        [open, a, b, ..] if open.is("[") && !a.is_quoted() => {
            a.glued && (survey.has_classes && b.glued || has_sign(&a.text)) && !survey.is_head(a)
        }
        _ => false,
    };
    let is_short_class = body.len() == 3 && body[0].is("[") && body[1].text.len() < 3;
    let may_be = source.len() < LONGEST && (0..body.len()).any(is_odd);
    may_be && (has_sign(source) || is_short_class) && may_spell_word(body, survey)
}

/// As a pattern token, with its slashes. `None` if it names a rule, has words in it, or is faulty.
pub fn read(source: &str, survey: &Survey) -> Option<String> {
    let source = source.replace(chars::PADDING, "").replace("$|^", "|");
    let whole = unanchored(source.trim());
    let (is_solid, mut regex, mut rest) = (!whole.contains(' '), String::new(), whole);
    while let Some(first) = rest.chars().next() {
        let (own, after) = rest.split_at(first.len_utf8());
        let is_named = after.starts_with(char::is_alphabetic);
        let (piece, length) = match (first, quotation(rest, is_solid)) {
            (_, Some((piece, length))) => {
                let is_repeated = (rest[length..].trim_start()).starts_with(['*', '+', '?', '{']);
                let is_grouped = is_repeated || piece.contains('|') && length < whole.len();
                let group = is_grouped.then(|| format!("(?:{piece})"));
                (group.unwrap_or(piece), length)
            }
            ('[', _) => class(rest, survey)?,
            ('\\', _) => (after.chars().next()).map(|c| (format!("\\{c}"), 1 + c.len_utf8()))?,
            // Between digits, as in `[0-9]+.[0-9]+`, it is the point.
            ('.', _) if after.trim_start().starts_with('[') => (r"\.".into(), 1),
            ('<' | '?', _) if is_named && (first == '<' || !is_solid) => return None,
            _ if first.is_whitespace() || first == ',' && !is_solid => (String::new(), own.len()),
            _ if first.is_alphabetic() && chars::is_name_char(first) => {
                let word = rest.split(|c| !chars::is_name_char(c)).next()?;
                let is_literal = !survey.defines(word) && (is_solid || word.len() < 3);
                is_literal.then(|| (word.into(), word.len()))?
            }
            _ => (own.into(), own.len()),
        };
        (regex, rest) = (regex + &piece, &rest[length..]);
    }
    // The scanner takes the longest match, so it cannot be lazy.
    let is_lazy = regex.contains("*?") || regex.contains("+?");
    (Pattern::parse(&regex).is_ok() && !is_lazy).then(|| pattern::write(&regex))
}

fn unanchored(regex: &str) -> &str {
    regex.trim_start_matches('^').trim_end_matches('$')
}

/// The literal or the quoted pattern that `rest` starts with, and its length as written. In
/// `"[^"]*"` and `" [a-z]* "` there is neither: the quotes are to be matched.
fn quotation(rest: &str, is_solid: bool) -> Option<(String, usize)> {
    let raw = usize::from(rest.starts_with("r\"") || rest.starts_with("r'"));
    let (text, length) = quoted::unquote(&rest[raw..])?;
    let inside = rest.get(raw + 1..raw + length - 1);
    if raw > 0 || holds_pattern(&text) {
        let inside = inside.filter(|it| !it.starts_with(' ') && Pattern::parse(it).is_ok())?;
        return Some((unanchored(inside).into(), raw + length));
    }
    (text.len() == 1 || !is_solid || !text.contains(['(', '['])).then(|| (escape(&text), length))
}

/// The class that `rest` starts with, and its length as written.
fn class(rest: &str, survey: &Survey) -> Option<(String, usize)> {
    // Its members may be quoted one by one.
    let (mut listed, mut at) = (String::from("["), 1);
    while let Some(first) = rest[at..].chars().next() {
        let (member, length) = match (first, quoted::unquote(&rest[at..])) {
            (']', _) if listed.contains(char::is_alphanumeric) => {
                return Some((listed.replace("a-Z", "a-zA-Z") + "]", at + 1));
            }
            (_, Some((text, length))) if text.chars().count() == 1 => (escape(&text), length),
            ('-' | '^', _) => (first.into(), 1),
            (' ' | ',' | '|', _) => (String::new(), 1),
            _ => break,
        };
        (listed, at) = (listed + &member, at + length);
    }
    let end = pattern::class_end(rest)?;
    let mut inside = rest[1..end].replace("...", "-").replace("..", "-");
    let is_word = inside.len() > 3 && inside.chars().all(char::is_lowercase);
    let is_choice = inside.contains('|') && inside.matches('"').count() == 2;
    let is_name = survey.defines(inside.trim_matches(['^', '<', '>', ' ']));
    // Bars and spaces may only part its members: `[a-z | 0-9]`, `[+|-]`.
    if inside.split('|').all(|it| matches!(it.trim().len(), 1 | 3)) && inside.contains('|') {
        inside = inside.split('|').map(str::trim).join("");
    }
    let inside = inside.replace(r"\0", r"\x00").replace(r"\[", "[");
    let inside = inside.replace('[', r"\[");
    (!is_word && !is_choice && !is_name).then(|| (format!("[{inside}]"), end + 1))
}
