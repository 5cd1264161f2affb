//! One table for all literals and patterns: the product of a trie and a DFA for each pattern.

use std::ops::Range;

use regex_automata::Anchored;
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use rustc_hash::FxHashMap;

use super::{Lexeme, Wanted, match_kind, narrow};
use crate::engine::grammar::TermId;

const PATTERN_BYTES: usize = 2 << 20;
const TABLE_CELLS: usize = 4 << 20;
const NO_MATCH: u32 = u32::MAX;
const SKIP: u32 = u32::MAX - 1;

/// State 0 is dead and state 1 is the start.
pub struct Automaton {
    classes: [u8; 256],
    class_count: usize,
    /// A row for each state: the offset of the next row by class, then what the state accepts.
    table: Vec<u32>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    /// The literals that begin with the `depth` bytes read.
    literals: Range<usize>,
    depth: usize,
    patterns: Vec<(usize, StateID)>,
}

impl Automaton {
    pub(super) fn new(wanted: &Wanted) -> Option<Self> {
        let dfas: Vec<_> = wanted
            .patterns
            .iter()
            .map(|pattern| compile(&pattern.0))
            .collect::<Option<_>>()?;
        let (classes, samples) = byte_classes(wanted, &dfas);
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let starts = dfas
            .iter()
            .enumerate()
            .map(|(index, dfa)| Some((index, dfa.start_state(&anchored).ok()?)));
        let start = State {
            literals: 0..wanted.literals.len(),
            depth: 0,
            patterns: starts.collect::<Option<_>>()?,
        };
        let mut states = vec![State::default(), start];
        let mut numbers = FxHashMap::from_iter([(State::default(), 0)]);
        let (mut table, width) = (Vec::new(), samples.len() + 1);
        while let Some(state) = states.get(table.len() / width).cloned() {
            for &byte in &samples {
                let next = state.after(byte, wanted, &dfas);
                let number = *numbers.entry(next).or_insert_with_key(|next| {
                    states.push(next.clone());
                    states.len() - 1
                });
                table.push((number * width) as u32);
            }
            table.push(
                match state
                    .accepted(wanted, &dfas)
                    .filter(|_| table.len() / width != 1)
                {
                    Some(Lexeme::Token(terminal)) => terminal.index() as u32,
                    Some(Lexeme::Skip) => SKIP,
                    None => NO_MATCH,
                },
            );
            if states.len() * (width + state.patterns.len()) > TABLE_CELLS {
                return None;
            }
        }
        Some(Self {
            classes,
            class_count: samples.len(),
            table,
        })
    }

    pub fn state_count(&self) -> usize {
        self.table.len() / (self.class_count + 1)
    }

    pub fn next_state(&self, state: usize, byte: u8) -> usize {
        let width = self.class_count + 1;
        self.step(state * width, byte) / width
    }

    pub fn accepted(&self, state: usize) -> Option<Lexeme> {
        self.accepted_at(state * (self.class_count + 1))
    }

    #[inline(always)]
    fn step(&self, row: usize, byte: u8) -> usize {
        self.table[row + usize::from(self.classes[usize::from(byte)])] as usize
    }

    #[inline(always)]
    fn accepted_at(&self, row: usize) -> Option<Lexeme> {
        match self.table[row + self.class_count] {
            NO_MATCH => None,
            SKIP => Some(Lexeme::Skip),
            terminal => Some(Lexeme::Token(TermId::new(terminal as usize))),
        }
    }

    #[inline(always)]
    pub(super) fn longest(&self, text: &[u8], start: usize) -> Option<(Lexeme, usize)> {
        let (mut row, mut at) = (self.class_count + 1, start);
        while let Some(&byte) = text.get(at) {
            let next = self.step(row, byte);
            if next == 0 {
                break;
            }
            (row, at) = (next, at + 1);
            // While the state stays, no load waits for the one before: long tokens go much faster.
            while text
                .get(at)
                .is_some_and(|&byte| self.step(row, byte) == row)
            {
                at += 1;
            }
        }
        match self.accepted_at(row) {
            Some(lexeme) => Some((lexeme, at)),
            None => self.last_match(&text[..at], start),
        }
    }

