//! The trees on an LR parser's stack, oldest first. The newest are opened as far as there is room.

use ratatui::layout::Rect;

use crate::engine::parse::tree::{Node, NodeKind, Tree};
use crate::engine::words::count;
use crate::report::tree::{Indent, Labels};
use crate::tui::canvas::{Canvas, row, split_left, split_top};
use crate::tui::live::Run;
use crate::tui::theme::Role;
use crate::workbench::parsing::LrSteps;

/// The top of a tree, to as many nodes as there is `room` for, and the node that each stands for.
fn top_of(root: Node, nodes: &[Node], room: &mut usize) -> (Tree, Vec<Node>) {
    let (mut shown, mut whole) = (Vec::new(), vec![root]);
    while let Some(&node) = whole.get(shown.len()) {
        let (first, children) = (whole.len(), &nodes[node.children()]);
        if let Some(left) = room.checked_sub(children.len()) {
            *room = left;
            whole.extend(children);
        }
        shown.push(match node.kind {
            NodeKind::Rule(id) => Node::rule(id, first..whole.len()),
            _ => node,
        });
    }
    (
        Tree {
            is_unranked: false,
            nodes: shown,
            root: 0,
        },
        whole,
    )
}

pub fn draw(canvas: &mut Canvas, area: Rect, run: &Run, machine: &LrSteps, index: usize) {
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
    let mut room = rows - roots.len();
    let tops: Vec<_> = roots
        .iter()
        .map(|&root| top_of(root, &machine.trace.nodes, &mut room))
        .collect();
    let handle = run.lr_narrator(machine).handle(step);
    let labels = Labels {
        grammar: machine.lr.grammar(),
        text: Some(&run.text),
    };

    let mut line = 0;
    for (depth, (tree, whole)) in tops.iter().enumerate().rev() {
        for (index, guides) in Indent::NARROW.rows(tree) {
            let node = whole[index];
            let (suffix, role) = match node.kind {
                NodeKind::Rule(_) if node.children().is_empty() => (" → ε", Role::Nonterminal),
                NodeKind::Rule(_) if tree.nodes[index].children().is_empty() => {
                    (" …", Role::Nonterminal)
                }
                NodeKind::Rule(_) | NodeKind::Token(_) => ("", Role::of(node.symbol())),
                _ => ("", Role::Error),
            };
            let is_in_handle = index == tree.root && Some(depth) < handle;
            let mut spans = vec![
                canvas.span(Role::Border, guides),
                canvas.span(
                    if is_in_handle { Role::Lit } else { role },
                    labels.of(node) + suffix,
                ),
            ];
            spans.extend(is_in_handle.then(|| canvas.span(Role::Mark, " ◀")));
            canvas.put(row(body, line), spans);
            line += 1;
        }
    }
}
