//! The input file of many course programs: a count, that many rules, and perhaps a line to parse.

use std::ops::Range;

use super::{Kind, Reader, Row, Rule, Setting, Token, Value};
use crate::engine::grammar::Span;
use crate::engine::notation::draft::Draft;
use crate::engine::notation::lexer::{self, Hash, Marks};
use crate::engine::notation::{Notation, chars};

/// The part of the text that is still to be read, and the rules that have no arrow: `SaSb`.
type Counted<'t> = (Range<usize>, Vec<Rule<'t>>);

pub fn recognise<'t>(draft: &mut Draft, reader: &mut Reader<'t>) -> Option<Counted<'t>> {
    let (text, mut lines) = (reader.text, filled_lines(reader.text));
    let first = lines.next()?;
    let count: usize = text[first.range()].parse().ok()?;
    let mut lines: Vec<_> = lines.collect();
    let is_in_head = |c: char| chars::is_name_char(c) || chars::primes(c) > 0 || c.is_whitespace();
    let arrow = |it: &Span| chars::arrow_length(text[it.range()].trim_start_matches(is_in_head));
    let is_arrowless = (lines.iter().take(count.max(1))).any(|it| arrow(it).is_none());
    let has_one_more = lines.len().checked_sub(1) == Some(count);
    let input = lines.pop_if(|it| has_one_more && (is_arrowless || arrow(it).is_none()));
    let rules = lines.first()?.start as usize..lines.last()?.end as usize;

    let is_rule = |line: &Span| text[line.range()].starts_with(char::is_uppercase);
    let has_strong_arrow = ["->", "→", "::="].has(|it| text[rules.clone()].contains(it));
    let promised = &lines[..count.min(lines.len() - 1).max(1)];
    (!is_arrowless || !has_strong_arrow && promised.has_only(is_rule)).then_some(())?;
    draft.input = input.map(|it| text[it.range()].to_owned());
    reader.set_aside.extend(input.into_iter().chain([first]));
    if !is_arrowless {
        return Some((rules, Vec::new()));
    }

    let found = lines.count(is_rule);
    if lines.len() != count || found != count {
        let message = format!("the first line promises {count} rules, but {found} follow");
        let hint = "each rule is a capital letter and its body; one more line may hold the input";
        reader.report.error("wrong-count", first, message, hint);
    } else if let Some(last) = input.filter(is_rule) {
        let message = format!("the count is {count}, so this line is the input and not a rule");
        let hint = "if it is a rule, raise the count";
        reader.doubt("wrong-count", last, &message, hint);
    }
    if *reader.notation.get_or_insert(Notation::Compact) == Notation::Compact {
        reader.dialect.assume(Setting::Symbols, Value::Letters);
    }
    Some((0..0, lines.iter().map(|it| rule(*it, reader)).collect()))
}

/// Lines that are neither blank nor comments, trimmed.
fn filled_lines(text: &str) -> impl Iterator<Item = Span> {
    let (is_blank, mut next) = (|c: char| c.is_whitespace() || chars::is_invisible(c), 0);
    (text.split_inclusive(chars::is_line_end)).filter_map(move |line| {
        next += line.len();
        let start = next - line.trim_start_matches(is_blank).len();
        let content = line.trim_matches(is_blank);
        let is_comment = content.starts_with("# ") || content.starts_with("//");
        (!content.is_empty() && !is_comment).then(|| Span::new(start, start + content.len()))
    })
}

fn rule<'t>(line: Span, reader: &mut Reader<'t>) -> Rule<'t> {
    let (text, Range { start, end }) = (reader.text, line.range());
    let after_letter = text[start..end].strip_prefix(|_| true).unwrap_or("");
    let middle = end - after_letter.trim_start_matches('\'').len();
    // This format has no comments.
    let (hash, usual) = (Hash::Terminal, Marks::default());
    let lexed = lexer::lex_as(text, middle..end, Marks { hash, ..usual });
    reader.report.extend_outside(lexed.faults, Vec::new());
    let head = Token::new(Kind::Word, &text[start..middle], Span::new(start, middle));
    let arrow = Token::new(Kind::Arrow, "->", Span::new(middle, middle));
    let body = lexed.tokens;
    Rule { head, arrow, body }
}
