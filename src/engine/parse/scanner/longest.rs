//! The longest match at one place, in all the cases that the table's quick loop leaves.
//!
//! A match can look far past its end and fail, as an unclosed comment does. So that the next token
//! does not go the same way, the states of such a *dead end* are remembered (Reps, "Maximal-munch
//! tokenization in linear time"). Doing so at one place in [`STRIDE`] is enough.
//!
//! A look at the text after a match can also go far and succeed. So for the table, what is
//! remembered is the best match from that state on, and a dead end is the case that there is none.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Scanner;
use super::automaton::Automaton;
use super::contexts::ContextId;
use super::look::Side;
use super::nfa::Entry;
use super::rules::{LookaheadKind, RuleId};
use super::threads::{Thread, Walker};
use crate::engine::limits;

pub const STRIDE: usize = 64;

#[derive(Clone, Copy)]
pub struct Match {
    pub rule: RuleId,
    pub end: usize,
    /// Where its trailing context ends; else `end`.
    pub(super) reach: usize,
}

impl Match {
    pub(super) fn new(rule: RuleId, end: usize) -> Self {
        let reach = end;
        Self { rule, end, reach }
    }
}

/// A token nests past the limit.
pub struct TooDeep;

/// A place and a state, and the best match from there on.
type Stop = ((usize, usize), Option<Match>);

pub struct Search<'s> {
    scanner: &'s Scanner,
    walker: Walker<'s>,
    known: FxHashMap<(usize, usize), Option<Match>>,
    dead_threads: FxHashSet<(usize, Thread)>,
    /// No dead end is known from here on, and the start of the text is no longer special.
    pub horizon: usize,
}

impl<'s> Search<'s> {
    pub fn new(scanner: &'s Scanner) -> Self {
        Self {
            scanner,
            walker: Walker::new(&scanner.rules, &scanner.nfa, limits::TOKEN_DEPTH),
            known: FxHashMap::default(),
            dead_threads: FxHashSet::default(),
            horizon: usize::from(scanner.nfa.looks_back()),
        }
    }

    pub fn longest(
        &mut self,
        text: &str,
        start: usize,
        context: ContextId,
    ) -> Result<Option<Match>, TooDeep> {
        let Some(automaton) = self.scanner.automaton() else {
            let literal = self
                .by_literals(&text[start..], start)
                .filter(|_| self.scanner.rules.contexts.all[context].mode == 0);
            return Ok(better(
                literal,
                self.by_threads(text, start, context, |_| true)?,
            ));
        };

        let mut stops = Vec::new();
        let (mut best, is_nested) = self.by_table(automaton, text, start, context, &mut stops);
        if is_nested {
            best = better(best, self.by_threads(text, start, context, |it| it.nests)?);
        }
        for (stop, found) in stops {
            if best.is_none_or(|it| stop.0 > it.end) {
                self.horizon = self.horizon.max(stop.0);
                self.known.insert(stop, found);
            }
        }
        Ok(best)
    }

    fn by_table(
        &mut self,
        automaton: &Automaton,
        text: &str,
        start: usize,
        context: ContextId,
        stops: &mut Vec<Stop>,
    ) -> (Option<Match>, bool) {
        let mut state = automaton.starts[context][side_before(text, start) as usize];
        // `best` is of the stretch since the last stop, and each stop first holds the one before it.
        let (mut best, mut is_nested) = (None, false);
        for (at, next, is_stop) in places(text, start) {
            let (outcome, side) = (&automaton.outcomes[state], Side::of(next) as usize);
            is_nested |= outcome.is_nested;
            if is_stop {
                // The ways that nest further on were tried with this state, and failed too.
                if let Some(&known) = self.known.get(&(at, state)) {
                    best = better(best, known);
                    break;
                }
                stops.push(((at, state), best.take()));
            }
            if let Some(rule) = outcome.winners[side] {
                best = better(best, Some(Match::new(rule, at)));
            }
            if outcome.candidates[side] != 0 {
                for &rule in &automaton.candidates[outcome.candidates[side] as usize] {
                    best = better(best, self.tested(automaton, text, Match::new(rule, at)));
                }
            }

            state = next.map_or(0, |c| automaton.after_char(state, c));
            if state == 0 {
                break;
            }
        }
        for (_, found) in stops.iter_mut().rev() {
            best = better(std::mem::replace(found, best), best);
        }
        (best, is_nested)
    }

