//! Enter in the Analysis pane: why is this here?

use std::sync::Arc;

use crate::engine::analysis::example::Examples;
use crate::engine::analysis::table;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{NontermId, ProdId, TermId};
use crate::report::prose::Prose;
use crate::report::{explain, tables};
use crate::tui::App;
use crate::tui::app::Pane;
use crate::tui::dialogs::Reader;
use crate::tui::panes::analysis::Tab;
use crate::tui::panes::analysis::sets::{Member, members};
use crate::tui::panes::{parser, transformed};
use crate::workbench::parsing::Steering;
use crate::workbench::{Analysis, Side};

type Cell = (NontermId, TermId);

impl App {
    fn explain(&mut self, work: impl FnOnce() -> Prose + Send + 'static) {
        self.request(
            "Finding the reason",
            |_| work(),
            |app, prose| app.show(Reader::new("Why", prose)),
        );
    }

    fn selected_cell(&self, analysis: &Analysis) -> Option<Cell> {
        let place = self.analysis.place();
        match self.analysis.tab {
            Tab::Table => Some((
                self.analysis.row(analysis),
                *analysis.columns().get(place).unwrap_or(&TermId::END),
            )),
            Tab::Conflicts => analysis
                .conflicts
                .iter_from(place.min(analysis.conflicts.len().checked_sub(1)?))
                .next(),
            _ => None,
        }
    }

    pub(super) fn explain_selection(&mut self) {
        let Some(analysis) = self.live.analysis(self.side).cloned() else {
            return;
        };
        let (row, place) = (self.analysis.row(&analysis), self.analysis.place());
        if let Some(cell) = self.selected_cell(&analysis) {
            return self.explain_cell(analysis, cell);
        }
        let member = match self.analysis.tab {
            Tab::Sets => members(&analysis, row).take(place + 1).last(),
            Tab::Matrix => tables::matrix_columns(&analysis)
                .get(place)
                .and_then(|it| it.terminal())
                .map(Member::First),
            _ => return,
        };
        match member {
            Some(Member::First(terminal)) => {
                self.explain(move || explain::first(&analysis, row, terminal));
            }
            Some(Member::Follow(terminal)) => {
                self.explain(move || explain::follow(&analysis, row, terminal));
            }
            Some(Member::Epsilon) => self.explain(move || explain::nullable(&analysis, row)),
            None if self.analysis.tab == Tab::Matrix => {
                self.inform(
                    "The columns of the terminals make up FIRST; select one of those to see why.",
                );
            }
            None => {
                self.inform("Both sets are empty: the rule derives nothing, and nothing uses it.");
            }
        }
    }

    /// Shows the chain of rules, and moves to the cell's production behind the dialog.
    pub(super) fn explain_cell(&mut self, analysis: Arc<Analysis>, (row, column): Cell) {
        let productions = table::cell(&analysis.grammar, &analysis.sets, row, column);
        let pane = productions
            .first()
            .and_then(|&id| self.reveal_production(&analysis, id));
        let work = move |_: &Monitor| {
            let mut prose = Prose::default();
            if analysis.conflicts.contains(row, column) {
                let conflict = analysis.conflict((row, column));
                prose = explain::conflict(
                    &analysis,
                    &conflict,
                    Some(Examples::new(&analysis.grammar).of(&conflict).as_ref()),
                );
                prose.gap();
            }
            prose.append(explain::cell(&analysis, row, column));
            prose
        };
        self.request("Finding the reason", work, move |app, prose| {
            let reader = Reader::new("Why", prose);
            app.show(match pane {
                Some(pane) => {
                    reader.on_enter("go to the production", move |app| app.focus_on(pane))
                }
                None => reader,
            });
        });
    }

    /// Gives the pane that shows it.
    fn reveal_production(&mut self, analysis: &Analysis, id: ProdId) -> Option<Pane> {
        if self.side == Side::Transformed {
            (self.transformed.tab, self.transformed.reveal) = (transformed::Tab::Rules, Some(id));
            return Some(Pane::Transformed);
        }
        let span = analysis.grammar[id]
            .span
            .filter(|_| !self.live.is_stale() && !self.is_catching_up())?;
        self.editor.move_to(
            self.live
                .reading
                .stretch(&self.session.grammar.text, span)
                .0,
            false,
        );
        Some(Pane::Grammar)
    }

    pub(super) fn try_conflict(&mut self) {
        let Some(analysis) = self
            .live
            .analysis(self.side)
            .cloned()
            .filter(|_| self.is_current())
        else {
            return;
        };
        let Some(document) = self.live.document.clone() else {
            return;
        };
        let selected = self
            .selected_cell(&analysis)
            .filter(|&(row, column)| analysis.conflicts.contains(row, column));
        let Some(cell) = selected.or(analysis.conflicts.iter().next()) else {
            return self.inform("This grammar has no conflict to try.");
        };
        let work = move |_: &Monitor| {
            let examples = Examples::new(&analysis.grammar);
            let example = examples.of(&analysis.conflict(cell))?;
            Some((
                document.spell(
                    example
                        .sentences
                        .iter()
                        .flatten()
                        .max_by_key(|it| it.len())?,
                ),
                examples.route(&example)?,
            ))
        };
        self.request("Finding an example", work, |app, found| match found {
            Some((text, route)) => {
                app.use_input("conflict example", text);
                (app.parser.steering, app.parser.tab) =
                    (Steering::Route(route), parser::Tab::Steps);
                app.focus_on(Pane::Parser);
            }
            None => app.inform("No input of a fair length reaches this conflict."),
        });
    }

    pub(super) fn toggle_synch(&mut self) {
        (self.analysis.tab, self.analysis.shows_synch) = (Tab::Table, !self.analysis.shows_synch);
        self.inform("A synch cell is an empty one whose column is in FOLLOW of its row: classic panic mode gives the rule up there.");
    }
}
