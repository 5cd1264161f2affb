//! The rewritten grammar, ready to be drawn.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::engine::budget::Monitor;
use crate::engine::grammar::{Grammar, NontermId, Rules};
use crate::engine::notation::{Style, rule_texts};
use crate::engine::transform::Rewrite;
use crate::workbench::{Document, Transformed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Same,
    Changed,
    New,
}

pub struct RuleRow {
    pub id: NontermId,
    pub alternatives: Vec<String>,
    pub change: Change,
}

pub struct Rewriting {
    pub document: Arc<Document>,
    pub plan: Vec<Rewrite>,
    pub transformed: Arc<Transformed>,
    pub rules: Vec<RuleRow>,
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
    pub fn new(document: Arc<Document>, plan: Vec<Rewrite>, monitor: &Monitor) -> Self {
        let transformed = document.transform(&plan, monitor);
        let (before, after) = (&document.original.grammar, &transformed.analysis.grammar);
        let texts = |grammar| {
            if transformed.style == Style::Ebnf {
                rule_texts(grammar, Style::Ebnf)
            } else {
                plain_texts(grammar)
            }
        };
        let written: FxHashMap<_, _> = texts(before)
            .into_iter()
            .map(|(id, alternatives)| (before.name(id), alternatives))
            .collect();
        let row = |(id, alternatives): (NontermId, Vec<String>)| {
            let change = match written.get(after.name(id)) {
                Some(old) if *old == alternatives => Change::Same,
                Some(_) => Change::Changed,
                None => Change::New,
            };
            RuleRow {
                id,
                alternatives,
                change,
            }
        };
        let rules = texts(after).into_iter().map(row).collect();
        Self {
            document,
            plan,
            transformed,
            rules,
        }
    }
}
