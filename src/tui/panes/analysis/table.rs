//! The Table tab.

use ratatui::layout::{Position, Rect};

use super::AnalysisTab;
use super::grid::{Cells, Grid, Label};
use crate::engine::grammar::{NontermId, ProdId, Rules, TermId};
use crate::report::tables;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_bottom};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::Motion;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Analysis;
use crate::workbench::parsing::Recovery;

#[derive(Default)]
pub struct TableTab {
    grid: Grid,
    shows_synch: bool,
    shows_numbers: bool,
}

fn parser_cell(scene: &Scene) -> Option<(usize, usize)> {
    let run = scene.run_of(scene.analysis()?)?;
    let (row, column) = run.cell(scene.step())?;
    Some((
        row.index(),
        run.analysis.columns().iter().position(|&it| it == column)?,
    ))
}

impl AnalysisTab for TableTab {
    fn rule(&mut self) -> Option<&mut usize> {
        Some(&mut self.grid.rows.selected)
    }

    fn selected_cell(&self, analysis: &Analysis) -> Option<(NontermId, TermId)> {
        let row = NontermId::new(
            self.grid
                .rows
                .selected
                .min(analysis.grammar.nonterminal_count() - 1),
        );
        Some((
            row,
            *analysis
                .columns()
                .get(self.grid.column)
                .unwrap_or(&TermId::END),
        ))
    }
}

impl Component for TableTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        let (grammar, terminals) = (&analysis.grammar, analysis.columns());
        let (area, foot) = split_bottom(area, usize::from(scene.has_focus && area.height > 4));
        let shows_synch = self.shows_synch != (scene.session.parser.recovery == Recovery::Panic);
        let text = if self.shows_numbers {
            tables::cell_numbers
        } else {
            tables::cell_text
        };
        let cells = Cells {
            size: (grammar.nonterminal_count(), terminals.len()),
            row: &|row| {
                (
                    Label::of(grammar, NontermId::new(row)),
                    analysis.conflicts.row(NontermId::new(row)).is_some(),
                )
            },
            column: &|column| Label::of(grammar, terminals[column]),
            cell: &|row, column| match &analysis.cell(NontermId::new(row), terminals[column])[..] {
                [] if shows_synch && analysis.is_synch(NontermId::new(row), terminals[column]) => {
                    Label::new("synch", Role::Dim)
                }
                productions => Label::new(
                    text(analysis, &productions[..productions.len().min(4)]),
                    if productions.len() > 1 {
                        Role::Error
                    } else {
                        Role::Text
                    },
                ),
            },
            lit: parser_cell(scene),
        };
        self.grid.draw(canvas, area, &cells, scene);

        let Some((row, column)) = self.selected_cell(analysis) else {
            return;
        };
        let number = |id: ProdId| {
            if self.shows_numbers {
                format!("{}: ", id.index())
            } else {
                String::new()
            }
        };
        let held: Vec<_> = analysis
            .cell(row, column)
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

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        vec![Offer::Action(Action::Activate, "why?")]
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        match action {
            Action::Activate => Some(why::cell(
                scene.analysis()?.clone(),
                self.selected_cell(scene.analysis()?)?,
                scene,
            )),
            Action::Numbers => {
                self.shows_numbers ^= true;
                Some(Request::Nothing)
            }
            Action::Synch => {
                self.shows_synch ^= true;
                Some(Request::inform(
                    "A synch cell is an empty one whose column is in FOLLOW of its row: classic panic mode gives the rule up there.",
                ))
            }
            _ => None,
        }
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
            (self.grid.rows.selected, self.grid.column) = parser_cell(scene)?;
        }
        None
    }
}
