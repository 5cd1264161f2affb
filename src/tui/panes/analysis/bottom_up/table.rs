//! The Table tab: ACTION and GOTO, the selected cell spelled out, and the items of its row.

use ratatui::layout::{Position, Rect};

use super::StateTab;
use super::cells::{Cells, in_words, position};
use super::items::{self, Columns, ItemRow};
use crate::engine::grammar::Symbol;
use crate::engine::lr::{CellId, Item, LrMethod, StateId};
use crate::engine::sort::StableSort;
use crate::report::lr::{items_of_cell, tables, why as reasons};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans, Target, row, split_bottom, split_left, split_top};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::derived::Seen;
use crate::tui::glyphs::Glyphs;
use crate::tui::message::Message;
use crate::tui::panes::analysis::grid::{Density, Grid};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::bottom_up::BottomUp;

/// What a state's items need to stand beside the table, and what they would like.
const LEAST_ITEMS: usize = 28;
const ROOMY_ITEMS: usize = 40;
/// Beside a list of cells, the items get what this leaves.
const LIST_WIDTH: usize = 48;
/// A grammar with so many columns has long names.
const LONG_ITEMS: usize = 64;

#[derive(Default)]
pub struct TableTab {
    grid: Grid,
    seen: Seen<(Glyphs, LrMethod)>,
    columns: Vec<Symbol>,
}

impl TableTab {
    /// Takes up the table of the scene if it is new.
    fn refresh<'a>(&mut self, scene: &Scene<'a>) -> Option<&'a BottomUp> {
        let (lr, source) = (
            scene.bottom_up()?,
            &scene.live.rewriting.as_ref()?.document.original,
        );
        if self
            .seen
            .is_new(source, (scene.theme.glyphs(), lr.table.method))
        {
            self.columns = tables::columns(&lr.table);
            self.grid.take_up(
                &Cells {
                    table: &lr.table,
                    columns: &self.columns,
                    lit: None,
                },
                scene.theme,
            );
        }
        Some(lr)
    }

    pub fn wants(&mut self, scene: &Scene) -> Room {
        let states = self
            .refresh(scene)
            .map_or(0, |lr| lr.table.automaton.state_count());
        Room {
            columns: self.grid.width(Density::Numbers) + ROOMY_ITEMS,
            rows: states + 2,
        }
    }

    fn cell(&self, lr: &BottomUp) -> (StateId, Symbol) {
        let state = self
            .grid
            .rows
            .selected
            .min(lr.table.automaton.state_count() - 1);
        // The columns are those of the last frame, and a key can come before the next.
        let columns = tables::columns(&lr.table);
        (
            StateId::new(state),
            columns[self.grid.column.min(columns.len() - 1)],
        )
    }

    fn lit(&self, scene: &Scene) -> Option<(usize, usize)> {
        let step = scene.lr_step()?;
        Some((
            step.state.index(),
            position(&self.columns, step.terminal.into())?,
        ))
    }

    /// The places of the table and of the items.
    fn arrange(&self, canvas: &mut Canvas, area: Rect, states: usize) -> (Rect, Rect) {
        let (width, height) = (usize::from(area.width), usize::from(area.height));
        let is_listed = self.grid.width(Density::Marks) > 2 * width;
        let needs = if is_listed {
            [LIST_WIDTH; 2]
        } else {
            [Density::Full, Density::Numbers].map(|it| self.grid.width(it))
        };

        let least = if is_listed { LONG_ITEMS } else { LEAST_ITEMS };
        let roomy = Some(needs[0]).filter(|it| it + ROOMY_ITEMS.max(least) <= width);
        if let Some(table_width) = roomy.or(Some(needs[1]).filter(|it| it + least <= width)) {
            let (table, rest) = split_left(area, table_width);
            return (table, canvas.divide(rest));
        }
        let spare =
            height
                .saturating_sub(states + 1)
                .max(if height >= 10 { height / 3 } else { 0 });
        split_bottom(area, spare)
    }

    fn spelled_out(&self, canvas: &Canvas, lr: &BottomUp) -> Spans {
        let (state, symbol) = self.cell(lr);
        let part = if symbol.terminal().is_some() {
            "ACTION"
        } else {
            "GOTO"
        };
        let words = in_words(&lr.table, state, symbol);
        vec![
            canvas.span(
                Role::Dim,
                format!(
                    " {part}[{}, {}] ",
                    state.index(),
                    lr.grammar().mention(symbol)
                ),
            ),
            canvas.span(
                if words.starts_with('!') {
                    Role::Error
                } else {
                    Role::Text
                },
                words,
            ),
        ]
    }

    /// Those that fill the selected cell are lit, and come into view first.
    fn draw_items(&self, canvas: &mut Canvas, area: Rect, lr: &BottomUp, scene: &Scene) {
        let (table, (state, symbol)) = (&lr.table, self.cell(lr));
        let (head, body) = split_top(area, 1);
        let is_current = scene.lr_step().is_some_and(|it| it.state == state);
        canvas.put(
            split_left(head, 1).1,
            items::heading(canvas, table, state, is_current),
        );

        let (causes, room) = (
            items_of_cell(table, state, symbol),
            usize::from(body.height),
        );
        let mut shown: Vec<(usize, Item)> = table.automaton.items(state).enumerate().collect();
        let total = shown.len();
        shown.stable_sort_by_key(|it| !causes.contains(&it.1));
        shown.truncate(if total > room {
            room.saturating_sub(1).max(1)
        } else {
            room
        });
        shown.stable_sort();

        let columns = Columns::new(
            canvas,
            table,
            shown.iter().map(|it| (state, it.1)),
            body.width,
        );
        for (line, &(_, item)) in shown.iter().enumerate() {
            ItemRow {
                table,
                state,
                item,
                is_lit: causes.contains(&item),
                lookahead: 0,
            }
            .draw(canvas, row(body, line), columns);
        }
        if total > shown.len() {
            canvas.text(
                row(body, shown.len()),
                Role::Dim,
                format!("   … and {} more in the States tab", total - shown.len()),
            );
        }
    }
}

