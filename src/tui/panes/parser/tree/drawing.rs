//! Draws a tree, as an outline or top-down.

use ratatui::layout::Rect;

use crate::engine::grammar::EPSILON;
use crate::engine::parse::tree::NodeKind;
use crate::report::prose::{Line, MARK, Tone, marked};
use crate::report::tree::outline::Outline;
use crate::report::tree::top_down_spelled;
use crate::tui::canvas::{Canvas, row, split_left, split_top};
use crate::tui::panes::parser::shown::Shown;
use crate::tui::theme::Role;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Outline,
    TopDown,
}

pub struct Drawing<'a> {
    pub shown: &'a Shown<'a>,
    pub outline: Outline<'a>,
    /// The node that is kept in view, and how it looks if it is a selection.
    pub centre: usize,
    pub selection: Option<Role>,
}

impl Drawing<'_> {
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, shape: Shape) {
        let (head, area) = split_top(area, usize::from(area.height > 3));
        let label = |node| {
            let label = canvas
                .theme
                .text(&self.shown.label(node, &self.outline).0)
                .into_owned();
            if node == self.centre {
                marked(&label)
            } else {
                label
            }
        };
        let width = usize::from(area.width).saturating_sub(2);
        let picture = (shape == Shape::TopDown).then(|| {
            top_down_spelled(
                self.shown.tree,
                width,
                label,
                &self.outline.is_open,
                &canvas.theme.text(EPSILON),
            )
        });

        let aside = if picture == Some(None) {
            "; too wide to draw top-down"
        } else {
            ""
        };
        canvas.text(
            split_left(head, 1).1,
            Role::Dim,
            format!("Tree {}{aside}", self.shown.caption),
        );
        match picture.flatten() {
            Some(lines) => draw_picture(canvas, split_left(area, 1).1, lines),
            None => self.draw_outline(canvas, area),
        }
    }

    fn draw_outline(&self, canvas: &mut Canvas, area: Rect) {
        let (shown, rows) = (
            self.shown,
            self.outline.around(self.centre, area.height.into()),
        );

        // Deep in a tree, the levels that no row in view branches from are left out.
        let (depth, room) = (
            |node| shown.links.depth(node),
            (usize::from(area.width) / 4).max(2),
        );
        let deepest = rows.iter().map(|&node| depth(node)).max().unwrap_or(0);
        let from = deepest
            .min(depth(self.centre) + room / 2)
            .saturating_sub(room);

        for (line, &node) in rows.iter().enumerate() {
            let guides = if depth(node) > from + 2 * room {
                format!("{} [{}] ", "  ".repeat(room), depth(node))
            } else {
                self.outline.guides(node, from)
            };

            let ((mut text, role), it) = (shown.label(node, &self.outline), shown.tree.nodes[node]);
            let is_empty_rule = matches!(it.kind, NodeKind::Rule(_)) && it.children().is_empty();
            text.extend((is_empty_rule && shown.is_made(node)).then_some(" → ε"));

            let is_lit = shown.lit() == Some(node);
            let mut spans = vec![
                canvas.span(Role::Border, guides),
                canvas.span(if is_lit { Role::Lit } else { role }, text),
            ];
            spans.extend(is_lit.then(|| canvas.span(Role::Mark, " ◀")));
            canvas.item(
                row(area, line),
                node,
                self.selection.filter(|_| node == self.centre),
                spans,
            );
        }
    }
}

/// With the marked line in the middle, where that is possible.
fn draw_picture(canvas: &mut Canvas, area: Rect, lines: Vec<String>) {
    let height = usize::from(area.height);
    let marked_line = lines
        .iter()
        .position(|line| line.contains(MARK.0))
        .unwrap_or(0);
    let first = marked_line
        .saturating_sub(height / 2)
        .min(lines.len().saturating_sub(height));

    for (index, text) in lines.into_iter().skip(first).take(height).enumerate() {
        canvas.put(
            row(area, index),
            canvas.styled(&Line {
                tone: Tone::Figure,
                text,
            }),
        );
    }
}
