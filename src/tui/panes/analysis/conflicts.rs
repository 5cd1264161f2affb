//! The Conflicts tab: the conflicts by cause, and the selected one by example.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::AnalysisTab;
use crate::engine::analysis::causes::Cause;
use crate::engine::grammar::{NontermId, TermId};
use crate::engine::words::{count, grouped};
use crate::report::grid::pad;
use crate::report::prose::{Prose, Tone};
use crate::report::{explain, verdict};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::derived::Derived;
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Analysis;

type Cell = (NontermId, TermId);

/// From this width the list stands beside the example.
const SIDE_BY_SIDE: u16 = 104;
const WIDEST_NAME: usize = 24;

#[derive(Default)]
pub struct ConflictsTab {
    cursor: Cursor,
    /// Which cell of the selected cause.
    cell: usize,
    /// With the analysis that they are of. There are none if they are too many to work out.
    causes: Derived<(), (Arc<Analysis>, Vec<Cause>)>,
    detail: Derived<Cell, Prose>,
}

/// Loads an example of the conflict in the selected cell, or else of the first, stopped at the choice.
pub fn try_in_parser(selected: Option<Cell>, scene: &Scene) -> Response {
    let (analysis, document) = (scene.analysis()?.clone(), scene.live.document.clone()?);
    let cell = selected
        .filter(|&(row, column)| analysis.conflicts.contains(row, column))
        .or(analysis.conflicts.iter().next())?;

    Some(Request::work("Finding an example", move |_| match analysis
        .route_to(&analysis.conflict(cell))
    {
        Some((sentence, route)) => Request::from(Change::UseInput(
            "conflict example".into(),
            document.spell(&sentence),
        ))
        .then(Change::Route(route))
        .then(Message::ShowSteps),
        None => Request::inform("No input of a fair length reaches this conflict."),
    }))
}

fn none_left(analysis: &Analysis, scene: &Scene) -> String {
    match scene
        .live
        .document
        .as_ref()
        .map_or(0, |document| document.original.conflicts.len())
    {
        _ if !analysis.is_ll1() => format!(
            "No cell has a conflict, yet the grammar is {}.",
            verdict::summary(analysis)
        ),
        0 => "No conflicts: the grammar is LL(1).".into(),
        written => format!(
            "No conflict is left after rewriting. Press {} to see the {} of the grammar as written.",
            scene.keys.name(Action::SwitchSide),
            count(written, "conflict")
        ),
    }
}

impl ConflictsTab {
    fn selected(&self, analysis: &Analysis) -> Option<&Cause> {
        let (of, causes) = self.causes.result.as_ref()?;
        let selected = causes.get(self.cursor.selected).or(causes.last());
        selected.filter(|_| std::ptr::eq(&**of, analysis))
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some((analysis, causes)) = &self.causes.result else {
            return;
        };
        let window = self.cursor.window(causes.len(), area.height);
        canvas.scroll_marks(area, window.clone(), causes.len());

        let words = Vec::from_iter(
            causes[window.clone()]
                .iter()
                .map(|it| explain::cause(analysis, it)),
        );
        let widest = words
            .iter()
            .map(|it| scene.theme.width(&it.0))
            .max()
            .unwrap_or(0);
        let name_width = widest.min(WIDEST_NAME).min(usize::from(area.width) / 4);
        let count_width = causes.first().map_or(0, |it| count(it.count, "cell").len());
        for ((line, index), (name, matter)) in window.enumerate().zip(words) {
            let spans = vec![
                canvas.span(
                    Role::Dim,
                    pad(&count(causes[index].count, "cell"), count_width) + "  ",
                ),
                canvas.span(
                    Role::Nonterminal,
                    pad(&scene.theme.shortened(&name, name_width), name_width) + " ",
                ),
                canvas.span(Role::Text, format!(" {matter}")),
            ];
            canvas.item(
                row(area, line),
                index,
                scene.selection(index == self.cursor.selected),
                spans,
            );
        }
    }

    fn example(&self, analysis: &Analysis) -> Prose {
        let mut prose = self.detail.result.clone().unwrap_or_default();
        if let Some(cause) = self.selected(analysis) {
            prose.plain(explain::remedy(cause));
            if cause.count > 1 {
                let number = self.cell.min(cause.cells.len() - 1) + 1;
                prose.push(
                    Tone::Dim,
                    format!("← cell {number} of {} →", grouped(cause.count)),
                );
            }
        }
        prose
    }
}

impl AnalysisTab for ConflictsTab {
    fn selected_cell(&self, analysis: &Analysis) -> Option<Cell> {
        let Some(Cause { cells, .. }) = self.selected(analysis) else {
            return analysis.conflicts.iter().next();
        };
        cells.get(self.cell).or(cells.last()).copied()
    }
}

impl Component for ConflictsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        if analysis.conflicts.is_empty() {
            return canvas.message(area, none_left(analysis, scene));
        }

        // The list comes first; where it leaves no room for the example, Enter shows that.
        let (list, detail) = if area.width >= SIDE_BY_SIDE {
            let (list, rest) = split_left(area, usize::from(area.width) / 2);
            (list, canvas.divide(rest))
        } else {
            let causes = self.causes.result.as_ref().map_or(0, |it| it.1.len());
            let (list, rest) = split_top(area, causes);
            (list, split_top(rest, if rest.height > 2 { 1 } else { 2 }).1)
        };
        self.draw_list(canvas, list, scene);
        canvas.prose(split_left(detail, 1).1, &self.example(analysis));
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        Offer::all(&[(Action::Activate, "why?"), (Action::TryConflict, "try it")])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let analysis = scene.analysis().filter(|_| action == Action::Activate)?;
        Some(why::cell(
            analysis.clone(),
            self.selected_cell(analysis)?,
            scene,
        ))
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let is_unexplained = action == Action::Activate && scene.analysis()?.conflicts.is_empty();
        is_unexplained.then(|| "There is no conflict to explain.".into())
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        if let Motion::Columns(by) = motion {
            let last = self.selected(scene.analysis()?)?.cells.len() - 1;
            self.cell = self.cell.saturating_add_signed(by).min(last);
        } else {
            self.cursor.go(motion);
            self.cell = 0;
        }
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        if let Target::Row(index) = target {
            (self.cursor.selected, self.cell) = (index, 0);
        }
        None
    }

    fn keep_up(&mut self, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        self.causes
            .want(analysis, (), scene.workers, |analysis, (), monitor| {
                (
                    analysis.clone(),
                    analysis.causes(monitor).unwrap_or_default(),
                )
            });
        if let Some(cell) = self.selected_cell(analysis) {
            self.detail
                .want(analysis, cell, scene.workers, |analysis, cell, _| {
                    why::conflict(analysis, cell)
                });
        }
    }
}
