//! Two trees of one sentence, and where they differ.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::{Labels, outline, top_down};
use crate::engine::grammar::Symbol;
use crate::engine::parse::tree::{Tree, Visit};
use crate::report::grid::pad;
use crate::report::prose::marked;

/// What a rule's node stands for: its symbol, where each child begins, and where the last ends.
type Shape = (Symbol, Vec<(Symbol, usize)>, usize);

fn shapes(tree: &Tree) -> Vec<(usize, Shape)> {
    let (mut shapes, mut starts, mut tokens) = (Vec::new(), vec![0; tree.nodes.len()], 0);
    for visit in tree.walk() {
        match visit {
            Visit::Enter(index) => {
                starts[index] = tokens;
                tokens += usize::from(tree.nodes[index].symbol().terminal().is_some());
            }
            Visit::Leave(index) => {
                let children = tree.nodes[index]
                    .children()
                    .map(|child| (tree.nodes[child].symbol(), starts[child]));
                shapes.push((
                    index,
                    (tree.nodes[index].symbol(), children.collect(), tokens),
                ));
            }
        }
    }
    shapes
}

/// Two trees of one sentence, with the nodes marked that only one of them has.
pub fn side_by_side(trees: &[Tree; 2], labels: &Labels) -> Vec<String> {
    const WIDTH: usize = 48;
    let shapes = trees.each_ref().map(shapes);
    let label = |side: usize| {
        let others: FxHashSet<_> = shapes[1 - side].iter().map(|it| &it.1).collect();
        let own: FxHashSet<_> = shapes[side]
            .iter()
            .filter(|it| !others.contains(&it.1))
            .map(|it| it.0)
            .collect();
        move |index: usize| {
            let label = labels.of(trees[side].nodes[index]);
            if own.contains(&index) {
                marked(&label)
            } else {
                label
            }
        }
    };
    let [left, right] =
        match [0, 1].map(|side| top_down(&trees[side], WIDTH, label(side), |_| true)) {
            [Some(left), Some(right)] => [left, right],
            _ => [0, 1].map(|side| outline(&trees[side], label(side)).collect()),
        };
    let width = left.iter().map(|line| line.width()).max().unwrap_or(0) + 6;
    let line = |lines: &[String], row: usize| lines.get(row).cloned().unwrap_or_default();
    (0..left.len().max(right.len()))
        .map(|row| {
            (pad(&line(&left, row), width) + &line(&right, row))
                .trim_end()
                .to_owned()
        })
        .collect()
}
