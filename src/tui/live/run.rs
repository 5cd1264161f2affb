//! One parse of one input, with all that stepping through it needs.

use std::sync::Arc;

use crate::engine::grammar::{LineIndex, NontermId, ProdId, Span, TermId};
use crate::engine::parse::machine::{Action, Step, Trace};
use crate::engine::parse::recover::Script;
use crate::engine::parse::tree::Tree;
use crate::report::trace::Narrator;

use crate::tui::outline::Places;
use crate::workbench::parsing::{ParseFailure, Parsed, Parser, Steering};
use crate::workbench::syntax_error::SyntaxError;
use crate::workbench::{Analysis, Document};

/// How many trees of an ambiguous input can be paged through.
pub const MOST_TREES: usize = 50;
/// A longer input gets only its first tree.
const AMBIGUOUS_TOKENS: usize = 2000;

pub struct Run {
    pub document: Arc<Document>,
    pub analysis: Arc<Analysis>,
    pub text: String,
    pub lines: LineIndex,
    pub parsed: Parsed,
    pub trace: Trace,
    pub script: Script,
    pub trace_places: Places,
    /// In the user's own rules.
    pub trees: Vec<(Tree, Places)>,
}

impl Run {
    /// `sources` are the parser's own, to keep.
    pub fn new(
        parser: Parser,
        sources: (Arc<Document>, Arc<Analysis>),
        text: String,
        steering: &Steering,
    ) -> Result<Self, ParseFailure> {
        let (document, analysis) = sources;
        let parsed = parser.parse(&text)?;
        let (trace, script) = parser.trace(&parsed, steering)?;

        let count = if parsed.scanned.tokens.len() > AMBIGUOUS_TOKENS {
            1
        } else {
            MOST_TREES
        };
        let with_places = |tree| {
            let places = Places::new(&tree);
            (tree, places)
        };
        let trees = parser
            .trees(&parsed, &document.original, count)?
            .into_iter()
            .map(with_places)
            .collect();

        Ok(Self {
            lines: LineIndex::new(&text),
            trace_places: Places::new(&trace.tree),
            document,
            analysis,
            text,
            parsed,
            trace,
            script,
            trees,
        })
    }

    pub fn narrator(&self) -> Narrator<'_> {
        Narrator {
            analysis: &self.analysis,
            text: &self.text,
            parsed: &self.parsed,
            trace: &self.trace,
            script: &self.script,
        }
    }

    /// Nothing has been typed, and nothing is not a sentence: there is no verdict worth giving yet.
    pub fn awaits_input(&self) -> bool {
        self.text.is_empty() && !self.parsed.is_accepted()
    }

    pub fn last(&self) -> usize {
        self.trace.steps.len() - 1
    }

    pub fn clamp(&self, step: usize) -> usize {
        step.min(self.last())
    }

    pub fn step(&self, index: usize) -> Step {
        self.trace.steps[self.clamp(index)]
    }

    pub fn has_more_trees(&self) -> bool {
        self.trees.len() == MOST_TREES
    }

    pub fn production(&self, index: usize) -> Option<ProdId> {
        if let Action::Expand(id) = self.step(index).action {
            Some(id)
        } else {
            None
        }
    }

    /// The production that a step expands, or else the one whose terminal it matches.
    pub fn in_use(&self, index: usize) -> Option<ProdId> {
        self.production(index)
            .or_else(|| Some(self.place(index)?.0))
    }

    /// The table cell that a step looks up.
    pub fn cell(&self, index: usize) -> Option<(NontermId, TermId)> {
        let (step, narrator) = (self.step(index), self.narrator());
        narrator
            .top(step)
            .nonterminal()
            .zip(narrator.lookahead(step))
    }

    /// The production that the top of the stack came from, and its place there.
    pub fn place(&self, index: usize) -> Option<(ProdId, usize)> {
        let node = self.step(index).node()?;
        let parent = self.trace_places.parent(node)?;
        Some((
            self.production(self.trace.step_of(parent)?)?,
            node - self.trace.tree.nodes[parent].children().start,
        ))
    }

    /// The productions that were picked at conflicts.
    pub fn picks_before(&self, step: usize) -> Vec<ProdId> {
        let earlier = self.trace.picks.iter().take_while(|&&index| index < step);
        earlier
            .filter_map(|&index| self.production(index))
            .collect()
    }

    pub fn awaits_pick(&self, index: usize) -> bool {
        self.step(index).action == Action::Choose
    }

    pub fn reaches_end(&self) -> bool {
        self.step(self.last()).action == Action::Accept
    }

    pub fn is_error(&self, index: usize) -> bool {
        matches!(self.step(index).action, Action::Error(_) | Action::Stray(_))
    }

    /// The last step, if a conflict stops the steps short of the error.
    pub fn step_of_error(&self, error: &SyntaxError) -> usize {
        let meets_it = |step: &Step| match step.action {
            Action::Error(fault) => fault.is_some_and(|it| Some(it as usize) == error.fault),
            Action::Stray(stray) => self.parsed.scanned.strays[stray as usize] == error.span,
            _ => false,
        };
        self.trace
            .steps
            .iter()
            .position(meets_it)
            .unwrap_or(self.last())
    }

    /// The text that a step looks at next.
    pub fn next_span(&self, index: usize) -> Span {
        let (step, scanned) = (self.step(index), &self.parsed.scanned);
        if let Action::Stray(stray) = step.action {
            return scanned.strays[stray as usize];
        }

        let end = Span::new(self.text.len(), self.text.len());
        scanned
            .tokens
            .get(self.narrator().next_token(step))
            .map_or(end, |token| token.span)
    }

    /// The end of the text that a step looks at: past the next token, if it meets a conflict.
    pub fn looked_to(&self, index: usize) -> u32 {
        let looked_at = self.narrator().looked_at(self.clamp(index));
        let last = looked_at.and_then(|it| self.parsed.scanned.tokens.get(it.end - 1));
        last.map_or(self.next_span(index), |token| token.span).end
    }

    pub fn has_picks_by_hand(&self) -> bool {
        self.trace.picks.len() > self.trace.looks.len()
    }

    pub fn is_choice(&self, index: usize) -> bool {
        self.awaits_pick(index) || self.trace.picks.binary_search(&self.clamp(index)).is_ok()
    }
}
