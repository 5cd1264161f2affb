//! The States tab: every state with its items. Only the rows in view are ever worked out.

use ratatui::layout::{Position, Rect};

use super::StateTab;
use super::items::{self, Columns, ItemRow};
use super::spot::ItemCursor;
use crate::engine::grammar::TermId;
use crate::engine::lr::{CellId, Item, StateId, Table};
use crate::report::lr::why as reasons;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, row};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Response};
use crate::tui::cursor::Motion;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::bottom_up::BottomUp;

pub struct StatesTab {
    selected: ItemCursor,
    /// Of the selected item; `None` while the item itself is selected.
    lookahead: Option<usize>,
    top: ItemCursor,
    /// As last drawn.
    shown: Vec<ItemCursor>,
}

impl Default for StatesTab {
    fn default() -> Self {
        Self {
            selected: ItemCursor { state: 0, row: 1 },
            lookahead: None,
            top: ItemCursor::default(),
            shown: Vec::new(),
        }
    }
}

impl StatesTab {
    fn item(&self, table: &Table) -> Option<(StateId, Item)> {
        let spot = self.selected.clamped(table);
        Some((spot.id(), spot.item(table)?))
    }

    fn terminal(&self, table: &Table) -> Option<TermId> {
        let (state, item) = self.item(table)?;
        table.lookaheads(state, item)?.iter().nth(self.lookahead?)
    }

    fn scroll(&mut self, table: &Table, height: usize) {
        let lowest_top =
            |spot: ItemCursor| spot.backwards(table).take(height).last().unwrap_or(spot);
        let end = ItemCursor::last_of(table, table.automaton.state_count() - 1);

        self.selected = self.selected.clamped(table);
        let heading = ItemCursor {
            row: 0,
            ..self.selected
        };
        let highest = if self.selected.row == 1 {
            heading
        } else {
            self.selected
        };
        self.top = self
            .top
            .clamped(table)
            .min(highest)
            .max(lowest_top(self.selected))
            .min(lowest_top(end));
        self.shown = self.top.onwards(table).take(height).collect();
    }

    fn draw_item(
        &self,
        canvas: &mut Canvas,
        place: Rect,
        line: usize,
        row: ItemRow,
        columns: Columns,
        scene: &Scene,
    ) {
        let is_selected = scene.has_focus && self.shown[line] == self.selected;
        let [_, text, outcome, _] = columns.cut(place);
        canvas.targets.push((outcome, Target::Cell(line, FOLLOW)));

        for (index, place) in row.draw(canvas, place, columns) {
            canvas.targets.push((place, Target::Cell(line, index)));
            if is_selected && self.lookahead == Some(index) {
                canvas.highlight(place, Role::Selected);
            }
        }
        if is_selected && self.lookahead.is_none() {
            canvas.highlight(text, Role::Selected);
        }
    }
}

/// The column of a click on an item's transition; the others are its lookaheads.
const FOLLOW: usize = usize::MAX;

impl StateTab for StatesTab {
    fn state(&self, lr: &BottomUp) -> Option<StateId> {
        Some(self.selected.clamped(&lr.table).id())
    }

    fn select(&mut self, state: StateId) {
        self.top = ItemCursor {
            state: state.index(),
            row: 0,
        };
        (self.selected, self.lookahead) = (ItemCursor { row: 1, ..self.top }, None);
    }

    fn target(&self, lr: &BottomUp) -> Option<StateId> {
        let (state, item) = self.item(&lr.table)?;
        lr.table.automaton.goto(state, lr.rules().next(item)?)
    }

    fn contested(&self, lr: &BottomUp) -> Option<CellId> {
        let conflicts = lr.table.conflicts_in(self.state(lr)?);
        let on_lookahead = conflicts
            .iter()
            .find(|it| Some(it.1) == self.terminal(&lr.table));
        on_lookahead.or(conflicts.first()).copied()
    }
}

