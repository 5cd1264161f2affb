//! The Conflicts tab: the conflicts by cause, then the cells that precedence settles, and the selected one
//! by example.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::{StateTab, settling};
use crate::engine::budget::Monitor;
use crate::engine::lr::explain::{Explanation, WeakestMethod};
use crate::engine::lr::{CellId, LrMethod, StateId};
use crate::engine::words::{count, grouped};
use crate::report::grid::pad;
use crate::report::lr::{action_name, advice, causes, cell_name, conflicts, readings, verdict};
use crate::report::prose::{Prose, Tone};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans, Target, row, split_left, split_top};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::derived::Derived;
use crate::tui::dialogs::Reader;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Analysis;
use crate::workbench::bottom_up::BottomUp;

/// From this width the list stands beside the example.
const SIDE_BY_SIDE: u16 = 130;

/// With the table and the cell that it is of.
type Detail = (Arc<BottomUp>, CellId, Explanation);

#[derive(Default)]
pub struct ConflictsTab {
    cursor: Cursor,
    /// Which cell of the selected cause.
    cell: usize,
    detail: Derived<(LrMethod, CellId), Option<Detail>>,
    /// The detail in words, which can take too long to work out for every frame.
    prose: Prose,
}

fn row_count(lr: &BottomUp) -> usize {
    lr.causes().len() + lr.table.settled.len()
}

/// The cells of a row of the list: those of a cause, or one that is settled.
fn cells(lr: &BottomUp, index: usize) -> &[CellId] {
    let (causes, index) = (lr.causes(), index.min(row_count(lr).saturating_sub(1)));
    match causes.get(index) {
        Some(cause) => &cause.cells,
        None => lr
            .table
            .settled
            .get(index - causes.len())
            .map_or(&[], std::slice::from_ref),
    }
}

fn row_name(lr: &BottomUp, index: usize) -> String {
    match cells(lr, index) {
        &[only] => cell_name(lr.grammar(), only),
        all => count(all.len(), "cell"),
    }
}

fn explain(
    analysis: &Arc<Analysis>,
    (method, place): (LrMethod, CellId),
    monitor: &Monitor,
) -> Option<Detail> {
    let lr = analysis.bottom_up(method, monitor).ok()?;
    let explanation = lr.explain(place, monitor);
    Some((lr, place, explanation))
}

/// `advice` comes before the trees, which can be tall.
fn in_words((lr, place, explanation): &Detail, advice: Option<String>) -> Prose {
    let mut prose = conflicts::choice(&lr.table, *place, Some(explanation));
    if lr.table.cell(place.0, place.1).is_conflict() || explanation.ambiguity.is_some() {
        prose.append(conflicts::cause(&lr.table, *place, explanation));
    }
    prose.append(advice::change_of_rules(&lr.table, *place, explanation));
    if let Some(advice) = advice {
        prose.push(Tone::Good, advice);
    }
    if !lr.table.conflicts.is_empty() {
        prose.append(verdict::settings(&lr.table));
    }
    prose.gap();
    prose.append(readings::trees(lr.grammar(), explanation));
    prose
}

fn advice((lr, place, explanation): &Detail, scene: &Scene) -> Option<String> {
    match explanation.cure {
        _ if !lr.table.cell(place.0, place.1).is_conflict() => None,
        WeakestMethod::Method(method) => Some(format!(
            "Press {} to choose {}.",
            scene.keys.name(Action::Method),
            method.title()
        )),
        _ if settling::obstacle(lr, *place, scene).is_some() => None,
        _ => Some(format!(
            "Press {} to settle it with a precedence declaration.",
            scene.keys.name(Action::Settle)
        )),
    }
}

fn row_spans(canvas: &Canvas, lr: &BottomUp, index: usize, name_width: usize) -> Spans {
    let (state, terminal) = cells(lr, index)[0];
    let cell = lr.table.cell(state, terminal);
    let name = canvas.span(Role::Text, pad(&row_name(lr, index), name_width) + "  ");
    let Some(cause) = lr.causes().get(index) else {
        let outcome = cell
            .chosen()
            .map_or("an error".into(), |it| action_name(lr.grammar(), it));
        return vec![
            canvas.span(Role::Dim, "  "),
            name,
            canvas.span(Role::Dim, format!("settled: {outcome}")),
        ];
    };
    let mut spans = vec![canvas.span(Role::Error, "! "), name];
    // Among several causes the room goes to what tells them apart.
    if lr.causes().len() == 1 {
        spans.push(canvas.span(Role::Error, format!("{}  ", cell.kind())));
    }
    spans.push(canvas.span(Role::Text, causes::describe(lr.rules(), cause)));
    spans
}

