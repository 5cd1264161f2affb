//! The longest match at one place, in all the cases that the table's quick loop leaves.
//!
//! A match can look far past its end and fail, as an unclosed comment does. So that the next token
//! does not go the same way, the states of such a *dead end* are remembered (Reps, "Maximal-munch
//! tokenization in linear time"). Doing so at one place in [`STRIDE`] is enough.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::Scanner;
use super::automaton::Automaton;
use super::look::Side;
use super::nfa::{Entry, Node};
use super::rules::{ModeId, RuleId};
use super::threads::{Thread, Walker};
use crate::engine::grammar::alphabet;
use crate::engine::limits;

pub const STRIDE: usize = 64;

#[derive(Clone, Copy)]
pub struct Match {
    pub rule: RuleId,
    pub end: usize,
}

/// A token nests past the limit.
pub struct TooDeep;

pub struct Search<'s> {
    scanner: &'s Scanner,
    walker: Walker<'s>,
    dead_states: FxHashSet<(usize, usize)>,
    dead_threads: FxHashSet<(usize, Thread)>,
    /// No dead end is known from here on, and the start of the text is no longer special.
    pub horizon: usize,
}

impl<'s> Search<'s> {
    pub fn new(scanner: &'s Scanner) -> Self {
        Self {
            scanner,
            walker: Walker::new(&scanner.rules, &scanner.nfa, limits::TOKEN_DEPTH),
            dead_states: FxHashSet::default(),
            dead_threads: FxHashSet::default(),
            horizon: usize::from(scanner.nfa.looks_back()),
        }
    }

    pub fn longest(
        &mut self,
        text: &str,
        start: usize,
        mode: ModeId,
    ) -> Result<Option<Match>, TooDeep> {
        let Some(automaton) = self.scanner.automaton() else {
            let literal = self
                .by_literals(&text[start..], start)
                .filter(|_| mode == 0);
            return Ok(better(
                literal,
                self.by_threads(text, start, mode, |_| true)?,
            ));
        };

        let mut trail = Vec::new();
        let (mut best, is_nested) = self.by_table(automaton, text, start, mode, &mut trail);
        if is_nested {
            best = better(best, self.by_threads(text, start, mode, |it| it.nests)?);
        }
        let farthest = remember(&mut self.dead_states, trail, best);
        self.horizon = self.horizon.max(farthest);
        Ok(best)
    }

    fn by_table(
        &self,
        automaton: &Automaton,
        text: &str,
        start: usize,
        mode: ModeId,
        trail: &mut Vec<(usize, usize)>,
    ) -> (Option<Match>, bool) {
        let mut state = automaton.starts[mode][side_before(text, start) as usize];
        let (mut best, mut is_nested) = (None, false);
        for (at, next, is_stop) in places(text, start) {
            let outcome = &automaton.outcomes[state];
            is_nested |= outcome.is_nested;
            if let Some(rule) = outcome.winners[Side::of(next) as usize] {
                best = Some(Match { rule, end: at });
                trail.clear();
            } else if is_stop {
                // The ways that nest further on were tried with this state, and failed too.
                if self.dead_states.contains(&(at, state)) {
                    break;
                }
                trail.push((at, state));
            }

            state = next.map_or(0, |c| automaton.after_char(state, c));
            if state == 0 {
                break;
            }
        }
        (best, is_nested)
    }

    fn by_threads(
        &mut self,
        text: &str,
        start: usize,
        mode: ModeId,
        is_wanted: impl Fn(&Entry) -> bool,
    ) -> Result<Option<Match>, TooDeep> {
        let Scanner { rules, nfa, .. } = self.scanner;
        let entries = nfa.entries.iter().zip(&rules.patterns);
        let mut threads: Vec<_> = entries
            .filter(|(entry, rule)| rule.mode == mode && is_wanted(entry))
            .map(|(entry, _)| Thread::entering(entry))
            .collect();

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
                best = Some(Match { rule, end: at });
                trail.clear();
            }

            let read = |reader: &Thread| match nfa.nodes[reader.node as usize] {
                Node::Read(set, node) if alphabet::contains(&nfa.sets[set as usize], next?) => {
                    Some(reader.at(node))
                }
                _ => None,
            };
            threads = closure.readers.iter().filter_map(read).collect();
            before = Side::of(next);
        }
        remember(&mut self.dead_threads, trail, best);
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
                let (rule, end) = (range.start as RuleId, start + depth + 1);
                best = Some(Match { rule, end });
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

fn better(one: Option<Match>, other: Option<Match>) -> Option<Match> {
    let both = one.into_iter().chain(other);
    both.max_by_key(|it| (it.end, std::cmp::Reverse(it.rule)))
}

/// Keeps what lies past the match, and gives the farthest place of it.
fn remember<T: Eq + Hash>(
    dead_ends: &mut FxHashSet<(usize, T)>,
    mut trail: Vec<(usize, T)>,
    best: Option<Match>,
) -> usize {
    trail.retain(|(at, _)| best.is_none_or(|it| *at > it.end));
    let farthest = trail.last().map_or(0, |it| it.0);
    dead_ends.extend(trail);
    farthest
}
