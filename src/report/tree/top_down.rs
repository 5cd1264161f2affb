//! A tree drawn from the root down, as on a blackboard.

use unicode_width::UnicodeWidthStr;

use crate::engine::grammar::EPSILON;
use crate::engine::parse::tree::{NodeKind, Tree, Visit};
use crate::report::grid::pad;

/// Larger trees are never drawn top-down.
const DRAWN_NODES: usize = 2000;

/// A drawn subtree: its lines, all `width` wide, and the column of its root.
struct Block {
    lines: Vec<String>,
    width: usize,
    root: usize,
}

impl Block {
    fn leaf(label: String) -> Self {
        let width = label.width().max(1);
        Self {
            lines: vec![pad(&label, width)],
            width,
            root: (width - 1) / 2,
        }
    }

    fn over(label: String, children: Vec<Block>) -> Self {
        const GAP: usize = 2;
        let (mut roots, mut width) = (Vec::new(), 0);
        for child in &children {
            roots.push(width + child.root);
            width += child.width + GAP;
        }
        let (first, last) = (roots[0], roots[roots.len() - 1]);
        let root = if roots.len() % 2 == 1 {
            roots[roots.len() / 2]
        } else {
            (first + last) / 2
        };
        let joint = |column: usize| match (
            column == root,
            roots.contains(&column),
            column == first,
            column == last,
        ) {
            (_, _, true, true) => '│',
            (_, _, true, _) => '┌',
            (_, _, _, true) => '┐',
            (true, true, ..) => '┼',
            (true, false, ..) => '┴',
            (false, true, ..) => '┬',
            _ => '─',
        };
        let top = Block::leaf(label);
        let shift = top.root.saturating_sub(root);
        let mut lines = vec![
            " ".repeat(root + shift - top.root) + &top.lines[0],
            " ".repeat(shift + first) + &(first..=last).map(joint).collect::<String>(),
        ];
        for row in 0..children
            .iter()
            .map(|child| child.lines.len())
            .max()
            .unwrap_or(0)
        {
            let cells: Vec<_> = children
                .iter()
                .map(|child| {
                    child
                        .lines
                        .get(row)
                        .cloned()
                        .unwrap_or_else(|| " ".repeat(child.width))
                })
                .collect();
            lines.push(" ".repeat(shift) + &cells.join(&" ".repeat(GAP)));
        }
        let width = (shift + width - GAP).max(lines[0].width());
        Self {
            lines: lines.iter().map(|line| pad(line, width)).collect(),
            width,
            root: root + shift,
        }
    }
}

/// Drawn from the root down, as on a blackboard; `None` if that is wider than `width`. The children
/// of a node that is not `is_open` are left out.
pub fn top_down(
    tree: &Tree,
    width: usize,
    label: impl Fn(usize) -> String,
    is_open: impl Fn(usize) -> bool,
) -> Option<Vec<String>> {
    top_down_spelled(tree, width, label, is_open, EPSILON)
}

/// Like [`top_down`], with `epsilon` under an empty rule.
pub fn top_down_spelled(
    tree: &Tree,
    width: usize,
    label: impl Fn(usize) -> String,
    is_open: impl Fn(usize) -> bool,
    epsilon: &str,
) -> Option<Vec<String>> {
    let (mut pending, mut blocks) = (vec![Visit::Enter(tree.root)], Vec::new());
    for _ in 0..2 * DRAWN_NODES {
        let block = match pending.pop() {
            None => {
                return Some(
                    blocks
                        .pop()
                        .map(|block: Block| block.lines)?
                        .iter()
                        .map(|line| line.trim_end().to_owned())
                        .collect(),
                );
            }
            Some(Visit::Enter(index))
                if matches!(tree.nodes[index].kind, NodeKind::Rule(_)) && is_open(index) =>
            {
                pending.push(Visit::Leave(index));
                pending.extend(
                    tree.nodes[index]
                        .children()
                        .take(DRAWN_NODES)
                        .rev()
                        .map(Visit::Enter),
                );
                continue;
            }
            Some(Visit::Enter(index)) => Block::leaf(label(index)),
            Some(Visit::Leave(index)) => match tree.nodes[index].children().len() {
                0 => Block::over(label(index), vec![Block::leaf(epsilon.into())]),
                children => Block::over(
                    label(index),
                    blocks.split_off(blocks.len().checked_sub(children)?),
                ),
            },
        };
        blocks.push(Some(block).filter(|block| block.width <= width)?);
    }
    None
}
