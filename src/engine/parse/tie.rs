//! A place where a sentence has two trees, in the rules that the trees are made of.

use super::tree::{Node, NodeKind, Tree, Visit};
use crate::engine::grammar::{NontermId, Production, Span, Symbol};

/// So many ties of one input are told.
const MOST_TIES: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tie {
    /// Its start is where the trees part.
    pub place: Span,
    /// The one that was taken, and the other.
    pub readings: [Reading; 2],
}

/// A node of one of the trees, with its children.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub head: NontermId,
    pub body: Vec<Symbol>,
    /// The index of the first child that the other tree does not have.
    pub parting: usize,
    /// The text of that child, if it is all that tells the two apart.
    pub text: Option<Span>,
}

impl Reading {
    pub fn of(production: &Production) -> Self {
        Self {
            head: production.head,
            body: production.body.clone(),
            parting: 0,
            text: None,
        }
    }
}

/// The first few ties of an input, no two of them between the same alternatives.
#[derive(Clone, Debug, Default)]
pub struct Ties {
    pub found: Vec<Tie>,
    /// The search ran out of work, so there may be ties that are not found.
    pub is_cut_short: bool,
    /// See [`Tree::is_unranked`].
    pub is_unranked: bool,
}

impl Ties {
    pub fn is_full(&self) -> bool {
        self.found.len() == MOST_TIES
    }

    pub fn add(&mut self, tie: Tie) {
        let is_alike = |known: &Tie| {
            let mut pairs = known.readings.iter().zip(&tie.readings);
            pairs.all(|(a, b)| a.head == b.head && a.body == b.body)
        };
        if !self.is_full() && !self.found.iter().any(is_alike) {
            let at = self
                .found
                .partition_point(|it| it.place.start <= tie.place.start);
            self.found.insert(at, tie);
        }
    }

    pub fn extend(&mut self, tie: Option<Tie>) {
        if let Some(tie) = tie {
            self.add(tie);
        }
    }
}

impl Tie {
    /// Where two trees of one sentence first differ; `None` if they are the same.
    pub fn between(trees: [&Tree; 2]) -> Option<Tie> {
        let (paths, offset) = first_difference(trees)?;
        let [own, other] = [0, 1].map(|side| (trees[side], &paths[side][..]));
        let depth = (0..own.1.len() - 1)
            .rev()
            .find(|&depth| shows_difference(own, other, depth));
        let depth = depth.unwrap_or(own.1.len() - 2);

        let mut readings =
            [own, other].map(|(tree, path)| reading(tree, path[depth], path[depth + 1]));
        if readings[0].body != readings[1].body {
            readings = readings.map(|it| Reading { text: None, ..it });
        }
        let texts = [own, other].map(|(tree, path)| {
            child(tree, path[depth], path[depth + 1]).and_then(|it| tree.text_of(it))
        });
        let here = Span {
            start: offset,
            end: offset,
        };
        let place = texts.into_iter().flatten().min().unwrap_or(here);
        Some(Tie { place, readings })
    }
}

/// A tree, and the indices of its nodes from the root down to where it parts from the other. The last
/// lies past its siblings if its parent ends there.
type Path<'a> = (&'a Tree, &'a [usize]);

/// The paths, and where the text before them ends.
fn first_difference(trees: [&Tree; 2]) -> Option<([Vec<usize>; 2], u32)> {
    let (mut paths, mut offset) = ([Vec::<usize>::new(), Vec::new()], 0);
    for visits in trees[0].walk().zip(trees[1].walk()).map(<[Visit; 2]>::from) {
        let nodes = [0, 1].map(|side| match visits[side] {
            Visit::Enter(node) => (node, Some(trees[side].nodes[node].kind)),
            Visit::Leave(node) => (trees[side].nodes[node].children().end, None),
        });
        let is_difference = nodes[0].1 != nodes[1].1;
        for (path, (node, kind)) in paths.iter_mut().zip(nodes) {
            match kind {
                _ if is_difference => path.push(node),
                Some(NodeKind::Rule(_)) => path.push(node),
                Some(_) => {}
                None => _ = path.pop(),
            }
        }
        if is_difference {
            return Some((paths, offset));
        }
        if let Visit::Enter(node) = visits[0] {
            offset = offset.max(trees[0].nodes[node].span().end);
        }
    }
    None
}

/// Within nested nodes of one rule, such as operators, the trees part low down and by chance: the
/// choice is that of the lowest one that has the same text in both.
fn shows_difference(own: Path, other: Path, depth: usize) -> bool {
    let [own_node, other_node] = [own, other].map(|(tree, path)| tree.nodes[path[depth]]);
    let is_in_its_like = depth > 0 && own.0.nodes[own.1[depth - 1]].kind == own_node.kind;
    !is_in_its_like || own.0.text_of(own_node) == other.0.text_of(other_node)
}

fn child(tree: &Tree, parent: usize, index: usize) -> Option<Node> {
    tree.nodes[parent]
        .children()
        .contains(&index)
        .then(|| tree.nodes[index])
}

fn reading(tree: &Tree, parent: usize, parting: usize) -> Reading {
    let (node, children) = (tree.nodes[parent], tree.nodes[parent].children());
    Reading {
        head: node.symbol().nonterminal().expect("a path is of rules"),
        body: tree.nodes[children.clone()]
            .iter()
            .map(|it| it.symbol())
            .collect(),
        parting: parting - children.start,
        text: child(tree, parent, parting).map(|it| tree.text_of(it).unwrap_or_default()),
    }
}
