//! Transition diagrams as DOT and as SVG.

use std::borrow::Cow;

use super::svg::{self, Canvas, Direction, INK, TERMINAL_INK, dot_string, text_width};
use super::{ExportError, check_size};
use crate::engine::analysis::diagram::{Arrow, Diagram};
use crate::engine::grammar::{EPSILON, Grammar, NontermId, Rules, Symbol};

const MARGIN: usize = 10;
const ROW_HEIGHT: usize = 46;
/// On an arrow, around its label.
const SLACK: usize = 36;
const CORNER: usize = 10;

fn label<'a>(grammar: &'a Grammar, arrow: &Arrow) -> (Cow<'a, str>, &'static str) {
    match arrow.label {
        None => (EPSILON.into(), INK),
        Some(Symbol::Term(id)) => (grammar.label(id), TERMINAL_INK),
        Some(Symbol::Nonterm(id)) => (grammar.label(id), INK),
    }
}

pub(super) fn dot(grammar: &Grammar) -> String {
    let mut text = String::from(
        "digraph diagrams {\n  rankdir=LR;\n  node [shape=circle, fontname=monospace, width=0.35, margin=0];\n  \
         edge [fontname=monospace];\n",
    );
    // Graphviz stacks the parts of a graph from the bottom up.
    for head in (0..grammar.nonterminal_count()).rev().map(NontermId::new) {
        let (diagram, rule) = (Diagram::new(grammar, head), format!("r{}", head.index()));
        text += &format!(
            "\n  {rule} [shape=plaintext, label={}];\n",
            dot_string(&grammar.label(head))
        );
        for state in 0..=diagram.final_state {
            let shape = if state == diagram.final_state {
                ", shape=doublecircle"
            } else {
                ""
            };
            text += &format!("  {rule}_{state} [label={state}{shape}];\n");
        }
        text += &format!("  {rule} -> {rule}_0;\n");
        for arrow in diagram.paths.iter().flat_map(|path| &path.1) {
            let ((label, ink), Arrow { from, to, .. }) = (label(grammar, arrow), arrow);
            text += &format!(
                "  {rule}_{from} -> {rule}_{to} [label={}, fontcolor=\"{ink}\"];\n",
                dot_string(&label)
            );
        }
    }
    text + "}\n"
}

/// One diagram under another, each with a row for each alternative.
pub(super) fn svg(
    grammar: &Grammar,
    heads: impl IntoIterator<Item = NontermId>,
) -> Result<String, ExportError> {
    let (mut canvas, mut width, mut height, mut parts) = (Canvas::default(), 0, 0, 0);
    let diagrams: Vec<_> = heads
        .into_iter()
        .map(|head| (head, Diagram::new(grammar, head)))
        .collect();
    for (_, diagram) in &diagrams {
        parts += diagram.final_state + diagram.paths.len();
    }
    check_size(parts, "arrows", svg::MOST_PARTS)?;
    for (head, diagram) in &diagrams {
        let (name, y) = (grammar.label(*head), height + MARGIN + ROW_HEIGHT / 2);
        canvas.text((MARGIN + text_width(&name) / 2, y), INK, &name);
        width = width.max(draw(
            &mut canvas,
            grammar,
            diagram,
            (2 * MARGIN + text_width(&name), y),
        ));
        height += diagram.paths.len() * ROW_HEIGHT + MARGIN;
    }
    Ok(canvas.finish(width + MARGIN, height + MARGIN / 2))
}

/// Gives its right edge.
fn draw(
    canvas: &mut Canvas,
    grammar: &Grammar,
    diagram: &Diagram,
    (left, top): (usize, usize),
) -> usize {
    let radius = 13.max(text_width(&diagram.final_state.to_string()) / 2 + 6);
    let length = |arrow: &Arrow| text_width(&label(grammar, arrow).0) + SLACK + 2 * radius;
    let start = left + 2 * MARGIN + radius;
    let end = start
        + diagram
            .paths
            .iter()
            .map(|path| path.1.iter().map(length).sum())
            .max()
            .unwrap_or(0);
    let state = |canvas: &mut Canvas, centre, number: usize| {
        canvas.circle(centre, radius);
        canvas.text(centre, INK, &number.to_string());
    };
    canvas.line(&format!("M{left} {top}H{start}"));
    canvas.arrowhead((start - radius, top), Direction::Right);
    state(canvas, (start, top), 0);
    let ring = radius + 3;
    canvas.circle((end, top), ring);
    state(canvas, (end, top), diagram.final_state);
    for (row, (_, arrows)) in diagram.paths.iter().enumerate() {
        let (mut x, y) = (start, top + row * ROW_HEIGHT);
        if row == 0 {
            canvas.line(&format!("M{start} {y}H{end}"));
            canvas.arrowhead((end - ring, y), Direction::Right);
        } else {
            let (bend, turn) = (y - CORNER, end - CORNER);
            canvas.line(&format!(
                "M{start} {top}V{bend}Q{start} {y} {} {y}H{turn}Q{end} {y} {end} {bend}V{top}",
                start + CORNER
            ));
            canvas.arrowhead((end, top + ring), Direction::Up);
        }
        for arrow in arrows {
            let next = if arrow.to == diagram.final_state {
                end
            } else {
                x + length(arrow)
            };
            let (label, ink) = label(grammar, arrow);
            canvas.text(((x + next) / 2, y - 11), ink, &label);
            if arrow.to != diagram.final_state {
                canvas.arrowhead((next - radius, y), Direction::Right);
                state(canvas, (next, y), arrow.to);
            }
            x = next;
        }
    }
    end + ring
}
