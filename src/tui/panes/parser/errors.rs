//! The Errors tab: the list of errors, and the input as it was repaired.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::ParserPane;
use crate::engine::words::count;
use crate::report::prose::{Prose, Tone};
use crate::report::repair::repair_diff;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, row, split_bottom, split_left};
use crate::tui::live::Run;
use crate::tui::panes::Context;
use crate::tui::theme::Role;
use crate::workbench::syntax_error::SyntaxError;

impl ParserPane {
    pub(super) fn draw_errors(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        context: &Context,
        run: &Run,
    ) {
        let recovery = run.parsed.recovery;
        let (errors, key) = (&run.parsed.errors, context.keys.name(Action::Recovery));
        if errors.is_empty() {
            return canvas.message(
                area,
                format!(
                    "The input has no errors. At one, {} recovery {}; {key} changes that.",
                    recovery.name(),
                    recovery.manner()
                ),
            );
        }
        let selected = &errors[self.list.selected.min(errors.len() - 1)];
        let mut detail = Prose::default();
        let place =
            |error: &SyntaxError| format!("{} ", run.lines.position(&run.text, error.span.start));
        if 1 + place(selected).len() + selected.message.width() > area.width.into() {
            detail.push(Tone::Bad, &selected.message);
        }
        if let Some(hint) = selected.hint {
            detail.push(Tone::Dim, format!("Hint: {hint}."));
        }
        if let Some(span) = &selected.opener {
            detail.plain(format!(
                "The bracket at {} is never closed.",
                run.lines.position(&run.text, span.start)
            ));
        }
        let diff = self
            .tab_text
            .get_or_insert_with(|| repair_diff(&run.analysis, &run.text, &run.parsed));
        if !diff.lines.is_empty() {
            detail.push(
                Tone::Dim,
                format!(
                    "Repaired by {} recovery, which {}:",
                    recovery.name(),
                    recovery.manner()
                ),
            );
            detail.append(diff.clone());
        } else if run.parsed.is_cut_short {
            detail.push(
                Tone::Dim,
                format!("The parse stopped after {}.", count(errors.len(), "error")),
            );
        }
        let (list, below) = split_bottom(
            area,
            usize::from(area.height)
                .saturating_sub(errors.len().min(usize::from(area.height) / 3 + 1)),
        );
        for (line, index) in self.list.window(errors.len(), list.height).enumerate() {
            let place = canvas.span(Role::Dim, place(&errors[index]));
            canvas.item(
                row(list, line),
                index,
                context.selection(index == self.list.selected),
                vec![place, canvas.span(Role::Text, &errors[index].message)],
            );
        }
        canvas.prose(split_left(below, 1).1, &detail);
    }
}
