//! Ranges of characters, written out: `0 | 1 | ... | 9`, `'a'..'z'`, `0-9` and `[a-z]`.

use crate::engine::grammar::Span;
use crate::engine::limits;
use crate::engine::notation::chars::is_hyphened_range;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::text::rule::{Replacement, Rule, Survey, extent, replace_all};
use crate::engine::notation::token::{Kind, Token};

fn is_dots(token: &Token) -> bool {
    token.is_any(&["..", "...", "....", "…", "⋯"])
}

/// Before a word can be cut at its hyphen, `0-9` becomes `0..9`.
pub fn respell_hyphened(rules: &mut [Rule], survey: &Survey, report: &mut Report) {
    replace_all(rules, |row, at| {
        let word = row.get(at).filter(|it| {
            it.kind == Kind::Word && is_hyphened_range(&it.text) && !survey.defines(&it.text)
        })?;
        let is_edge =
            |it: &Token| it.is_bar() || it.is_opener() || it.is_closer() || it.is_postfix();
        (row[..at].last().is_none_or(is_edge) && row.get(at + 1).is_none_or(is_edge))
            .then_some(())?;
        let (message, hint) = (
            format!("{} is read as a range", shown(&word.text)),
            "for a subtraction, put spaces around the minus",
        );
        report.note("hyphen", word.span, message, hint);
        let parts = [
            (Kind::Word, &word.text[..1]),
            (Kind::Punct, ".."),
            (Kind::Word, &word.text[2..]),
        ];
        Some((
            1,
            parts
                .map(|(kind, text)| Token::new(kind, text.to_owned(), word.span))
                .into(),
        ))
    });
}

pub fn expand(rules: &mut [Rule], survey: &Survey, report: &mut Report) {
    if !survey.has_classes && !survey.has_bare(".…-") {
        return;
    }
    // Each range grows the text manyfold, so stop where the limit on productions is sure to refuse it.
    let mut room = 4 * limits::PRODUCTIONS;
    replace_all(rules, |row, at| {
        let found = (room > 0).then(|| expand_at(row, at, report))??;
        room = room.saturating_sub(found.1.len());
        Some(found)
    });
}

fn expand_at<'t>(row: &[Token<'t>], at: usize, report: &mut Report) -> Replacement<'t> {
    let is_quoted = |it: &Token| it.kind == Kind::Quoted;
    match &row[at..] {
        [class, ..] if class.kind == Kind::CharClass => choice(row, at, 1, members(&class.text)?),
        // `["a"-"z"]` is a class too, and no option.
        [open, low, mark, high, close, ..]
            if open.is("[")
                && close.is("]")
                && mark.is("-")
                && is_quoted(low)
                && is_quoted(high) =>
        {
            choice(row, at, 5, ends(low, high)?.collect())
        }
        [low, bar, dots, other, high, ..]
            if bar.is_bar()
                && other.is_bar()
                && (is_dots(dots)
                    || dots.text == "..." && is_quoted(low) && !low.is_quoted_punctuation()) =>
        {
            let range = range(row, at, 5);
            if range.is_none() && is_dots(dots) && low.is_operand() && high.is_operand() {
                let message = format!(
                    "{} is read as a terminal, not as a range",
                    shown(&dots.text)
                );
                report.warn(
                    "bad-range",
                    dots.span,
                    message,
                    "a range runs between two digits or two letters",
                );
            }
            range
        }
        // One of the bars is often left out.
        [_, one, other, _, ..]
            if one.is_bar() && is_dots(other) || is_dots(one) && other.is_bar() =>
        {
            range(row, at, 4)
        }
        [low, mark, high, ..]
            if is_dots(mark) || mark.is("-") && is_quoted(low) && is_quoted(high) =>
        {
            range(row, at, 3)
        }
        _ => None,
    }
}

/// The characters of a class that only lists some. Spaces, bars and commas may part its ranges.
pub fn members(class: &str) -> Option<Vec<u8>> {
    let mut rest = class.as_bytes().get(1..class.len() - 1)?;
    (class.is_ascii() && !rest.starts_with(b"^") && !rest.contains(&b'\\')).then_some(())?;
    let (mut members, has_spaces) = (Vec::new(), rest.contains(&b' '));
    while let [first, after @ ..] = rest {
        let last;
        (last, rest) = if let [b'-', last, after @ ..] = after {
            (last, after)
        } else {
            (first, after)
        };
        let is_between =
            after.first().is_some_and(u8::is_ascii_alphanumeric) && after.get(1) == Some(&b'-');
        let parts = b" |,".contains(first) && (has_spaces || is_between && *first == b'|');
        members.extend((*first..=*last).filter(|_| !parts));
    }
    Some(members).filter(|it| !it.is_empty())
}

fn ends(low: &Token, high: &Token) -> Option<std::ops::RangeInclusive<u8>> {
    let end = |it: &Token| match it.text.as_bytes() {
        &[byte] if matches!(it.kind, Kind::Word | Kind::Quoted) => Some(byte),
        _ => None,
    };
    Some(end(low)?..=end(high)?).filter(|it| it.start() < it.end())
}

/// Writes out the range between the first and the last of so many tokens, if they are its ends.
fn range<'t>(row: &[Token], at: usize, length: usize) -> Replacement<'t> {
    let (first, last) = (&row[at], &row[at + length - 1]);
    let members = ends(first, last)?;
    let (low, high) = members.clone().into_inner();
    let is_alike = [
        u8::is_ascii_digit,
        u8::is_ascii_lowercase,
        u8::is_ascii_uppercase,
    ]
    .iter()
    .any(|is| is(&low) && is(&high));
    let is_quoted = first.kind == Kind::Quoted && last.kind == Kind::Quoted;
    // `A -> B .. C` is a subrange type, and so is `x .. y`, from a letter that starts no alphabet.
    let is_operator = length == 3
        && match low {
            b'A'..=b'Z' => !matches!(high, b'F' | b'Z'),
            b'b'..=b'z' => !last.glued || high == low + 1,
            _ => false,
        };
    let fits =
        fills_alternative(row, at, length) || is_quoted && length == 3 || first.span == last.span;
    (fits && (is_quoted || is_alike && !is_operator))
        .then(|| choice(row, at, length, members.collect()))?
}

fn fills_alternative(row: &[Token], at: usize, length: usize) -> bool {
    row[..at]
        .last()
        .is_none_or(|it| it.is_bar() || it.is_opener())
        && row
            .get(at + length)
            .is_none_or(|it| it.is_bar() || it.is_closer())
}

fn choice<'t>(row: &[Token], at: usize, length: usize, members: Vec<u8>) -> Replacement<'t> {
    let span = extent(&row[at..at + length]);
    let is_class = row[at].kind == Kind::CharClass;
    let texts = members.into_iter().map(|it| char::from(it).to_string());
    Some((
        length,
        literals(texts, span, is_class || !fills_alternative(row, at, length)),
    ))
}

/// A choice of literals. As a group, it is one whatever round brackets mean in the dialect.
pub fn literals<'t>(
    texts: impl Iterator<Item = String>,
    span: Span,
    is_grouped: bool,
) -> Vec<Token<'t>> {
    let bracket = |it| is_grouped.then(|| Token::new(Kind::Punct, it, span));
    let inside = texts.flat_map(|it| {
        [
            Token::new(Kind::Bar, "|", span),
            Token::new(Kind::Quoted, it, span),
        ]
    });
    bracket("(")
        .into_iter()
        .chain(inside.skip(1))
        .chain(bracket(")"))
        .collect()
}
