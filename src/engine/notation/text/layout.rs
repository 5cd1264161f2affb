//! Finds the rules among the lines: which line starts one, which continues one, and which is prose.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rows::{self, Row};
use super::strays::{self, LinePosition, is_prose};
use super::{Rule, alternatives, appendix, arrows, captions, evidence};
use crate::engine::grammar::Span;
use crate::engine::notation::draft::Draft;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::report::{Certainty, Report};
use crate::engine::notation::token::{Kind, Token};

/// Among fewer, a line with no arrow is more likely a slip than other text.
const LEAST_RULES: usize = 5;

pub fn rules<'t>(
    text: &str,
    lexed: &Lexed<'t>,
    draft: &mut Draft<'t>,
    report: &mut Report,
) -> Vec<Rule<'t>> {
    let mut rows = rows::rows(lexed, report);
    let mentions = LazyCell::new(|| {
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for it in lexed.tokens.iter().filter(|it| it.is_name()) {
            *counts.entry(&it.text).or_default() += 1;
        }
        counts
    });
    let is_repeated = |name: &Token| mentions.get(&*name.text).is_some_and(|&count| count > 1);
    arrows::supply(&mut rows, report);
    let announced = captions::remove(text, &mut rows, report);
    draft.start = draft.start.take().or(announced);
    rows::demote_false_heads(&mut rows, is_repeated);
    draft.input = draft
        .input
        .take()
        .or(appendix::remove(text, &mut rows, report));
    // An author who starts alternatives with a bar would have put one on any line that starts one.
    let leads_with_bars = rows.iter().any(Row::starts_alternative);

    let first_arrow = rows
        .iter()
        .find_map(|it| it.head.as_ref())
        .map_or("", |it| &it.arrow.text);
    let mut rules = Vec::with_capacity(rows.len());
    let blocks: Vec<_> = rows.chunk_by(|_, next| next.head.is_none()).collect();
    let mut ruled = blocks.iter().filter(|block| block[0].head.is_some());
    let ends_rule =
        |(at, row): (usize, &Row)| row.is_terminated() && (at == 0 || !is_prose(row, is_repeated));
    let all_terminated = ruled.all(|block| block.iter().enumerate().any(ends_rule));
    let is_bare = |block: &&[Row]| block[0].head.is_none() || block[0].tokens.is_empty();
    let lists_alternatives = blocks.iter().all(is_bare) && !all_terminated;
    let symbols = LazyCell::new(|| {
        let ruled = rows
            .iter()
            .filter(|it| it.head.is_some() || it.starts_alternative());
        let names = ruled.flat_map(|it| it.whole).filter(|it| it.is_name());
        names.map(|it| &*it.text).collect::<FxHashSet<_>>()
    });
    for block in &blocks {
        let own = if block[0].head.is_some() {
            let is_prose = |row: &Row| is_prose(row, is_repeated);
            own_rows(block, all_terminated, lists_alternatives, is_prose)
        } else {
            0
        };
        if let Some(head) = &block[0].head {
            let body = join_rows(&block[..own], all_terminated, leads_with_bars, report);
            alternatives::split_rules(
                Rule {
                    head: head.name.clone(),
                    arrow: head.arrow.clone(),
                    body,
                },
                &mut rules,
            );
        }
        let place = match block.get(own) {
            _ if own == 0 && blocks.len() > 1 => LinePosition::AboveTheRules,
            Some(row)
                if row.follows_blank
                    && blocks.len() >= LEAST_RULES
                    && !symbols.contains(&*row.whole[0].text) =>
            {
                LinePosition::InOtherText
            }
            _ => LinePosition::AmongTheRules,
        };
        for row in &block[own..] {
            strays::settle(text, row, place, first_arrow, is_repeated, report);
        }
    }
    rules
}

/// How many rows of a block belong to the rule that its first row starts.
fn own_rows(
    block: &[Row],
    all_terminated: bool,
    lists_alternatives: bool,
    is_prose: impl Fn(&Row) -> bool,
) -> usize {
    let continues = |pair: &[Row]| {
        let (above, row) = (&pair[0], &pair[1]);
        let is_awaited = above.awaits_more() || above.whole.last().is_some_and(Token::is_opener);
        let is_indented = row.indent > block[0].indent;
        let is_wrapped = above.fills_its_line() && !may_be_a_rule(row) && !is_prose(row);
        row.starts_alternative()
            || (all_terminated && !above.is_terminated())
            || (!row.follows_blank && (is_awaited || is_indented || is_wrapped))
            || (is_awaited && is_indented)
            || (lists_alternatives && !row.follows_blank && !is_prose(row))
            || matches!(row.tokens, [only] if only.is_any(&[";", "."]))
    };
    1 + block.windows(2).take_while(|pair| continues(pair)).count()
}

