//! One table for all literals and patterns, by the subset construction.

mod build;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::look::Side;
use super::nfa::Nfa;
use super::rules::{ModeId, RuleId, Rules};
use crate::engine::grammar::alphabet::Alphabet;
use crate::engine::grammar::{Lexeme, Span, TermId};

const SKIP: u32 = u32::MAX - 1;
/// The state matches nothing, or not the same everywhere, or its match does more than yield.
const LOOK_CLOSER: u32 = u32::MAX;

/// Each round of minimising visits every edge, and a long literal needs a round for each character.
const MINIMISING_WORK: usize = 100_000_000;

/// State 0 is dead.
pub struct Automaton {
    pub rules: Arc<Rules>,
    pub nfa: Arc<Nfa>,
    pub alphabet: Alphabet,
    /// By mode, and by the character before the token.
    pub starts: Vec<[usize; Side::COUNT]>,
    pub outcomes: Vec<Outcome>,
    /// For each rule that never wins, one that matches in its place.
    hidden_by: Vec<Option<RuleId>>,
    /// The column of each byte. Those beyond ASCII have the last, which is dead.
    columns: [u32; 256],
    width: usize,
    /// A row for each state: the offset of the next row by column, then what the state yields.
    table: Vec<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outcome {
    /// The rule that matches the text read, by the character after it.
    pub winners: [Option<RuleId>; Side::COUNT],
    /// A rule has nested deeper than the table follows, so it has to be run by itself.
    pub is_nested: bool,
}

impl Outcome {
    /// What it yields, if nothing around the match can change that and no mode changes.
    pub fn plain_lexeme(&self, rules: &Rules) -> Option<Lexeme> {
        let action = rules.action(self.winners[0]?);
        let is_certain = !self.is_nested && self.winners.iter().all(|it| *it == self.winners[0]);
        let is_plain = action.moves.is_empty() && action.lexeme != Lexeme::More;
        (is_certain && is_plain).then_some(action.lexeme)
    }
}

impl Automaton {
    pub fn state_count(&self) -> usize {
        self.outcomes.len()
    }

    pub fn after_atom(&self, state: usize, atom: usize) -> usize {
        self.table[state * self.width + atom] as usize / self.width
    }

    pub fn after_char(&self, state: usize, c: char) -> usize {
        let atom = if c.is_ascii() {
            self.columns[c as usize] as usize
        } else {
            self.alphabet.atom(c)
        };
        self.after_atom(state, atom)
    }

    /// Moore's algorithm: a group for each state. If that takes too long, no two share one.
    pub fn equivalent_states(&self, mut groups: Vec<usize>) -> Vec<usize> {
        let (states, atoms) = (self.state_count(), self.alphabet.atom_count());
        let mut count = 0;
        for _ in 0..MINIMISING_WORK / (atoms * states) {
            let mut numbers = FxHashMap::default();
            let refine = |state: usize| {
                let successors = (0..atoms).map(|atom| self.after_atom(state, atom));
                let row: Vec<_> = successors.map(|next| groups[next] as u32).collect();
                let fresh = numbers.len();
                *numbers.entry((groups[state], row)).or_insert(fresh)
            };
            groups = (0..states).map(refine).collect();
            if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
                return groups;
            }
        }
        (0..states).collect()
    }

    /// Each token none of whose rules ever wins, where one of them is, and what wins in its place.
    pub fn hidden_tokens(&self) -> impl Iterator<Item = (TermId, Option<Span>, Lexeme)> {
        let rules = || (0..).zip(&self.rules.actions).zip(&self.hidden_by);
        let winning = rules().filter(|it| it.1.is_none());
        let mut passed: FxHashSet<_> = winning.map(|((_, action), _)| action.lexeme).collect();
        rules().filter_map(move |((rule, action), hidden_by)| {
            let (Lexeme::Token(id), Some(winner)) = (action.lexeme, *hidden_by) else {
                return None;
            };
            let span = self.rules.pattern_rule(rule).and_then(|it| it.span);
            let is_new = passed.insert(action.lexeme);
            is_new.then_some((id, span, self.rules.action(winner).lexeme))
        })
    }

    /// Whether the character before a token matters. With only `\A`, just its absence does.
    pub fn minds_character_before(&self, mode: ModeId) -> bool {
        let start = |side: Side| self.starts[mode][side as usize];
        let differs = |side: Side| side != Side::Edge && start(side) != start(Side::Other);
        Side::ALL.into_iter().any(differs)
    }

    pub(super) fn row_of(&self, mode: ModeId) -> usize {
        self.starts[mode][0] * self.width
    }

    #[inline(always)]
    fn step(&self, row: usize, byte: u8) -> usize {
        self.table[row + self.columns[usize::from(byte)] as usize] as usize
    }

    /// The common case: the token goes as far as the table does, and changes no mode.
    #[inline(always)]
    pub(super) fn plain_match(
        &self,
        mut row: usize,
        text: &str,
        mut at: usize,
    ) -> Option<(Lexeme, usize)> {
        let bytes = text.as_bytes();
        while let Some(&byte) = bytes.get(at) {
            let (mut next, mut length) = (self.step(row, byte), 1);
            if next == 0 {
                if byte.is_ascii() {
                    break;
                }
                (next, length) = self.wide_step(row, &text[at..]);
                if next == 0 {
                    break;
                }
            }
            (row, at) = (next, at + length);
            // While the state stays, no load waits for the one before: long tokens go much faster.
            while bytes.get(at).is_some_and(|&it| self.step(row, it) == row) {
                at += 1;
            }
        }
        match self.table[row + self.width - 1] {
            LOOK_CLOSER => None,
            SKIP => Some((Lexeme::Skip, at)),
            terminal => Some((Lexeme::Token(TermId::new(terminal as usize)), at)),
        }
    }

    #[cold]
    fn wide_step(&self, row: usize, rest: &str) -> (usize, usize) {
        let c = rest.chars().next().unwrap_or_default();
        let next = self.table[row + self.alphabet.atom(c)];
        (next as usize, c.len_utf8())
    }
}
