//! Moving about in a tree row by row, with no list of its rows: a tree of millions of nodes is
//! drawn from the selected one outwards.

use super::indented::Indent;
use crate::engine::grammar::Span;
use crate::engine::parse::tree::Tree;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct NodeLinks {
    parent: u32,
    depth: u32,
    /// The next node that is not a descendant.
    after: u32,
}

/// Where each node of a tree stands.
pub struct TreeIndex(Vec<NodeLinks>);

impl TreeIndex {
    pub fn new(tree: &Tree) -> Self {
        let mut links = vec![
            NodeLinks {
                parent: NONE,
                depth: 0,
                after: NONE
            };
            tree.nodes.len()
        ];
        let mut pending = vec![tree.root];
        while let Some(parent) = pending.pop() {
            let (place, children) = (links[parent], tree.nodes[parent].children());
            for child in children.clone() {
                let after = if child + 1 == children.end {
                    place.after
                } else {
                    child as u32 + 1
                };
                links[child] = NodeLinks {
                    parent: parent as u32,
                    depth: place.depth + 1,
                    after,
                };
            }
            pending.extend(children);
        }
        Self(links)
    }

    pub fn parent(&self, node: usize) -> Option<usize> {
        Some(self.0[node].parent)
            .filter(|&it| it != NONE)
            .map(|it| it as usize)
    }

    pub fn depth(&self, node: usize) -> usize {
        self.0[node].depth as usize
    }
}

/// The text that a node stands for. For one with none, the place after the text before it.
pub fn text_of(tree: &Tree, links: &TreeIndex, node: usize) -> Span {
    if let Some(span) = tree.text_of(tree.nodes[node]) {
        return span;
    }

    let path = std::iter::successors(Some(node), |&it| links.parent(it));
    let mut earlier = path
        .filter_map(|it| Some((tree.nodes[links.parent(it)?].children().start..it).rev()))
        .flatten();
    let end = earlier
        .find_map(|it| tree.text_of(tree.nodes[it]))
        .map_or(0, |it| it.end);
    Span { start: end, end }
}

pub struct Outline<'a> {
    pub tree: &'a Tree,
    pub links: &'a TreeIndex,
    /// Whether a node's children are shown.
    pub is_open: Box<dyn Fn(usize) -> bool + 'a>,
}

impl Outline<'_> {
    fn shown_children(&self, node: usize) -> std::ops::Range<usize> {
        if (self.is_open)(node) {
            self.tree.nodes[node].children()
        } else {
            0..0
        }
    }

    pub fn next(&self, node: usize) -> Option<usize> {
        self.shown_children(node)
            .next()
            .or(Some(self.links.0[node].after)
                .filter(|&it| it != NONE)
                .map(|it| it as usize))
    }

    pub fn previous(&self, node: usize) -> Option<usize> {
        let parent = self.links.parent(node)?;
        Some(if self.tree.nodes[parent].children().start == node {
            parent
        } else {
            self.last_under(node - 1)
        })
    }

    pub fn last_under(&self, node: usize) -> usize {
        std::iter::successors(Some(node), |&it| self.shown_children(it).next_back())
            .last()
            .unwrap_or(node)
    }

    pub fn moved(&self, node: usize, rows: isize) -> usize {
        let step = |&it: &usize| {
            if rows < 0 {
                self.previous(it)
            } else {
                self.next(it)
            }
        };
        std::iter::successors(Some(node), step)
            .take(rows.unsigned_abs().saturating_add(1))
            .last()
            .unwrap_or(node)
    }

    /// Up to `height` rows in a run, with `node` near the middle where that is possible.
    pub fn around(&self, node: usize, height: usize) -> Vec<usize> {
        let after: Vec<_> = std::iter::successors(Some(node), |&it| self.next(it))
            .take(height)
            .collect();
        let wanted = (height / 2).max(height - after.len());
        let mut rows: Vec<_> = std::iter::successors(self.previous(node), |&it| self.previous(it))
            .take(wanted)
            .collect();
        rows.reverse();
        rows.extend(after);
        rows.truncate(height);
        rows
    }

    /// The lines that join a node to its ancestors, from depth `from` on.
    pub fn guides(&self, node: usize, from: usize) -> String {
        let is_last = |node: usize| {
            self.links
                .parent(node)
                .is_none_or(|parent| self.tree.nodes[parent].children().end == node + 1)
        };
        let path = std::iter::successors(Some(node), |&it| self.links.parent(it));
        let mut path: Vec<_> = path
            .take(self.links.depth(node).saturating_sub(from))
            .map(is_last)
            .collect();
        path.reverse();
        Indent::NARROW.guides(path)
    }
}