impl StateTab for TableTab {
    fn state(&self, lr: &BottomUp) -> Option<StateId> {
        Some(self.cell(lr).0)
    }

    fn select(&mut self, state: StateId) {
        self.grid.rows.selected = state.index();
    }

    fn select_cell(&mut self, lr: &BottomUp, (state, terminal): CellId) {
        self.select(state);
        self.grid.column = position(&tables::columns(&lr.table), terminal.into()).unwrap_or(0);
    }

    fn target(&self, lr: &BottomUp) -> Option<StateId> {
        let (state, symbol) = self.cell(lr);
        lr.table.automaton.goto(state, symbol)
    }

    fn contested(&self, lr: &BottomUp) -> Option<CellId> {
        let (state, symbol) = self.cell(lr);
        let own = symbol
            .terminal()
            .filter(|&it| lr.table.cell(state, it).claims.len() > 1);
        own.map(|it| (state, it))
            .or(lr.table.conflicts_in(state).first().copied())
    }
}

impl Component for TableTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(lr) = self.refresh(scene) else {
            return;
        };
        let (area, foot) = split_bottom(area, usize::from(area.height > 4));
        let (table, items) = self.arrange(canvas, area, lr.table.automaton.state_count());

        let cells = Cells {
            table: &lr.table,
            columns: &self.columns,
            lit: self.lit(scene),
        };
        self.grid.draw(canvas, table, &cells, scene);
        self.draw_items(canvas, items, lr, scene);
        canvas.put(foot, self.spelled_out(canvas, lr));
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        let mut offers = Offer::all(&[
            (Action::Activate, "why?"),
            (Action::Follow, "follow"),
            (Action::FollowBack, "back"),
        ]);
        offers.extend((self.grid.density() == Density::List).then_some(Offer::Key("← →", "cells")));
        offers.extend((self.grid.density() == Density::Marks).then_some(Offer::ZOOM));
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let lr = scene
            .bottom_up()
            .filter(|_| action == Action::Activate)?
            .clone();
        let (state, symbol) = self.cell(&lr);
        Some(why::search(move |monitor| {
            reasons::cell(&lr, state, symbol, monitor)
        }))
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.grid.go(motion);
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        self.grid.click(target);
        None
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        if let Message::Stepped = message {
            self.refresh(scene)?;
            (self.grid.rows.selected, self.grid.column) = self.lit(scene)?;
        }
        None
    }
}
