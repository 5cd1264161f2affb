//! Comments, line breaks, terminators, bars, and second rules for a name.

use std::cell::LazyCell;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Kind, Reader, Row, Rule, Setting, Survey, Token, Value};
use crate::engine::grammar::Spelling;
use crate::engine::notation::chars;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::text::find::layout::Blocks;
use crate::engine::notation::text::find::lines::{Head, Line, is_strong_arrow};
use crate::engine::notation::text::rule::{self, extent, mark_length, merge};

/// Whether a word is the head of a rule, or a usual name of a token.
pub fn symbols<'l>(tokens: &'l [Token]) -> impl Fn(&Token) -> bool + 'l {
    let rules = tokens.windows(2).filter(|it| it[1].is_arrow());
    let heads = LazyCell::new(|| FxHashSet::from_iter(rules.map(|it| &it[0].text)));
    move |it| heads.contains(&it.text) || Spelling::for_name(&it.text).is_some()
}

/// Where the mark starts a comment: at the margin before anything, and elsewhere before at least so
/// many words, of which most are no symbols.
pub fn comment_start(
    row: &[Token],
    indent: usize,
    mark: &str,
    least: usize,
    is_symbol: impl Fn(&Token) -> bool,
) -> Option<usize> {
    const MOST_TOKENS: usize = 40;
    let is_sign = |&at: &usize| row[at].is_mark() && mark.starts_with(&*row[at].text);
    let is_apart = |at: usize| !row[at].glued && !row[at - 1].is_bar() && !row[at - 1].is_arrow();
    (0..row.len()).filter(is_sign).find(|&at| {
        let length = mark_length(&row[at..], &[mark]).filter(|_| at == 0 || is_apart(at));
        let rest = length.map_or(&[][..], |it| &row[at + it..]);
        let rest = &rest[..rest.len().min(MOST_TOKENS)];
        let words = rest.count(Token::is_word);
        let fresh = rest.count(|it| it.is_word() && !is_symbol(it));
        2 * fresh > words && words >= least && !rest.has(Token::is_bar)
            || at + indent == 0 && !rest.is_empty()
    })
}

/// The lexer has taken out those with `#` and `//`.
pub fn strip_comments(lexed: &mut Lexed, reader: &mut Reader) {
    let (is_symbol, dialect) = (symbols(&lexed.tokens), &reader.dialect);
    // Where marks are quoted, a bare `--` can be nothing else.
    let quotes = LazyCell::new(|| lexed.tokens.count(Token::is_quoted_punctuation) > 2);
    let is_left = |it: &&String| !it.starts_with('#') && *it != "//";
    for mark in dialect.marks(Setting::Comment).iter().filter(is_left) {
        let least = if mark == "--" { 1 } else { 2 };
        lexed.lines.retain_mut(|line| {
            let row = &lexed.tokens[line.tokens.clone()];
            let start = if dialect.is_chosen(Setting::Comment) || mark == "--" && *quotes {
                (0..row.len()).find(|&at| mark_length(&row[at..], &[mark]).is_some())
            } else {
                comment_start(row, line.indent, mark, least, &is_symbol)
            };
            if let Some(at) = start.filter(|_| row[0].kind != Kind::Directive) {
                reader.set_aside.push(extent(&row[at..]));
                line.tokens.end = line.tokens.start + at;
            }
            !line.tokens.is_empty()
        });
    }
}

/// The lines that could as well start an alternative as continue one.
pub fn open_breaks<'a>(lines: &'a [Line]) -> impl Iterator<Item = usize> + 'a {
    let (mut opened, mut closed) = (0, 0);
    (1..lines.len()).filter(move |&at| {
        let (above, line) = (lines[at - 1].body, &lines[at]);
        opened += above.count(Token::is_opener);
        closed += above.count(Token::is_closer);
        let is_inside = opened > closed && !lines[0].body.is_empty();
        let is_joined = above.last().is_none_or(Token::is_bar) || line.starts_alternative();
        !(is_inside || is_joined || line.whole.len() == 1 && line.is_terminated())
    })
}

/// Those of them that start an alternative, where a further line is one.
pub fn list_breaks(lines: &[Line], reader: &Reader) -> Vec<usize> {
    // A rule that has bars at its line breaks has all that it needs; a deeper line is wrapped.
    let lacks_bars = !lines.has(Line::starts_alternative) && !lines[0].is_full();
    let is_list = lacks_bars || reader.dialect.is_chosen(Setting::Lines);
    let is_wrapped = |at: usize| lines[at].indent > lines[1].indent + 1 && lines[at - 1].is_full();
    Vec::from_iter(open_breaks(lines).filter(|&at| is_list && !is_wrapped(at)))
}

pub fn join_lines<'t>(blocks: &Blocks<'_, '_, 't>, reader: &Reader) -> Vec<Rule<'t>> {
    let mut rules = Vec::with_capacity(blocks.rules.len());
    let is_list = reader.is(Setting::Lines, Value::Alternatives);
    for lines in &blocks.rules {
        let breaks = is_list.then(|| list_breaks(lines, reader));
        let mut breaks = breaks.into_iter().flatten().peekable();
        let mut body = lines[0].body.to_vec();
        for (at, line) in lines.iter().enumerate().skip(1) {
            let (repeats_arrow, mut span) = (line.whole[0].is_arrow(), line.whole[0].span);
            if repeats_arrow || breaks.next_if_eq(&at).is_some() {
                span.end = if repeats_arrow { span.end } else { span.start };
                body.push(Token::new(Kind::Bar, "|", span));
            }
            body.extend_from_slice(&line.body[usize::from(repeats_arrow)..]);
        }
        if let Some(Head { name, arrow, .. }) = lines[0].head.clone() {
            let head = name;
            split_rules(Rule { head, arrow, body }, reader.is_exact, &mut rules);
        }
    }
    rules
}

