//! The input file of many course programs: a count, that many rules, and perhaps a line to parse.

use std::ops::Range;

use crate::engine::grammar::Span;
use crate::engine::notation::draft::Draft;
use crate::engine::notation::lexer::{self, Hash, Marks};
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::Rule;
use crate::engine::notation::token::{Kind, Token};
use crate::engine::notation::{Notation, chars};

/// The part of the text that is still to be read, and the rules that have no arrow: `SaSb`.
pub fn recognise<'t>(draft: &mut Draft, reader: &mut Reader<'t>) -> (Range<usize>, Vec<Rule<'t>>) {
    counted(draft, reader).unwrap_or((0..reader.text.len(), Vec::new()))
}

fn counted<'t>(
    draft: &mut Draft,
    reader: &mut Reader<'t>,
) -> Option<(Range<usize>, Vec<Rule<'t>>)> {
    let (text, span) = (reader.text, |it: &Range<usize>| Span::new(it.start, it.end));
    let mut lines = filled_lines(text);
    let first = lines.next()?;
    let count: usize = text[first.clone()].parse().ok()?;
    let mut lines: Vec<_> = lines.collect();
    let has_arrow = |line: &Range<usize>| {
        let head = |c: char| chars::is_name_char(c) || chars::primes(c) > 0 || c.is_whitespace();
        chars::arrow_length(text[line.clone()].trim_start_matches(head)).is_some()
    };
    let is_arrowless = !lines.iter().take(count.max(1)).all(has_arrow);
    let has_one_more = lines.len().checked_sub(1) == Some(count);
    let input = lines.pop_if(|it| has_one_more && (is_arrowless || !has_arrow(it)));
    let rules = lines.first()?.start..lines.last()?.end;

    let is_rule = |line: &Range<usize>| text[line.clone()].starts_with(char::is_uppercase);
    let has_strong_arrow = ["->", "→", "::="]
        .iter()
        .any(|it| text[rules.clone()].contains(it));
    let mut promised = lines.iter().take(count.min(lines.len() - 1).max(1));
    if is_arrowless && (has_strong_arrow || !promised.all(is_rule)) {
        return None;
    }
    draft.input = input.clone().map(|it| text[it].to_owned());
    reader
        .set_aside
        .extend(input.iter().chain([&first]).map(span));
    if !is_arrowless {
        return Some((rules, Vec::new()));
    }

    let found = lines.iter().filter(|it| is_rule(it)).count();
    if lines.len() != count || found != count {
        let message = format!("the first line promises {count} rules, but {found} follow");
        let hint = "each rule is a capital letter and its body; one more line may hold the input";
        reader
            .report
            .error("wrong-count", span(&first), message, hint);
    }
    if let Some(last) = input.filter(is_rule) {
        let message = format!("the count is {count}, so this line is the input and not a rule");
        let hint = "if it is a rule, raise the count";
        reader
            .report
            .warn("wrong-count", span(&last), message, hint);
    }
    reader.notation.get_or_insert(Notation::Compact);
    Some((0..0, lines.into_iter().map(|it| rule(it, reader)).collect()))
}

/// Lines that are neither blank nor comments, trimmed.
fn filled_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (is_blank, mut next) = (|c: char| c.is_whitespace() || chars::is_invisible(c), 0);
    (text.split_inclusive(chars::is_line_end)).filter_map(move |line| {
        next += line.len();
        let start = next - line.trim_start_matches(is_blank).len();
        let content = line.trim_matches(is_blank);
        let is_comment = content.starts_with("# ") || content.starts_with("//");
        (!content.is_empty() && !is_comment).then_some(start..start + content.len())
    })
}

fn rule<'t>(line: Range<usize>, reader: &mut Reader<'t>) -> Rule<'t> {
    let mut letters = reader.text[line.clone()].chars();
    letters.next();
    let start = line.end - letters.as_str().trim_start_matches('\'').len();
    // This format has no comments.
    let marks = Marks {
        hash: Hash::Terminal,
        ..Marks::default()
    };
    let lexed = lexer::lex_as(reader.text, start..line.end, marks);
    reader.report.extend_outside(lexed.faults, Vec::new());
    let head = Span::new(line.start, start);
    Rule {
        head: Token::new(Kind::Word, &reader.text[head.range()], head),
        arrow: Token::new(Kind::Arrow, "->", Span::new(start, start)),
        body: lexed.tokens,
    }
}