impl ConflictsTab {
    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, lr: &BottomUp, scene: &Scene) {
        let window = self.cursor.window(row_count(lr), area.height);
        canvas.scroll_marks(area, window.clone(), row_count(lr));

        let widths = window.clone().map(|it| row_name(lr, it).chars().count());
        let name_width = widths.max().unwrap_or(0).min(usize::from(area.width) / 3);
        for (line, index) in window.enumerate() {
            let spans = row_spans(canvas, lr, index, name_width);
            canvas.item(
                row(area, line),
                index,
                scene.selection(index == self.cursor.selected),
                spans,
            );
        }
    }

    /// Names the conflict that the example is of, unless its row does. Gives the room below that.
    fn draw_heading(&self, canvas: &mut Canvas, area: Rect, lr: &BottomUp) -> Rect {
        let is_needed = lr.table.conflicts.len() > 1 && self.cursor.selected < lr.causes().len();
        let Some(place) = self.contested(lr).filter(|_| is_needed) else {
            return area;
        };
        let mut spans = vec![canvas.span(Role::Error, conflicts::name(&lr.table, place))];
        let total = cells(lr, self.cursor.selected).len();
        if total > 1 {
            let number = self.cell.min(total - 1) + 1;
            let paging = format!("   ← cell {number} of {} →", grouped(total));
            spans.push(canvas.span(Role::Dim, paging));
        }
        canvas.put(area, spans);
        split_top(area, 1).1
    }

    /// Brings the production that the selected cell would reduce by into view in both panes above.
    pub fn reveal(&self, scene: &Scene) -> Response {
        let lr = scene.bottom_up()?;
        let (state, terminal) = self.contested(lr)?;
        let production = lr
            .table
            .cell(state, terminal)
            .rivals()
            .iter()
            .find_map(|it| it.reduction())?;
        let span = lr.grammar()[production]
            .span
            .filter(|_| scene.live.matches_text() && !scene.live.is_catching_up());
        let place = span.map(|it| scene.stretch(it).0);
        Some(
            Request::from(Message::ShowProduction(production))
                .then(place.map_or(Request::Nothing, |it| Message::GoTo(it).into())),
        )
    }
}

impl StateTab for ConflictsTab {
    fn state(&self, lr: &BottomUp) -> Option<StateId> {
        Some(self.contested(lr)?.0)
    }

    fn target(&self, lr: &BottomUp) -> Option<StateId> {
        self.state(lr)
    }

    fn contested(&self, lr: &BottomUp) -> Option<CellId> {
        let cells = cells(lr, self.cursor.selected);
        cells.get(self.cell).or(cells.last()).copied()
    }
}

impl Component for ConflictsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(lr) = scene.bottom_up() else {
            return;
        };
        let is_clear = lr.table.conflicts.is_empty();
        let mut summary = Prose::line(
            if lr.table.is_deterministic() {
                Tone::Good
            } else {
                Tone::Bad
            },
            verdict::summary(&lr.table),
        );
        if is_clear {
            summary.append(verdict::settings(&lr.table));
        }
        let rows = usize::from(is_clear) * canvas.height_of(&summary, area.width.saturating_sub(1));
        let (head, area) = split_top(area, rows);
        canvas.prose(split_left(head, 1).1, &summary);

        let total = row_count(lr);
        let wanted = if is_clear || area.height > 16 {
            total
        } else {
            lr.causes().len()
        };
        let (list, detail) = if area.width >= SIDE_BY_SIDE && total > 3 {
            let (list, rest) = split_left(area, usize::from(area.width) * 2 / 5);
            (list, canvas.divide(rest))
        } else {
            let most_rows = usize::from(area.height) / if lr.causes().len() > 3 { 3 } else { 4 };
            let (list, rest) = split_top(area, wanted.min(most_rows.max(1)));
            (list, split_top(rest, usize::from(rest.height > 12)).1)
        };
        self.draw_list(canvas, list, lr, scene);
        if total > 0 {
            let detail = self.draw_heading(canvas, split_left(detail, 1).1, lr);
            canvas.prose(detail, &self.prose);
        }
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        Offer::all(&[
            (Action::Settle, "settle it"),
            (Action::Activate, "in full"),
            (Action::TryConflict, "try it"),
            (Action::Follow, "its state"),
        ])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        if action == Action::NextProblem && scene.has_focus && scene.has_lr_conflicts() {
            let (lr, next) = (scene.bottom_up()?, self.cursor.selected + 1);
            (self.cursor.selected, self.cell) = match lr.causes() {
                [only] if next == 1 => (0, (self.cell + 1) % only.cells.len()),
                causes => (if next < causes.len() { next } else { 0 }, 0),
            };
            return Some(self.reveal(scene).unwrap_or_default());
        }

        let lr = scene
            .bottom_up()
            .filter(|_| action == Action::Activate)?
            .clone();
        let place = self.contested(&lr)?;
        let can_settle = settling::obstacle(&lr, place, scene).is_none();

        Some(Request::work("Finding the reason", move |monitor| {
            let (title, explanation) = (
                conflicts::name(&lr.table, place),
                lr.explain(place, monitor),
            );
            let reader = Reader::new(title, in_words(&(lr, place, explanation), None));
            if can_settle {
                reader.on_enter("settle it", Action::Settle).into()
            } else {
                reader.into()
            }
        }))
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let is_unexplained =
            action == Action::Activate && self.contested(scene.bottom_up()?).is_none();
        is_unexplained.then(|| "There is no conflict to explain.".into())
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        if let Motion::Columns(by) = motion {
            let last = cells(scene.bottom_up()?, self.cursor.selected)
                .len()
                .checked_sub(1)?;
            self.cell = self.cell.min(last).saturating_add_signed(by).min(last);
        } else {
            self.cursor.go(motion);
            self.cell = 0;
        }
        self.reveal(scene)
    }

    fn click(&mut self, target: Target, _: Position, scene: &Scene) -> Response {
        if let Target::Row(index) = target {
            (self.cursor.selected, self.cell) = (index, 0);
        }
        self.reveal(scene)
    }

    fn keep_up(&mut self, scene: &Scene) {
        let Some((lr, rewriting)) = scene.bottom_up().zip(scene.live.rewriting.as_ref()) else {
            return;
        };
        if let Some(place) = self.contested(lr) {
            self.detail.want(
                &rewriting.document.original,
                (lr.table.method, place),
                scene.workers,
                explain,
            );
        }
        if let Some(Some(detail)) = self.detail.result.take() {
            self.prose = in_words(&detail, advice(&detail, scene));
        }
    }
}
