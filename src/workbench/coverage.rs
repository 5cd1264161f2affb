//! Which of the user's alternatives some inputs use, and inputs for the rest.

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;

use super::Document;
use super::parsing::ParseOptions;
use crate::engine::analysis::purdom::Purdom;
use crate::engine::analysis::sentences::{Ending, Listing};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Span, TermId};
use crate::engine::sort::StableSort;

/// Sentences that are tried for one production. Under ambiguity the parser may not take the one meant.
const ATTEMPTS: u64 = 60;

/// An alternative of a rule, or of a group within one. Taking or skipping an option is none.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub rule: NontermId,
    pub span: Option<Span>,
    /// There are several if it is a class, such as `[a-z]`.
    pub productions: Vec<ProdId>,
}

#[derive(Clone)]
pub struct Coverage {
    /// In text order.
    alternatives: Vec<Alternative>,
    used: FixedBitSet,
}

impl Coverage {
    pub fn new(grammar: &Grammar) -> Self {
        let (owners, error) = (grammar.owners(), grammar.error_token().map(Into::into));
        let mut alternatives = Vec::new();
        for head in grammar.nonterminal_ids() {
            let mut by_span: IndexMap<_, Vec<_>> = IndexMap::new();
            for &id in grammar.alternatives(head) {
                let production = &grammar[id];
                let is_for_errors = grammar.is_error_production(production)
                    || production.body.iter().any(|&it| Some(it) == error);
                let skips = grammar.is_inline(head)
                    && production.body.is_empty()
                    && production.span == grammar[head].span;
                // All of a rule from another file is placed at the name that brought it in.
                let is_placeless =
                    !grammar.is_inline(head) && production.span == grammar[head].span;
                if !is_for_errors && !skips {
                    by_span
                        .entry((production.span, is_placeless.then_some(id)))
                        .or_default()
                        .push(id);
                }
            }
            if !grammar.is_inline(head) || by_span.len() > 1 {
                let rule = owners[head.index()];
                alternatives.extend(by_span.into_iter().map(|((span, _), productions)| {
                    Alternative {
                        rule,
                        span,
                        productions,
                    }
                }));
            }
        }
        alternatives.stable_sort_by_key(|it| it.span.map(|span| span.start));
        Self {
            alternatives,
            used: FixedBitSet::with_capacity(grammar.productions().len()),
        }
    }

    pub fn add(&mut self, used: &[ProdId]) {
        self.used.extend(used.iter().map(|it| it.index()));
    }

    pub fn alternative_count(&self) -> usize {
        self.alternatives.len()
    }

    pub fn unused(&self) -> impl Iterator<Item = &Alternative> {
        self.alternatives.iter().filter(|it| {
            !it.productions
                .iter()
                .any(|id| self.used.contains(id.index()))
        })
    }
}

impl Document {
    /// A few short sentences whose trees use the alternatives that `coverage` lacks, as far as any are
    /// found. Each is parsed, and added to it.
    pub fn covering_sentences(&self, coverage: &mut Coverage, monitor: &Monitor) -> Listing {
        let purdom = Purdom::new(&self.original.grammar);
        let mut sentences = Vec::new();
        for index in 0..coverage.alternatives.len() {
            let productions = coverage.alternatives[index].productions.clone();
            for attempt in 0..ATTEMPTS {
                if productions
                    .iter()
                    .any(|it| coverage.used.contains(it.index()))
                    || monitor.is_cancelled()
                {
                    break;
                }
                let target = productions[attempt as usize % productions.len()];
                let Some(sentence) = purdom.sentence(target, &coverage.used, attempt) else {
                    continue;
                };
                let used = self
                    .productions_used_by(&sentence, monitor)
                    .unwrap_or_default();
                if used.contains(&target) {
                    coverage.add(&used);
                    sentences.push(sentence);
                }
            }
        }
        Listing {
            sentences,
            ending: Ending::Enough,
        }
    }

    fn productions_used_by(&self, sentence: &[TermId], monitor: &Monitor) -> Option<Vec<ProdId>> {
        let text = self.spell_exactly(sentence)?;
        self.parse(&text, ParseOptions::default(), monitor)
            .ok()?
            .used_productions()
            .ok()
    }
}
