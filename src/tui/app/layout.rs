//! Which panes are in view, and where.

use ratatui::layout::Rect;

use crate::store::session::View;
use crate::tui::canvas::{split_left, split_top};
use crate::tui::view::{Choice, PaneId};

/// Four panes need this many columns and rows, and two this many rows.
const FOUR_PANES: (u16, u16) = (100, 26);
const TWO_PANES: u16 = 18;

#[derive(Default)]
pub struct Layout {
    pub focus: PaneId,
    pub is_zoomed: bool,
}

impl Layout {
    pub fn new(view: &View) -> Self {
        Self {
            focus: PaneId::named(&view.focus).unwrap_or_default(),
            is_zoomed: view.zoomed,
        }
    }

    pub fn store(&self, view: &mut View) {
        (view.focus, view.zoomed) = (self.focus.name().to_lowercase(), self.is_zoomed);
    }

    pub fn places(&self, area: Rect) -> Vec<(PaneId, Rect)> {
        let share = |length: u16, percent: usize| usize::from(length) * percent / 100;
        if self.is_zoomed || area.height < TWO_PANES {
            return vec![(self.focus, area)];
        }
        if area.width >= FOUR_PANES.0 && area.height >= FOUR_PANES.1 {
            let (top, bottom) = split_top(area, share(area.height, 46));
            let [(a, b), (c, d)] =
                [top, bottom].map(|half| split_left(half, share(area.width, 46)));
            return vec![
                (PaneId::Grammar, a),
                (PaneId::Transformed, b),
                (PaneId::Analysis, c),
                (PaneId::Parser, d),
            ];
        }
        let (upper, lower, percent) = match self.focus {
            PaneId::Grammar => (PaneId::Grammar, PaneId::Transformed, 55),
            PaneId::Transformed => (PaneId::Grammar, PaneId::Transformed, 35),
            PaneId::Analysis => (PaneId::Analysis, PaneId::Parser, 64),
            PaneId::Parser => (PaneId::Analysis, PaneId::Parser, 41),
        };
        let (top, bottom) = split_top(area, share(area.height, percent));
        vec![(upper, top), (lower, bottom)]
    }
}
