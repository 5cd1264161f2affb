//! The Table tab.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{AnalysisPane, grid};
use crate::engine::analysis::table;
use crate::engine::grammar::ProdId;
use crate::report::tables;
use crate::tui::canvas::{Canvas, split_bottom};
use crate::tui::panes::Context;
use crate::tui::theme::Role;
use crate::workbench::Analysis;
use crate::workbench::parsing::Recovery;

impl AnalysisPane {
    pub(super) fn draw_table(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        context: &Context,
        analysis: &Arc<Analysis>,
    ) {
        let (grammar, sets, terminals) = (&analysis.grammar, &analysis.sets, analysis.columns());
        let (area, foot) = split_bottom(area, usize::from(context.has_focus && area.height > 4));
        let rows: Vec<_> = self.window(analysis, area).collect();
        let shows_synch = self.shows_synch != (context.session.parser.recovery == Recovery::Panic);
        let text = if self.shows_numbers {
            tables::cell_numbers
        } else {
            tables::cell_text
        };
        let cell = |row: usize, column: usize| match &table::cell(
            grammar,
            sets,
            rows[row],
            terminals[column],
        )[..]
        {
            [] if shows_synch && table::is_synch(sets, rows[row], terminals[column]) => {
                ("synch".into(), Role::Dim)
            }
            productions => (
                text(analysis, &productions[..productions.len().min(4)]),
                if productions.len() > 1 {
                    Role::Error
                } else {
                    Role::Text
                },
            ),
        };
        let lit = context
            .live
            .run_of(analysis)
            .and_then(|run| run.cell(context.step))
            .map(|(row, column)| (row, column.into()));
        let columns: Vec<_> = terminals.iter().map(|&id| id.into()).collect();
        grid::Grid {
            analysis,
            rows: rows.clone(),
            columns: &columns,
            cell: &cell,
            lit,
        }
        .draw(self, canvas, area, context);

        let (row, column) = (self.row(analysis), terminals[self.place()]);
        let number = |id: ProdId| {
            if self.shows_numbers {
                format!("{}: ", id.index())
            } else {
                String::new()
            }
        };
        let held: Vec<_> = table::cell(grammar, sets, row, column)
            .iter()
            .take(8)
            .map(|&id| number(id) + &grammar.show_production(id))
            .collect();
        let held = if held.is_empty() {
            "empty: an error".into()
        } else {
            held.join("  or  ")
        };
        canvas.text(
            foot,
            Role::Dim,
            format!(
                " [{}, {}] {held}",
                grammar.label(row),
                grammar.mention(column)
            ),
        );
    }
}
