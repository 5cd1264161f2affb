//! One parse of one input, with all that the panes draw of it, whatever the method.

mod predictive;
mod shift_reduce;
mod written;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use shift_reduce::LrStep;

use crate::engine::analysis::useful::NontermSet;
use crate::engine::grammar::{Grammar, LineIndex, ProdId, Span};
use crate::engine::parse::tree::Tree;
use crate::report::ties::TieNarrator;
use crate::report::tree::outline::TreeIndex;
use crate::workbench::parsing::{Parse, ParseFailure, Parsed, StepError, Steps};
use crate::workbench::syntax_error::SyntaxError;
use crate::workbench::{Analysis, Document, Side};

/// How many trees of an ambiguous input can be paged through.
const MOST_TREES: usize = 50;

pub struct Run {
    pub document: Arc<Document>,
    /// The grammar that was parsed by, or that the method's own was made from.
    pub analysis: Arc<Analysis>,
    pub text: String,
    pub lines: LineIndex,
    pub parsed: Arc<Parsed>,
    pub notes_on_errors: Vec<String>,
    /// In the user's own rules.
    pub trees: Vec<(Tree, TreeIndex)>,
    /// In words.
    pub ties: Vec<String>,
    pub steps: Steps,
    /// The tree that the steps make, where that is in other rules or grows with them.
    pub own_tree: Option<(Tree, TreeIndex)>,
}

fn indexed(tree: Tree) -> (Tree, TreeIndex) {
    let links = TreeIndex::new(&tree);
    (tree, links)
}

impl Run {
    pub fn new(parse: &Parse, document: &Arc<Document>, side: Side) -> Result<Self, ParseFailure> {
        let steps = parse.steps()?;
        let mut trees = Vec::from_iter(parse.tree(Side::Original)?);
        let (lines, mut ties) = (LineIndex::new(parse.text), Vec::new());
        if let Some(first) = trees.first() {
            let narrator = TieNarrator {
                grammar: &document.original.grammar,
                text: parse.text,
                lines: &lines,
            };
            ties = narrator.notes(&parse.ties(first)?);
            trees.extend(parse.other_trees(first, MOST_TREES - 1)?);
        }
        Ok(Self {
            document: document.clone(),
            analysis: parse.rules(side).clone(),
            text: parse.text.to_owned(),
            lines,
            ties,
            parsed: parse.errors()?.clone(),
            notes_on_errors: parse.notes_on_errors()?,
            trees: trees.into_iter().map(indexed).collect(),
            own_tree: steps.own_tree().map(indexed),
            steps,
        })
    }

    /// Nothing has been typed, and that is no sentence, or no program: there is no verdict worth giving yet.
    pub fn awaits_input(&self) -> bool {
        self.text.is_empty() && (!self.parsed.is_accepted() || self.written().is_some())
    }

    pub fn last(&self) -> usize {
        self.steps.count() - 1
    }

    pub fn clamp(&self, step: usize) -> usize {
        step.min(self.last())
    }

    pub fn has_more_trees(&self) -> bool {
        self.trees.len() == MOST_TREES
    }

    /// The production that a step applies, and the grammar that it is one of.
    pub fn applied(&self, index: usize) -> Option<(&Grammar, ProdId)> {
        Some((self.steps.grammar(), self.steps.applied(index)?))
    }

    /// That production, or else the one whose terminal the step reads.
    pub fn rule(&self, index: usize) -> Option<(&Grammar, ProdId)> {
        let matched = || Some(self.place(index)?.0);
        let shifted = || {
            Some(
                self.shift_reduce()?
                    .lr
                    .rules()
                    .production(*self.lr_step(index)?.items.first()?),
            )
        };
        let production = self
            .steps
            .applied(index)
            .or_else(matched)
            .or_else(shifted)?;
        Some((self.steps.grammar(), production))
    }

    /// What a step is at in the user's text: that rule, or in a walk the very symbols.
    pub fn sources(&self, index: usize) -> Vec<Span> {
        let rule = || self.steps.source_of(self.rule(index)?.1, &self.document);
        self.written_spans(index)
            .unwrap_or_else(|| Vec::from_iter(rule()))
    }

    /// The first step from `first` on that begins or ends a rule with one of these names.
    pub fn next_breakpoint(&self, first: usize, rules: &BTreeSet<String>) -> Option<usize> {
        let grammar = self.steps.grammar();
        let heads =
            NontermSet::from_iter(rules.iter().filter_map(|it| grammar.find_nonterminal(it)));
        let stops = |&index: &usize| {
            self.steps
                .applied(index)
                .is_some_and(|it| heads.contains(grammar[it].head))
        };
        (first..=self.last()).find(stops)
    }

    /// The first step at which the token at this byte, or the next one, is about to be read.
    pub fn step_at(&self, byte: u32) -> usize {
        let token = self
            .parsed
            .scanned
            .tokens
            .partition_point(|it| it.span.end <= byte);
        (0..=self.last())
            .find(|&it| self.steps.tokens_in_view(it).start >= token)
            .unwrap_or(self.last())
    }

    pub fn is_error(&self, index: usize) -> bool {
        self.steps.error(index).is_some()
    }

    /// The last step, if the steps stop short of the error.
    pub fn step_of_error(&self, error: &SyntaxError) -> usize {
        let meets_it = |&index: &usize| match self.steps.error(index) {
            Some(StepError::Syntax(fault)) => {
                fault.is_some_and(|it| Some(it as usize) == error.fault)
            }
            Some(StepError::Lexical(stray)) => {
                self.parsed.scanned.strays[stray as usize] == error.span
            }
            None => false,
        };
        (0..=self.last()).find(meets_it).unwrap_or(self.last())
    }

    fn token_span(&self, token: usize) -> Span {
        let end = Span::new(self.text.len(), self.text.len());
        self.parsed
            .scanned
            .tokens
            .get(token)
            .map_or(end, |it| it.span)
    }

    /// The text that a step looks at next.
    pub fn next_span(&self, index: usize) -> Span {
        match self.steps.error(index) {
            Some(StepError::Lexical(stray)) => self.parsed.scanned.strays[stray as usize],
            _ => self.token_span(self.steps.tokens_in_view(index).start),
        }
    }

    /// The end of the text that a step looks at, which can lie past the next token.
    pub fn looked_to(&self, index: usize) -> u32 {
        match self.steps.tokens_in_view(index) {
            tokens if tokens.len() > 1 => self.token_span(tokens.end - 1).end,
            _ => self.next_span(index).end,
        }
    }
}
