//! The transition diagrams, one under another, with the parser's state marked.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::AnalysisPane;
use crate::engine::grammar::{NontermId, Rules};
use crate::report::diagram;
use crate::report::prose::{Line, Tone};
use crate::tui::canvas::{Canvas, row, skip_columns, split_left};
use crate::tui::live::Run;
use crate::tui::panes::Context;
use crate::workbench::Analysis;

const COLUMNS_PER_PRESS: usize = 8;

/// The first line in view is a nonterminal, and a line of its diagram.
pub(super) fn scroll(pane: &mut AnalysisPane, rows: isize, analysis: &Analysis) {
    let height = |id: usize| analysis.grammar.alternatives(NontermId::new(id)).len();
    let (mut id, last) = (
        pane.row(analysis).index(),
        analysis.grammar.nonterminal_count() - 1,
    );
    let mut line = (pane.line.selected as isize).saturating_add(rows);
    while line < 0 && id > 0 {
        id -= 1;
        line += height(id) as isize;
    }
    while line >= height(id) as isize && id < last {
        line -= height(id) as isize;
        id += 1;
    }
    (pane.rows.selected, pane.line.selected) =
        (id, line.clamp(0, height(id) as isize - 1) as usize);
}

/// The diagram that the parser is in: at its start if it is about to expand it, else on a path.
pub fn parser_state(run: &Run, step: usize) -> Option<(NontermId, Option<diagram::Place>)> {
    match run.narrator().top(run.step(step)).nonterminal() {
        Some(id) => Some((id, None)),
        None => run
            .place(step)
            .map(|place| (run.analysis.grammar[place.0].head, Some(place))),
    }
}

pub(super) fn draw(
    pane: &mut AnalysisPane,
    canvas: &mut Canvas,
    area: Rect,
    context: &Context,
    analysis: &Arc<Analysis>,
) {
    let (grammar, first) = (&analysis.grammar, pane.row(analysis));
    pane.rows.window(grammar.nonterminal_count(), area.height);
    let state = context
        .live
        .run_of(analysis)
        .and_then(|run| parser_state(run, context.step));
    let lines = grammar
        .nonterminal_ids()
        .skip(first.index())
        .flat_map(|id| diagram::lines(grammar, id, state.filter(|it| it.0 == id).map(|it| it.1)));
    let skipped = pane
        .line
        .selected
        .min(grammar.alternatives(first).len() - 1);
    for (index, text) in lines.skip(skipped).take(area.height.into()).enumerate() {
        let spans = canvas.styled(&Line {
            tone: Tone::Figure,
            text,
        });
        canvas.put(
            row(split_left(area, 1).1, index),
            skip_columns(spans, COLUMNS_PER_PRESS * pane.place()),
        );
    }
}
