//! FIRST and FOLLOW, with a cursor that goes from member to member.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{AnalysisPane, Tab};
use crate::engine::grammar::{EPSILON, NontermId, TermId};
use crate::tui::app::Choice;
use crate::tui::canvas::{Canvas, Target, row, split_left};
use crate::tui::panes::Context;
use crate::tui::theme::Role;
use crate::workbench::Analysis;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    First(TermId),
    Epsilon,
    Follow(TermId),
}

/// In the order shown.
pub fn members(analysis: &Analysis, id: NontermId) -> impl Iterator<Item = Member> + '_ {
    let sets = &analysis.sets;
    let first =
        sets.first(id).iter().map(Member::First).chain(sets.nullable.contains(id).then_some(Member::Epsilon));
    first.chain(sets.follow(id).iter().map(Member::Follow))
}

pub(super) fn draw(
    pane: &mut AnalysisPane,
    canvas: &mut Canvas,
    area: Rect,
    context: &Context,
    analysis: &Analysis,
) {
    let grammar = &analysis.grammar;
    let rows: Vec<_> = pane.window(analysis, area).collect();
    let count = members(analysis, pane.row(analysis)).count();
    let place = &mut pane.places[Tab::Sets.index()].selected;
    *place = (*place).min(count.saturating_sub(1));
    let name_width =
        rows.iter().map(|&id| grammar[id].name.width()).max().unwrap_or(0).min(usize::from(area.width) / 3);
    let (names, rest) = split_left(area, name_width + 3);
    let (first, follow) = split_left(rest, usize::from(rest.width) / 2);
    let columns = [split_left(first, usize::from(first.width).saturating_sub(1)).0, follow];
    canvas.text(row(first, 0), Role::Heading, "FIRST");
    canvas.text(row(follow, 0), Role::Heading, "FOLLOW");
    for (line, id) in (1..).zip(rows) {
        let selected = (id.index() == pane.rows.selected && context.has_focus).then_some(*place);
        canvas.item(
            row(names, line),
            id.index(),
            selected.map(|_| Role::Text),
            vec![canvas.span(Role::Nonterminal, grammar.label(id))],
        );
        let in_first = analysis.sets.first(id).len() + usize::from(analysis.sets.nullable.contains(id));
        for (column, range) in
            columns.into_iter().zip([0..in_first, in_first..in_first + analysis.sets.follow(id).len()])
        {
            let text = |member| match member {
                Member::First(terminal) | Member::Follow(terminal) => {
                    canvas.theme.text(&grammar.mention(terminal)).into_owned()
                }
                Member::Epsilon => canvas.theme.text(EPSILON).into_owned(),
            };
            let room = usize::from(column.width);
            let selected = selected.filter(|it| range.contains(it));
            let from = selected.map_or(range.start, |it| it.saturating_sub(room / 3).max(range.start));
            let mut words: Vec<_> = (from..range.end)
                .zip(members(analysis, id).skip(from).map(text))
                .take(room / 2 + 1)
                .collect();
            let needed = |words: &[(usize, String)]| {
                words.iter().take_while(|it| Some(it.0) <= selected).map(|it| it.1.width() + 2).sum::<usize>()
                    + 5
            };
            while words.first().is_some_and(|it| Some(it.0) < selected) && needed(&words) > room {
                words.remove(0);
            }
            let is_scrolled = words.first().is_some_and(|it| it.0 > range.start);
            let mut spans = vec![canvas.span(Role::Dim, if is_scrolled { "… " } else { "{ " })];
            let mut rest = split_left(row(column, line), spans[0].width()).1;
            for (index, word) in words {
                canvas.targets.push((split_left(rest, word.width()).0, Target::Cell(id.index(), index)));
                rest = split_left(rest, word.width() + 2).1;
                spans.push(
                    canvas.span(if Some(index) == selected { Role::Selected } else { Role::Terminal }, word),
                );
                spans.push(canvas.span(Role::Dim, if index + 1 == range.end { " " } else { ", " }));
            }
            spans.push(canvas.span(Role::Dim, "}"));
            canvas.put(row(column, line), spans);
        }
    }
}
