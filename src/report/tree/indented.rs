//! A tree with a row for each node, and lines that join the node to its parent.

use crate::engine::parse::tree::{NodeKind, Tree, Visit};

/// Past this depth a row gives its depth as a number; else the text of a deep tree would be quadratic.
const DEEPEST: usize = 64;

/// What stands for one level. Each pair is for a child with more after it, and for the last child.
#[derive(Clone, Copy)]
pub struct Indent {
    own: [&'static str; 2],
    ancestor: [&'static str; 2],
}

impl Indent {
    pub const WIDE: Self = Self {
        own: ["├─ ", "└─ "],
        ancestor: ["│  ", "   "],
    };
    pub const NARROW: Self = Self {
        own: ["├ ", "└ "],
        ancestor: ["│ ", "  "],
    };

    /// `path` says of each node, from a child of the root down to this one, whether it is a last child.
    pub fn guides(
        self,
        path: impl IntoIterator<Item = bool, IntoIter: ExactSizeIterator>,
    ) -> String {
        let path = path.into_iter();
        let own = path.len();
        let piece = |(is_last, level)| if level == own { self.own } else { self.ancestor }[usize::from(is_last)];
        path.zip(1..).map(piece).collect()
    }

    /// Each node of the tree with its guides, made as it is needed.
    pub fn rows(self, tree: &Tree) -> impl Iterator<Item = (usize, String)> {
        // The nodes from the root down, each with whether it is a last child.
        let mut path: Vec<(usize, bool)> = Vec::new();
        tree.walk().filter_map(move |visit| {
            let Visit::Enter(node) = visit else {
                return path.pop().and(None);
            };
            let is_last = path
                .last()
                .is_some_and(|parent| tree.nodes[parent.0].children().end == node + 1);
            path.push((node, is_last));
            let guides = match path.len() - 1 {
                depth if depth > DEEPEST => format!("[{depth}] {}", self.guides([is_last])),
                _ => self.guides(path[1..].iter().map(|it| it.1)),
            };
            if !matches!(tree.nodes[node].kind, NodeKind::Rule(_)) {
                path.pop();
            }
            Some((node, guides))
        })
    }
}
