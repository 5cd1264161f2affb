//! The Conflicts tab: the list of conflicts, and the selected one by example.

use ratatui::layout::{Position, Rect};

use super::AnalysisTab;
use crate::engine::grammar::{NontermId, TermId};
use crate::engine::words::{count, grouped};
use crate::report::prose::Prose;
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
use crate::workbench::parsing::Steering;

type Cell = (NontermId, TermId);

#[derive(Default)]
pub struct ConflictsTab {
    cursor: Cursor,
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
        .then(Change::Steering(Steering::Route(route)))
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

impl AnalysisTab for ConflictsTab {
    fn selected_cell(&self, analysis: &Analysis) -> Option<Cell> {
        analysis
            .conflicts
            .iter_from(
                self.cursor
                    .selected
                    .min(analysis.conflicts.len().checked_sub(1)?),
            )
            .next()
    }
}

impl Component for ConflictsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        let total = analysis.conflicts.len();
        if total == 0 {
            return canvas.message(area, none_left(analysis, scene));
        }
        let (list, detail) = split_top(area, total.min((usize::from(area.height) / 3).max(1)));
        let window = self.cursor.window(total, list.height);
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
                scene.selection(index == self.cursor.selected),
                vec![number, name],
            );
        }
        if let Some(prose) = &self.detail.result {
            canvas.prose(split_left(detail, 1).1, prose);
        }
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let has_conflicts = scene.analysis().is_some_and(|it| !it.conflicts.is_empty());
        if has_conflicts {
            Offer::all(&[(Action::TryConflict, "try it"), (Action::Activate, "why?")])
        } else {
            Vec::new()
        }
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let analysis = scene.analysis().filter(|_| action == Action::Activate)?;
        Some(why::cell(
            analysis.clone(),
            self.selected_cell(analysis)?,
            scene,
        ))
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        if let Target::Row(index) = target {
            self.cursor.selected = index;
        }
        None
    }

    fn keep_up(&mut self, scene: &Scene) {
        if let Some((analysis, cell)) = scene
            .analysis()
            .and_then(|it| Some((it, self.selected_cell(it)?)))
        {
            self.detail
                .want(analysis, cell, scene.workers, |analysis, cell, _| {
                    why::conflict(analysis, cell)
                });
        }
    }
}
