//! The session's inputs, each with its live verdict.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::ParserPane;
use crate::report::grid::pad;
use crate::store::session::{Expectation, Session};
use crate::tui::canvas::{Canvas, row};
use crate::tui::live::Live;
use crate::tui::panes::Context;
use crate::tui::theme::Role;

/// How many inputs do not do what they are marked to.
pub fn failing_inputs(session: &Session, live: &Live) -> usize {
    let results = session
        .inputs
        .iter()
        .zip(&live.verdicts)
        .filter(|_| live.verdicts.len() == session.inputs.len());
    results
        .filter(|(input, verdict)| verdict.and_then(|it| input.passes(it)) == Some(false))
        .count()
}

pub(super) fn draw(pane: &mut ParserPane, canvas: &mut Canvas, area: Rect, context: &Context) {
    let inputs = &context.session.inputs;
    let name_width = inputs
        .iter()
        .map(|input| input.name.width())
        .max()
        .unwrap_or(0)
        .min(20);
    pane.list.selected = context.session.parser.input;
    for (line, index) in pane.list.window(inputs.len(), area.height).enumerate() {
        let (input, verdict) = (
            &inputs[index],
            context.live.verdicts.get(index).copied().flatten(),
        );
        let (mark, role) = match verdict.and_then(|it| input.passes(it)) {
            Some(true) => ("ok", Role::Good),
            Some(false) => ("FAIL", Role::Error),
            None => ("", Role::Text),
        };
        let state = match (input.expect, verdict) {
            (Some(Expectation::Accept), _) => "should accept",
            (Some(Expectation::Reject), _) => "should reject",
            (None, Some(is_accepted)) => {
                if is_accepted {
                    "accepted"
                } else {
                    "rejected"
                }
            }
            (None, None) => "…",
        };
        let start: String = input
            .text
            .chars()
            .take(200)
            .map(|c| if c.is_whitespace() { ' ' } else { c })
            .collect();
        let spans = [
            (role, pad(mark, 5)),
            (Role::Dim, pad(state, 14)),
            (Role::Heading, pad(&input.name, name_width) + "  "),
            (Role::Text, start),
        ];
        canvas.item(
            row(area, line),
            index,
            context.selection(index == pane.list.selected),
            spans.map(|(role, text)| canvas.span(role, text)).into(),
        );
    }
}
