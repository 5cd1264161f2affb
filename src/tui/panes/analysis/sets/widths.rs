//! How the room is shared between the names, FIRST and FOLLOW.

use ratatui::layout::Rect;

use super::wrapped::{MARGIN, MOST_LINES};
use crate::engine::grammar::{EPSILON, NontermId, TermSet};
use crate::tui::canvas::{share, split_left};
use crate::tui::theme::Theme;
use crate::workbench::Analysis;

pub const TITLES: [&str; 2] = ["FIRST", "FOLLOW"];
/// No screen shows more rules, or more members on a line.
const MOST_RULES: usize = 200;
const MOST_MEMBERS: usize = 60;
const WIDEST_NAME: usize = 28;
/// The selection's sign before a name, and a gap after it.
const AROUND_NAME: usize = 4;

#[derive(Default)]
pub struct Widths {
    name: usize,
    /// Of each rule's two sets, on one line.
    rules: Vec<[usize; 2]>,
}

impl Widths {
    pub fn new(analysis: &Analysis, listed: &[NontermId], theme: &Theme) -> Self {
        let Analysis { grammar, sets, .. } = analysis;
        let width = |set: &TermSet| -> usize {
            set.iter()
                .take(MOST_MEMBERS)
                .map(|it| theme.width(&grammar.label(it)) + 1)
                .sum()
        };
        let both = |id: NontermId| {
            let epsilon = usize::from(sets.nullable.contains(id)) * (theme.width(EPSILON) + 1);
            [width(sets.first(id)) + epsilon, width(sets.follow(id))]
        };

        let ids = || listed.iter().copied().take(MOST_RULES);
        let name = ids()
            .map(|id| theme.width(&grammar.label(id)))
            .max()
            .unwrap_or(0);
        Self {
            name: name.min(WIDEST_NAME),
            rules: ids().map(both).collect(),
        }
    }

    fn widest(&self) -> [usize; 2] {
        [0, 1].map(|set| {
            self.rules
                .iter()
                .map(|it| it[set])
                .fold(TITLES[set].len(), usize::max)
                + MARGIN
        })
    }

    /// With no set wrapped.
    pub fn whole(&self) -> usize {
        AROUND_NAME + self.name + self.widest().iter().sum::<usize>()
    }

    /// The names, and the two sets.
    pub fn columns(&self, area: Rect) -> (Rect, [Rect; 2]) {
        let (names, rest) = split_left(
            area,
            AROUND_NAME + self.name.min(usize::from(area.width) / 4),
        );
        let [first, _] = share(rest.width.into(), self.widest(), [1, 1]);
        (names, split_left(rest, first).into())
    }

    /// Of all the rules, near enough: words do not fill a line to its end.
    pub fn height(&self, area: Rect) -> usize {
        let rooms = self
            .columns(area)
            .1
            .map(|it| usize::from(it.width).saturating_sub(MARGIN).max(1));
        let lines = |rule: &[usize; 2]| rule[0].div_ceil(rooms[0]).max(rule[1].div_ceil(rooms[1]));
        self.rules
            .iter()
            .map(|it| lines(it).clamp(1, MOST_LINES))
            .sum()
    }
}
