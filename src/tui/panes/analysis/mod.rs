//! The Analysis pane: sets, table, conflicts, diagrams, and two views of how the sets come about.

mod conflicts;
pub mod diagrams;
mod grid;
pub mod sets;
mod table;

use std::sync::Arc;

use ratatui::layout::Rect;

use super::Context;
use crate::engine::analysis::begins_with;
use crate::engine::grammar::{NontermId, Rules};
use crate::report::tables;
use crate::tui::action::Action;
use crate::tui::app::Choice;
use crate::tui::canvas::{Canvas, split_bottom, split_left};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::live::{Live, Wanted};
use crate::tui::theme::Role;
use crate::workbench::{Analysis, Side};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    Sets,
    #[default]
    Table,
    Conflicts,
    Diagrams,
    Rounds,
    Matrix,
}

impl Choice for Tab {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Sets, "Sets"),
        (Self::Table, "Table"),
        (Self::Conflicts, "Conflicts"),
        (Self::Diagrams, "Diagrams"),
        (Self::Rounds, "Rounds"),
        (Self::Matrix, "Matrix"),
    ];
}

#[derive(Default)]
pub struct AnalysisPane {
    pub tab: Tab,
    /// The nonterminal, shared by the tabs that have a row for each.
    pub rows: Cursor,
    /// Each tab's own place: a member, a column, a conflict, a scroll or a round.
    pub places: [Cursor; Tab::ALL.len()],
    /// The line within the selected diagram, or within the round.
    pub line: Cursor,
    pub round_count: usize,
    pub shows_synch: bool,
    /// Production numbers make a wide table fit.
    pub shows_numbers: bool,
}

impl AnalysisPane {
    pub fn place(&self) -> usize {
        self.places[self.tab.index()].selected
    }

    pub fn row(&self, analysis: &Analysis) -> NontermId {
        NontermId::new(
            self.rows
                .selected
                .min(analysis.grammar.nonterminal_count() - 1),
        )
    }

    pub fn wanted(&self, analysis: &Arc<Analysis>) -> Option<Wanted> {
        let index = if self.tab == Tab::Conflicts {
            self.place().min(analysis.conflicts.len().saturating_sub(1))
        } else {
            self.place()
        };
        matches!(self.tab, Tab::Conflicts | Tab::Rounds).then(|| Wanted {
            analysis: analysis.clone(),
            tab: self.tab,
            index,
        })
    }

    pub fn go(&mut self, motion: Motion, analysis: &Analysis) {
        let place = &mut self.places[self.tab.index()];
        match (self.tab, motion) {
            (Tab::Conflicts, _) => place.go(motion),
            (Tab::Rounds, Motion::Columns(by)) => {
                place.selected = place
                    .selected
                    .saturating_add_signed(by)
                    .min(self.round_count.saturating_sub(1));
                self.line = Cursor::default();
            }
            (Tab::Rounds, _) => self.line.go(motion),
            (_, Motion::Columns(by)) => place.selected = place.selected.saturating_add_signed(by),
            (Tab::Diagrams, _) => diagrams::scroll(self, self.rows.rows_of(motion), analysis),
            _ => self.rows.go(motion),
        }
    }

    pub fn hints(&self, live: &Live, side: Side) -> Vec<(Action, &'static str)> {
        let has_conflicts = live
            .analysis(side)
            .is_some_and(|analysis| !analysis.conflicts.is_empty());
        let mut hints = match self.tab {
            Tab::Sets | Tab::Table | Tab::Matrix => vec![(Action::Activate, "why?")],
            Tab::Conflicts if has_conflicts => {
                vec![(Action::TryConflict, "try it"), (Action::Activate, "why?")]
            }
            Tab::Rounds => vec![(Action::Right, "next round")],
            Tab::Conflicts | Tab::Diagrams => Vec::new(),
        };
        let other = if side == Side::Original {
            "transformed"
        } else {
            "as written"
        };
        hints.extend(live.is_rewritten().then_some((Action::SwitchSide, other)));
        hints.extend([
            (Action::PreviousTab, self.tab.cycled(-1).name()),
            (Action::NextTab, self.tab.cycled(1).name()),
        ]);
        hints.extend((self.tab == Tab::Table).then_some((
            Action::Numbers,
            if self.shows_numbers {
                "rules"
            } else {
                "numbers"
            },
        )));
        hints.extend([
            (Action::Ambiguity, "ambiguous?"),
            (Action::Lookahead, "LL(k)?"),
            (Action::Sentences, "sentences"),
        ]);
        hints
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, context: &Context) {
        let side = context
            .live
            .is_rewritten()
            .then(|| canvas.span(Role::Heading, format!(" of {} ", context.side.title())));
        let inner = context.tabbed_frame(canvas, area, Vec::new(), self.tab, Vec::from_iter(side));
        let Some(analysis) = context.live.analysis(context.side) else {
            return context.nothing_yet(
                canvas,
                inner,
                "its FIRST and FOLLOW sets, table and conflicts are shown here",
            );
        };
        let detail = context
            .live
            .detail
            .as_ref()
            .filter(|detail| detail.0.tab == self.tab);
        match self.tab {
            Tab::Sets => sets::draw(self, canvas, inner, context, analysis),
            Tab::Table => self.draw_table(canvas, inner, context, analysis),
            Tab::Conflicts => conflicts::draw(self, canvas, inner, context, analysis),
            Tab::Diagrams => diagrams::draw(self, canvas, inner, context, analysis),
            Tab::Rounds => {
                let (text, foot) = split_bottom(split_left(inner, 1).1, 1);
                if let Some(detail) = detail {
                    canvas.scrolled(text, &detail.1, &mut self.line, 0);
                }
                canvas.text(
                    foot,
                    Role::Dim,
                    format!(
                        "← {} of {} →",
                        (self.place() + 1).min(self.round_count),
                        self.round_count
                    ),
                );
            }
            Tab::Matrix => {
                let ((cells, foot), columns) =
                    (split_bottom(inner, 1), tables::matrix_columns(analysis));
                canvas.text(split_left(foot, 1).1, Role::Dim, tables::MATRIX_LEGEND);
                let rows: Vec<_> = self
                    .window(analysis, cells)
                    .map(|id| {
                        (
                            id,
                            begins_with::row(&analysis.grammar, &analysis.sets.nullable, id),
                        )
                    })
                    .collect();
                let cell = |row: usize, column: usize| {
                    (
                        tables::matrix_sign(rows[row].1.get(&columns[column])).to_owned(),
                        Role::Text,
                    )
                };
                let grid = grid::Grid {
                    analysis,
                    rows: rows.iter().map(|it| it.0).collect(),
                    columns: &columns,
                    cell: &cell,
                    lit: None,
                };
                grid.draw(self, canvas, cells, context);
            }
        }
    }

    /// The nonterminals that fit under a header.
    fn window(
        &mut self,
        analysis: &Analysis,
        area: Rect,
    ) -> impl Iterator<Item = NontermId> + use<> {
        self.rows
            .window(
                analysis.grammar.nonterminal_count(),
                area.height.saturating_sub(1),
            )
            .map(NontermId::new)
    }
}
