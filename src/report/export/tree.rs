//! A parse tree as DOT and as SVG.

use super::svg::{self, Canvas, ERROR_INK, INK, TERMINAL_INK, dot_string, text_width};
use super::{ExportError, check_size};
use crate::engine::grammar::EPSILON;
use crate::engine::parse::tree::{NodeKind, Tree, Visit};
use crate::report::tree::Labels;

const MARGIN: usize = 12;
const LEVEL_HEIGHT: usize = 52;
const NODE_HEIGHT: usize = 24;
const PADDING: usize = 12;
const GAP: usize = 10;

/// A node as it is drawn. A list of these has each parent before its children.
struct Vertex {
    label: String,
    ink: &'static str,
    /// Tokens and errors are, so that colour is not all that tells them from rules.
    is_framed: bool,
    parent: Option<usize>,
    depth: usize,
}

fn vertices(tree: &Tree, labels: &Labels) -> Vec<Vertex> {
    let (mut vertices, mut path) = (Vec::new(), Vec::new());
    for visit in tree.walk() {
        let (parent, depth) = (path.last().copied(), path.len());
        match visit {
            Visit::Enter(index) => {
                let node = tree.nodes[index];
                let (ink, is_framed) = match node.kind {
                    NodeKind::Rule(_) => (INK, false),
                    NodeKind::Token(_) => (TERMINAL_INK, true),
                    _ => (ERROR_INK, true),
                };
                path.extend(matches!(node.kind, NodeKind::Rule(_)).then_some(vertices.len()));
                vertices.push(Vertex {
                    label: labels.of(node),
                    ink,
                    is_framed,
                    parent,
                    depth,
                });
            }
            Visit::Leave(index) => {
                if tree.nodes[index].children().is_empty() {
                    vertices.push(Vertex {
                        label: EPSILON.into(),
                        ink: INK,
                        is_framed: false,
                        parent,
                        depth,
                    });
                }
                path.pop();
            }
        }
    }
    vertices
}

pub(super) fn dot(tree: &Tree, labels: &Labels) -> String {
    let mut text = String::from(
        "digraph tree {\n  ordering=out; ranksep=0.35;\n  \
         node [shape=plaintext, fontname=monospace, width=0.3, height=0.3];\n  edge [arrowhead=none];\n",
    );
    for (
        index,
        Vertex {
            label,
            ink,
            is_framed,
            parent,
            ..
        },
    ) in vertices(tree, labels).iter().enumerate()
    {
        let look = if *is_framed {
            format!(", shape=box, fontcolor=\"{ink}\"")
        } else {
            String::new()
        };
        text += &format!("  n{index} [label={}{look}];\n", dot_string(label));
        text.extend(parent.map(|parent| format!("  n{parent} -> n{index};\n")));
    }
    text + "}\n"
}

/// Each subtree has a strip of its own, and a parent stands midway between its outer children.
pub(super) fn svg(tree: &Tree, labels: &Labels) -> Result<String, ExportError> {
    check_size(tree.nodes.len(), "nodes", svg::MOST_PARTS)?;
    let vertices = vertices(tree, labels);
    let own: Vec<_> = vertices
        .iter()
        .map(|it| text_width(&it.label) + PADDING + GAP)
        .collect();
    let (mut strips, mut below) = (own.clone(), vec![0; vertices.len()]);
    for (index, vertex) in vertices.iter().enumerate().rev() {
        strips[index] = own[index].max(below[index]);
        if let Some(parent) = vertex.parent {
            below[parent] += strips[index];
        }
    }
    let (mut lefts, mut next_child) = (vec![MARGIN; vertices.len()], vec![0; vertices.len()]);
    for (index, vertex) in vertices.iter().enumerate() {
        if let Some(parent) = vertex.parent {
            lefts[index] = next_child[parent];
            next_child[parent] += strips[index];
        }
        next_child[index] = lefts[index] + (strips[index] - below[index]) / 2;
    }
    let mut centres = vec![0; vertices.len()];
    let mut outer_children: Vec<Option<(usize, usize)>> = vec![None; vertices.len()];
    for (index, vertex) in vertices.iter().enumerate().rev() {
        let leftmost = lefts[index] + own[index] / 2;
        let wanted = outer_children[index].map_or(leftmost, |(first, last)| (first + last) / 2);
        centres[index] = wanted.clamp(leftmost, leftmost + strips[index] - own[index]);
        if let Some(parent) = vertex.parent {
            outer_children[parent] = Some((
                centres[index],
                outer_children[parent].map_or(centres[index], |it| it.1),
            ));
        }
    }
    let mut canvas = Canvas::default();
    for (index, vertex) in vertices.iter().enumerate() {
        let top = MARGIN + vertex.depth * LEVEL_HEIGHT;
        let centre = (centres[index], top + NODE_HEIGHT / 2);
        if let Some(parent) = vertex.parent {
            canvas.line(&format!(
                "M{} {}L{} {top}",
                centres[parent],
                top + NODE_HEIGHT - LEVEL_HEIGHT,
                centre.0
            ));
        }
        if vertex.is_framed {
            canvas.frame(centre, own[index] - GAP, NODE_HEIGHT);
        }
        canvas.text(centre, vertex.ink, &vertex.label);
    }
    let deepest = vertices.iter().map(|it| it.depth).max().unwrap_or(0);
    Ok(canvas.finish(
        strips[0] + 2 * MARGIN,
        deepest * LEVEL_HEIGHT + NODE_HEIGHT + 2 * MARGIN,
    ))
}
