//! The subset construction. A state is a set of threads and a node of the literals' trie.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Automaton, Outcome};
use crate::engine::grammar::alphabet::{Alphabet, CharSet};
use crate::engine::parse::scanner::contexts::ContextId;
use crate::engine::parse::scanner::look::{self, Side};
use crate::engine::parse::scanner::nfa::{Nfa, Node};
use crate::engine::parse::scanner::rules::{RuleId, Rules};
use crate::engine::parse::scanner::threads::{Closure, Thread, Walker};

const TABLE_CELLS: usize = 8 << 20;
const MOST_STATES: usize = 200_000;
const MOST_WORK: usize = 40_000_000;
/// How deep the table follows parts that nest.
const TABLED_DEPTH: usize = 1;

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The literals that begin with the `depth` bytes read.
    literals: Range<usize>,
    depth: usize,
    threads: Vec<Thread>,
    before: Side,
    is_start: bool,
    is_nested: bool,
    is_contested: bool,
}

const DEAD: State = State {
    literals: 0..0,
    depth: 0,
    threads: Vec::new(),
    before: Side::Other,
    is_start: false,
    is_nested: false,
    is_contested: false,
};

struct Builder<'s> {
    rules: &'s Rules,
    nfa: &'s Nfa,
    alphabet: &'s Alphabet,
    /// The atoms of each set of the NFA.
    set_atoms: Vec<Vec<usize>>,
    atom_sides: Vec<Side>,
    walker: Walker<'s>,
    states: Vec<State>,
    numbers: FxHashMap<State, usize>,
    candidates: IndexSet<Vec<RuleId>, FxBuildHasher>,
    has_won: Vec<bool>,
    lost_to: Vec<Option<RuleId>>,
}

impl Automaton {
    /// `None` if it would be huge.
    pub(in super::super) fn new(rules: &Arc<Rules>, nfa: &Arc<Nfa>) -> Option<Self> {
        let alphabet = Alphabet::new(&distinct_sets(rules, nfa));
        let width = alphabet.atom_count();
        if nfa.sets.len() * width > TABLE_CELLS {
            return None;
        }
        let mut builder = Builder::new(rules, nfa, &alphabet);
        let starts = (0..rules.contexts.all.len())
            .map(|context| Side::ALL.map(|before| builder.start(context, before)))
            .collect();

        let (mut table, mut outcomes) = (Vec::new(), Vec::new());
        while let Some(state) = builder.states.get(outcomes.len()).cloned() {
            let (row, outcome) = builder.expand(&state);
            table.extend(row.into_iter().map(|next| next as u32));

            outcomes.push(outcome);

            let count = builder.states.len();
            let is_huge = count > MOST_STATES || count * width > TABLE_CELLS;
            if is_huge || builder.walker.work > MOST_WORK {
                return None;
            }
        }

        let losers = builder.lost_to.iter().zip(&builder.has_won);
        let hidden_by = losers
            .map(|(to, has_won)| to.filter(|_| !has_won))
            .collect();
        let candidates = builder.candidates.into_iter().collect();
        let column = |byte: usize| alphabet.atom((byte as u8).into()) as u32;
        Some(Self {
            rules: rules.clone(),
            nfa: nfa.clone(),
            columns: std::array::from_fn(column),
            alphabet,
            starts,
            outcomes,
            candidates,
            hidden_by,
            width,
            table,
            quick_rows: OnceLock::new(),
        })
    }
}

fn distinct_sets(rules: &Rules, nfa: &Nfa) -> Vec<CharSet> {
    let in_literals = rules.literals.iter().flat_map(|it| it.chars()).unique();
    let singles = in_literals.map(|c| vec![(c, c)]);
    let tested = nfa.looks.iter().flat_map(look::sets_of);
    singles.chain(tested).chain(nfa.sets.clone()).collect()
}

impl<'s> Builder<'s> {
    fn new(rules: &'s Rules, nfa: &'s Nfa, alphabet: &'s Alphabet) -> Self {
        let side = |atom| Side::of(Some(alphabet.first_of(atom)));
        Self {
            rules,
            nfa,
            alphabet,
            set_atoms: nfa.sets.iter().map(|it| alphabet.atoms_of(it)).collect(),
            atom_sides: (0..alphabet.atom_count()).map(side).collect(),
            walker: Walker::new(rules, nfa, TABLED_DEPTH),
            states: vec![DEAD],
            numbers: FxHashMap::from_iter([(DEAD, 0)]),
            candidates: IndexSet::from_iter([Vec::new()]),
            has_won: vec![false; rules.actions.len()],
            lost_to: vec![None; rules.actions.len()],
        }
    }

    fn number(&mut self, state: &State) -> usize {
        if let Some(&number) = self.numbers.get(state) {
            return number;
        }
        self.walker.work += state.threads.len();
        self.numbers.insert(state.clone(), self.states.len());
        self.states.push(state.clone());
        self.states.len() - 1
    }

