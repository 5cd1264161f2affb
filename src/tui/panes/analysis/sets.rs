//! FIRST and FOLLOW, wrapped, with a cursor that goes from member to member.

use std::collections::VecDeque;
use std::ops::Range;

use ratatui::layout::{Position, Rect};
use unicode_width::UnicodeWidthStr;

use super::AnalysisTab;
use crate::engine::grammar::{EPSILON, NontermId, Rules, TermId};
use crate::report::explain;
use crate::tui::action::Action;
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Response};
use crate::tui::cursor::{Cursor, Motion};

use crate::tui::canvas::{Canvas, Target, row, split_left, split_top, width_of};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::{Analysis, Side};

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

/// A longer set scrolls within this many lines.
const MOST_LINES: usize = 6;
/// The brace before a line, and the comma or brace after it.
const MARGINS: usize = 4;

/// A set broken into lines. Each word has its index among [`members`].
struct Wrapped {
    lines: Vec<Vec<(usize, String)>>,
    members: Range<usize>,
}

impl Wrapped {
    /// Only the lines that are shown are kept: the first ones, or those up to the selected member.
    fn new(
        words: impl Iterator<Item = String>,
        members: Range<usize>,
        room: Rect,
        selected: Option<usize>,
    ) -> Self {
        let most = MOST_LINES.min(room.height.into()).max(1);
        let (mut lines, mut used) = (vec![Vec::new()], MARGINS);
        for (index, word) in members.clone().zip(words) {
            if used > MARGINS && used + word.width() > room.width.into() {
                if lines.len() == most && selected.is_none_or(|it| it < index || it >= members.end)
                {
                    break;
                }
                lines.drain(..(lines.len() + 1).saturating_sub(most));
                lines.push(Vec::new());
                used = MARGINS;
            }
            used += word.width() + 2;
            let last = lines.len() - 1;
            lines[last].push((index, word));
        }
        Self { lines, members }
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, id: NontermId, selected: Option<usize>) {
        for (number, line) in self.lines.iter().enumerate() {
            let opening = match line.first() {
                Some((index, _)) if *index > self.members.start => {
                    if number == 0 {
                        "… "
                    } else {
                        "  "
                    }
                }
                _ => "{ ",
            };
            let mut spans = vec![canvas.span(Role::Dim, opening)];
            for (index, word) in line {
                let place = split_left(
                    split_left(row(area, number), width_of(&spans)).1,
                    word.width(),
                )
                .0;
                canvas
                    .targets
                    .push((place, Target::Cell(id.index(), *index)));
                spans.push(canvas.span(
                    if Some(*index) == selected {
                        Role::Selected
                    } else {
                        Role::Terminal
                    },
                    word,
                ));
                let is_last_shown =
                    number + 1 == self.lines.len() && line.last().is_some_and(|it| it.0 == *index);
                let after = match (index + 1 == self.members.end, is_last_shown) {
                    (true, _) => " }",
                    (false, true) => " …",
                    (false, false) => ", ",
                };
                spans.push(canvas.span(Role::Dim, after));
            }
            spans.extend(line.is_empty().then(|| canvas.span(Role::Dim, "}")));
            canvas.put(row(area, number), spans);
        }
    }
}

#[derive(Default)]
pub struct SetsTab {
    rows: Cursor,
    member: usize,
}

impl SetsTab {
    fn row(&self, analysis: &Analysis) -> NontermId {
        NontermId::new(
            self.rows
                .selected
                .min(analysis.grammar.nonterminal_count() - 1),
        )
    }

    fn selected(&self, analysis: &Analysis) -> Option<Member> {
        members(analysis, self.row(analysis))
            .take(self.member + 1)
            .last()
    }
}

impl AnalysisTab for SetsTab {
    fn rule(&mut self) -> Option<&mut usize> {
        Some(&mut self.rows.selected)
    }
}

impl Component for SetsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        let (grammar, sets) = (&analysis.grammar, &analysis.sets);
        let ids: Vec<_> = self
            .rows
            .window(grammar.nonterminal_count(), area.height.saturating_sub(1))
            .map(NontermId::new)
            .collect();
        let current = self.row(analysis);
        self.member = self
            .member
            .min(members(analysis, current).count().saturating_sub(1));
        let place = self.member;
        let selected = |id| (id == current && scene.has_focus).then_some(place);

        let name_width = ids
            .iter()
            .map(|&id| grammar[id].name.width())
            .max()
            .unwrap_or(0)
            .min(usize::from(area.width) / 3);
        let columns = |area: Rect| {
            let (names, rest) = split_left(area, name_width + 3);
            let (first, follow) = split_left(rest, usize::from(rest.width) / 2);
            (
                names,
                [
                    split_left(first, usize::from(first.width).saturating_sub(1)).0,
                    follow,
                ],
            )
        };
        let (header, body) = split_top(area, 1);
        let is_rewritten = scene.side() == Side::Transformed && scene.live.is_rewritten();
        for (place, title) in columns(header).1.into_iter().zip(["FIRST", "FOLLOW"]) {
            let aside = Some(" after rewriting")
                .filter(|it| is_rewritten && title.len() + it.len() <= place.width.into());
            canvas.put(
                place,
                vec![
                    canvas.span(Role::Heading, title),
                    canvas.span(Role::Dim, aside.unwrap_or("")),
                ],
            );
        }

        let theme = canvas.theme;
        let word = |member| match member {
            Member::First(terminal) | Member::Follow(terminal) => {
                theme.text(&grammar.mention(terminal)).into_owned()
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
        let height = |pair: &[Wrapped; 2]| pair[0].lines.len().max(pair[1].lines.len());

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
        self.rows.top = rows.front().map_or(0, |it| it.0.index());
        let (mut rest, mut shown) = (body, self.rows.top..self.rows.top);
        for (id, pair) in &rows {
            let place;
            (place, rest) = split_top(rest, height(pair));
            shown.end += usize::from(usize::from(place.height) == height(pair));
            let (names, places) = columns(place);
            canvas.item(
                row(names, 0),
                id.index(),
                selected(*id).map(|_| Role::Text),
                vec![canvas.span(Role::Nonterminal, grammar.label(*id))],
            );
            for (set, place) in pair.iter().zip(places) {
                set.draw(canvas, place, *id, selected(*id));
            }
        }
        canvas.scroll_marks(body, shown, grammar.nonterminal_count());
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
