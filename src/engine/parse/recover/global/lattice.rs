//! The input as a graph, in which a swap of two tokens is a detour through an extra node.

use crate::engine::grammar::TermId;

/// While the lattice stays this small, a swap may also span tokens that are deleted.
const WIDE_SWAP_NODES: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: usize,
    pub token: usize,
    pub kind: EdgeKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EdgeKind {
    /// The token can be kept, replaced or deleted.
    Plain,
    /// The later token of a swap, with this many deleted between the two.
    Early(usize),
    Late,
}

pub(super) struct Node {
    /// The token that comes next.
    pub position: usize,
    pub is_detour: bool,
    pub incoming: Vec<Edge>,
}

pub(super) fn lattice(terminals: &[TermId]) -> Vec<Node> {
    let count = terminals.len();
    let gaps = (WIDE_SWAP_NODES / count.max(1)).saturating_sub(1).max(1);
    let (mut nodes, mut arriving) = (Vec::new(), vec![Vec::new(); count + 2]);
    for position in 0..=count {
        let from = nodes.len();
        nodes.push(Node {
            position,
            is_detour: false,
            incoming: std::mem::take(&mut arriving[position]),
        });
        arriving[position + 1].push(Edge {
            from,
            token: position,
            kind: EdgeKind::Plain,
        });
        for later in (position + 1..count)
            .take(gaps)
            .filter(|&later| terminals[later] != terminals[position])
        {
            arriving[later + 1].push(Edge {
                from: nodes.len(),
                token: position,
                kind: EdgeKind::Late,
            });
            let early = Edge {
                from,
                token: later,
                kind: EdgeKind::Early(later - position - 1),
            };
            nodes.push(Node {
                position,
                is_detour: true,
                incoming: vec![early],
            });
        }
    }
    nodes
}