    fn remembered(&self, side: Side) -> Side {
        let is_edge = side == Side::Edge && self.nfa.looks_back();
        if is_edge || self.nfa.minds_character_before() {
            side
        } else {
            Side::Other
        }
    }

    fn start(&mut self, context: ContextId, before: Side) -> usize {
        let entries = self.nfa.entries_in(self.rules, context);
        let literal_count = if self.rules.contexts.all[context].mode == 0 {
            self.rules.literals.len()
        } else {
            0
        };
        self.number(&State {
            literals: 0..literal_count,
            threads: entries.map(Thread::entering).collect(),
            before: self.remembered(before),
            is_start: true,
            ..DEAD
        })
    }

    /// The next state by atom, and what this one matches.
    fn expand(&mut self, state: &State) -> (Vec<usize>, Outcome) {
        let mut closures = vec![
            self.walker
                .close(&state.threads, state.before, Side::ALL[0]),
        ];
        if closures[0].has_looked {
            let others = Side::ALL[1..].iter();
            closures.extend(others.map(|&it| self.walker.close(&state.threads, state.before, it)));
        }
        let is_nested = state.is_nested || closures.iter().any(|it| !it.too_deep.is_empty());
        let matches =
            Side::ALL.map(|it| self.matches(state, &closures[it as usize % closures.len()]));
        let mut matched = closures.iter().flat_map(|it| &it.matches);
        let is_contested =
            state.is_contested || matched.any(|&it| self.rules.has_trailing_context(it));

        let mut successors = vec![DEAD; self.alphabet.atom_count()];
        self.follow_literals(state, &mut successors);
        for (index, closure) in closures.iter().enumerate() {
            let applies = |side: Side| side as usize % closures.len() == index;
            self.follow_threads(closure, applies, &mut successors);
        }

        let mut row = Vec::with_capacity(successors.len());
        for (atom, mut next) in successors.into_iter().enumerate() {
            if next.literals.is_empty() && next.threads.is_empty() {
                row.push(0);
                continue;
            }
            (next.is_nested, next.is_contested) = (is_nested, is_contested);
            next.before = self.remembered(self.atom_sides[atom]);
            row.push(self.number(&next));
        }
        let outcome = Outcome {
            winners: matches.map(|it| it.0),
            is_nested,
            candidates: matches.map(|it| it.1),
            is_contested: is_contested && matches.iter().any(|it| it.0.is_some()),
        };
        (row, outcome)
    }

    /// The first rule that matches whatever follows, and the number of the list of its rivals.
    fn matches(&mut self, state: &State, closure: &Closure) -> (Option<RuleId>, u32) {
        let is_whole = |&index: &usize| self.rules.literals[index].len() == state.depth;
        let literals = state.literals.clone().take_while(is_whole);
        let matches = literals
            .map(|index| index as RuleId)
            .chain(closure.matches.iter().copied())
            .filter(|&rule| !state.is_start || self.rules.may_match_nothing(rule));

        // What it matches further on is not in the table.
        for &rule in &closure.too_deep {
            self.has_won[rule as usize] = true;
        }
        let (mut winner, mut candidates) = (None, Vec::new());
        for rule in matches {
            if let Some(winner) = winner.filter(|_| !self.rules.has_trailing_context(rule)) {
                self.lost_to[rule as usize].get_or_insert(winner);
                continue;
            }
            self.has_won[rule as usize] = true;
            if self.rules.lookaheads(rule).is_empty() {
                winner = Some(rule);
            } else {
                candidates.push(rule);
            }
        }
        if candidates.is_empty() {
            return (winner, 0);
        }
        (winner, self.candidates.insert_full(candidates).0 as u32)
    }

    fn follow_literals(&self, state: &State, successors: &mut [State]) {
        for index in state.literals.clone() {
            if let Some(c) = self.rules.literals[index][state.depth..].chars().next() {
                let next = &mut successors[self.alphabet.atom(c)];
                if next.literals.is_empty() {
                    next.literals.start = index;
                }
                next.literals.end = index + 1;
                next.depth = state.depth + c.len_utf8();
            }
        }
    }

    fn follow_threads(
        &mut self,
        closure: &Closure,
        applies: impl Fn(Side) -> bool,
        successors: &mut [State],
    ) {
        for reader in &closure.readers {
            let Node::Read(set, next) = self.nfa.nodes[reader.node as usize] else {
                continue;
            };
            let atoms = &self.set_atoms[set as usize];
            self.walker.work += atoms.len() / 8;
            for &atom in atoms.iter().filter(|&&it| applies(self.atom_sides[it])) {
                let threads = &mut successors[atom].threads;
                if threads.last() != Some(&reader.at(next)) {
                    threads.push(reader.at(next));
                }
            }
        }
    }
}
