//! The algorithm of Cocke, Younger and Kasami, for a grammar in Chomsky normal form.
//!
//! A *cell* stands for a substring of the input, and holds the nonterminals that derive it. The cells
//! are filled shortest first, and from left to right.

use super::scanner::Token;
use super::tree::{Tree, TreeBuilder};
use crate::engine::analysis::graph::Grouped;
use crate::engine::analysis::useful::NontermSet;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Substring {
    /// The index of its first token.
    pub start: usize,
    pub length: usize,
}

impl Substring {
    pub fn end(self) -> usize {
        self.start + self.length
    }

    /// Cut after `length` tokens.
    pub fn halves(self, length: usize) -> [Substring; 2] {
        [
            Substring { length, ..self },
            Substring {
                start: self.start + length,
                length: self.length - length,
            },
        ]
    }
}

/// One reason for a nonterminal to be in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Split {
    pub production: ProdId,
    /// `None` for a single token.
    pub halves: Option<[Substring; 2]>,
}

pub struct Triangle {
    /// Without the end of input.
    pub tokens: Vec<Token>,
    /// In the order of filling.
    cells: Vec<NontermSet>,
    /// For each B: the productions `A → B C`, each with its C.
    by_left: Grouped<(ProdId, NontermId)>,
}

impl Triangle {
    pub fn new(
        grammar: &Grammar,
        tokens: Vec<Token>,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let pair = |id: ProdId| match grammar[id].body[..] {
            [Symbol::Nonterm(left), Symbol::Nonterm(right)] => Some((left, (id, right))),
            _ => None,
        };
        let by_left = Grouped::new(
            grammar.nonterminal_count(),
            grammar.production_ids().filter_map(pair).collect(),
        );
        let (count, mut triangle) = (
            tokens.len(),
            Self {
                tokens,
                cells: Vec::new(),
                by_left,
            },
        );

        for length in 1..=count {
            for start in 0..=count - length {
                let mut cell = NontermSet::default();
                let work = triangle.visit_splits(grammar, Substring { start, length }, |split| {
                    cell.insert(grammar[split.production].head);
                });
                budget.spend(work)?;
                triangle.cells.push(cell);
            }
        }
        Ok(triangle)
    }

    /// Returns the work that it took.
    fn visit_splits(
        &self,
        grammar: &Grammar,
        substring: Substring,
        mut visit: impl FnMut(Split),
    ) -> usize {
        if substring.length == 1 {
            let body = [self.tokens[substring.start].terminal.into()];
            for production in grammar
                .production_ids()
                .filter(|&id| grammar[id].body == body)
            {
                visit(Split {
                    production,
                    halves: None,
                });
            }
            return grammar.productions().len();
        }

        let mut work = substring.length;
        for halves in (1..substring.length).map(|length| substring.halves(length)) {
            let [left, right] = halves.map(|it| self.cell(it));
            for candidates in left.iter().map(|id| self.by_left.of(id)) {
                work += 1 + candidates.len();
                for &(production, _) in candidates.iter().filter(|it| right.contains(it.1)) {
                    visit(Split {
                        production,
                        halves: Some(halves),
                    });
                }
            }
        }
        work
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// When the cell is filled.
    pub fn order(&self, Substring { start, length }: Substring) -> usize {
        let shorter = length - 1;
        shorter * (2 * self.tokens.len() + 1 - shorter) / 2 + start
    }

    /// The inverse of [`Self::order`]; `None` past the last cell.
    pub fn substring(&self, order: usize) -> Option<Substring> {
        let first = |length| self.order(Substring { start: 0, length });
        let length = (1..=self.tokens.len()).rfind(|&it| first(it) <= order)?;
        (order < self.cells.len()).then(|| Substring {
            start: order - first(length),
            length,
        })
    }

    pub fn cell(&self, substring: Substring) -> &NontermSet {
        &self.cells[self.order(substring)]
    }

    /// Those with the shortest left half first.
    pub fn splits(&self, grammar: &Grammar, substring: Substring) -> Vec<Split> {
        let mut splits = Vec::new();
        self.visit_splits(grammar, substring, |split| splits.push(split));
        splits
    }

    pub fn accepts(&self, grammar: &Grammar) -> bool {
        match self.cells.last() {
            Some(whole) => whole.contains(grammar.start()),
            None => grammar.bodies(grammar.start()).any(<[_]>::is_empty),
        }
    }

    /// By the first split of each cell; `None` if the input is no sentence.
    pub fn tree(&self, grammar: &Grammar) -> Option<Tree> {
        enum Task {
            Derive(NontermId, Substring),
            Reduce(NontermId, usize),
        }
        let whole = Substring {
            start: 0,
            length: self.tokens.len(),
        };
        let first = if whole.length == 0 {
            Task::Reduce(grammar.start(), 0)
        } else {
            Task::Derive(grammar.start(), whole)
        };
        let (mut pending, mut builder) = (
            vec![self.accepts(grammar).then_some(first)?],
            TreeBuilder::default(),
        );

        while let Some(task) = pending.pop() {
            let (head, substring) = match task {
                Task::Derive(head, substring) => (head, substring),
                Task::Reduce(head, children) => {
                    builder.reduce(head, children);
                    continue;
                }
            };
            let split = self
                .splits(grammar, substring)
                .into_iter()
                .find(|it| grammar[it.production].head == head)?;
            let body = &grammar[split.production].body;
            pending.push(Task::Reduce(head, body.len()));
            match split.halves {
                Some([left, right]) => pending.extend([
                    Task::Derive(body[1].nonterminal()?, right),
                    Task::Derive(body[0].nonterminal()?, left),
                ]),
                None => builder.token(self.tokens[substring.start]),
            }
        }
        Some(builder.finish())
    }
}
