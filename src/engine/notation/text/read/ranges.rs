//! Ranges of characters, written out: `0 | 1 | ... | 9`, `'a'..'z'`, `0-9` and `[a-z]`.

use super::{Kind, Reader, Row, Rule, Survey, Token};
use crate::engine::grammar::Span;
use crate::engine::limits;
use crate::engine::notation::chars::is_hyphened_range;
use crate::engine::notation::report::Report;
use crate::engine::notation::text::rule::{Replacement, extent, fills_alternative, replace_all};

fn is_dots(token: &Token) -> bool {
    token.is_any(&["..", "...", "....", "…", "⋯"])
}

/// `a - z` is no subtraction, though `a - b` is.
fn is_alphabet(low: &Token, high: &Token) -> bool {
    [("a", "z"), ("A", "Z"), ("0", "9")].contains(&(&low.text, &high.text))
}

/// Before a word can be cut at its hyphen, `0-9` becomes `0..9`.
pub fn respell_hyphened(rules: &mut [Rule], survey: &Survey, report: &mut Report) {
    replace_all(rules, |row, at| {
        let Token { text, span, .. } = &row[at];
        (is_hyphened_range(text) && survey.is_unknown(&row[at])).then_some(())?;
        let length = 1 + usize::from(row.get(at + 1).is_some_and(Token::is_postfix));
        fills_alternative(row, at, length).then_some(())?;
        let hint = "for a subtraction, put spaces around the minus";
        report.note("hyphen", *span, format!("`{text}` is a range"), hint);
        let end = |it: &str| Token::new(Kind::Word, it.to_owned(), *span);
        let dots = Token::new(Kind::Punct, "..", *span);
        Some((1, vec![end(&text[..1]), dots, end(&text[2..])]))
    });
}

pub fn expand(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    if !survey.has_classes && !survey.has_bare(".…-") {
        return;
    }
    // Each range grows the text manyfold, so stop where the limit on productions is sure to refuse it.
    let mut room = 4 * limits::PRODUCTIONS;
    replace_all(rules, |row, at| {
        let found = (room > 0).then(|| expand_at(row, at, reader))??;
        room = room.saturating_sub(found.1.len());
        Some(found)
    });
}

fn expand_at<'t>(row: &[Token<'t>], at: usize, reader: &mut Reader) -> Replacement<'t> {
    let is_quoted = |it: &[Token]| it[0].is_quoted() && it[1].is("-") && it[2].is_quoted();
    match &row[at..] {
        [class, ..] if class.kind == Kind::CharClass => choice(row, at, 1, members(&class.text)?),
        // `["a"-"z"]` is a class too, and no option.
        [open, low, _, high, close, ..]
            if open.is("[") && close.is("]") && is_quoted(&row[at + 1..]) =>
        {
            choice(row, at, 5, ends(low, high)?.collect())
        }
        [low, bar, dots, other, high, ..] if bar.is_bar() && other.is_bar() && is_dots(dots) => {
            let range = range(row, at, 5);
            if range.is_none() && low.is_operand() && high.is_operand() {
                let message = format!("`{}` is read as a terminal, not as a range", dots.text);
                let hint = "a range runs between two digits or two letters";
                reader.report.warn("bad-range", dots.span, message, hint);
            }
            range
        }
        // One of the bars is often left out.
        [_, a, b, _, ..] if a.is_bar() && is_dots(b) || is_dots(a) && b.is_bar() => {
            range(row, at, 4)
        }
        rest @ [_, mark, _, ..] if is_dots(mark) || is_quoted(rest) => range(row, at, 3),
        [low, minus, high, ..] if minus.is("-") && is_alphabet(low, high) && !reader.is_exact => {
            let (found, span) = (range(row, at, 3)?, extent(&row[at..at + 3]));
            let message = format!("{} is read as a range", reader.shown(span));
            let hint = "write it with .. to say so; for a subtraction, quote the minus";
            reader.doubt("hyphen", span, &message, hint);
            Some(found)
        }
        _ => None,
    }
}

/// The characters of a class that only lists some. Spaces, bars and commas may part its ranges.
fn members(class: &str) -> Option<Vec<u8>> {
    let mut rest = class.as_bytes().get(1..class.len() - 1)?;
    (class.is_ascii() && !rest.starts_with(b"^") && !rest.contains(&b'\\')).then_some(())?;
    let (mut members, has_spaces) = (Vec::new(), rest.contains(&b' '));
    while let [first, b'-', last, after @ ..] | [first @ last, after @ ..] = rest {
        let is_before_range = matches!(after, [it, b'-', ..] if it.is_ascii_alphanumeric());
        let parts = b" |,".contains(first) && (has_spaces || is_before_range && *first == b'|');
        members.extend((*first..=*last).filter(|_| !parts));
        rest = after;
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
    let kinds = [b'0'..=b'9', b'a'..=b'z', b'A'..=b'Z'];
    let is_alike = kinds.has(|it| it.contains(&low) && it.contains(&high));
    let is_quoted = first.is_quoted() && last.is_quoted();
    // `A -> B .. C` is a subrange type, and so is `x .. y`, from a letter that starts no alphabet.
    let is_operator = match low {
        b'A'..=b'Z' => length == 3 && !matches!(high, b'F' | b'Z'),
        b'b'..=b'z' => length == 3 && (!last.glued || high == low + 1),
        _ => false,
    };
    let is_one_piece = is_quoted && length == 3 || first.span == last.span;
    let fits = is_one_piece || fills_alternative(row, at, length);
    (fits && (is_quoted || is_alike && !is_operator)).then_some(())?;
    choice(row, at, length, members.collect())
}

fn choice<'t>(row: &[Token], at: usize, length: usize, members: Vec<u8>) -> Replacement<'t> {
    let span = extent(&row[at..at + length]);
    let is_grouped = row[at].kind == Kind::CharClass || !fills_alternative(row, at, length);
    let texts = members.into_iter().map(|it| char::from(it).to_string());
    Some((length, literals(texts, span, is_grouped)))
}

/// A choice of literals. As a group, it is one whatever round brackets mean in the dialect.
pub fn literals<'t>(all: impl Iterator<Item = String>, span: Span, group: bool) -> Vec<Token<'t>> {
    let bracket = |it| group.then(|| Token::new(Kind::Punct, it, span));
    let bar = Token::new(Kind::Bar, "|", span);
    let inside = all.flat_map(|it| [bar.clone(), Token::new(Kind::Quoted, it, span)]);
    itertools::chain!(bracket("("), inside.skip(1), bracket(")")).collect()
}
