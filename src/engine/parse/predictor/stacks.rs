//! The predictive recognizer that error recovery drives.

use super::{Expansion, Predictor};
use crate::engine::analysis::sets::Sets;
use crate::engine::grammar::{Rules, Symbol, TermId, TermSet};
use crate::engine::parse::{Recognizer, StackRecognizer};

/// A predictive parser whose stacks share their tails, so that any earlier one can be had back.
/// The grammar must have no conflict but dangling ones.
pub struct Stacks<'a> {
    pub predictor: &'a Predictor,
    /// Each symbol, and the cell below it.
    cells: Vec<(Symbol, u32)>,
    /// After each token: the top cell, and how many cells there were.
    history: Vec<(u32, u32)>,
    pushed: Vec<Symbol>,
    work: usize,
}

impl<'a> Stacks<'a> {
    pub fn new(predictor: &'a Predictor) -> Self {
        let cells = vec![
            (TermId::END.into(), u32::MAX),
            (predictor.grammar.start().into(), 0),
        ];
        Self {
            predictor,
            cells,
            history: vec![(1, 2)],
            pushed: Vec::new(),
            work: 0,
        }
    }

    fn top(&self) -> u32 {
        self.history[self.history.len() - 1].0
    }

    /// From the top down to the end of input.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        let cell = |index: u32| self.cells.get(index as usize);
        std::iter::successors(cell(self.top()), move |it| cell(it.1)).map(|it| it.0)
    }

    pub fn pop(&mut self) {
        let (below, last) = (self.cells[self.top() as usize].1, self.history.len() - 1);
        self.history[last].0 = below;
    }
}

impl<'a> StackRecognizer<'a> for Stacks<'a> {
    fn sets(&self) -> &'a Sets {
        &self.predictor.sets
    }

    fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.symbols()
    }

    fn pop(&mut self) {
        self.pop();
    }
}

impl Recognizer for Stacks<'_> {
    fn push(&mut self, terminal: TermId) -> bool {
        let mut top = self.top();
        self.pushed.clear();
        loop {
            let symbol;
            (symbol, top) = self.cells[top as usize];
            self.work += 1;
            match self.predictor.expand(symbol, terminal, &mut self.pushed) {
                Expansion::Fails => return false,
                Expansion::Vanishes => {}
                Expansion::Matches if terminal == TermId::END => return true,
                Expansion::Matches => break,
            }
        }
        for &symbol in &self.pushed {
            self.cells.push((symbol, top));
            top = self.cells.len() as u32 - 1;
        }
        self.work += self.pushed.len();
        self.history.push((top, self.cells.len() as u32));
        true
    }

    fn tokens_read(&self) -> usize {
        self.history.len() - 1
    }

    fn truncate(&mut self, tokens: usize) {
        self.history.truncate(tokens + 1);
        self.cells
            .truncate(self.history[self.history.len() - 1].1 as usize);
    }

    fn expected(&mut self) -> TermSet {
        let sets = &self.predictor.sets;
        let mut expected = TermSet::default();
        for symbol in self.symbols() {
            sets.add_first(&[symbol], &mut expected);
            if !sets.nullable.has(symbol) {
                break;
            }
        }
        expected
    }

    fn completion(&mut self) -> Option<Vec<TermId>> {
        let symbols: Vec<_> = self.symbols().collect();
        self.work += symbols.len();
        self.predictor
            .shortest
            .spell(&self.predictor.grammar, &symbols[..symbols.len() - 1])
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
