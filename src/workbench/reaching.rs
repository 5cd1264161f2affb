//! Where one token is not enough even after rewriting, and how far the parser may have to look.

use super::{Document, effort};
use crate::engine::analysis::conflicts::ConflictCells;
use crate::engine::analysis::reach::{Reach, Reaches};
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::useful;
use crate::engine::budget::Monitor;
use crate::engine::grammar::TermId;
use crate::engine::parse::top_down::Inline;

/// A larger grammar is rewritten as for its tree, which takes a fraction of the solver's time.
const SOLVED_PRODUCTIONS: usize = 100;

pub struct FarLook {
    /// A rule of the rewritten grammar.
    pub rule: String,
    /// The tokens on which it keeps a conflict.
    pub tokens: Vec<TermId>,
    pub reach: Reach,
}

#[derive(Default)]
pub struct FarLooks {
    pub first: Vec<FarLook>,
    /// How many rules look further in all.
    pub count: usize,
}

impl Document {
    /// The first `most` rules that look further.
    pub fn reaches(&self, most: usize, monitor: &Monitor) -> FarLooks {
        let original = &self.original;
        if original.is_empty_language() {
            return FarLooks::default();
        }
        let is_small = original.grammar.productions().len() <= SOLVED_PRODUCTIONS;
        let solved = is_small.then(|| self.solved(monitor));
        let predictor = match solved.as_ref().map(|it| &it.analysis) {
            Some(analysis) if analysis.left_recursive.is_empty() => analysis.predictor(),
            _ => &original.top_down(Inline::Spliced).predictor,
        };

        let grammar = &useful::trimmed(&predictor.grammar);
        let sets = Sets::new(grammar);
        let conflicts = ConflictCells::new(grammar, &sets);
        let rows = conflicts.rows().iter().filter(|(rule, tokens)| {
            tokens
                .iter()
                .any(|token| !predictor.is_dangling(*rule, token))
        });
        let reaches = Reaches::new(grammar, &sets);
        let budget = &mut monitor.budget(effort::ALL_REACHES);
        let first = rows.clone().take(most).map(|(rule, tokens)| FarLook {
            rule: grammar.label(*rule).into_owned(),
            tokens: tokens.iter().collect(),
            reach: budget.portion(effort::REACH, |budget| reaches.of(*rule, budget)),
        });
        FarLooks {
            first: first.collect(),
            count: rows.count(),
        }
    }
}
