//! The Diagrams tab: the transition diagrams, one under another, with the parser's state marked.

use ratatui::layout::Rect;

use super::AnalysisTab;
use crate::engine::grammar::{Grammar, NontermId, Rules};
use crate::report::diagram;
use crate::report::prose::{Line, Tone};
use crate::tui::canvas::{Canvas, row, skip_columns, split_left};
use crate::tui::component::{Component, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::live::Run;
use crate::tui::message::Message;
use crate::tui::scene::Scene;

const COLUMNS_PER_PRESS: isize = 8;
/// How many paths are kept in view above the parser's.
const CONTEXT: usize = 3;

#[derive(Default)]
pub struct DiagramsTab {
    /// The first line in view: a nonterminal, and a line of its diagram.
    rules: Cursor,
    line: usize,
    left: usize,
}

/// The diagram that the parser is in: at its start if it is about to expand it, else on a path.
fn parser_state(run: &Run, step: usize) -> Option<(NontermId, Option<diagram::DotPosition>)> {
    match run.top(step) {
        Some(id) => Some((id, None)),
        None => run
            .place(step)
            .map(|place| (run.analysis.grammar[place.0].head, Some(place))),
    }
}

impl DiagramsTab {
    fn scroll(&mut self, rows: isize, grammar: &Grammar) {
        let height = |id: usize| grammar.alternatives(NontermId::new(id)).len() as isize;
        let last = grammar.nonterminal_count() - 1;
        let (mut id, mut line) = (
            self.rules.selected.min(last),
            (self.line as isize).saturating_add(rows),
        );

        while line < 0 && id > 0 {
            id -= 1;
            line += height(id);
        }
        while line >= height(id) && id < last {
            line -= height(id);
            id += 1;
        }
        (self.rules.selected, self.line) = (id, line.clamp(0, height(id) - 1) as usize);
    }
}

impl AnalysisTab for DiagramsTab {
    fn rule(&mut self) -> Option<&mut usize> {
        self.line = 0;
        Some(&mut self.rules.selected)
    }
}

impl Component for DiagramsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        let grammar = &analysis.grammar;
        self.rules.window(grammar.nonterminal_count(), area.height);

        let state = scene
            .run_of(analysis)
            .and_then(|run| parser_state(run, scene.step()));
        let diagram =
            |id| diagram::lines(grammar, id, state.filter(|it| it.0 == id).map(|it| it.1));
        let skipped = self.line.min(
            grammar
                .alternatives(NontermId::new(self.rules.selected))
                .len()
                - 1,
        );
        let lines = grammar
            .nonterminal_ids()
            .skip(self.rules.selected)
            .flat_map(diagram)
            .skip(skipped);

        for (index, text) in lines.take(area.height.into()).enumerate() {
            let spans = canvas.styled(&Line {
                tone: Tone::Figure,
                text,
            });
            canvas.put(
                row(split_left(area, 1).1, index),
                skip_columns(spans, self.left),
            );
        }
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        match motion {
            Motion::Columns(by) => {
                self.left = self.left.saturating_add_signed(COLUMNS_PER_PRESS * by);
            }
            _ => self.scroll(self.rules.rows_of(motion), &scene.analysis()?.grammar),
        }
        None
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        let run = scene
            .run()
            .filter(|_| matches!(message, Message::Stepped))?;
        let (id, place) = parser_state(run, scene.step())?;
        let path = place.and_then(|place| {
            run.analysis
                .grammar
                .alternatives(id)
                .iter()
                .position(|&it| it == place.0)
        });
        (self.rules.selected, self.line) = (id.index(), path.unwrap_or(0).saturating_sub(CONTEXT));
        None
    }
}