    /// Rarely needed, so the main loop does not keep track of it.
    #[cold]
    fn last_match(&self, text: &[u8], start: usize) -> Option<(Lexeme, usize)> {
        let (mut row, mut found) = (self.class_count + 1, None);
        for (at, &byte) in text.iter().enumerate().skip(start) {
            row = self.step(row, byte);
            found = self
                .accepted_at(row)
                .map(|lexeme| (lexeme, at + 1))
                .or(found);
        }
        found
    }
}

type Dfa = dense::DFA<Vec<u32>>;

impl State {
    fn after(&self, byte: u8, wanted: &Wanted, dfas: &[Dfa]) -> State {
        let mut next = State::default();
        let within = narrow(&wanted.literals[self.literals.clone()], self.depth, byte);
        if !within.is_empty() {
            next.literals = self.literals.start + within.start..self.literals.start + within.end;
            next.depth = self.depth + 1;
        }
        let moved = self
            .patterns
            .iter()
            .map(|&(index, state)| (index, dfas[index].next_state(state, byte)));
        next.patterns = moved
            .filter(|&(index, state)| is_alive(&dfas[index], state))
            .collect();
        next
    }

    fn accepted(&self, wanted: &Wanted, dfas: &[Dfa]) -> Option<Lexeme> {
        let literal = wanted.literals[self.literals.clone()]
            .first()
            .filter(|it| it.0.len() == self.depth);
        let pattern = || {
            self.patterns
                .iter()
                .find(|&&(index, state)| accepts(&dfas[index], state))
        };
        literal
            .map(|it| Lexeme::Token(it.1))
            .or_else(|| Some(wanted.patterns[pattern()?.0].1))
    }
}

/// These DFAs report a match one byte late, so ask what the end of input would say.
fn accepts(dfa: &Dfa, state: StateID) -> bool {
    dfa.is_match_state(dfa.next_eoi_state(state))
}

/// A state that only reports the match before it is as good as dead.
fn is_alive(dfa: &Dfa, state: StateID) -> bool {
    let goes_on = || (0..=u8::MAX).any(|byte| !dfa.is_dead_state(dfa.next_state(state, byte)));
    !dfa.is_dead_state(state) && (!dfa.is_match_state(state) || accepts(dfa, state) || goes_on())
}

fn compile(pattern: &str) -> Option<Dfa> {
    let hir = regex_syntax::parse(pattern)
        .ok()
        .filter(|hir| hir.properties().look_set().is_empty())?;
    let nfa_config = thompson::Config::new()
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(PATTERN_BYTES));
    let nfa = thompson::Compiler::new()
        .configure(nfa_config)
        .build_from_hir(&hir)
        .ok()?;
    let config = dense::Config::new()
        .match_kind(match_kind(&hir))
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(PATTERN_BYTES))
        .determinize_size_limit(Some(PATTERN_BYTES));
    dense::Builder::new()
        .configure(config)
        .build_from_nfa(&nfa)
        .ok()
}

/// Groups the bytes that nothing tells apart, and gives one byte of each group.
fn byte_classes(wanted: &Wanted, dfas: &[Dfa]) -> ([u8; 256], Vec<u8>) {
    let mut in_literal = [false; 256];
    for &byte in wanted.literals.iter().flat_map(|it| &it.0) {
        in_literal[usize::from(byte)] = true;
    }
    let (mut numbers, mut samples) = (FxHashMap::default(), Vec::new());
    let classes = std::array::from_fn(|index| {
        let byte = index as u8;
        let by_pattern: Vec<_> = dfas
            .iter()
            .map(|dfa| dfa.byte_classes().get(byte))
            .collect();
        *numbers
            .entry((in_literal[index].then_some(byte), by_pattern))
            .or_insert_with(|| {
                samples.push(byte);
                (samples.len() - 1) as u8
            })
    });
    (classes, samples)
}
