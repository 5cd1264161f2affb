//! The LALR(1) table as the judge of which tree an input has.
//!
//! It is so for a Yacc file. It is so for a plain grammar whose `%left` and `%right` settle more than
//! the operators of one rule, which is all that a top-down parser can obey.

use std::sync::Arc;

use super::bottom_up::BottomUp;
use super::{Document, effort};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Origin, Rules, TermId, printable};
use crate::engine::lr::operator_cells::OperatorCells;
use crate::engine::lr::{CellId, LrMethod};
use crate::engine::parse::scanner::Token;
use crate::engine::parse::top_down::{Inline, tree};
use crate::engine::words::clipped;

/// So many cells are searched for an input that shows a difference.
const SEARCHED_CELLS: usize = 40;
const LONGEST_EXAMPLE: usize = 200;

pub struct TreeTable {
    pub lr: Arc<BottomUp>,
    /// The contested cells that a top-down parser may settle in another way.
    pub doubtful: Vec<CellId>,
}

impl TreeTable {
    /// Whether precedence settles one of the doubtful cells.
    pub fn has_doubtful_precedence(&self) -> bool {
        let table = &self.lr.table;
        self.doubtful
            .iter()
            .any(|it| !table.cell(it.0, it.1).is_conflict())
    }
}

impl Document {
    /// `None` if the top-down form gives the tree.
    pub fn tree_table(&self, monitor: &Monitor) -> Option<&TreeTable> {
        if self.tree_table.get().is_none() {
            let table = self.find_tree_table(monitor);
            if !monitor.is_cancelled() {
                self.tree_table.get_or_init(|| table);
            }
        }
        self.tree_table.get()?.as_ref()
    }

    fn find_tree_table(&self, monitor: &Monitor) -> Option<TreeTable> {
        let (grammar, is_like_yacc) = (&self.original.grammar, self.notation.is_like_yacc());
        let has_levels = grammar
            .lexicon()
            .terminals
            .iter()
            .any(|it| it.precedence.is_some());
        if !is_like_yacc && (grammar.is_ordered() || !has_levels) {
            return None;
        }
        let lr = self.original.bottom_up(LrMethod::Lalr, monitor).ok()?;
        let (table, cells) = (&lr.table, OperatorCells::new(&lr.table));

        let is_judge = if is_like_yacc {
            !table.is_uncontested()
        } else {
            // In `E → E op E` the table cannot see the sign, and the top-down parser can.
            table.settled.iter().any(|&it| !cells.contains(it))
                && !table
                    .conflicts
                    .iter()
                    .any(|&it| cells.reduces_declared_operator(it))
        };
        let contested = table.settled.iter().chain(&table.conflicts).copied();
        let doubtful = is_judge.then(|| {
            contested
                .filter(|&it| !cells.is_settled_alike(it))
                .collect()
        })?;
        Some(TreeTable { lr, doubtful })
    }

    /// A warning if rewritten rules may not choose as the table does, with a rule and an input.
    pub(super) fn lost_precedence(&self, monitor: &Monitor) -> Option<String> {
        let TreeTable { lr, doubtful } = self.tree_table(monitor)?;
        let cells = Vec::from_iter(
            doubtful
                .iter()
                .copied()
                .step_by(doubtful.len().div_ceil(SEARCHED_CELLS).max(1)),
        );
        let mut fallback = None;
        for (&cell, explanation) in cells.iter().zip(lr.explain_all(&cells, monitor)) {
            let ambiguous = explanation.ambiguity.map(|[it, _]| it);
            let Some(example) = ambiguous.or(explanation.examples.into_iter().flatten().next())
            else {
                continue;
            };
            let mut sentence = example.sentence();
            sentence.retain(|&it| it != TermId::END);
            if self.top_down_departs_from(lr, &sentence, monitor) {
                return Some(self.say_lost(lr, cell, &sentence));
            }
            if lr.table.settled.contains(&cell) {
                fallback.get_or_insert((cell, sentence));
            }
        }
        fallback.map(|(cell, sentence)| self.say_lost(lr, cell, &sentence))
    }

    /// Whether the table and the top-down form of the rules as written give a sentence different trees.
    pub fn top_down_departs_from(
        &self,
        lr: &BottomUp,
        sentence: &[TermId],
        monitor: &Monitor,
    ) -> bool {
        let tokens = || {
            sentence
                .iter()
                .chain(&[TermId::END])
                .map(|&it| Token::unplaced(it))
        };
        let (top_down, budget) = (
            self.original.top_down(Inline::Spliced),
            &mut monitor.budget(effort::parsing(sentence.len())),
        );
        match (
            lr.tree(tokens(), Inline::Spliced, budget),
            tree::build(top_down, tokens, budget),
        ) {
            (Ok(Some(own)), Ok(other)) => !own.has_shape_of(&other),
            _ => false,
        }
    }

    fn say_lost(&self, lr: &BottomUp, (state, terminal): CellId, sentence: &[TermId]) -> String {
        let grammar = lr.grammar();
        let claims = lr.table.cell(state, terminal).claims;
        let heads = claims
            .iter()
            .filter_map(|it| Some(grammar[it.reduction()?].head));
        let rule = heads
            .min_by_key(|&id| grammar[id].origin != Origin::Written)
            .unwrap_or(grammar.start());
        format!(
            "the rewritten rules cannot choose in {} as the LALR(1) table does, so their tree may group \"{}\" in another way; the tree in the rules as written (--tree original) is the table's",
            grammar.label(rule),
            printable(&clipped(&self.spell(sentence), LONGEST_EXAMPLE)),
        )
    }
}