/// A name, and then what may be a mistyped arrow.
fn may_be_a_rule(row: &Row) -> bool {
    let is_like_arrow = |it: &Token| it.text.starts_with(['-', '=', ':', '>']);
    matches!(row.tokens, [name, next, ..] if name.is_name() && is_like_arrow(next))
}

fn join_rows<'t>(
    rows: &[Row<'_, 't>],
    all_terminated: bool,
    leads_with_bars: bool,
    report: &mut Report,
) -> Vec<Token<'t>> {
    let mut body = rows[0].tokens.to_vec();
    let has_bars = || {
        rows.iter()
            .any(|row| row.starts_alternative() || row.tokens.iter().any(Token::is_bar))
    };
    // Language standards list one alternative a line under the head.
    let is_standard = body.is_empty() && rows.len() > 2 && !has_bars();
    let is_list = !all_terminated && (is_standard || has_lost_its_bars(rows));
    let mut open_brackets = 0;
    for pair in rows.windows(2) {
        let (above, row, first) = (&pair[0], &pair[1], &pair[1].tokens[0]);
        open_brackets += above
            .tokens
            .iter()
            .map(|it| i64::from(it.is_opener()) - i64::from(it.is_closer()))
            .sum::<i64>();
        let is_awaited =
            body.last().is_none_or(Token::is_bar) || all_terminated || open_brackets > 0;
        if first.kind == Kind::Arrow {
            body.push(Token::new(Kind::Bar, "|", first.span));
            body.extend_from_slice(&row.tokens[1..]);
            continue;
        } else if is_list && !body.is_empty() {
            let is_indented = row.indent > rows[0].indent;
            let hint = if !is_standard {
                "start each with | to say so, or join the lines"
            } else if is_indented {
                "to continue an alternative instead, start it on the line of its head"
            } else {
                "indent the alternatives to say so"
            };
            report.guess(
                Certainty::sure_if(is_indented && is_standard),
                "line-break",
                row.span(),
                "each line under a head is read as one alternative",
                hint,
            );
            body.push(Token::new(
                Kind::Bar,
                "|",
                Span {
                    end: first.span.start,
                    ..first.span
                },
            ));
        } else if !is_awaited && !first.is_bar() && !first.is_any(&[";", "."]) {
            let is_indented = row.indent > rows[0].indent;
            let message = if is_indented {
                "an indented line continues the alternative above it"
            } else {
                "a line with no arrow continues the alternative above it"
            };
            let is_wrapped = leads_with_bars || above.fills_its_line() || first.is_any(&["{", "["]);
            report.guess(
                Certainty::sure_if(is_wrapped && is_indented),
                "line-break",
                row.span(),
                message,
                "start it with | to make it a new alternative, or join the two lines",
            );
        }
        body.extend_from_slice(row.tokens);
    }
    body
}

/// Short lines, one under the other, of which one uses the head: as one alternative they would
/// hardly be a rule.
fn has_lost_its_bars(rows: &[Row]) -> bool {
    let [
        first @ Row {
            head: Some(head), ..
        },
        second,
        _,
        ..,
    ] = rows
    else {
        return false;
    };
    let is_whole = |row: &Row| {
        let is_joined = row.starts_alternative() || row.awaits_more();
        !is_joined && !row.fills_its_line() && evidence::pairs(row.tokens).is_some()
    };
    let uses_head = |row: &Row| {
        let is_optional = row.tokens.iter().any(|it| it.is_any(&["[", "{", "?", "*"]));
        !is_optional
            && row
                .tokens
                .iter()
                .any(|it| it.is_name() && it.text == head.name.text)
    };
    !first.tokens.is_empty()
        && rows.iter().all(is_whole)
        && rows[1..].iter().all(|it| it.indent == second.indent)
        && rows[1..].iter().any(uses_head)
}
