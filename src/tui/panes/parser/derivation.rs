//! The Derivation tab.

use super::{ParserPane, Shown};
use crate::engine::parse::derivation::Order;
use crate::engine::parse::machine;
use crate::report::prose::{Prose, Tone};
use crate::report::tree as tree_text;
use crate::tui::live::Run;

/// A derivation is quadratic in the size of its tree, so the screen shows only a small one.
const DERIVED_NODES: usize = 1500;

impl ParserPane {
    pub(super) fn derive(&self, run: &Run) -> Prose {
        let shown = Shown::new(self, run);
        if shown.tree.nodes.len() > DERIVED_NODES {
            return Prose::line(
                Tone::Dim,
                "The derivation is too long to show here; `foresee parse --derivation` prints it.",
            );
        }
        if shown.is_growing && run.step(run.last()).action != machine::Action::Accept {
            return Prose::line(
                Tone::Dim,
                "There is no derivation, for the parse does not reach the end of the input.",
            );
        }
        let mut prose = Prose::line(
            Tone::Dim,
            format!(
                "{} derivation, from the tree {}",
                if self.order == Order::Leftmost {
                    "Leftmost"
                } else {
                    "Rightmost"
                },
                shown.caption
            ),
        );
        for line in tree_text::derivation(shown.tree, shown.grammar, self.order) {
            prose.plain(line);
        }
        prose
    }
}
