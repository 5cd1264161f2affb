//! The steps of a top-down parser in the rules as written.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use crate::engine::budget::Budget;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Span, TermId};
use crate::engine::parse::machine::RivalOutcome;
use crate::engine::parse::scanner::Token;
use crate::engine::parse::top_down::Inline;
use crate::engine::parse::tree::Tree;
use crate::engine::parse::walk::{Action, Dot, Step, Walk};
use crate::engine::parse::{Recognizer, lookahead};
use crate::engine::sort::StableSort;
use crate::workbench::parsing::{Parse, ParseFailure, Parsed, StepError, Stepping};
use crate::workbench::{Analysis, Document, Side};

/// A choice is explained on so much of the stack. What lies deeper cannot matter within the budget.
const DEEPEST_RETURN: usize = 20_000;

/// They stop at the first error.
pub struct WrittenSteps {
    pub analysis: Arc<Analysis>,
    pub walk: Walk,
    /// At that error, the symbols that could have come next. Those of one rule stand together.
    pub waiting: Vec<Dot>,
    /// See [`Grammar::owners`].
    pub owners: Vec<NontermId>,
    parsed: Arc<Parsed>,
}

impl WrittenSteps {
    pub(super) fn new(parse: &Parse) -> Result<Self, ParseFailure> {
        let (parsed, parser) = (parse.errors()?, parse.parser(Side::Original));
        let (analysis, tokens) = (&parse.document.original, &parsed.scanned.tokens);
        let first_stray = parsed
            .scanned
            .strays
            .first()
            .map_or(u32::MAX, |it| it.start);
        let scanned = &tokens[..tokens.partition_point(|it| it.span.start < first_stray)];

        let (mut sentence, mut good_tokens, mut waiting) = (scanned.to_vec(), None, Vec::new());
        sentence.pop_if(|it| it.terminal == TermId::END);
        if !parsed.is_accepted() {
            let terminals = sentence.iter().map(|it| it.terminal);
            let mut threads = lookahead::read(
                analysis.table(),
                terminals,
                &mut parser.budget(tokens.len()),
            )?;
            (good_tokens, waiting) = (Some(threads.tokens_read()), threads.waiting());
            sentence.truncate(threads.tokens_read());
            sentence.extend(
                threads
                    .completion()
                    .into_iter()
                    .flatten()
                    .map(Token::unplaced),
            );
        }

        // A rule that wants one thing says more than one that would take any operator.
        let owners = analysis.grammar.owners();
        let owner = |dot: &Dot| owners[analysis.grammar[dot.0].head.index()];
        let counts = waiting.iter().map(owner).counts();
        waiting.stable_sort_by_key(|it| (counts[&owner(it)], owner(it)));

        let walk = match parser.tree_of_tokens(&sentence, analysis, Inline::Kept)? {
            Some(tree) => Walk::new(&analysis.grammar, &tree, good_tokens),
            None => Walk::failing(good_tokens.unwrap_or(0)),
        };
        Ok(Self {
            analysis: analysis.clone(),
            walk,
            waiting,
            owners,
            parsed: parsed.clone(),
        })
    }

    pub fn step(&self, index: usize) -> Step {
        self.walk.steps[index.min(self.walk.last())]
    }

    /// The alternatives that a step could have begun in place of its own, and what became of each. An
    /// outcome counts the tokens from the step's own.
    pub fn rivals(&self, index: usize, budget: &mut Budget) -> Vec<(ProdId, RivalOutcome)> {
        let (step, index) = (self.step(index), index.min(self.walk.last()));
        let (Action::Enter(taken) | Action::Choose(taken)) = step.action else {
            return Vec::new();
        };
        let coming = self.parsed.scanned.tokens[step.token as usize..]
            .iter()
            .map(|it| it.terminal);
        let next = coming.clone().next().unwrap_or(TermId::END);
        if self
            .analysis
            .predictor()
            .options(self.grammar()[taken].head, next)
            .nth(1)
            .is_none()
        {
            return Vec::new();
        }
        let returns = Vec::from_iter(self.walk.returns(index).take(DEEPEST_RETURN));
        lookahead::rivals(self.analysis.table(), &returns, taken, coming, budget)
    }

    /// Where a symbol stands in the user's text.
    pub fn span_of(&self, (production, at): Dot) -> Option<Span> {
        self.grammar()
            .symbol_span(production, at)
            .or(self.grammar()[production].span)
    }
}

impl Stepping for WrittenSteps {
    fn count(&self) -> usize {
        self.walk.steps.len()
    }

    fn reaches_end(&self) -> bool {
        self.parsed.is_accepted()
    }

    fn grammar(&self) -> &Grammar {
        &self.analysis.grammar
    }

    fn applied(&self, index: usize) -> Option<ProdId> {
        match self.step(index).action {
            Action::Enter(id) => Some(id),
            _ => None,
        }
    }

    fn source_of(&self, production: ProdId, _: &Document) -> Option<Span> {
        self.grammar()[production].span
    }

    fn error(&self, index: usize) -> Option<StepError> {
        let first = self
            .parsed
            .errors
            .first()
            .filter(|_| self.step(index).action == Action::Fail)?;
        Some(match first.fault {
            Some(fault) => StepError::Syntax(Some(fault as u32)),
            None if self.parsed.scanned.strays.is_empty() => StepError::Syntax(None),
            None => StepError::Lexical(0),
        })
    }

    fn own_tree(&self) -> Option<Tree> {
        None
    }

    fn tokens_in_view(&self, index: usize) -> Range<usize> {
        let next = self.step(index).token as usize;
        next..next + 1
    }
}
