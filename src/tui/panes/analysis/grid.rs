//! A table that scrolls both ways under fixed headers. Only the cells in view are worked out.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{AnalysisPane, Tab};
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::tui::app::Choice;
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::panes::{Context, role_of};
use crate::tui::theme::Role;
use crate::workbench::Analysis;

const WIDEST_CELL: usize = 18;

pub struct Grid<'a> {
    pub analysis: &'a Analysis,
    /// Those in view.
    pub rows: Vec<NontermId>,
    pub columns: &'a [Symbol],
    /// By index into `rows` and `columns`.
    pub cell: &'a dyn Fn(usize, usize) -> (String, Role),
    pub lit: Option<(NontermId, Symbol)>,
}

struct Column {
    index: usize,
    /// With a space or a bracket on each side.
    width: usize,
    cells: Vec<(String, Role)>,
}

impl Grid<'_> {
    fn column(&self, canvas: &Canvas, index: usize) -> Column {
        let header = (
            self.analysis
                .grammar
                .label(self.columns[index])
                .into_owned(),
            role_of(self.columns[index]),
        );
        let cells: Vec<_> = [header]
            .into_iter()
            .chain((0..self.rows.len()).map(|row| (self.cell)(row, index)))
            .collect();
        let width = cells
            .iter()
            .map(|cell| canvas.theme.text(&cell.0).width())
            .max()
            .unwrap_or(0)
            .min(WIDEST_CELL)
            + 2;
        Column {
            index,
            width,
            cells,
        }
    }

    /// From the first column of the last frame if the selected one is still in view; else so that it is last.
    fn columns_in_view(
        &self,
        canvas: &Canvas,
        first: usize,
        selected: usize,
        room: usize,
    ) -> Vec<Column> {
        let (mut columns, mut used) = (Vec::new(), 0);
        for column in (first.min(selected)..=selected)
            .rev()
            .map(|index| self.column(canvas, index))
        {
            if used + column.width > room && !columns.is_empty() {
                break;
            }
            used += column.width;
            columns.insert(0, column);
        }
        for index in selected + 1..self.columns.len() {
            if used >= room {
                break;
            }
            columns.push(self.column(canvas, index));
            used += columns[columns.len() - 1].width;
        }
        columns
    }

    pub fn draw(
        &self,
        pane: &mut AnalysisPane,
        canvas: &mut Canvas,
        area: Rect,
        context: &Context,
    ) {
        let (grammar, place) = (&self.analysis.grammar, &mut pane.places[pane.tab.index()]);
        let name_width = self
            .rows
            .iter()
            .map(|&id| grammar[id].name.width())
            .max()
            .unwrap_or(0)
            .min(usize::from(area.width) / 3);
        let (names, mut rest) = split_left(area, name_width + 2);
        place.selected = place.selected.min(self.columns.len() - 1);
        let columns = self.columns_in_view(canvas, place.top, place.selected, rest.width.into());
        place.top = columns[0].index;
        for (line, &id) in (1..).zip(&self.rows) {
            let is_selected = id.index() == pane.rows.selected && context.has_focus;
            canvas.item(
                row(names, line),
                id.index(),
                is_selected.then_some(Role::Text),
                vec![canvas.span(Role::Nonterminal, grammar.label(id))],
            );
            if pane.tab == Tab::Table && self.analysis.conflicts.row(id).is_some() {
                canvas.text(
                    split_left(row(names, line), name_width + 1).1,
                    Role::Error,
                    "!",
                );
            }
        }
        let first = self.rows.first().map_or(0, |id| id.index());
        canvas.scroll_marks(
            split_top(area, 1).1,
            first..first + self.rows.len(),
            grammar.nonterminal_count(),
        );
        let has_more = columns.iter().map(|it| it.width).sum::<usize>()
            > usize::from(rest.width) + 1
            || columns[columns.len() - 1].index + 1 < self.columns.len();
        canvas.text(
            row(names, 0),
            Role::Key,
            format!(
                "{}{}",
                if place.top > 0 { "‹" } else { " " },
                if has_more { "›" } else { "" }
            ),
        );
        for column in columns {
            let area;
            (area, rest) = split_left(rest, column.width);
            let inside = split_left(split_left(area, 1).1, column.width - 2).0;
            for (line, (text, role)) in column.cells.iter().enumerate() {
                canvas.text(row(inside, line), *role, text);
                let Some(&id) = line.checked_sub(1).map(|index| &self.rows[index]) else {
                    continue;
                };
                canvas
                    .targets
                    .push((row(area, line), Target::Cell(id.index(), column.index)));
                if self.lit == Some((id, self.columns[column.index])) {
                    canvas.text(row(area, line), Role::Lit, "[");
                    canvas.text(
                        row(split_left(area, column.width - 1).1, line),
                        Role::Lit,
                        "]",
                    );
                    canvas.highlight(row(area, line), Role::Lit);
                }
                if context.has_focus
                    && (id.index(), column.index) == (pane.rows.selected, place.selected)
                {
                    canvas.highlight(row(area, line), Role::Selected);
                }
            }
        }
    }
}
