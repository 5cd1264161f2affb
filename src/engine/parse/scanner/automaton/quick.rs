//! The automaton once more, by bytes, for the common case: the token goes as far as the table does,
//! and changes no mode.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Automaton;
use crate::engine::grammar::{Lexeme, TermId};

/// A row takes half a kilobyte.
const MOST_STATES: usize = 1 << 15;
/// A larger table would take milliseconds to minimise.
const MINIMISED_CELLS: usize = 30_000;
/// No UTF-8 has this byte, so its cell holds what the state yields.
const YIELD: usize = 0xFF;
const SKIP: u16 = u16::MAX - 1;
/// The state matches nothing, or not the same everywhere, or its match does more than yield.
const LOOK_CLOSER: u16 = u16::MAX;

/// The next state by byte. Beyond ASCII, the dead one means that the character has to be decoded.
pub type Row = [u16; 256];

impl Automaton {
    /// `None` if there are too many, or a token's first state depends on the character before it.
    pub(in super::super) fn quick_rows(&self) -> Option<&[Row]> {
        let is_fit = self.state_count() <= MOST_STATES && !self.nfa.minds_character_before();
        is_fit.then(|| &self.quick_rows.get_or_init(|| self.rows())[..])
    }

    fn rows(&self) -> Vec<Row> {
        let wide_runs = self.alphabet.runs().filter(|run| !run.0.is_ascii());
        let first_wide = self.alphabet.atom('\u{80}');
        let wide_atoms = wide_runs
            .map(|run| run.1)
            .chain([first_wide])
            .unique()
            .collect_vec();
        let stand_ins = self.stand_ins();
        // It is the stand-in's row that reads the later bytes of a character.
        let after_wide = |state: usize| {
            let targets = wide_atoms.iter().map(|&atom| self.after_atom(state, atom));
            targets.map(|it| stand_ins[it]).dedup().exactly_one().ok()
        };
        let row = |state: usize| {
            // As in most strings and comments, the bytes of any character may all lead to one state.
            let wide = after_wide(state).filter(|&next| after_wide(next.into()) == Some(next));
            let mut row = [wide.unwrap_or(0); 256];
            for byte in 0..0x80u8 {
                row[usize::from(byte)] = stand_ins[self.after_char(state, byte.into())];
            }
            row[YIELD] = self.yield_of(state);
            row
        };
        (0..self.state_count()).map(row).collect()
    }

    /// For each state, the first that behaves the same. Fewer changes of state make for longer runs.
    fn stand_ins(&self) -> Vec<u16> {
        let mut groups: Vec<_> = (0..self.state_count()).collect();
        if self.table.len() <= MINIMISED_CELLS {
            for (state, group) in groups.iter_mut().enumerate().skip(1) {
                *group = 1 + usize::from(self.yield_of(state));
            }
            groups = self.equivalent_states(groups);
        }
        let mut firsts = FxHashMap::default();
        let first = |(state, group)| *firsts.entry(group).or_insert(state as u16);
        groups.into_iter().enumerate().map(first).collect()
    }

    fn yield_of(&self, state: usize) -> u16 {
        match self.outcomes[state].plain_lexeme(&self.rules) {
            Some(Lexeme::Token(id)) if id.index() < SKIP.into() => id.index() as u16,
            Some(Lexeme::Skip) => SKIP,
            _ => LOOK_CLOSER,
        }
    }

    #[inline(always)]
    pub(in super::super) fn plain_match(
        &self,
        rows: &[Row],
        mut state: usize,
        text: &str,
        mut at: usize,
    ) -> Option<(Lexeme, usize)> {
        let (bytes, mut row) = (text.as_bytes(), &rows[state]);
        while let Some(&byte) = bytes.get(at) {
            let (mut next, mut length) = (row[usize::from(byte)], 1);
            if next == 0 {
                if byte.is_ascii() {
                    break;
                }
                (next, length) = self.wide_step(state, &text[at..]);
                if next == 0 {
                    break;
                }
            }
            (state, at) = (usize::from(next), at + length);
            row = &rows[state];
            // While the state stays, no load waits for the one before: long tokens go much faster.
            while bytes
                .get(at)
                .is_some_and(|&it| row[usize::from(it)] == next)
            {
                at += 1;
            }
        }
        match row[YIELD] {
            LOOK_CLOSER => None,
            SKIP => Some((Lexeme::Skip, at)),
            terminal => Some((Lexeme::Token(TermId::new(terminal.into())), at)),
        }
    }

    #[cold]
    fn wide_step(&self, state: usize, rest: &str) -> (u16, usize) {
        let c = rest.chars().next().unwrap_or_default();
        (self.after_char(state, c) as u16, c.len_utf8())
    }
}
