//! What a parser assumes where the rules leave a choice.

use itertools::Itertools;

use crate::engine::budget::Monitor;
use crate::engine::parse::top_down::Inline;
use crate::engine::transform::Kind;
use crate::engine::words::count;
use crate::workbench::{Document, Transformed};

#[derive(Default)]
pub struct Assumptions {
    /// The parser may not do what the grammar's author meant.
    pub warning: Option<String>,
    pub notes: Vec<String>,
}

impl Document {
    /// Those of a parser for rewritten rules. It makes no claim to a precedence that it may not keep.
    pub fn rewritten_assumptions(
        &self,
        transformed: &Transformed,
        monitor: &Monitor,
    ) -> Assumptions {
        let warning = self.lost_precedence(monitor);
        let is_true = |kind: Kind| warning.is_none() || kind != Kind::Precedence;
        let notes = transformed.parser_assumptions(is_true).collect();
        Assumptions { warning, notes }
    }

    /// The first of those, with no search for an input that shows a lost precedence.
    pub fn first_rewritten_assumption(
        &self,
        transformed: &Transformed,
        monitor: &Monitor,
    ) -> Option<String> {
        if self
            .tree_table(monitor)
            .is_some_and(|it| it.has_doubtful_precedence())
        {
            return Some(
                "these rules may not keep the declared precedence; the tree in your own rules does"
                    .into(),
            );
        }
        transformed.parser_assumptions(|_| true).next()
    }

    /// Those of a parser that goes by the rules as written.
    pub fn top_down_assumptions(&self, monitor: &Monitor) -> Assumptions {
        Assumptions {
            warning: None,
            notes: self.notes_on_written_rules(monitor),
        }
    }

    fn notes_on_written_rules(&self, monitor: &Monitor) -> Vec<String> {
        if let Some(table) = self.tree_table(monitor) {
            let conflicts = table.lr.table.conflicts.len();
            let defaults = format!(
                "; in its {} it shifts if it can, and else reduces by the earlier rule",
                count(conflicts, "conflict")
            );
            let defaults = if conflicts > 0 { &defaults } else { "" };
            return vec![format!(
                "of several trees for an input, the LALR(1) table chooses{defaults}"
            )];
        }

        let top_down = self.original.top_down(Inline::Spliced);
        let mut assumptions = Vec::new();
        if !top_down.bindings.is_empty() {
            assumptions.extend(
                self.transform(&[Kind::Precedence.into()], monitor)
                    .assumptions(),
            );
        }
        let dangling = top_down.predictor.dangling().iter();
        assumptions.extend(
            dangling
                .map(|cell| self.original.dangling_rule(cell.1))
                .unique(),
        );
        assumptions
    }
}
