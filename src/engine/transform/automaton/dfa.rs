//! The deterministic automaton of a rule, by the subset construction.

use rustc_hash::FxHashMap;

use super::nfa::{ACCEPT, ENTRY, Nesting, Nfa};
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};
use crate::engine::limits;
use crate::engine::transform::RewriteError;
use crate::engine::transform::draft::Body;

/// As rules, so that merging equal rules minimises it: a move is `letter state`, and ε accepts.
#[derive(Default)]
pub struct Dfa {
    pub letters: Vec<Symbol>,
    pub states: Vec<Vec<Body>>,
}

impl Dfa {
    pub fn new(
        rules: &impl Rules,
        root: NontermId,
        unfolds: &dyn Fn(NontermId) -> bool,
        nesting: Nesting,
        budget: &mut Budget,
    ) -> Result<Dfa, RewriteError> {
        let nfa = Nfa::new(rules, root, unfolds, nesting, budget)?;
        let mut subsets = vec![nfa.closure(vec![ENTRY], budget)?];
        let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
        let (mut dfa, mut letter_numbers, mut size) = (Dfa::default(), FxHashMap::default(), 0);
        while let Some(subset) = subsets.get(dfa.states.len()).cloned() {
            let mut moves: Vec<_> = subset
                .iter()
                .flat_map(|&state| &nfa.0[state])
                .filter_map(|&(letter, to)| Some((letter?, to)))
                .collect();
            moves.sort_unstable();
            let mut bodies = Vec::new();
            for same in moves.chunk_by(|a, b| a.0 == b.0) {
                let next = nfa.closure(same.iter().map(|it| it.1).collect(), budget)?;
                let state = *numbers.entry(next).or_insert_with_key(|next| {
                    subsets.push(next.clone());
                    subsets.len() - 1
                });
                let letter = *letter_numbers.entry(same[0].0).or_insert_with(|| {
                    dfa.letters.push(same[0].0);
                    dfa.letters.len() - 1
                });
                bodies.push(vec![
                    TermId::new(letter).into(),
                    NontermId::new(state).into(),
                ]);
            }
            bodies.extend(subset.contains(&ACCEPT).then(Body::new));
            size += bodies.len();
            if size > 2 * limits::PRODUCTIONS {
                return Err(RewriteError::TooLarge);
            }
            dfa.states.push(bodies);
        }
        Ok(dfa)
    }

    pub fn after(&self, state: usize, letter: Symbol) -> Option<usize> {
        self.states[state].iter().find_map(|body| match body[..] {
            [Symbol::Term(it), Symbol::Nonterm(next)] if self.letters[it.index()] == letter => {
                Some(next.index())
            }
            _ => None,
        })
    }

    pub fn accepts(&self, state: usize) -> bool {
        self.states[state].last().is_some_and(Vec::is_empty)
    }

    pub fn with_letters(self, respell: impl Fn(Symbol) -> Symbol) -> Self {
        let letters = self.letters.into_iter().map(respell).collect();
        Self { letters, ..self }
    }
}

impl Rules for Dfa {
    fn nonterminal_count(&self) -> usize {
        self.states.len()
    }

    fn terminal_count(&self) -> usize {
        self.letters.len()
    }

    fn start(&self) -> NontermId {
        NontermId::new(0)
    }

    fn bodies(&self, head: NontermId) -> impl Iterator<Item = &[Symbol]> {
        self.states[head.index()].iter().map(Vec::as_slice)
    }
}
