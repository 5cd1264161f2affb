//! One parse of one input, with all that stepping through it needs, whatever the method.

mod cyk;
mod predictive;
mod shift_reduce;

use std::sync::Arc;

pub use predictive::Predictive;
pub use shift_reduce::{LrStep, ShiftReduce};

use crate::engine::grammar::{Grammar, LineIndex, ProdId, Span};
use crate::engine::parse::tree::Tree;
use crate::tui::outline::Places;
use crate::workbench::parsing::{CykParse, Parsed};
use crate::workbench::syntax_error::SyntaxError;
use crate::workbench::{Analysis, Document};

/// How many trees of an ambiguous input can be paged through.
const MOST_TREES: usize = 50;

pub struct Run {
    pub document: Arc<Document>,
    /// The grammar that was parsed by, or that the method's own was made from.
    pub analysis: Arc<Analysis>,
    pub text: String,
    pub lines: LineIndex,
    pub parsed: Parsed,
    /// In the user's own rules.
    pub trees: Vec<(Tree, Places)>,
    pub machine: Machine,
}

pub enum Machine {
    Predictive(Predictive),
    ShiftReduce(ShiftReduce),
    /// With the tree in the Chomsky form.
    Cyk(CykParse, Option<(Tree, Places)>),
}

/// What a parse is made from, to be kept with it.
pub struct Sources {
    pub document: Arc<Document>,
    pub analysis: Arc<Analysis>,
    pub text: String,
}

/// What is wrong at a step.
#[derive(Clone, Copy)]
enum Mishap {
    /// With the index of its fault, if it has one of its own.
    Error(Option<u32>),
    Stray(u32),
}

fn with_places(tree: Tree) -> (Tree, Places) {
    let places = Places::new(&tree);
    (tree, places)
}

impl Run {
    fn new(
        Sources {
            document,
            analysis,
            text,
        }: Sources,
        parsed: Parsed,
        trees: Vec<Tree>,
        machine: Machine,
    ) -> Self {
        let trees = trees.into_iter().map(with_places).collect();
        Self {
            lines: LineIndex::new(&text),
            document,
            analysis,
            text,
            parsed,
            trees,
            machine,
        }
    }

    /// Nothing has been typed, and nothing is not a sentence: there is no verdict worth giving yet.
    pub fn awaits_input(&self) -> bool {
        self.text.is_empty() && !self.parsed.is_accepted()
    }

    pub fn last(&self) -> usize {
        match &self.machine {
            Machine::Predictive(it) => it.trace.steps.len() - 1,
            Machine::ShiftReduce(it) => it.trace.steps.len() - 1,
            Machine::Cyk(it, _) => it.triangle.cell_count(),
        }
    }

    pub fn clamp(&self, step: usize) -> usize {
        step.min(self.last())
    }

    pub fn has_more_trees(&self) -> bool {
        self.trees.len() == MOST_TREES
    }

    pub fn reaches_end(&self) -> bool {
        match &self.machine {
            Machine::Predictive(it) => it.accepts(),
            Machine::ShiftReduce(it) => it.accepts(),
            Machine::Cyk(_, tree) => tree.is_some(),
        }
    }

    /// The production that a step applies, and the grammar that it is one of.
    pub fn applied(&self, index: usize) -> Option<(&Grammar, ProdId)> {
        match &self.machine {
            Machine::Predictive(_) => Some((&self.analysis.grammar, self.production(index)?)),
            Machine::ShiftReduce(it) => Some((it.lr.grammar(), it.step(index).deed.reduction()?)),
            Machine::Cyk(it, _) => {
                let splits = it
                    .triangle
                    .splits(it.grammar(), it.triangle.stretch(index)?);
                Some((it.grammar(), splits.first()?.production))
            }
        }
    }

    /// That production, or else the one whose terminal the step reads.
    pub fn rule(&self, index: usize) -> Option<(&Grammar, ProdId)> {
        self.applied(index).or_else(|| match &self.machine {
            Machine::Predictive(_) => Some((&self.analysis.grammar, self.place(index)?.0)),
            Machine::ShiftReduce(it) => Some((
                it.lr.grammar(),
                it.lr.rules().production(*it.uses(index).items.first()?),
            )),
            Machine::Cyk(..) => None,
        })
    }

    /// Where that rule stands in the user's text.
    pub fn source(&self, index: usize) -> Option<Span> {
        let (grammar, production) = self.rule(index)?;
        match &self.machine {
            Machine::Predictive(_) => self.document.source_of(&self.analysis, production),
            Machine::ShiftReduce(_) => grammar[production].span,
            Machine::Cyk(it, _) => self.document.source_of(&it.analysis, production),
        }
    }

    fn mishap(&self, index: usize) -> Option<Mishap> {
        match &self.machine {
            Machine::Predictive(it) => it.mishap(index),
            Machine::ShiftReduce(it) => it.mishap(index),
            Machine::Cyk(..) => None,
        }
    }

    pub fn is_error(&self, index: usize) -> bool {
        self.mishap(index).is_some()
    }

    /// The last step, if the steps stop short of the error.
    pub fn step_of_error(&self, error: &SyntaxError) -> usize {
        let meets_it = |&index: &usize| match self.mishap(index) {
            Some(Mishap::Error(fault)) => fault.is_some_and(|it| Some(it as usize) == error.fault),
            Some(Mishap::Stray(stray)) => self.parsed.scanned.strays[stray as usize] == error.span,
            None => false,
        };
        (0..=self.last()).find(meets_it).unwrap_or(self.last())
    }

    /// The text that a step looks at next.
    pub fn next_span(&self, index: usize) -> Span {
        let tokens = &self.parsed.scanned.tokens;
        let token = match (&self.machine, self.mishap(index)) {
            (_, Some(Mishap::Stray(stray))) => return self.parsed.scanned.strays[stray as usize],
            (Machine::Predictive(it), _) => {
                tokens.get(it.narrator(self).next_token(it.step(index)))
            }
            (Machine::ShiftReduce(it), _) => tokens.get(it.step(index).token as usize),
            (Machine::Cyk(it, _), _) => it
                .triangle
                .stretch(index)
                .map(|stretch| &it.triangle.tokens[stretch.start]),
        };
        token.map_or(Span::new(self.text.len(), self.text.len()), |it| it.span)
    }

    /// The end of the text that a step looks at, which can lie past the next token.
    pub fn looked_to(&self, index: usize) -> u32 {
        let last = match &self.machine {
            Machine::Predictive(it) => {
                let looked_at = it.narrator(self).looked_at(self.clamp(index));
                looked_at.and_then(|it| self.parsed.scanned.tokens.get(it.end - 1))
            }
            Machine::ShiftReduce(_) => None,
            Machine::Cyk(it, _) => it
                .triangle
                .stretch(index)
                .map(|stretch| &it.triangle.tokens[stretch.end() - 1]),
        };
        last.map_or(self.next_span(index), |token| token.span).end
    }
}
