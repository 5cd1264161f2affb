//! The Matrix tab: what each nonterminal begins with, directly and by the transitive closure.

use std::cell::RefCell;

use ratatui::layout::{Position, Rect};
use rustc_hash::FxHashMap;

use super::AnalysisTab;
use super::grid::{Density, Grid, Label, Table};
use crate::engine::analysis::begins_with::Entry;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};
use crate::engine::sort::StableSorted;
use crate::report::{explain, tables};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_bottom, split_left};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Response};
use crate::tui::cursor::Motion;
use crate::tui::derived::Seen;
use crate::tui::glyphs::Glyphs;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Analysis;

#[derive(Default)]
pub struct MatrixTab {
    grid: Grid,
    seen: Seen<Glyphs>,
}

struct Matrix<'a> {
    analysis: &'a Analysis,
    /// The rows that this frame has asked for.
    rows: RefCell<FxHashMap<usize, FxHashMap<Symbol, Entry>>>,
}

impl Matrix<'_> {
    /// The nonterminals come first.
    fn symbol(&self, column: usize) -> Symbol {
        match column.checked_sub(self.size().0) {
            Some(index) => self.analysis.columns()[index].into(),
            None => NontermId::new(column).into(),
        }
    }

    fn with_row<T>(&self, row: usize, read: impl FnOnce(&FxHashMap<Symbol, Entry>) -> T) -> T {
        let work_out = || self.analysis.begins_with(NontermId::new(row));
        read(self.rows.borrow_mut().entry(row).or_insert_with(work_out))
    }
}

impl Table for Matrix<'_> {
    fn size(&self) -> (usize, usize) {
        let rules = self.analysis.grammar.nonterminal_count();
        (rules, rules + self.analysis.columns().len() - 1)
    }

    fn row(&self, row: usize) -> Label {
        self.column(row)
    }

    fn column(&self, column: usize) -> Label {
        Label::of(&self.analysis.grammar, self.symbol(column))
    }

    fn filled(&self, row: usize) -> Vec<usize> {
        let column = |symbol: &Symbol| match *symbol {
            Symbol::Nonterm(id) => Some(id.index()),
            Symbol::Term(id) => Some(self.size().0 + self.analysis.column_of(id)?),
        };
        self.with_row(row, |entries| {
            entries.keys().filter_map(column).stable_sorted()
        })
    }

    fn cell(&self, row: usize, column: usize, _: Density) -> Label {
        let sign = self.with_row(row, |entries| {
            tables::matrix_sign(entries.get(&self.symbol(column)))
        });
        Label::new(sign, Role::Text)
    }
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

        let matrix = Matrix {
            analysis,
            rows: RefCell::default(),
        };
        if self.seen.is_new(analysis, scene.theme.glyphs()) {
            self.grid.take_up(&matrix, scene.theme);
        }
        self.grid.draw(canvas, area, &matrix, scene);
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
