//! Comments, line breaks, terminators and bars.

use std::cell::OnceCell;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::engine::grammar::{Span, Spelling};
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::text::find::layout::Blocks;
use crate::engine::notation::text::find::lines::{Line, is_strong_arrow};
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{
    Rule, Survey, extent, mark_length, merge, replace, replace_all,
};
use crate::engine::notation::token::{Kind, Token, joined};

/// Tells words of prose from the names of a text.
pub struct Words<'l, 't>(&'l [Token<'t>], OnceCell<FxHashSet<&'l str>>);

impl<'l, 't> Words<'l, 't> {
    pub fn new(tokens: &'l [Token<'t>]) -> Self {
        Self(tokens, OnceCell::new())
    }

    /// Whether the mark stands at `at` with something after it: at the margin anything, and
    /// elsewhere at least so many words, of which most are no symbols.
    pub fn starts_comment(
        &self,
        row: &[Token],
        at: usize,
        indent: usize,
        mark: &str,
        least: usize,
    ) -> bool {
        let is_apart =
            at == 0 || !row[at].glued && !matches!(row[at - 1].kind, Kind::Bar | Kind::Arrow);
        let Some(rest) = mark_length(&row[at..], &[mark])
            .map(|it| &row[at + it..])
            .filter(|it| is_apart && !it.is_empty())
        else {
            return false;
        };
        let heads = self.1.get_or_init(|| {
            self.0
                .windows(2)
                .filter(|it| it[1].kind == Kind::Arrow)
                .map(|it| &*it[0].text)
                .collect()
        });
        let words = rest.iter().take(40).filter(|it| it.kind == Kind::Word);
        let fresh = words
            .clone()
            .filter(|it| !heads.contains(&*it.text) && Spelling::for_name(&it.text).is_none());
        let is_prose = 2 * fresh.count() > words.clone().count()
            && words.count() >= least
            && !rest.iter().take(40).any(Token::is_bar);
        is_prose
            || at == 0
                && indent == 0
                && !(mark == "!" && rest.get(1).is_some_and(|it| it.kind == Kind::Arrow))
    }
}

/// The lexer has taken out those with `#` and `//`.
pub fn strip_comments(lexed: &mut Lexed, reader: &mut Reader) {
    let words = Words::new(&lexed.tokens);
    let is_chosen = reader.dialect.is_chosen(Setting::Comment);
    for mark in reader
        .dialect
        .marks(Setting::Comment)
        .iter()
        .filter(|it| *it != "#" && *it != "//")
    {
        lexed.lines.retain_mut(|line| {
            let row = &lexed.tokens[line.tokens.clone()];
            let starts = |&at: &usize| {
                let least = if mark == ";" || at == 0 { 2 } else { 1 };
                is_chosen && mark_length(&row[at..], &[mark]).is_some()
                    || words.starts_comment(row, at, line.indent, mark, least)
            };
            if let Some(at) = (0..row.len())
                .find(starts)
                .filter(|_| row[0].kind != Kind::Directive)
            {
                reader.set_aside.push(extent(&row[at..]));
                // After a rule, a semicolon may end it as well.
                let ends_rule = mark == ";"
                    && at > 0
                    && row.get(at + 1).is_some_and(|it| it.is(";") && !it.glued);
                line.tokens.end = line.tokens.start + at + usize::from(ends_rule);
            }
            !line.tokens.is_empty()
        });
    }
}

/// The lines that could as well start an alternative as continue one.
pub fn open_breaks<'a>(lines: &'a [Line]) -> impl Iterator<Item = usize> + 'a {
    let mut depth = 0;
    (1..lines.len()).filter(move |&at| {
        let (above, line) = (&lines[at - 1], &lines[at]);
        depth += above
            .body
            .iter()
            .map(|it| i64::from(it.is_opener()) - i64::from(it.is_closer()))
            .sum::<i64>();
        let is_awaited = above.body.last().is_none_or(Token::is_bar)
            || depth > 0 && (lines[0].head.is_none() || !lines[0].body.is_empty());
        !is_awaited
            && !line.starts_alternative()
            && !matches!(line.body, [it] if it.is_any(&[";", "."]))
    })
}

pub fn join_lines<'t>(blocks: &Blocks<'_, '_, 't>, reader: &Reader) -> Vec<Rule<'t>> {
    let mut rules = Vec::with_capacity(blocks.rules.len());
    for (lines, head) in blocks
        .rules
        .iter()
        .filter_map(|it| Some((it, it[0].head.clone()?)))
    {
        // A rule that has bars at its line breaks has all that it needs, and a deeper line is wrapped.
        let is_list = reader.is(Setting::Lines, Value::Alternatives)
            && (reader.dialect.is_chosen(Setting::Lines)
                || !lines.iter().any(Line::starts_alternative) && !lines[0].is_full());
        let mut breaks = open_breaks(lines)
            .filter(|&at| {
                is_list
                    && (at < 2
                        || lines[at].indent <= lines[1].indent + 1
                        || !lines[at - 1].is_full())
            })
            .peekable();
        let mut body = Vec::with_capacity(lines.iter().map(|it| it.body.len()).sum());
        for (at, line) in lines.iter().enumerate() {
            let repeats_arrow = at > 0 && line.whole[0].kind == Kind::Arrow;
            if repeats_arrow || breaks.next_if_eq(&at).is_some() {
                let span = line.whole[0].span;
                body.push(Token::new(
                    Kind::Bar,
                    "|",
                    if repeats_arrow {
                        span
                    } else {
                        Span {
                            end: span.start,
                            ..span
                        }
                    },
                ));
            }
            body.extend_from_slice(&line.body[usize::from(repeats_arrow)..]);
        }
        split_rules(
            Rule {
                head: head.name,
                arrow: head.arrow,
                body,
            },
            reader.is_exact,
            &mut rules,
        );
    }
    rules
}

