//! What a top-down parser assumes where the rules leave a choice.

use itertools::Itertools;

use crate::engine::budget::Monitor;
use crate::engine::parse::descent::Inline;
use crate::engine::transform::Kind;
use crate::workbench::Document;

impl Document {
    /// Those of a parser that goes by the rules as written.
    pub fn descent_assumptions(&self, monitor: &Monitor) -> Vec<String> {
        let descent = self.original.descent(Inline::Spliced);
        let mut assumptions = Vec::new();
        if !descent.bindings.is_empty() {
            assumptions.extend(
                self.transform(&[Kind::Precedence.into()], monitor)
                    .assumptions(),
            );
        }
        let dangling = descent.predictor.dangling().iter();
        assumptions.extend(
            dangling
                .map(|cell| self.original.dangling_rule(cell.1))
                .unique(),
        );
        assumptions
    }
}
