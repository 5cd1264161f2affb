//! The parse tree, as an outline that folds or drawn top-down.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{ParserPane, Tab, TreeShape};
use crate::engine::grammar::Grammar;
use crate::engine::parse::tree::{NodeKind, Tree};
use crate::report::prose::{Line, MARK, Tone, marked};
use crate::report::tree::{Labels, top_down};
use crate::tui::canvas::{Canvas, row, split_left, split_top};
use crate::tui::live::Run;
use crate::tui::outline::{Outline, Places};
use crate::tui::panes::{Context, role_of};
use crate::tui::theme::Role;
use crate::workbench::Side;

/// The tree that the pane shows now.
pub struct Shown<'a> {
    pub tree: &'a Tree,
    pub grammar: &'a Grammar,
    places: &'a Places,
    /// It is the parser's own, and has only what the steps so far have made.
    pub is_growing: bool,
    pub caption: String,
    run: &'a Run,
    step: usize,
}

impl<'a> Shown<'a> {
    /// Beside the steps it is the parser's own tree until the last step; else the user's rules come first.
    pub fn new(pane: &ParserPane, run: &'a Run) -> Self {
        let (step, is_own) = (
            run.clamp(pane.step),
            Arc::ptr_eq(&run.analysis, &run.document.original),
        );
        let is_stepping =
            pane.tab == Tab::Steps && (step < run.last() || !run.analysis.is_predictive());
        let index = pane.tree_index % run.trees.len().max(1);
        match run
            .trees
            .get(index)
            .filter(|_| pane.tree_rules == Side::Original && !is_stepping)
        {
            Some((tree, places)) => {
                let more = if run.has_more_trees() { " or more" } else { "" };
                let caption = if run.trees.len() > 1 {
                    format!("in your rules: {} of {}{more}", index + 1, run.trees.len())
                } else {
                    "in your rules".into()
                };
                Self {
                    tree,
                    grammar: &run.document.original.grammar,
                    places,
                    is_growing: false,
                    caption,
                    run,
                    step,
                }
            }
            None => {
                let caption = if is_own { "so far" } else { "in the new rules" }.into();
                Self {
                    tree: &run.trace.tree,
                    grammar: &run.analysis.grammar,
                    places: &run.trace_places,
                    is_growing: true,
                    caption,
                    run,
                    step,
                }
            }
        }
    }

    fn is_made(&self, node: usize) -> bool {
        !self.is_growing
            || self
                .run
                .trace
                .step_of(node)
                .is_some_and(|step| step <= self.step)
    }

    pub fn outline<'b>(&'b self, pane: &'b ParserPane) -> Outline<'b> {
        let is_open = move |node| {
            self.is_made(node) && !(pane.tab == Tab::Tree && pane.folded.contains(&node))
        };
        Outline {
            tree: self.tree,
            places: self.places,
            is_open: Box::new(is_open),
        }
    }

    /// The node on top of the parser's stack.
    fn lit(&self) -> Option<usize> {
        self.run.step(self.step).node().filter(|_| self.is_growing)
    }

    pub fn selected(&self, pane: &ParserPane) -> usize {
        let chosen = pane
            .selected_node
            .filter(|&node| pane.tab == Tab::Tree && node < self.tree.nodes.len());
        chosen.or(self.lit()).unwrap_or(self.tree.root)
    }

    fn label(&self, node: usize, outline: &Outline) -> (String, Role) {
        let it = self.tree.nodes[node];
        if !self.is_made(node) {
            return (self.grammar.label(it.symbol()).into_owned(), Role::Dim);
        }
        let label = Labels {
            grammar: self.grammar,
            text: Some(&self.run.text),
        }
        .of(it);
        match it.kind {
            NodeKind::Rule(_) if !(outline.is_open)(node) => (label + " …", Role::Nonterminal),
            NodeKind::Rule(_) | NodeKind::Token(_) => (label, role_of(it.symbol())),
            _ => (label, Role::Error),
        }
    }
}

pub(super) fn draw(
    pane: &ParserPane,
    canvas: &mut Canvas,
    area: Rect,
    context: &Context,
    run: &Run,
) {
    let shown = Shown::new(pane, run);
    let (outline, selected, is_tab) = (
        shown.outline(pane),
        shown.selected(pane),
        pane.tab == Tab::Tree,
    );
    let (head, area) = split_top(area, usize::from(area.height > 3));
    let label = |node| {
        let label = shown.label(node, &outline).0;
        if node == selected {
            marked(&label)
        } else {
            label
        }
    };
    let wants_drawing = pane.tree_shape == TreeShape::TopDown;
    let drawing = wants_drawing
        .then(|| {
            top_down(
                shown.tree,
                usize::from(area.width).saturating_sub(2),
                label,
                &outline.is_open,
            )
        })
        .flatten();
    let aside = if wants_drawing && drawing.is_none() {
        "; too wide to draw top-down"
    } else {
        ""
    };
    canvas.text(
        split_left(head, 1).1,
        Role::Dim,
        format!("Tree {}{aside}", shown.caption),
    );
    if let Some(lines) = drawing {
        let marked_line = lines
            .iter()
            .position(|line| line.contains(MARK.0))
            .unwrap_or(0);
        let first = marked_line
            .saturating_sub(usize::from(area.height) / 2)
            .min(lines.len().saturating_sub(area.height.into()));
        for (index, text) in lines
            .into_iter()
            .skip(first)
            .take(area.height.into())
            .enumerate()
        {
            canvas.put(
                row(split_left(area, 1).1, index),
                canvas.styled(&Line {
                    tone: Tone::Figure,
                    text,
                }),
            );
        }
        return;
    }
    let rows = outline.around(selected, area.height.into());
    // Deep in a tree, the levels that no row in view branches from are left out.
    let (depth, room) = (
        |node| shown.places.depth(node),
        (usize::from(area.width) / 4).max(2),
    );
    let deepest = rows
        .iter()
        .map(|&node| depth(node))
        .max()
        .unwrap_or(0)
        .min(depth(selected) + room / 2);
    let from = deepest.saturating_sub(room);
    for (line, &node) in rows.iter().enumerate() {
        let (mut text, role) = shown.label(node, &outline);
        let it = shown.tree.nodes[node];
        text.extend(
            (matches!(it.kind, NodeKind::Rule(_))
                && it.children().is_empty()
                && shown.is_made(node))
            .then_some(" → ε"),
        );
        let is_lit = shown.lit() == Some(node);
        let guides = if depth(node) > from + 2 * room {
            format!("{} [{}] ", "  ".repeat(room), depth(node))
        } else {
            outline.guides(node, from)
        };
        let mut spans = vec![
            canvas.span(Role::Border, guides),
            canvas.span(if is_lit { Role::Lit } else { role }, text),
        ];
        spans.extend(is_lit.then(|| canvas.span(Role::Mark, " ◀")));
        canvas.item(
            row(area, line),
            node,
            context.selection(is_tab && node == selected),
            spans,
        );
    }
}
