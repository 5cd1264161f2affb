//! The leftmost and rightmost derivations of a tree.

use super::tree::{NodeKind, Tree};
use crate::engine::grammar::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Leftmost,
    Rightmost,
}

impl Order {
    pub const ALL: [Order; 2] = [Order::Leftmost, Order::Rightmost];

    pub fn name(self) -> &'static str {
        match self {
            Order::Leftmost => "leftmost",
            Order::Rightmost => "rightmost",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    pub symbols: Vec<Symbol>,
    /// The symbol that the next form replaces; `None` in the last.
    pub replaced: Option<usize>,
}

/// One form at a time, for together they are quadratic in the size of the tree.
pub fn forms(tree: &Tree, order: Order) -> impl Iterator<Item = Form> + '_ {
    let mut frontier = Some(vec![tree.root]);
    std::iter::from_fn(move || {
        let mut nodes = frontier.take()?;
        let is_rule = |&node: &usize| matches!(tree.nodes[node].kind, NodeKind::Rule(_));
        let replaced = match order {
            Order::Leftmost => nodes.iter().position(is_rule),
            Order::Rightmost => nodes.iter().rposition(is_rule),
        };
        let symbols = nodes
            .iter()
            .map(|&node| tree.nodes[node].symbol())
            .collect();
        if let Some(at) = replaced {
            let children = tree.nodes[nodes[at]].children();
            nodes.splice(
                at..=at,
                children.filter(|&child| !matches!(tree.nodes[child].kind, NodeKind::Skipped(_))),
            );
            frontier = Some(nodes);
        }
        Some(Form { symbols, replaced })
    })
}
