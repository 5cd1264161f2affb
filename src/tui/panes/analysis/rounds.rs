//! The Rounds tab: the sets as a textbook computes them, round by round.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::AnalysisTab;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Rules, TermSet};
use crate::report::explain;
use crate::report::prose::{Prose, Tone};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, split_bottom, split_left};
use crate::tui::component::{Component, Offer, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::derived::Derived;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Analysis;

#[derive(Default)]
pub struct RoundsTab {
    index: usize,
    line: Cursor,
    /// The round, and how many there are.
    text: Derived<usize, (Prose, usize)>,
}

impl RoundsTab {
    fn count(&self) -> usize {
        self.text.result.as_ref().map_or(1, |it| it.1)
    }
}

fn describe(analysis: &Arc<Analysis>, index: usize, monitor: &Monitor) -> (Prose, usize) {
    let grammar = &analysis.grammar;
    let Ok(rounds) = analysis.rounds(monitor) else {
        return (Prose::line(Tone::Dim, explain::TOO_MANY_ROUNDS), 1);
    };
    let done = &rounds[..=index.min(rounds.len() - 1)];
    let current = &done[done.len() - 1];

    let mut sets = vec![(TermSet::default(), false); grammar.nonterminal_count()];
    for addition in done
        .iter()
        .filter(|round| round.kind == current.kind)
        .flat_map(|round| &round.additions)
    {
        let (terminals, has_epsilon) = &mut sets[addition.to.index()];
        terminals.extend(addition.terminals.iter().copied());
        *has_epsilon |= addition.epsilon;
    }

    let mut prose = explain::round(grammar, current);
    prose.heading("The sets after this round");
    prose.columns(
        grammar
            .nonterminal_ids()
            .zip(&sets)
            .map(|(id, (terminals, has_epsilon))| {
                vec![
                    format!("  {}", grammar.label(id)),
                    grammar.lexicon().show_set(terminals.iter(), *has_epsilon),
                ]
            }),
    );
    (prose, rounds.len())
}

impl AnalysisTab for RoundsTab {}

impl Component for RoundsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &Scene) {
        let Some((prose, count)) = &self.text.result else {
            return;
        };
        let (text, foot) = split_bottom(split_left(area, 1).1, 1);
        canvas.scrolled(text, prose, &mut self.line, 0);
        canvas.text(
            foot,
            Role::Dim,
            format!("← {} of {count} →", (self.index + 1).min(*count)),
        );
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        let next =
            (self.index + 1 < self.count()).then_some(Offer::Action(Action::Right, "next round"));
        next.into_iter()
            .chain((self.index > 0).then_some(Offer::Action(Action::Left, "back")))
            .collect()
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        match motion {
            Motion::Columns(by) => {
                (self.index, self.line) = (
                    self.index.saturating_add_signed(by).min(self.count() - 1),
                    Cursor::default(),
                );
            }
            _ => self.line.go(motion),
        }
        None
    }

    fn keep_up(&mut self, scene: &Scene) {
        if let Some(analysis) = scene.analysis() {
            self.text
                .want(analysis, self.index, scene.workers, describe);
        }
    }
}