/// `S -> aA, A -> b` and `a = b; c = d;` are two rules each.
fn split_rules<'t>(mut rule: Rule<'t>, is_exact: bool, rules: &mut Vec<Rule<'t>>) {
    let (is_strong, first) = (is_strong_arrow(&rule.arrow), rules.len());
    let end = ending(&rule).filter(|it| it.is_any(&[";", "."])).cloned();
    for at in (2..rule.body.len()).rev() {
        let Some([before, name, arrow]) = rule.body.get(at - 2..=at) else {
            continue;
        };
        let is_far = !is_exact && name.span.start > before.span.end + 1 && !before.is_bar();
        let is_parted = || {
            is_strong && (is_far || before.is_any(&[";", ",", "."]))
                || end.as_slice().has(|it| before.is(&it.text))
        };
        if arrow.is(&rule.arrow.text) && name.is_name() && is_parted() {
            let (head, arrow, body) = (name.clone(), arrow.clone(), rule.body.split_off(at + 1));
            rules.push(Rule { head, arrow, body });
            rule.body.truncate(at - 1);
            // After a real arrow the mark only parts the rules, so it need not end them all.
            (rule.body).pop_if(|it| is_strong && end.is_none() && it.is_any(&[";", ",", "."]));
        }
    }
    rules.push(rule);
    rules[first..].reverse();
}

pub fn ending<'r, 't>(rule: &'r Rule<'t>) -> Option<&'r Token<'t>> {
    let is_dots = matches!(&rule.body[..], [.., a, b] if a.is(".") && b.is("."));
    (rule.body.last()).filter(|it| !is_dots && it.is_any(&[";", ".", ",", "。"]))
}

pub fn strip_ends(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    let (marks, count) = (reader.dialect.marks(Setting::End), rules.len());
    for (number, rule) in (1..).zip(rules).filter(|_| !marks.is_empty()) {
        let (length, has_ending) = (rule.body.len(), ending(rule).is_some());
        let ends = |&at: &usize| mark_length(&rule.body[at..], marks) == Some(length - at);
        let start = (length.saturating_sub(3)..length).find(ends);
        // In running text, the last rule has a full stop.
        let is_last = has_ending && number == count && rule.body[length - 1].is(".");
        let start = start.filter(|_| has_ending || marks != ["."]);
        (rule.body).truncate(start.unwrap_or(length - usize::from(is_last)));
        // Where the terminal is quoted, a bare one may also end an alternative.
        if marks == [";"] && survey.quotes(";") {
            let ends = |row: &[Token]| row[0].is(";") && row.get(1).is_none_or(Token::is_bar);
            let body = &mut rule.body;
            rule::replace(body, |row, at| ends(&row[at..]).then(|| (1, Vec::new())));
        }
    }
}

pub fn apply_bars(rules: &mut [Rule], reader: &Reader) {
    let marks = reader.dialect.marks(Setting::Bar);
    let is_written_bar = |it: &Token| it.is_bar() && &reader.text[it.span.range()] == "|";
    if marks != ["|"] {
        rule::replace_all(rules, |row, at| match mark_length(&row[at..], marks) {
            Some(length) => merge(&row[at..at + length], Kind::Bar, "|"),
            None => is_written_bar(&row[at]).then(|| merge(&row[at..=at], Kind::Quoted, "|"))?,
        });
    }
    let is_layout = reader.is(Setting::LeadingBar, Value::Layout);
    rule::replace_all(if is_layout { rules } else { &mut [] }, |row, at| {
        is_leading_bar(row, at, reader).then(|| (1, Vec::new()))
    });
}

/// It is first in its rule, or first both in its brackets and on its line. A repeated arrow is none.
pub fn is_leading_bar(row: &[Token], at: usize, reader: &Reader) -> bool {
    let is_first = || at == 0 || row[at - 1].is_opener() && reader.starts_line(row[at].span);
    let is_arrow = || chars::arrow_length(&reader.text[row[at].span.range()]).is_some();
    row[at].is_bar() && is_first() && !is_arrow()
}

/// The rule that counts takes the place of the first, so that the start rule stays.
pub fn drop_repeats(rules: &mut Vec<Rule>, reader: &mut Reader) {
    if reader.is(Setting::Repeats, Value::Merged) {
        return;
    }
    let mut kept: IndexMap<_, Vec<Rule>> = IndexMap::new();
    for (name, run) in &rules.drain(..).chunk_by(|it| it.head.text.clone()) {
        let (own, mut run) = (kept.entry(name).or_default(), run.collect());
        if own.is_empty() || reader.is(Setting::Repeats, Value::Last) {
            std::mem::swap(own, &mut run);
        }
        reader.set_aside.extend(run.iter().map(Rule::span));
    }
    rules.extend(kept.into_values().flatten());
}
