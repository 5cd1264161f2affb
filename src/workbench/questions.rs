//! What can be asked of a grammar, each search with the effort that both front ends give it.

use rustc_hash::FxHashMap;

use super::bottom_up::{BottomUp, Classes, Evidence};
use super::{Analysis, effort};
use crate::engine::analysis::begins_with::{self, Entry};
use crate::engine::analysis::causes::{Cause, causes};
use crate::engine::analysis::compare::{Comparison, compare};
use crate::engine::analysis::conflicts::Conflict;
use crate::engine::analysis::example::{Example, Examples};
use crate::engine::analysis::lookahead::{self, Least};
use crate::engine::analysis::rounds::{self, Round};
use crate::engine::analysis::sentences::{self, Listing};
use crate::engine::analysis::{ambiguity, table, useful};
use crate::engine::budget::{Exhausted, Monitor};
use crate::engine::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::engine::lr::LrMethod;
use crate::engine::notation::{self, Style};

impl Analysis {
    /// The productions in a cell of the table.
    pub fn cell(&self, row: NontermId, column: TermId) -> Vec<ProdId> {
        table::cell(&self.grammar, &self.sets, row, column)
    }

    /// In the order of [`Self::columns`].
    pub fn filled_cells(&self, row: NontermId) -> Vec<(TermId, Vec<ProdId>)> {
        table::row(&self.grammar, &self.sets, row)
    }

    pub fn is_synch(&self, row: NontermId, column: TermId) -> bool {
        table::is_synch(&self.sets, row, column)
    }

    /// A row of the begins-with matrix.
    pub fn begins_with(&self, row: NontermId) -> FxHashMap<Symbol, Entry> {
        begins_with::row(&self.grammar, &self.sets.nullable, row)
    }

    pub fn rounds(&self, monitor: &Monitor) -> Result<Vec<Round>, Exhausted> {
        rounds::rounds(&self.grammar, &mut monitor.budget(effort::ROUNDS))
    }

    /// The conflicts by cause, those with the most cells first.
    pub fn causes(&self, monitor: &Monitor) -> Result<Vec<Cause>, Exhausted> {
        let budget = &mut monitor.budget(effort::CAUSES);
        causes(
            &self.grammar,
            &self.sets,
            &self.conflicts,
            self.dangling(),
            budget,
        )
    }

    pub fn example(&self, conflict: &Conflict) -> Option<Example> {
        Examples::new(&self.grammar).of(conflict)
    }

    /// A sentence that meets the conflict, and the productions that lead a parser to it.
    pub fn route_to(&self, conflict: &Conflict) -> Option<(Vec<TermId>, Vec<ProdId>)> {
        let examples = Examples::new(&self.grammar);
        let example = examples.of(conflict)?;
        let longest = example
            .sentences
            .iter()
            .flatten()
            .max_by_key(|it| it.len())?;
        Some((longest.clone(), examples.route(&example)?))
    }

    pub fn ambiguity(&self, monitor: &Monitor) -> ambiguity::Verdict {
        let evidence = Evidence::new(&self.grammar);
        let budget = &mut monitor.budget(effort::AMBIGUITY);
        match ambiguity::search_unless(&self.grammar, evidence.proof(monitor), budget) {
            open @ ambiguity::Verdict::NoneFound { .. } => evidence
                .witness(monitor)
                .map_or(open, ambiguity::Verdict::Ambiguous),
            verdict => verdict,
        }
    }

    pub fn classes(&self, monitor: &Monitor) -> Classes {
        let bound = lookahead::DEFAULT_BOUND;
        Classes {
            bound,
            least_k: self.least_k(bound, monitor),
            lr: LrMethod::ALL.map(|it| self.lr_tables.class(&self.grammar, it, monitor)),
        }
    }

    /// The least k up to `bound` for which the grammar is LL(k).
    pub fn least_k(&self, bound: usize, monitor: &Monitor) -> Least {
        lookahead::least(&self.grammar, bound, &mut monitor.budget(effort::LOOKAHEAD))
    }

    pub fn shortest_sentences(&self, count: usize, monitor: &Monitor) -> Listing {
        sentences::shortest_first(&self.grammar, count, &mut monitor.budget(effort::SENTENCES))
    }

    pub fn random_sentences(
        &self,
        count: usize,
        seed: u64,
        slack: u32,
        monitor: &Monitor,
    ) -> Listing {
        sentences::random(
            &self.grammar,
            count,
            seed,
            slack,
            &mut monitor.budget(effort::SENTENCES),
        )
    }

    pub fn compare(&self, other: &Analysis, work: u64, monitor: &Monitor) -> Comparison {
        compare([&self.grammar, &other.grammar], &mut monitor.budget(work))
    }

    /// Each rule's alternatives, as [`Self::write`] spells them.
    pub fn rule_texts(&self, style: Style) -> Vec<(NontermId, Vec<String>)> {
        notation::rule_texts(&self.grammar, style)
    }

    /// A text that reads back as this grammar.
    pub fn write(&self, style: Style) -> String {
        notation::write(&self.grammar, style)
    }
}

impl BottomUp {
    /// The augmented grammar without its useless rules, whose sets are those of the table.
    pub fn useful_rules(&self) -> Analysis {
        Analysis::new(useful::trimmed(self.grammar()))
    }
}
