//! The grammar as the method needs it, ready to be drawn.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::engine::budget::Monitor;
use crate::engine::grammar::{Grammar, NontermId, Rules};
use crate::engine::lr::TooLarge;
use crate::engine::notation::Style;
use crate::engine::transform::Rewrite;
use crate::report::prose::Prose;
use crate::report::{reaches, verdict};
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::{Analysis, Document, Method, Transformed};

const CONFLICTS_SHOWN: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difference {
    Same,
    Changed,
    New,
}

pub struct RuleRow {
    pub id: NontermId,
    pub alternatives: Vec<String>,
    pub difference: Difference,
}

pub struct Rewriting {
    pub document: Arc<Document>,
    pub plan: Vec<Rewrite>,
    pub method: Method,
    /// For an LR method.
    pub bottom_up: Option<Result<Arc<BottomUp>, TooLarge>>,
    pub transformed: Arc<Transformed>,
    /// The first thing that a parser for the result assumes.
    pub assumption: Option<String>,
    pub rules: Vec<RuleRow>,
    /// About how many columns the longest rule takes on one line.
    pub widest: usize,
}

fn plain_texts(grammar: &Grammar) -> Vec<(NontermId, Vec<String>)> {
    grammar
        .nonterminal_ids()
        .map(|id| {
            (
                id,
                grammar
                    .bodies(id)
                    .map(|body| grammar.show_body(body))
                    .collect(),
            )
        })
        .collect()
}

impl Rewriting {
    /// Why the solver stopped short, and how far the parser must look instead. Empty if it did not.
    pub fn what_is_left(&self, monitor: &Monitor) -> Prose {
        let (mut prose, analysis) = (
            verdict::obstacles(&self.transformed, CONFLICTS_SHOWN, monitor),
            &self.transformed.analysis,
        );
        if !prose.lines.is_empty() && !analysis.is_predictive() {
            let looks = reaches::prose(
                &analysis.grammar,
                &self.document.reaches(CONFLICTS_SHOWN, monitor),
            );
            prose.lines.splice(1..1, looks.lines);
        }
        prose
    }

    pub fn new(
        document: Arc<Document>,
        method: Method,
        chosen: &[Rewrite],
        monitor: &Monitor,
    ) -> Self {
        let plan = method.plan(chosen);
        let transformed = document.transform(&plan, monitor);
        let (before, after) = (&document.original.grammar, &transformed.analysis.grammar);
        let texts = |analysis: &Analysis| {
            if transformed.style == Style::Ebnf {
                analysis.rule_texts(Style::Ebnf)
            } else {
                plain_texts(&analysis.grammar)
            }
        };
        let written: FxHashMap<_, _> = texts(&document.original)
            .into_iter()
            .map(|(id, alternatives)| (before.name(id), alternatives))
            .collect();
        let row = |(id, alternatives): (NontermId, Vec<String>)| {
            let difference = match written.get(after.name(id)) {
                Some(old) if *old == alternatives => Difference::Same,
                Some(_) => Difference::Changed,
                None => Difference::New,
            };
            RuleRow {
                id,
                alternatives,
                difference,
            }
        };
        let rules: Vec<_> = texts(&transformed.analysis).into_iter().map(row).collect();
        let width = |rule: &RuleRow| {
            let alternatives = rule
                .alternatives
                .iter()
                .map(|it| it.chars().count() + " | ".len());
            after.name(rule.id).len() + alternatives.sum::<usize>()
        };
        let widest = rules.iter().map(width).max().unwrap_or(0);
        let bottom_up = method
            .lr()
            .map(|it| document.original.bottom_up(it, monitor));
        if let Some(Ok(lr)) = &bottom_up {
            // Grouped here, so that no frame waits for it.
            lr.causes();
        }
        Self {
            bottom_up,
            assumption: document.first_rewritten_assumption(&transformed, monitor),
            method,
            document,
            plan,
            transformed,
            rules,
            widest,
        }
    }
}