/// `S -> aA, A -> b` and `a = b; c = d;` are two rules each.
fn split_rules<'t>(mut rule: Rule<'t>, is_exact: bool, rules: &mut Vec<Rule<'t>>) {
    let (is_strong, first) = (is_strong_arrow(&rule.arrow), rules.len());
    let end = rule
        .body
        .last()
        .filter(|it| it.is_any(&[";", "."]))
        .cloned();
    for at in (2..rule.body.len()).rev() {
        let Some([before, name, arrow]) = rule
            .body
            .get(at - 2..=at)
            .filter(|it| it[2].is(&rule.arrow.text))
        else {
            continue;
        };
        let is_far = !is_exact && name.span.start > before.span.end + 1 && !before.is_bar();
        let is_parted = is_strong && (is_far || before.is_any(&[";", ",", "."]))
            || end.as_ref().is_some_and(|it| before.is(&it.text));
        if is_parted && name.is_name() {
            let (head, arrow, body) = (name.clone(), arrow.clone(), rule.body.split_off(at + 1));
            rules.push(Rule { head, arrow, body });
            rule.body.truncate(at - 1);
            // After a real arrow the mark only parts the rules, so it need not end them all.
            rule.body
                .pop_if(|it| is_strong && end.is_none() && it.is_any(&[";", ",", "."]));
        }
    }
    rules.push(rule);
    rules[first..].reverse();
}

pub fn ending<'r, 't>(rule: &'r Rule<'t>) -> Option<&'r Token<'t>> {
    match rule.body.as_slice() {
        [.., before, last] if before.is(".") && last.is(".") => None,
        [.., last] => Some(last).filter(|it| it.is_any(&[";", ".", ",", "。"])),
        [] => None,
    }
}

pub fn strip_ends(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    for mark in reader.dialect.marks(Setting::End) {
        let mut has_ended = false;
        for rule in rules.iter_mut() {
            let start = (rule.body.len().saturating_sub(3)..rule.body.len())
                .find(|&at| mark_length(&rule.body[at..], &[mark]) == Some(rule.body.len() - at));
            has_ended = start.is_some() && (mark != "." || ending(rule).is_some());
            rule.body
                .truncate(start.filter(|_| has_ended).unwrap_or(usize::MAX));
            // Where the terminal is quoted, a bare one may also end an alternative.
            if survey.quotes(mark) && mark == ";" {
                replace(&mut rule.body, |row, at| {
                    (row[at].is(mark) && row.get(at + 1).is_none_or(Token::is_bar))
                        .then(|| (1, Vec::new()))
                });
            }
        }
        // In running text, the last rule has a full stop.
        if let Some(last) = rules
            .last_mut()
            .filter(|it| !has_ended && ending(it).is_some())
        {
            last.body.pop_if(|it| it.is("."));
        }
    }
}

pub fn apply_bars(rules: &mut [Rule], reader: &Reader) {
    let marks = reader.dialect.marks(Setting::Bar);
    if marks != ["|"] {
        replace_all(rules, |row, at| match mark_length(&row[at..], marks) {
            Some(length) => merge(&row[at..at + length], Kind::Bar, "|"),
            None => merge(
                row.get(at..=at)
                    .filter(|it| it[0].is_bar() && !it[0].span.range().is_empty())?,
                Kind::Quoted,
                "|",
            ),
        });
    }
    for rule in rules
        .iter_mut()
        .filter(|_| reader.is(Setting::LeadingBar, Value::Layout))
    {
        rule.body
            .drain(..usize::from(rule.body.first().is_some_and(Token::is_bar)));
    }
}

/// The rule that counts takes the place of the first, so that the start rule stays.
pub fn drop_repeats(rules: &mut Vec<Rule>, reader: &mut Reader) {
    if reader.is(Setting::Repeats, Value::Merged) {
        return;
    }
    let mut kept: IndexMap<_, Vec<Rule>> = IndexMap::new();
    for (name, run) in &std::mem::take(rules)
        .into_iter()
        .chunk_by(|it| it.head.text.clone())
    {
        let (own, mut run) = (kept.entry(name).or_default(), run.collect());
        if own.is_empty() || reader.is(Setting::Repeats, Value::Last) {
            std::mem::swap(own, &mut run);
        }
        let span = |it: &Rule| joined(it.head.span, it.body.last().unwrap_or(&it.arrow).span);
        reader.set_aside.extend(run.iter().map(span));
    }
    rules.extend(kept.into_values().flatten());
}
