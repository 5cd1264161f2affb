//! ISO 14977 EBNF: commas between symbols, names with spaces, `3 * x` and `? special ?`.

use super::{Names, Rule, heads, tokens};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, joined};

const MOST_REPETITIONS: usize = 64;
/// Over the whole grammar, so that counts cannot multiply a large text.
const MOST_REPEATED_BYTES: usize = 1 << 20;

/// Rewrites the rules as plain ebnf, if they are in this dialect.
pub fn translate<'t>(
    text: &'t str,
    rules: &mut [Rule<'t>],
    names: &Names,
    report: &mut Report,
) -> bool {
    if !is_iso(text, rules, names, report) {
        return false;
    }
    let mut room = MOST_REPEATED_BYTES;
    for rule in rules {
        let written = std::mem::take(&mut rule.body);
        let mut rest = written.as_slice();
        while !rest.is_empty() {
            let taken = match rest {
                [count, star, after @ ..]
                    if count.is_number() && star.is("*") && !after.is_empty() =>
                {
                    2 + repeat(count, after, names, &mut room, &mut rule.body, report)
                }
                _ => translate_next(text, rest, names, &mut rule.body, report),
            };
            rest = &rest[taken..];
        }
    }
    true
}

fn is_iso(text: &str, rules: &[Rule], names: &Names, report: &mut Report) -> bool {
    let has_spaced_head =
        |rule: &Rule| rule.head.kind == Kind::Word && text[rule.head.span.range()].contains(' ');
    if rules.iter().any(has_spaced_head) {
        return true;
    }
    let Some(comma) = tokens(rules).find(|it| it.is(",")) else {
        return false;
    };
    let ends = |it: &Token| it.is_operand() || it.is_closer();
    let starts = |it: &Token| it.is_operand() || it.is_opener();
    let is_one_name = |pair: &[Token]| {
        pair.iter()
            .all(|it| it.kind == Kind::Word && !names.defines(&it.text))
    };
    let lacks_comma = |pair: &[Token]| ends(&pair[0]) && starts(&pair[1]) && !is_one_name(pair);
    let pairs = || rules.iter().flat_map(|rule| rule.body.windows(2));
    let has_quotes = tokens(rules).any(|it| it.kind == Kind::Quoted);
    let is_stray = |pair: &[Token]| {
        pair[1].is(",") && !(ends(&pair[0]) || pair[0].is_postfix() || pair[0].is("-"))
    };
    let is_terminated = |rule: &Rule| {
        let after = rule
            .body
            .last()
            .map_or("", |it| text[it.span.end as usize..].trim_start());
        after.starts_with([';', '.'])
    };
    let has_iso_layout = rules[0].arrow.is("=") && rules.iter().any(is_terminated);
    let (missing, present) = (
        pairs().filter(|it| lacks_comma(it)).count(),
        tokens(rules).filter(|it| it.is(",")).count(),
    );
    let quotes_comma = tokens(rules).any(|it| it.kind == Kind::Quoted && it.text == ",");
    let is_iso = match (has_iso_layout, has_quotes) {
        (true, true) => missing < present || quotes_comma,
        (true, false) => missing == 0 && !pairs().any(is_stray),
        (false, true) => missing == 0 && (quotes_comma || present > 1 || rules[0].arrow.is("=")),
        (false, false) => false,
    };
    if is_iso && !quotes_comma && !(has_iso_layout && has_quotes) {
        report.doubt(
            "iso-commas",
            comma.span,
            "commas are read as joining symbols, as in ISO EBNF",
            "quote one for a terminal: ','",
        );
    }
    is_iso
}

/// Writes out `count * symbol`, and tells how many tokens of `rest` the symbol took.
fn repeat<'t>(
    count: &Token,
    rest: &[Token<'t>],
    names: &Names,
    room: &mut usize,
    out: &mut Vec<Token<'t>>,
    report: &mut Report,
) -> usize {
    let (symbol, length) = name(rest, names);
    let fits = |&times: &usize| times <= MOST_REPETITIONS && times * symbol.text.len() <= *room;
    let Some(times) = count
        .text
        .parse()
        .ok()
        .filter(fits)
        .filter(|_| symbol.is_operand())
    else {
        let hint = format!(
            "repeat one symbol, at most {MOST_REPETITIONS} times; give a group a rule of its own"
        );
        report.error(
            "unsupported",
            count.span,
            "this repetition cannot be written out",
            &hint,
        );
        return 0;
    };
    *room -= times * symbol.text.len();
    out.extend(std::iter::repeat_n(symbol, times));
    length
}

/// How many tokens were translated.
fn translate_next<'t>(
    text: &'t str,
    rest: &[Token<'t>],
    names: &Names,
    out: &mut Vec<Token<'t>>,
    report: &mut Report,
) -> usize {
    match rest {
        [comma, ..] if comma.is(",") => 1,
        [open, inside @ ..]
            if open.is("?") && !open.glued && inside.iter().any(|it| it.is("?")) =>
        {
            let length = 2 + inside.iter().take_while(|it| !it.is("?")).count();
            let span = joined(open.span, rest[length - 1].span);
            let said = text[span.range()].trim_matches(|c: char| c == '?' || c.is_whitespace());
            let message = format!(
                "the special sequence {} is read as one terminal",
                shown(said)
            );
            report.warn(
                "special-sequence",
                span,
                message,
                "put a name in its place, declared with %token",
            );
            out.push(Token::new(
                if said.is_empty() {
                    Kind::Empty
                } else {
                    Kind::Quoted
                },
                said,
                span,
            ));
            length
        }
        // `{ x }-` is one or more.
        [close, minus, after @ ..]
            if close.is("}")
                && minus.is("-")
                && after
                    .first()
                    .is_none_or(|it| !it.is_operand() && !it.is_opener()) =>
        {
            out.extend([close.clone(), Token::new(Kind::Punct, "+", minus.span)]);
            2
        }
        _ => {
            let (symbol, length) = name(rest, names);
            out.push(symbol);
            length
        }
    }
}

/// Words in a row are one name, unless they are names that lack a comma.
fn name<'t>(rest: &[Token<'t>], names: &Names) -> (Token<'t>, usize) {
    let count = rest
        .iter()
        .take(heads::MOST_WORDS_IN_A_NAME)
        .take_while(|it| it.kind == Kind::Word)
        .count();
    let defined = (1..=count)
        .rev()
        .find(|&it| names.defines(&heads::as_one_name(&rest[..it]).text));
    match defined.unwrap_or(count) {
        0 | 1 => (rest[0].clone(), 1),
        count => (heads::as_one_name(&rest[..count]), count),
    }
}