    /// The match, if the text after it is as its rule asks. A lookahead has none of its own, so this
    /// goes one call deep.
    pub(super) fn tested(
        &mut self,
        automaton: &Automaton,
        text: &str,
        mut found: Match,
    ) -> Option<Match> {
        for lookahead in automaton.rules.lookaheads(found.rule) {
            let mut stops = Vec::new();
            let (ahead, _) =
                self.by_table(automaton, text, found.end, lookahead.context, &mut stops);
            self.known.extend(stops);
            match (lookahead.kind, ahead) {
                (LookaheadKind::Trailing, Some(ahead)) => found.reach = ahead.end,
                (LookaheadKind::Required, Some(_)) | (LookaheadKind::Forbidden, None) => {}
                _ => return None,
            }
        }
        Some(found)
    }

    fn by_threads(
        &mut self,
        text: &str,
        start: usize,
        context: ContextId,
        is_wanted: impl Fn(&Entry) -> bool,
    ) -> Result<Option<Match>, TooDeep> {
        let Scanner { rules, nfa, .. } = self.scanner;
        let entries = nfa.entries_in(rules, context).filter(|it| is_wanted(it));
        let mut threads: Vec<_> = entries.map(Thread::entering).collect();

        let (mut best, mut trail, mut before) = (None, Vec::new(), side_before(text, start));
        for (at, next, is_stop) in places(text, start) {
            if is_stop {
                threads.retain(|&it| !self.dead_threads.contains(&(at, it)));
                trail.extend(threads.iter().map(|&it| (at, it)));
            }
            if threads.is_empty() {
                break;
            }

            let closure = self.walker.close(&threads, before, Side::of(next));
            if !closure.too_deep.is_empty() {
                return Err(TooDeep);
            }
            let counts = |&rule: &RuleId| at > start || rules.may_match_nothing(rule);
            if let Some(rule) = closure.matches.into_iter().find(counts) {
                best = Some(Match::new(rule, at));
                trail.clear();
            }

            let read = |reader: &Thread| reader.after(nfa, next?);
            threads = closure.readers.iter().filter_map(read).collect();
            before = Side::of(next);
        }
        trail.retain(|(at, _)| best.is_none_or(|it| *at > it.end));
        self.dead_threads.extend(trail);
        Ok(best)
    }

    fn by_literals(&self, rest: &str, start: usize) -> Option<Match> {
        let all = &self.scanner.rules.literals;
        let (mut best, mut range) = (None, 0..all.len());
        for (depth, &byte) in rest.as_bytes().iter().enumerate() {
            let literals = &all[range.clone()];
            let below = literals.partition_point(|it| it.as_bytes().get(depth) < Some(&byte));
            let up_to = literals.partition_point(|it| it.as_bytes().get(depth) <= Some(&byte));
            range = range.start + below..range.start + up_to;
            if range.is_empty() {
                break;
            }
            if all[range.start].len() == depth + 1 {
                best = Some(Match::new(range.start as RuleId, start + depth + 1));
            }
        }
        best
    }
}

/// Each offset from `start` to the end of the text, the character there, and whether dead ends are
/// kept for it: the first offset of a stride.
fn places(text: &str, start: usize) -> impl Iterator<Item = (usize, Option<char>, bool)> {
    let characters = text[start..].char_indices();
    let characters = characters.map(move |(at, c)| (start + at, Some(c)));
    let mut previous = start;
    characters.chain([(text.len(), None)]).map(move |(at, c)| {
        let is_stop = std::mem::replace(&mut previous, at) / STRIDE != at / STRIDE;
        (at, c, is_stop)
    })
}

fn side_before(text: &str, at: usize) -> Side {
    Side::of(text[..at].chars().next_back())
}

#[inline(always)]
fn better(one: Option<Match>, other: Option<Match>) -> Option<Match> {
    let rank = |it: Match| (it.reach, Reverse(it.rule), it.end);
    match (one, other) {
        (Some(first), Some(second)) if rank(first) > rank(second) => one,
        _ => other.or(one),
    }
}
