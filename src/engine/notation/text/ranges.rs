//! Ranges of characters: `0 | 1 | ... | 9`, `'a'..'z'` and `[a-z]`, written out.

use super::body::Brackets;
use super::{Names, Rule};
use crate::engine::grammar::Span;
use crate::engine::limits;
use crate::engine::notation::chars::is_hyphened_range;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, joined};

fn is_ellipsis(token: &Token) -> bool {
    token.is_any(&["..", "...", "....", "…", "⋯"])
}

/// Turns an alternative that is just `0-9` or `a-z` into `0..9`, before a pass can cut it at the hyphen.
pub fn respell_hyphened(rules: &mut [Rule], names: &Names, report: &mut Report) {
    let is_range = |it: &Token| {
        it.kind == Kind::Word && is_hyphened_range(&it.text) && !names.defines(&it.text)
    };
    for rule in rules
        .iter_mut()
        .filter(|rule| rule.body.iter().any(is_range))
    {
        for alternative in std::mem::take(&mut rule.body).split_inclusive(Token::is_bar) {
            let (word, bar) = (&alternative[0], &alternative[1..]);
            if !is_range(word) || !bar.iter().all(Token::is_bar) {
                rule.body.extend_from_slice(alternative);
                continue;
            }
            let hint = "for a subtraction, put spaces around the minus";
            report.note(
                "hyphen",
                word.span,
                format!("{} is read as a range", shown(&word.text)),
                hint,
            );
            let parts = [
                (Kind::Word, &word.text[..1]),
                (Kind::Punct, ".."),
                (Kind::Word, &word.text[2..]),
            ];
            rule.body
                .extend(parts.map(|(kind, text)| Token::new(kind, text.to_owned(), word.span)));
            rule.body.extend_from_slice(bar);
        }
    }
}

pub fn expand(rules: &mut [Rule], brackets: Brackets, report: &mut Report) {
    // Each range grows the text manyfold, so stop where the limit on productions is sure to refuse it.
    let mut room = 4 * limits::PRODUCTIONS;
    let may_be_range = |it: &Token| is_ellipsis(it) || it.is("-") || it.kind == Kind::CharClass;
    for rule in rules
        .iter_mut()
        .filter(|rule| rule.body.iter().any(may_be_range))
    {
        let written = std::mem::take(&mut rule.body);
        let mut at = 0;
        while let Some(token) = written.get(at) {
            let before = rule.body.len();
            let taken = if room == 0 {
                None
            } else {
                expand_at(&written, at, brackets, &mut rule.body, report)
            };
            room = room.saturating_sub(rule.body.len() - before);
            rule.body.extend(taken.is_none().then(|| token.clone()));
            at += taken.unwrap_or(1);
        }
    }
}

/// How many tokens the range at `at` took, if there is one.
fn expand_at<'t>(
    written: &[Token<'t>],
    at: usize,
    brackets: Brackets,
    out: &mut Vec<Token<'t>>,
    report: &mut Report,
) -> Option<usize> {
    match &written[at..] {
        [class, ..] if class.kind == Kind::CharClass => {
            expand_class(class, brackets, out, report);
            Some(1)
        }
        [low, bar, dots, other_bar, high, ..]
            if bar.is_bar() && is_ellipsis(dots) && other_bar.is_bar() =>
        {
            let is_range = range(written, at, at + 4, brackets, out);
            if !is_range && low.is_operand() && high.is_operand() {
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
            is_range.then_some(5)
        }
        // One of the bars is often left out.
        [_, one, other, _, ..]
            if (one.is_bar() && is_ellipsis(other) || is_ellipsis(one) && other.is_bar())
                && range(written, at, at + 3, brackets, out) =>
        {
            Some(4)
        }
        [low, mark, high, ..] => {
            let joins_literals =
                mark.is("-") && low.kind == Kind::Quoted && high.kind == Kind::Quoted;
            ((is_ellipsis(mark) || joins_literals) && range(written, at, at + 2, brackets, out))
                .then_some(3)
        }
        _ => None,
    }
}

/// Writes out the range between two tokens, if they are its ends.
fn range<'t>(
    written: &[Token<'t>],
    first: usize,
    last: usize,
    brackets: Brackets,
    out: &mut Vec<Token<'t>>,
) -> bool {
    let end = |token: &Token| match token.text.as_bytes() {
        &[byte] if matches!(token.kind, Kind::Word | Kind::Quoted) => Some(byte),
        _ => None,
    };
    let (Some(low), Some(high)) = (end(&written[first]), end(&written[last])) else {
        return false;
    };
    let is_alike = [
        u8::is_ascii_digit,
        u8::is_ascii_lowercase,
        u8::is_ascii_uppercase,
    ]
    .iter()
    .any(|is| is(&low) && is(&high));
    let is_quoted = written[first].kind == Kind::Quoted && written[last].kind == Kind::Quoted;
    let has_groups = brackets == Brackets::Operators;
    let fills_alternative = written[..first]
        .last()
        .is_none_or(|it| it.is_bar() || (has_groups && it.is_opener()))
        && written
            .get(last + 1)
            .is_none_or(|it| it.is_bar() || (has_groups && it.is_closer()));
    let may_group = has_groups && is_quoted && last == first + 2;
    // `A -> B .. C` is a subrange type; capitals are a range only from A to Z or F.
    let is_nonterminals =
        !is_quoted && low.is_ascii_uppercase() && last == first + 2 && !matches!(high, b'F' | b'Z');
    // So is `x .. y`, with spaces and from a letter that starts no alphabet.
    let is_operator = !is_quoted
        && last == first + 2
        && low.is_ascii_lowercase()
        && low != b'a'
        && (!written[last].glued || high == low + 1);
    if low >= high
        || is_operator
        || !(is_alike || is_quoted)
        || is_nonterminals
        || !(fills_alternative || may_group)
    {
        return false;
    }
    let span = joined(written[first].span, written[last].span);
    choice(low..=high, span, !fills_alternative, out);
    true
}

fn expand_class(class: &Token, brackets: Brackets, out: &mut Vec<Token>, report: &mut Report) {
    let mut rest = &class.text.as_bytes()[1..class.text.len() - 1];
    if brackets == Brackets::Terminals || rest.starts_with(b"^") || rest.contains(&b'\\') {
        let message = format!(
            "the character class {} cannot be written out here",
            shown(&class.text)
        );
        let hint = "declare it as %token NAME /pattern/, or put spaces inside the brackets if they are terminals";
        return report.error("bad-range", class.span, message, hint);
    }
    let mut members = Vec::new();
    while let [first, after @ ..] = rest {
        let (last, after) = if let [b'-', last, after @ ..] = after {
            (last, after)
        } else {
            (first, after)
        };
        members.extend(*first..=*last);
        rest = after;
    }
    choice(members.into_iter(), class.span, true, out);
}

fn choice(members: impl Iterator<Item = u8>, span: Span, is_grouped: bool, out: &mut Vec<Token>) {
    out.extend(is_grouped.then(|| Token::new(Kind::Punct, "(", span)));
    let literal = |byte: u8| Token::new(Kind::Quoted, char::from(byte).to_string(), span);
    out.extend(
        members
            .flat_map(|byte| [Token::new(Kind::Bar, "|", span), literal(byte)])
            .skip(1),
    );
    out.extend(is_grouped.then(|| Token::new(Kind::Punct, ")", span)));
}
