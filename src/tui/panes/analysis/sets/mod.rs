//! FIRST and FOLLOW, wrapped, with a cursor that goes from member to member.

mod widths;
mod wrapped;

use std::collections::VecDeque;
use std::ops::Range;

use ratatui::layout::{Position, Rect};
use widths::{TITLES, Widths};
use wrapped::Wrapped;

use super::AnalysisTab;
use crate::engine::grammar::{EPSILON, NontermId, Rules, TermId};
use crate::report::explain;
use crate::tui::action::Action;
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Response};
use crate::tui::cursor::{Cursor, Motion};

use crate::tui::canvas::{Canvas, Target, row, split_top};
use crate::tui::derived::Seen;
use crate::tui::glyphs::Glyphs;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Analysis;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Member {
    First(TermId),
    Epsilon,
    Follow(TermId),
}

/// In the order shown.
fn members(analysis: &Analysis, id: NontermId) -> impl Iterator<Item = Member> + '_ {
    let sets = &analysis.sets;
    let first = sets
        .first(id)
        .iter()
        .map(Member::First)
        .chain(sets.nullable.contains(id).then_some(Member::Epsilon));
    first.chain(sets.follow(id).iter().map(Member::Follow))
}

#[derive(Default)]
pub struct SetsTab {
    rows: Cursor,
    member: usize,
    widths: Widths,
    /// The rule of each row. Among the user's own rules, EBNF constructs have none.
    listed: Vec<NontermId>,
    is_whole: bool,
    seen: Seen<(Glyphs, bool)>,
}

impl SetsTab {
    fn measure(&mut self, scene: &Scene) -> &Widths {
        if let Some(analysis) = scene.analysis()
            && self
                .seen
                .is_new(analysis, (scene.theme.glyphs(), scene.is_in_own_rules()))
        {
            let grammar = &analysis.grammar;
            let is_listed = |&id: &NontermId| !scene.is_in_own_rules() || !grammar.is_inline(id);
            self.listed = grammar.nonterminal_ids().filter(is_listed).collect();
            self.is_whole = self.listed.len() == grammar.nonterminal_count();
            self.widths = Widths::new(analysis, &self.listed, scene.theme);
        }
        &self.widths
    }

    pub fn width(&mut self, scene: &Scene) -> usize {
        self.measure(scene).whole()
    }

    /// With the header.
    pub fn height(&mut self, area: Rect, scene: &Scene) -> usize {
        self.measure(scene).height(area) + 1
    }

    fn row(&self, analysis: &Analysis) -> NontermId {
        let listed = self
            .listed
            .get(self.rows.selected)
            .or(self.listed.last())
            .filter(|_| !self.is_whole);
        let index = listed.map_or(self.rows.selected, |it| it.index());
        NontermId::new(index.min(analysis.grammar.nonterminal_count() - 1))
    }

    fn selected(&self, analysis: &Analysis) -> Option<Member> {
        members(analysis, self.row(analysis))
            .take(self.member + 1)
            .last()
    }
}

impl AnalysisTab for SetsTab {
    fn rule(&mut self) -> Option<&mut usize> {
        Some(&mut self.rows.selected).filter(|_| self.is_whole || self.listed.is_empty())
    }
}

impl Component for SetsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        self.measure(scene);
        let (grammar, sets) = (&analysis.grammar, &analysis.sets);
        let ids: Vec<_> = self
            .rows
            .window(self.listed.len(), area.height.saturating_sub(1))
            .map(|row| self.listed[row])
            .collect();
        let current = self.row(analysis);
        self.member = self
            .member
            .min(members(analysis, current).count().saturating_sub(1));
        let place = self.member;
        let selected = |id| (id == current && scene.has_focus).then_some(place);

        let widths = &self.widths;
        let columns = |area| widths.columns(area);
        let (header, body) = split_top(area, 1);
        for (place, title) in columns(header).1.into_iter().zip(TITLES) {
            canvas.text(place, Role::Heading, title);
        }

        let theme = canvas.theme;
        let word = |member| match member {
            Member::First(terminal) | Member::Follow(terminal) => {
                theme.text(&grammar.label(terminal)).into_owned()
            }
            Member::Epsilon => theme.text(EPSILON).into_owned(),
        };
        let wrap = |&id: &NontermId| {
            let in_first = sets.first(id).len() + usize::from(sets.nullable.contains(id));
            let ([first, follow], all) = (columns(body).1, in_first + sets.follow(id).len());
            let set = |range: Range<usize>, room| {
                Wrapped::new(
                    members(analysis, id).skip(range.start).map(word),
                    range,
                    room,
                    selected(id),
                )
            };
            (id, [set(0..in_first, first), set(in_first..all, follow)])
        };
        let height = |pair: &[Wrapped; 2]| pair[0].height().max(pair[1].height());

        // The window counts a line for each row, so rows drop off its top until the selected one fits.
        let mut rows: VecDeque<_> = ids.iter().map(wrap).collect();
        while rows
            .iter()
            .take_while(|it| it.0 <= current)
            .map(|it| height(&it.1))
            .sum::<usize>()
            > usize::from(body.height).max(1)
        {
            rows.pop_front();
        }
        let row_of = |id: NontermId| self.listed.partition_point(|&it| it < id);
        self.rows.top = rows.front().map_or(0, |it| row_of(it.0));
        let (mut rest, mut shown) = (body, self.rows.top..self.rows.top);
        for (id, pair) in &rows {
            let place;
            (place, rest) = split_top(rest, height(pair));
            shown.end += usize::from(usize::from(place.height) == height(pair));
            let (names, places) = columns(place);
            canvas.item(
                row(names, 0),
                row_of(*id),
                selected(*id).map(|_| Role::Text),
                vec![canvas.span(
                    Role::Nonterminal,
                    theme.shortened(
                        &grammar.label(*id),
                        usize::from(names.width).saturating_sub(2),
                    ),
                )],
            );
            for (set, place) in pair.iter().zip(places) {
                set.draw(canvas, place, row_of(*id), selected(*id));
            }
        }
        canvas.scroll_marks(body, shown, self.listed.len());
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        vec![Offer::Action(Action::Activate, "why?")]
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let analysis = scene
            .analysis()
            .filter(|_| action == Action::Activate)?
            .clone();
        let (row, member) = (self.row(&analysis), self.selected(&analysis)?);
        Some(why::show(move || match member {
            Member::First(terminal) => explain::first(&analysis, row, terminal),
            Member::Epsilon => explain::nullable(&analysis, row),
            Member::Follow(terminal) => explain::follow(&analysis, row, terminal),
        }))
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let is_unexplained =
            action == Action::Activate && self.selected(scene.analysis()?).is_none();
        is_unexplained
            .then(|| "Both sets are empty: the rule derives nothing, and nothing uses it.".into())
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        match motion {
            Motion::Columns(by) => self.member = self.member.saturating_add_signed(by),
            _ => self.rows.go(motion),
        }
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        match target {
            Target::Cell(row, member) => (self.rows.selected, self.member) = (row, member),
            Target::Row(row) => self.rows.selected = row,
            _ => {}
        }
        None
    }
}
