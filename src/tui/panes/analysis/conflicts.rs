//! The list of conflicts, and the selected one by example.

use ratatui::layout::Rect;

use super::{AnalysisPane, Tab};
use crate::engine::words::{count, grouped};
use crate::report::{explain, verdict};
use crate::tui::action::Action;
use crate::tui::app::Choice;
use crate::tui::canvas::{Canvas, row, split_left, split_top};
use crate::tui::panes::Context;
use crate::tui::theme::Role;
use crate::workbench::Analysis;

pub(super) fn draw(
    pane: &mut AnalysisPane,
    canvas: &mut Canvas,
    area: Rect,
    context: &Context,
    analysis: &Analysis,
) {
    let total = analysis.conflicts.len();
    if total == 0 {
        let written = context
            .live
            .document
            .as_ref()
            .map_or(0, |document| document.original.conflicts.len());
        let text = match written {
            _ if !analysis.is_ll1() => {
                format!(
                    "No cell has a conflict, yet the grammar is {}.",
                    verdict::summary(analysis)
                )
            }
            0 => "No conflicts: the grammar is LL(1).".into(),
            _ => format!(
                "No conflict is left after rewriting. Press {} to see the {} of the grammar as written.",
                context.keys.name(Action::SwitchSide),
                count(written, "conflict")
            ),
        };
        return canvas.message(area, text);
    }
    let (list, detail) = split_top(area, total.min((usize::from(area.height) / 3).max(1)));
    let cursor = &mut pane.places[Tab::Conflicts.index()];
    let window = cursor.window(total, list.height);
    for ((line, index), cell) in window
        .clone()
        .enumerate()
        .zip(analysis.conflicts.iter_from(window.start))
    {
        let number = canvas.span(
            Role::Dim,
            format!("{}/{} ", grouped(index + 1), grouped(total)),
        );
        let name = canvas.span(
            Role::Text,
            explain::conflict_name(analysis, &analysis.conflict(cell)),
        );
        canvas.item(
            row(list, line),
            index,
            context.selection(index == cursor.selected),
            vec![number, name],
        );
    }
    if let Some((_, prose)) = context
        .live
        .detail
        .as_ref()
        .filter(|it| it.0.tab == Tab::Conflicts)
    {
        canvas.prose(split_left(detail, 1).1, prose);
    }
}
