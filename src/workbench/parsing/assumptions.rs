//! What a top-down parser assumes where the rules leave a choice.

use itertools::Itertools;

use crate::engine::budget::Monitor;
use crate::engine::parse::top_down::Inline;
use crate::engine::transform::Kind;
use crate::workbench::Document;

impl Document {
    /// Those of a parser that goes by the rules as written.
    pub fn top_down_assumptions(&self, monitor: &Monitor) -> Vec<String> {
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
