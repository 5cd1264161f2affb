//! One table for all literals and patterns, by the subset construction.

mod build;
pub mod quick;

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::look::Side;
use super::nfa::Nfa;
use super::rules::{RuleId, Rules};
use crate::engine::grammar::alphabet::Alphabet;
use crate::engine::grammar::{Lexeme, Span, TermId};

/// Each round of minimising visits every edge, and a long literal needs a round for each character.
const MINIMISING_WORK: usize = 100_000_000;

/// State 0 is dead.
pub struct Automaton {
    pub rules: Arc<Rules>,
    pub nfa: Arc<Nfa>,
    pub alphabet: Alphabet,
    /// By context, and by the character before the token.
    pub starts: Vec<[usize; Side::COUNT]>,
    pub outcomes: Vec<Outcome>,
    /// Lists of the rules that match if the text after them allows it. The first is empty.
    pub candidates: Vec<Vec<RuleId>>,
    /// For each rule that never wins, one that matches in its place.
    hidden_by: Vec<Option<RuleId>>,
    /// The atom of each ASCII character.
    columns: [u32; 128],
    width: usize,
    /// A row for each state: the next state by atom.
    table: Vec<u32>,
    quick_rows: OnceLock<Vec<quick::Row>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outcome {
    /// The rule that matches the text read, by the character after it.
    pub winners: [Option<RuleId>; Side::COUNT],
    /// A rule has nested deeper than the table follows, so it has to be run by itself.
    pub is_nested: bool,
    /// Indices into [`Automaton::candidates`], by the character after the text.
    pub candidates: [u32; Side::COUNT],
    /// A shorter match may yet win, by its trailing context.
    pub is_contested: bool,
}

impl Outcome {
    /// What it yields, if nothing around the match can change that and no mode changes.
    pub fn plain_lexeme(&self, rules: &Rules) -> Option<Lexeme> {
        let action = rules.action(self.winners[0]?);
        let has_rivals = self.is_nested || self.is_contested || self.candidates != [0; Side::COUNT];
        let is_certain = !has_rivals && self.winners.iter().all(|it| *it == self.winners[0]);
        let is_plain = action.moves.is_empty() && action.lexeme != Lexeme::More;
        (is_certain && is_plain).then_some(action.lexeme)
    }
}

impl Automaton {
    pub fn state_count(&self) -> usize {
        self.outcomes.len()
    }

    pub fn after_atom(&self, state: usize, atom: usize) -> usize {
        self.table[state * self.width + atom] as usize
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
}
