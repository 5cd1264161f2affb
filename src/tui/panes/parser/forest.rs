//! The trees on an LR parser's stack, oldest first. The newest are opened as far as there is room.

use std::collections::VecDeque;

use ratatui::layout::Rect;

use crate::engine::parse::tree::{Node, NodeKind};
use crate::engine::words::count;
use crate::report::tree::Labels;
use crate::tui::canvas::{Canvas, row, split_left, split_top};
use crate::tui::live::{Run, ShiftReduce};
use crate::tui::theme::Role;

/// A node that gets a row.
struct Twig {
    node: Node,
    /// Indices of twigs; empty while it is closed.
    children: std::ops::Range<usize>,
}

/// The roots come first, from the top of the stack down.
fn twigs(nodes: &[Node], roots: &[Node], rows: usize) -> Vec<Twig> {
    let closed = |&node: &Node| Twig {
        node,
        children: 0..0,
    };
    let mut twigs: Vec<_> = roots.iter().map(closed).collect();
    for root in 0..roots.len() {
        let mut queue = VecDeque::from([root]);
        while let Some(index) = queue.pop_front() {
            let (first, children) = (twigs.len(), &nodes[twigs[index].node.children()]);
            if first + children.len() <= rows {
                twigs.extend(children.iter().map(closed));
                twigs[index].children = first..twigs.len();
                queue.extend(first..twigs.len());
            }
        }
    }
    twigs
}

pub fn draw(canvas: &mut Canvas, area: Rect, run: &Run, machine: &ShiftReduce, index: usize) {
    let (head, body) = split_top(split_left(area, 1).1, usize::from(area.height > 3));
    let (step, rows) = (machine.step(index), usize::from(body.height));
    let height = machine
        .trace
        .stack(step)
        .next()
        .map_or(0, |it| it.height as usize);
    let caption = if height == 0 {
        "No tree yet".into()
    } else {
        format!("{} on the stack", count(height, "tree"))
    };
    canvas.text(head, Role::Dim, caption);

    let roots: Vec<_> = machine
        .trace
        .stack(step)
        .filter_map(|it| it.node)
        .take(rows)
        .collect();
    let (twigs, handle) = (
        twigs(&machine.trace.nodes, &roots, rows),
        machine.narrator(run).handle(step),
    );
    let labels = Labels {
        grammar: machine.lr.grammar(),
        text: Some(&run.text),
    };

    // Each with the lines that lead to it, and those that lead past it.
    let mut pending: Vec<_> = (0..roots.len())
        .map(|root| (root, String::new(), String::new()))
        .collect();
    let mut line = 0;
    while let Some((at, guides, onward)) = pending.pop() {
        let Twig { node, children } = &twigs[at];
        let (suffix, role) = match node.kind {
            NodeKind::Rule(_) if node.children().is_empty() => (" → ε", Role::Nonterminal),
            NodeKind::Rule(_) if children.is_empty() => (" …", Role::Nonterminal),
            NodeKind::Rule(_) | NodeKind::Token(_) => ("", Role::of(node.symbol())),
            _ => ("", Role::Error),
        };
        let is_in_handle = at < roots.len() && Some(at) < handle;
        let mut spans = vec![
            canvas.span(Role::Border, guides),
            canvas.span(
                if is_in_handle { Role::Lit } else { role },
                labels.of(*node) + suffix,
            ),
        ];
        spans.extend(is_in_handle.then(|| canvas.span(Role::Mark, " ◀")));
        canvas.put(row(body, line), spans);
        line += 1;

        for child in children.clone().rev() {
            let (branch, trunk) = if child + 1 == children.end {
                ("└ ", "  ")
            } else {
                ("├ ", "│ ")
            };
            pending.push((
                child,
                format!("{onward}{branch}"),
                format!("{onward}{trunk}"),
            ));
        }
    }
}
