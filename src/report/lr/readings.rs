//! The two readings of a sentence that makes a conflict, bracketed and as trees.

use super::words;
use crate::engine::grammar::Grammar;
use crate::engine::lr::Action;
use crate::engine::lr::explain::{Example, Explanation};
use crate::engine::parse::tree::Tree;
use crate::report::prose::{Prose, Tone};
use crate::report::tree::{self, Labels};

/// Larger trees are not drawn.
const DRAWN_NODES: usize = 400;

/// Whether the ambiguous sentence begins with the shortest way to the conflict.
pub(super) fn is_at_hand(explanation: &Explanation) -> bool {
    let read = explanation.ambiguity.as_ref().map(|ways| ways[0].halves());
    read.is_some_and(|[read, _]| Some(&read) == explanation.prefix.as_ref())
}

/// The ambiguous sentence, bracketed as the action reads it.
pub(super) fn reading_of(
    grammar: &Grammar,
    explanation: &Explanation,
    action: Action,
) -> Option<String> {
    let ways = explanation.ambiguity.as_ref()?;
    let side = ways.iter().position(|it| it.action == action)?;
    words::readings(grammar, ways)?.into_iter().nth(side)
}

fn is_drawn(tree: &Tree) -> bool {
    tree.walk().nth(2 * DRAWN_NODES).is_none()
}

/// Empty unless the grammar is ambiguous there.
pub fn trees(grammar: &Grammar, explanation: &Explanation) -> Prose {
    let Some(ways) = &explanation.ambiguity else {
        return Prose::default();
    };
    let (trees, is_cut) = tree::differing_parts(ways.each_ref().map(|it| it.tree(grammar)));
    if !trees.iter().all(is_drawn) {
        return Prose::line(Tone::Dim, "The trees are too large to draw.");
    }
    let [first, second] = ways.each_ref().map(|it| words::action(grammar, it.action));
    let extent = if is_cut {
        " Only the part that differs is shown."
    } else {
        ""
    };

    let mut prose = Prose::line(
        Tone::Dim,
        format!("For the first the parser {first}; for the second it {second}.{extent}"),
    );
    prose.figure(tree::side_by_side(
        &trees,
        &Labels {
            grammar,
            text: None,
        },
    ));
    prose
}

/// The tree of one of the two ways through an ambiguous sentence.
pub fn reading(grammar: &Grammar, explanation: &Explanation, way: &Example) -> Prose {
    const WIDTH: usize = 72;
    let Some(ways) = &explanation.ambiguity else {
        return Prose::default();
    };
    let (trees, _) = tree::differing_parts(ways.each_ref().map(|it| it.tree(grammar)));
    let tree = &trees[usize::from(way.action != ways[0].action)];
    let label = |node: usize| {
        Labels {
            grammar,
            text: None,
        }
        .of(tree.nodes[node])
    };

    let mut prose = Prose::default();
    if let Some(reading) = reading_of(grammar, explanation, way.action) {
        prose.plain(format!("It then reads  {reading}"));
    }
    if is_drawn(tree) {
        prose.figure(
            tree::top_down(tree, WIDTH, label, |_| true)
                .unwrap_or_else(|| tree::outline(tree, label).collect()),
        );
    }
    prose
}
