//! The input file of many course programs: a count, that many rules, and perhaps a line to parse.

use std::ops::Range;

use super::Rule;
use crate::engine::grammar::Span;
use crate::engine::notation::chars;
use crate::engine::notation::lexer::{self, Apostrophe};
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token};

pub struct Counted<'t> {
    pub rules: Range<usize>,
    /// The lines of the rules if they have no arrows: `SaSb` is `S -> aSb`.
    pub arrowless: Vec<Range<usize>>,
    pub input: Option<&'t str>,
}

pub fn recognise<'t>(text: &'t str, report: &mut Report) -> Option<Counted<'t>> {
    let mut lines = filled_lines(text);
    let first = lines.next()?;
    let count: usize = text[first.clone()].parse().ok()?;
    let mut lines: Vec<_> = lines.collect();
    let has_arrow = |line: &Range<usize>| {
        let head = |c: char| chars::is_name_char(c) || chars::primes(c) > 0 || c.is_whitespace();
        chars::arrow_length(text[line.clone()].trim_start_matches(head)).is_some()
    };
    let is_arrowless = !lines.iter().take(count.max(1)).all(has_arrow);
    let has_input =
        lines.len().checked_sub(1) == Some(count) && (is_arrowless || !has_arrow(&lines[count]));
    let input = lines.pop_if(|_| has_input);
    let rules = lines.first()?.start..lines.last()?.end;
    if !is_arrowless {
        return Some(Counted {
            rules,
            arrowless: Vec::new(),
            input: input.map(|it| &text[it]),
        });
    }
    let is_rule = |line: &Range<usize>| text[line.clone()].starts_with(char::is_uppercase);
    let has_strong_arrow = ["->", "→", "::="]
        .iter()
        .any(|arrow| text[rules.clone()].contains(arrow));
    if has_strong_arrow
        || !lines
            .iter()
            .take(count.min(lines.len() - 1).max(1))
            .all(is_rule)
    {
        return None;
    }
    if lines.len() != count || !lines.iter().all(is_rule) {
        let found = lines.iter().filter(|it| is_rule(it)).count();
        let message = format!("the first line promises {count} rules, but {found} follow");
        let hint = "each rule is a capital letter and its body; one more line may hold the input";
        report.error(
            "wrong-count",
            Span::new(first.start, first.end),
            message,
            hint,
        );
    }
    if let Some(last) = input.as_ref().filter(|it| is_rule(it)) {
        let message = format!("the count is {count}, so this line is the input and not a rule");
        report.warn(
            "wrong-count",
            Span::new(last.start, last.end),
            message,
            "if it is a rule, raise the count",
        );
    }
    Some(Counted {
        rules,
        arrowless: lines,
        input: input.map(|it| &text[it]),
    })
}

/// Lines that are neither blank nor comments, trimmed.
fn filled_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_blank = |c: char| c.is_whitespace() || chars::is_invisible(c);
    let mut next = 0;
    text.split_inclusive(chars::is_line_end)
        .filter_map(move |line| {
            next += line.len();
            let (start, content) = (
                next - line.trim_start_matches(is_blank).len(),
                line.trim_matches(is_blank),
            );
            let is_comment = content.starts_with("# ") || content.starts_with("//");
            (!content.is_empty() && !is_comment).then_some(start..start + content.len())
        })
}

pub fn rule<'t>(text: &'t str, line: Range<usize>, report: &mut Report) -> Rule<'t> {
    let letter = text[line.clone()].chars().next().map_or(0, char::len_utf8);
    let body_start = line.end
        - text[line.start + letter..line.end]
            .trim_start_matches('\'')
            .len();
    let head = Token::new(
        Kind::Word,
        &text[line.start..body_start],
        Span::new(line.start, body_start),
    );
    let mut body = Vec::new();
    let mut at = body_start;
    // This format has no comments, so `#` must not reach the lexer.
    for piece in text[body_start..line.end].split('#') {
        let end = at + piece.len();
        body.extend(lexer::lex(text, at..end, Apostrophe::Prime, report).tokens);
        body.extend(
            (end < line.end).then(|| Token::new(Kind::Punct, "#", Span::new(end, end + 1))),
        );
        at = end + 1;
    }
    Rule {
        head,
        arrow: Token::new(Kind::Arrow, "->", Span::new(body_start, body_start)),
        body,
    }
}
