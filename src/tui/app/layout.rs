//! Which panes are in view, and where.

use ratatui::layout::Rect;

use crate::store::session::View;
use crate::tui::canvas::{split_left, split_top};
use crate::tui::component::Room;
use crate::tui::scene::Scene;
use crate::tui::view::{Choice, PaneId};

/// Four panes need this many columns and rows, and two this many rows.
const FOUR_PANES: (u16, u16) = (100, 26);
const TWO_PANES: u16 = 18;

/// The least that a pane is left with, frame included, for the sake of another.
const LEAST: Room = Room {
    columns: 44,
    rows: 7,
};

#[derive(Default)]
pub struct Layout {
    pub focus: PaneId,
    pub is_zoomed: bool,
}

impl Layout {
    pub fn new(view: &View, panes: &[PaneId]) -> Self {
        Self {
            focus: PaneId::named(&view.focus)
                .filter(|it| panes.contains(it))
                .unwrap_or_default(),
            is_zoomed: view.zoomed,
        }
    }

    pub fn store(&self, view: &mut View) {
        (view.focus, view.zoomed) = (self.focus.name().to_lowercase(), self.is_zoomed);
    }

    /// `wants` says what a pane could fill, and is only asked of those in view.
    pub fn places(
        &self,
        area: Rect,
        scene: &Scene<'_>,
        mut wants: impl FnMut(PaneId) -> Room,
    ) -> Vec<(PaneId, Rect)> {
        let panes = scene.panes();
        if self.is_zoomed || area.height < TWO_PANES {
            return vec![(self.focus, area)];
        }
        let mut framed = |pane| {
            let Room { columns, rows } = wants(pane);
            Room {
                columns: (columns + 2).max(LEAST.columns),
                rows: (rows + 2).max(LEAST.rows),
            }
        };
        if let &[first, second] = panes {
            return [first, second]
                .into_iter()
                .zip(beside_or_above(area, [first, second].map(framed)))
                .collect();
        }

        let (upper, lower) = ([panes[0], panes[1]], [panes[2], panes[3]]);
        let is_focus_above = upper.contains(&self.focus);
        // Such a step is shown by a mark in the editor, so the two are read together.
        let steps_in_editor = self.focus == PaneId::Parser && scene.is_in_own_rules();

        if area.width < FOUR_PANES.0 || area.height < FOUR_PANES.1 {
            let pair = match (is_focus_above, steps_in_editor) {
                (true, _) => upper,
                (false, true) => [PaneId::Grammar, PaneId::Parser],
                (false, false) => lower,
            };
            let percent = if self.focus == pair[0] { 64 } else { 44 };
            let halves = stack(area, pair.map(|it| framed(it).rows), percent);
            return pair.into_iter().zip(halves).collect();
        }

        let rooms = [upper, lower].map(|pair| pair.map(&mut framed));
        let heights = rooms.map(|[left, right]| left.rows.max(right.rows));
        let is_even = is_focus_above || steps_in_editor;
        let halves = stack(area, heights, if is_even { 50 } else { 36 });
        let percents = match self.focus {
            PaneId::Analysis => [46, 62],
            PaneId::Parser => [46, 40],
            _ => [46, 46],
        };
        let quarters = [0, 1].into_iter().flat_map(|index| {
            let (half, needs) = (halves[index], rooms[index].map(|it| it.columns));
            let do_both_fit = needs[0] + needs[1] <= half.width.into();
            let left = cut(
                half.width.into(),
                needs,
                percents[if do_both_fit { 0 } else { index }],
            );
            <[Rect; 2]>::from(split_left(half, left))
        });
        upper.into_iter().chain(lower).zip(quarters).collect()
    }
}

/// For two panes that are read together.
fn beside_or_above(area: Rect, rooms: [Room; 2]) -> [Rect; 2] {
    let (width, columns) = (usize::from(area.width), rooms.map(|it| it.columns));
    let is_too_low = rooms[0].rows + rooms[1].rows > area.height.into();
    if width >= columns[0] + columns[1] || (is_too_low && area.width >= FOUR_PANES.0) {
        split_left(area, cut(width, columns, 42)).into()
    } else {
        stack(area, rooms.map(|it| it.rows), 44)
    }
}

/// Most of the spare rows go to the lower half, whose lists grow as the user works.
fn stack(area: Rect, needs: [usize; 2], percent: usize) -> [Rect; 2] {
    let height = usize::from(area.height);
    let top = match height.checked_sub(needs[0] + needs[1]) {
        Some(spare) => needs[0] + spare / 3,
        None => cut(height, needs, percent),
    };
    split_top(area, top).into()
}

/// The first part's length: `percent` of the whole, unless one part can spare what the other needs.
fn cut(length: usize, [first, second]: [usize; 2], percent: usize) -> usize {
    let (usual, beside_second) = (length * percent / 100, length.saturating_sub(second));
    usual.clamp(first.min(beside_second), first.max(beside_second))
}
