//! The Steps tab: the list of steps, and the selected one as a diff.

use ratatui::layout::Rect;

use super::TransformedPane;
use crate::engine::transform::{Step, is_automatic};
use crate::report::explain;
use crate::report::prose::Prose;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, row, split_left, split_top};
use crate::tui::live::Live;
use crate::tui::panes::Context;
use crate::tui::theme::Role;

/// The steps, and after them what the solver left.
pub fn step_prose(live: &Live, steps: &[Step], index: usize) -> Prose {
    steps
        .get(index)
        .map_or_else(|| live.obstacles.clone(), explain::step)
}

impl TransformedPane {
    pub(super) fn draw_steps(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        context: &Context,
        steps: &[Step],
    ) {
        let entries = steps.len() + usize::from(!context.live.obstacles.lines.is_empty());
        if entries == 0 {
            let how = format!(
                "No steps yet. On the Rules tab, select a rule and press {}.",
                context.keys.name(Action::Activate)
            );
            return canvas.message(
                area,
                if is_automatic(&context.session.rewrites) {
                    "The grammar needed no rewriting.".into()
                } else {
                    how
                },
            );
        }
        let (list, detail) = if area.width >= 100 {
            split_left(area, 44)
        } else {
            split_top(area, entries.min((usize::from(area.height) / 3).max(1)))
        };
        for (line, index) in self.steps.window(entries, list.height).enumerate() {
            let title = steps
                .get(index)
                .map_or("   What is left, and why".into(), |step| {
                    format!("{:>2} {}", index + 1, step.title())
                });
            canvas.item(
                row(list, line),
                index,
                context.selection(index == self.steps.selected),
                vec![canvas.span(Role::Heading, title)],
            );
        }
        canvas.prose(
            split_left(detail, 1).1,
            &step_prose(context.live, steps, self.steps.selected),
        );
    }
}
