//! Which rules a parse goes by, and what it assumes.

use std::sync::Arc;

use itertools::Itertools;

use crate::engine::budget::Monitor;
use crate::engine::grammar::Rules;
use crate::engine::parse::descent::Inline;
use crate::engine::transform::Kind;
use crate::workbench::{Analysis, Document};

/// On a grammar of more symbols the solver takes longer than anyone wants to wait for a verdict.
const SOLVED_UNASKED: usize = 1500;

/// What is wanted of a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// The verdict, the errors, or the tree in the rules as written. None depends on the solver.
    Result,
    /// Steps, panic mode, or the tree in the rewritten rules.
    RewrittenRules,
}

pub struct Approach {
    pub analysis: Arc<Analysis>,
    /// One token does not settle every choice.
    pub looks_further: bool,
    pub notes: Vec<String>,
}

impl Document {
    /// What a parser assumes that goes by the rules as written.
    pub fn descent_assumptions(&self, monitor: &Monitor) -> Vec<String> {
        let layered = self.transform(&[Kind::Precedence.into()], monitor);
        let dangling = self.original.descent(Inline::Spliced).predictor.dangling();
        let dangling = dangling
            .iter()
            .map(|cell| self.original.dangling_rule(cell.1));
        layered.assumptions().chain(dangling).unique().collect()
    }

    pub fn approach(&self, wanted: Wanted, monitor: &Monitor) -> Approach {
        let is_small = self.original.grammar.size() <= SOLVED_UNASKED;
        let (analysis, looks_further, mut notes): (_, _, Vec<_>);
        if is_small || wanted == Wanted::RewrittenRules || self.original.is_predictive() {
            let solved = self.solved(monitor);
            analysis = solved.analysis.clone();
            looks_further = !analysis.is_predictive();
            notes = solved.parser_assumptions().collect();
        } else {
            analysis = self.original.clone();
            looks_further = analysis.descent(Inline::Spliced).has_conflicts;
            notes = self.descent_assumptions(monitor);
        }

        if looks_further && !analysis.is_empty_language() {
            notes.push("where one token does not settle a choice, the parser looks as far ahead as it must".into());
        }
        Approach {
            analysis,
            looks_further,
            notes,
        }
    }
}
