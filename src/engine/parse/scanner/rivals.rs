//! Why a rule won at a place in a text. The scanner runs all rules at once and keeps only the
//! winner, so here each is run again by itself.

use std::cmp::Reverse;

use super::Scanner;
use super::listing::Entry;
use super::longest::{Match, Search};
use super::look::Side;
use super::nfa;
use super::rules::{ModeId, RuleId};
use super::threads::{Thread, Walker};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::Span;
use crate::engine::limits;
use crate::engine::sort::StableSort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    Shorter,
    /// It is as long as the winner, which has priority.
    Later,
    /// It is longer, but the winner is a rule that ends all later ones, as in Jison.
    Preempted,
    /// It is as long, but the winner also matches the end of the text.
    EndOfText,
    OtherMode(ModeId),
    /// The token or the mode before it is not as its condition asks.
    Barred,
    /// The text after it is not as its condition asks.
    WrongSequel,
    /// It read further than the winner, and then failed, as an unclosed comment does.
    Unfinished,
}

#[derive(Clone, Copy, Debug)]
pub struct Rival {
    pub rule: RuleId,
    /// What it matched, or else read.
    pub span: Span,
    pub loss: Loss,
}

/// The longest first. A rule that was not tried there counts only if it might have won.
pub fn rivals(
    scanner: &Scanner,
    text: &str,
    entry: &Entry,
    budget: &mut Budget,
) -> Result<Vec<Rival>, Exhausted> {
    let (rules, start) = (&scanner.rules, entry.tried_at as usize);
    let mut runs = Vec::new();
    for (rule, literal) in (0..).zip(&rules.literals) {
        let end = start + literal.len();
        runs.extend(
            text[start..]
                .starts_with(literal)
                .then_some((rule, Some(end), end)),
        );
    }
    for it in scanner
        .nfa
        .entries
        .iter()
        .filter(|it| !rules.is_lookahead(it.rule))
    {
        let (end, read) = run_alone(scanner, it, text, start, budget)?;
        runs.push((it.rule, end, read));
    }

    // How far a match counts for the longest; `None` if the text after it does not fit.
    let mut search = Search::new(scanner);
    let mut reach = |rule: RuleId, end: usize| match scanner.automaton() {
        Some(table) => Some(search.tested(table, text, Match::new(rule, end))?.reach),
        None => Some(end),
    };
    let won = entry.rule.and_then(|it| reach(it, entry.span.end as usize));
    let (won, context) = (won.unwrap_or(start), &rules.contexts.all[entry.context]);

    let judge = |(rule, end, read): (RuleId, Option<usize>, usize)| {
        let mode = rules.pattern_rule(rule).map_or(0, |it| it.mode);
        let is_tried = context.admits(rule, mode);
        let Some(end) = end.filter(|&it| it >= won || read <= won || !is_tried) else {
            let (span, loss) = (Span::new(start, read), Loss::Unfinished);
            return (is_tried && read > won).then_some(Rival { rule, span, loss });
        };
        let loss = match reach(rule, end) {
            _ if !is_tried && end < won => return None,
            _ if mode != context.mode => Loss::OtherMode(mode),
            _ if !is_tried => Loss::Barred,
            None => Loss::WrongSequel,
            Some(reach) if reach < won => Loss::Shorter,
            Some(reach) if reach > won => Loss::Preempted,
            _ if entry.rule < Some(rule) => Loss::Later,
            _ => Loss::EndOfText,
        };
        let span = Span::new(start, end);
        Some(Rival { rule, span, loss })
    };
    let others = runs.into_iter().filter(|it| Some(it.0) != entry.rule);
    let mut rivals = Vec::from_iter(others.filter_map(judge));
    rivals.stable_sort_by_key(|it| {
        (
            matches!(it.loss, Loss::OtherMode(_)),
            Reverse(it.span.end),
            it.rule,
        )
    });
    Ok(rivals)
}

/// Where the rule's longest match ends, and how far it read.
fn run_alone(
    Scanner { rules, nfa, .. }: &Scanner,
    entry: &nfa::Entry,
    text: &str,
    start: usize,
    budget: &mut Budget,
) -> Result<(Option<usize>, usize), Exhausted> {
    let mut walker = Walker::new(rules, nfa, limits::TOKEN_DEPTH);
    let (mut threads, mut end, mut at) = (vec![Thread::entering(entry)], None, start);
    loop {
        let (before, next) = (text[..at].chars().next_back(), text[at..].chars().next());
        let closure = walker.close(&threads, Side::of(before), Side::of(next));
        budget.spend(std::mem::take(&mut walker.work))?;
        if !closure.matches.is_empty() && (at > start || rules.may_match_nothing(entry.rule)) {
            end = Some(at);
        }
        threads = Vec::from_iter(closure.readers.iter().filter_map(|it| it.after(nfa, next?)));
        match next.filter(|_| !threads.is_empty()) {
            Some(c) => at += c.len_utf8(),
            None => return Ok((end, at)),
        }
    }
}
