//! Names in angle brackets: `<expr>`, `<signed number>`, `<"exactly this">`.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::token::Kind;
use super::{chars, quoted};

const LONGEST: usize = 120;

/// The kind, the name and the length as written.
type Cut<'t> = (Kind, Cow<'t, str>, usize);

pub fn is_opener(c: char) -> bool {
    matches!(c, '<' | '⟨' | '〈' | '\u{2329}' | '‹' | '＜' | '《')
}

fn is_closer(c: char) -> bool {
    matches!(c, '>' | '⟩' | '〉' | '\u{232a}' | '›' | '＞' | '》')
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == chars::PADDING
}

fn is_usual(c: char) -> bool {
    let is_space = c.is_whitespace() && !chars::is_line_end(c);
    chars::is_name_char(c)
        || is_space
        || c == chars::PADDING
        || chars::primes(c) > 0
        || "-./‐‑".contains(c)
}

fn is_plain(inside: &str) -> bool {
    inside.chars().all(is_usual)
        && inside.starts_with(chars::is_name_char)
        && !inside.ends_with('-')
}

/// What stands in the brackets of the heads whose names have punctuation, as `<item: one>` has.
pub fn unusual_heads(text: &str) -> FxHashSet<&str> {
    let head = |line| {
        let (inside, length) = bracketed(line)?;
        let is_head = chars::arrow_length(line[length..].trim_start_matches(is_blank)).is_some();
        (is_head && !is_plain(inside)).then_some(inside)
    };
    // Only lines that start with an opener matter, and most texts have few.
    let is_at_margin = |&at: &usize| {
        let before = text[..at].trim_end_matches(|c| is_blank(c) && !chars::is_line_end(c));
        before.is_empty() || before.ends_with(chars::is_line_end)
    };
    // In UTF-8, the other openers start with one of these bytes.
    let wide = memchr::memchr3_iter(0xe2, 0xe3, 0xef, text.as_bytes());
    let openers = memchr::memchr_iter(b'<', text.as_bytes()).chain(wide);
    openers
        .filter(is_at_margin)
        .filter_map(|at| head(&text[at..]))
        .collect()
}

/// What stands between the brackets, and the length with them.
fn bracketed(rest: &str) -> Option<(&str, usize)> {
    let inner = rest.strip_prefix(is_opener)?;
    let ends = |c: char| is_closer(c) || is_opener(c) || chars::is_line_end(c);
    let (end, closer) = inner.char_indices().take(LONGEST).find(|it| ends(it.1))?;
    let length = rest.len() - inner.len() + end + closer.len_utf8();
    is_closer(closer).then_some((inner[..end].trim_matches(is_blank), length))
}

pub fn name<'t>(rest: &'t str, unusual_heads: &FxHashSet<&str>) -> Option<Cut<'t>> {
    if let Some(exact) = exact(rest) {
        return Some(exact);
    }
    let (inside, length) = bracketed(rest)?;
    let is_plain = is_plain(inside);
    let is_padded = rest.chars().nth(1).is_some_and(char::is_whitespace);

    let name = if is_plain && inside.bytes().all(|byte| byte.is_ascii_graphic()) {
        Cow::Borrowed(inside)
    } else if is_plain || unusual_heads.contains(inside) {
        hyphened(inside.split(|c: char| c.is_whitespace() || matches!(c, ':' | '：')))
    } else if !is_padded && is_description(inside) {
        hyphened(inside.split(|c| !chars::is_name_char(c)))
    } else {
        return None;
    };
    (!name.is_empty()).then(|| primed(name, rest, length))
}

/// `any mark but "]"`: prose, as against the symbols of `list<key, value>`.
fn is_description(inside: &str) -> bool {
    let is_word = |it: &&str| it.chars().all(|c| c.is_alphabetic() || c == '-');
    let has_notation = [" | ", "::=", "->"].iter().any(|it| inside.contains(it));
    inside.starts_with(char::is_alphabetic)
        && inside.split_whitespace().take_while(is_word).count() > 1
        && !has_notation
}

fn hyphened<'w>(words: impl Iterator<Item = &'w str>) -> Cow<'static, str> {
    let words: Vec<_> = words.filter(|it| !it.chars().all(is_blank)).collect();
    chars::plain_name(&words.join("-")).into()
}

/// `<expr>'` is a primed name, but `<expr>'+'` is a name and a literal.
fn primed<'t>(mut name: Cow<'t, str>, rest: &str, mut length: usize) -> Cut<'t> {
    let after = rest[length..].trim_start_matches(|c| chars::primes(c) > 0);
    let marks = &rest[length..rest.len() - after.len()];
    if !marks.is_empty() && after.chars().next().is_none_or(char::is_whitespace) {
        *name.to_mut() += &chars::plain_name(marks);
        length += marks.len();
    }
    (Kind::Angled, name, length)
}

fn exact(rest: &str) -> Option<Cut<'_>> {
    let inner = rest.strip_prefix('<')?;
    let (name, length) = quoted::unquote(inner).filter(|_| inner.starts_with(['"', '\'']))?;
    let is_closed = inner[length..].starts_with('>');
    (is_closed && !name.is_empty()).then_some((Kind::Exact, name, length + 2))
}
