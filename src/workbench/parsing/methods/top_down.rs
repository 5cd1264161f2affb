//! LL(1), and looking further where one token is not enough.

use std::ops::Range;
use std::sync::Arc;

use super::{MethodParser, WrittenSteps};
use crate::engine::grammar::{Grammar, ProdId, Span};
use crate::engine::parse::machine::{Action, Step, Trace};
use crate::engine::parse::recover::Script;
use crate::engine::parse::top_down::Inline;
use crate::engine::parse::tree::Tree;
use crate::workbench::parsing::{
    Assumptions, Parse, ParseFailure, Recovery, StepError, Stepping, Steps,
};
use crate::workbench::{Analysis, Document, Side};

/// A longer input gets only its first tree.
const AMBIGUOUS_TOKENS: usize = 2000;

pub struct TopDown;

pub struct PredictiveSteps {
    pub analysis: Arc<Analysis>,
    pub trace: Trace,
    /// The tokens and repairs that the trace follows.
    pub script: Script,
}

/// A classroom grammar is said to need more than one token only if the solver cannot make it LL(1).
fn looks_further(parse: &Parse, side: Side) -> bool {
    let written = &parse.document.original;
    let solved_looks_further = || !parse.rules(Side::Transformed).is_predictive();
    match side {
        Side::Transformed => solved_looks_further(),
        Side::Original => {
            written.top_down(Inline::Spliced).has_conflicts
                && (!written.is_classroom_size() || solved_looks_further())
        }
    }
}

impl MethodParser for TopDown {
    fn accepts(&self, parse: &Parse) -> Result<bool, ParseFailure> {
        parse.document.accepts(parse.text, parse.monitor)
    }

    fn steps(&self, parse: &Parse) -> Result<Steps, ParseFailure> {
        let (parsed, side) = (parse.errors()?, parse.options.stepped);
        if parsed.scanned.tokens.is_empty() && parsed.scanned.strays.is_empty() {
            return Err(ParseFailure::TooManyTokens);
        }
        if parse.options.steps_in_own_rules {
            return WrittenSteps::new(parse).map(Steps::Written);
        }
        let (trace, script) = parse
            .parser(side)
            .trace(parsed, parse.options.conflict_choices)?;
        Ok(Steps::Predictive(PredictiveSteps {
            analysis: parse.rules(side).clone(),
            trace,
            script,
        }))
    }

    fn other_trees(
        &self,
        parse: &Parse,
        tree: &Tree,
        count: usize,
    ) -> Result<Vec<Tree>, ParseFailure> {
        let parsed = parse.errors()?;
        if parsed.scanned.tokens.len() > AMBIGUOUS_TOKENS {
            return Ok(Vec::new());
        }
        let parser = parse.parser(parse.recovery_side());
        let mut trees = parser.trees(parsed, &parse.document.original, count + 1)?;
        trees.retain(|it| !it.has_shape_of(tree));
        trees.truncate(count);
        Ok(trees)
    }

    fn name(&self, parse: &Parse, side: Side) -> &'static str {
        if looks_further(parse, side) {
            "lookahead"
        } else {
            "ll1"
        }
    }

    fn assumptions(&self, parse: &Parse, side: Side) -> Assumptions {
        let mut assumptions = match side {
            Side::Original => parse.document.top_down_assumptions(parse.monitor),
            Side::Transformed => parse
                .document
                .rewritten_assumptions(parse.transformed(), parse.monitor),
        };
        if looks_further(parse, side) && !parse.rules(side).is_empty_language() {
            assumptions.notes.push("where one token does not settle a choice, the parser looks as far ahead as it must".into());
        }
        assumptions
    }

    fn notes_on_errors(&self, parse: &Parse) -> Result<Vec<String>, ParseFailure> {
        let modes = (parse.options.recovery, parse.errors()?.recovery);
        let note =
            || "panic mode needs rules without left recursion, so recovery is by phrase".into();
        Ok(Vec::from_iter(
            (modes == (Recovery::Panic, Recovery::Phrase)).then(note),
        ))
    }
}

impl PredictiveSteps {
    pub fn step(&self, index: usize) -> Step {
        self.trace.steps[index.min(self.count() - 1)]
    }
}

impl Stepping for PredictiveSteps {
    fn count(&self) -> usize {
        self.trace.steps.len()
    }

    fn reaches_end(&self) -> bool {
        self.step(usize::MAX).action == Action::Accept
    }

    fn grammar(&self) -> &Grammar {
        &self.analysis.grammar
    }

    fn applied(&self, index: usize) -> Option<ProdId> {
        match self.step(index).action {
            Action::Expand(id) => Some(id),
            _ => None,
        }
    }

    fn source_of(&self, production: ProdId, document: &Document) -> Option<Span> {
        document.source_of(&self.analysis, production)
    }

    fn error(&self, index: usize) -> Option<StepError> {
        match self.step(index).action {
            Action::Error(fault) => Some(StepError::Syntax(fault)),
            Action::Stray(stray) => Some(StepError::Lexical(stray)),
            _ => None,
        }
    }

    fn own_tree(&self) -> Option<Tree> {
        Some(self.trace.tree.clone())
    }

    fn tokens_in_view(&self, index: usize) -> Range<usize> {
        self.trace
            .tokens_in_view(index.min(self.count() - 1), &self.script)
    }
}
