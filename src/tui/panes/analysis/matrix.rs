//! The Matrix tab: what each nonterminal begins with, directly and by the transitive closure.

use ratatui::layout::{Position, Rect};

use super::AnalysisTab;
use super::grid::{Cells, Grid, Label};
use crate::engine::grammar::{NontermId, Rules, TermId};
use crate::report::{explain, tables};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_bottom, split_left};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Response};
use crate::tui::cursor::Motion;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Analysis;

#[derive(Default)]
pub struct MatrixTab {
    grid: Grid,
}

impl MatrixTab {
    /// `None` in the column of a nonterminal.
    fn selected(&self, analysis: &Analysis) -> Option<(NontermId, TermId)> {
        let rules = analysis.grammar.nonterminal_count();
        let terminal = analysis
            .columns()
            .get(self.grid.column.checked_sub(rules)?)?;
        Some((
            NontermId::new(self.grid.rows.selected.min(rules - 1)),
            *terminal,
        ))
    }
}

impl AnalysisTab for MatrixTab {
    fn rule(&mut self) -> Option<&mut usize> {
        Some(&mut self.grid.rows.selected)
    }
}

impl Component for MatrixTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        let (area, foot) = split_bottom(area, 1);
        canvas.text(split_left(foot, 1).1, Role::Dim, tables::MATRIX_LEGEND);

        let (grammar, columns) = (&analysis.grammar, tables::matrix_columns(analysis));
        let window = self.grid.window(grammar.nonterminal_count(), area);
        let entries: Vec<_> = window
            .clone()
            .map(|row| analysis.begins_with(NontermId::new(row)))
            .collect();

        let cells = Cells {
            size: (grammar.nonterminal_count(), columns.len()),
            row: &|row| (Label::of(grammar, NontermId::new(row)), false),
            column: &|column| Label::of(grammar, columns[column]),
            cell: &|row, column| {
                Label::new(
                    tables::matrix_sign(entries[row - window.start].get(&columns[column])),
                    Role::Text,
                )
            },
            lit: None,
        };
        self.grid.draw(canvas, area, &cells, scene);
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        vec![Offer::Action(Action::Activate, "why?")]
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let analysis = scene
            .analysis()
            .filter(|_| action == Action::Activate)?
            .clone();
        let (row, terminal) = self.selected(&analysis)?;
        Some(why::show(move || explain::first(&analysis, row, terminal)))
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let is_unexplained =
            action == Action::Activate && self.selected(scene.analysis()?).is_none();
        is_unexplained.then(|| {
            "The columns of the terminals make up FIRST; select one of those to see why.".into()
        })
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.grid.go(motion);
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        self.grid.click(target);
        None
    }
}