impl Component for StatesTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(table) = scene.bottom_up().map(|it| &it.table) else {
            return;
        };
        self.scroll(table, area.height.into());
        let (lit, items) = (
            scene.lr_step(),
            Vec::from_iter(self.shown.iter().map(|it| it.item(table))),
        );
        let in_view = self
            .shown
            .iter()
            .zip(&items)
            .filter_map(|(spot, item)| Some((spot.id(), (*item)?)));
        let columns = Columns::new(canvas, table, in_view, area.width);

        for (line, (&spot, item)) in self.shown.iter().zip(items).enumerate() {
            let (place, state, is_selected) = (row(area, line), spot.id(), spot == self.selected);
            let lit = lit.as_ref().filter(|it| it.state == state);
            let Some(item) = item else {
                let heading = items::heading(canvas, table, state, lit.is_some());
                canvas.item(place, line, scene.selection(is_selected), heading);
                continue;
            };

            canvas.item(place, line, is_selected.then_some(Role::Text), Vec::new());
            let lookahead = self.lookahead.filter(|_| is_selected).unwrap_or(0);
            let is_lit = lit.is_some_and(|it| it.items.contains(&item));
            self.draw_item(
                canvas,
                place,
                line,
                ItemRow {
                    table,
                    state,
                    item,
                    is_lit,
                    lookahead,
                },
                columns,
                scene,
            );
        }

        let has_more = self
            .shown
            .last()
            .is_some_and(|it| it.onwards(table).nth(1).is_some());
        canvas.scroll_marks(
            area,
            usize::from(self.top != ItemCursor::default())..1,
            1 + usize::from(has_more),
        );
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let mut offers = Offer::all(&[
            (Action::Activate, "why?"),
            (Action::Follow, "follow"),
            (Action::FollowBack, "back"),
        ]);
        let has_lookaheads = scene
            .bottom_up()
            .is_some_and(|it| it.table.method.has_item_lookaheads());
        offers.extend(has_lookaheads.then_some(Offer::Key("→", "lookaheads")));
        offers.push(Offer::Action(Action::GoToState, "go to"));
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let lr = scene
            .bottom_up()
            .filter(|_| action == Action::Activate)?
            .clone();
        let (state, terminal) = (self.state(&lr)?, self.terminal(&lr.table));
        let item = self
            .item(&lr.table)
            .map_or(lr.table.automaton.kernel(state)[0], |it| it.1);

        Some(why::search(move |monitor| match terminal {
            Some(terminal) => reasons::lookahead(&lr, (state, terminal), item, monitor),
            None => reasons::item(&lr, state, item),
        }))
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        let table = &scene.bottom_up()?.table;
        let (spot, page) = (
            self.selected.clamped(table),
            self.shown.len().max(2) as isize - 1,
        );
        let rows = match motion {
            Motion::Columns(by) => {
                let (state, item) = self.item(table)?;
                let column = self
                    .lookahead
                    .map_or(0, |it| it + 1)
                    .saturating_add_signed(by);
                self.lookahead = column
                    .min(table.lookaheads(state, item)?.len())
                    .checked_sub(1);
                return None;
            }
            Motion::First | Motion::Last => {
                self.select(StateId::new(if motion == Motion::First {
                    0
                } else {
                    table.automaton.state_count() - 1
                }));
                return None;
            }
            Motion::Rows(rows) => rows,
            Motion::Pages(pages) => pages * page,
        };

        // The cursor passes over the headings.
        let (count, is_item) = (rows.unsigned_abs(), |it: &ItemCursor| it.row > 0);
        let reached = if rows < 0 {
            spot.backwards(table)
                .skip(1)
                .filter(is_item)
                .take(count)
                .last()
        } else {
            spot.onwards(table)
                .skip(1)
                .filter(is_item)
                .take(count)
                .last()
        };
        (self.selected, self.lookahead) = (reached.unwrap_or(spot), None);
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        let (line, column) = match target {
            Target::Row(line) => (line, None),
            Target::Cell(line, column) => (line, Some(column)),
            _ => return None,
        };
        (self.selected, self.lookahead) =
            (*self.shown.get(line)?, column.filter(|&it| it != FOLLOW));
        (column == Some(FOLLOW)).then(|| Action::Follow.into())
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        let lit = scene
            .lr_step()
            .filter(|_| matches!(message, Message::Stepped))?;
        let mut items = scene.bottom_up()?.table.automaton.items(lit.state);
        self.select(lit.state);
        self.selected.row += items.position(|it| lit.items.contains(&it)).unwrap_or(0);
        None
    }
}
