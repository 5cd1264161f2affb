//! The LL(1) table, with its selected cell spelled out below it.

use ratatui::layout::{Position, Rect};

use super::AnalysisTab;
use super::grid::{Density, Grid, Label, Table};
use crate::engine::grammar::{NontermId, ProdId, Rules, TermId};
use crate::engine::sort::StableSorted;
use crate::report::tables;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans, Target, split_bottom};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::Motion;
use crate::tui::derived::Seen;
use crate::tui::glyphs::Glyphs;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Analysis;
use crate::workbench::parsing::Recovery;

/// Of one cell, and spelled out below the table.
const MOST_PRODUCTIONS: usize = 4;

#[derive(Default)]
pub struct TableTab {
    pub grid: Grid,
    seen: Seen<(Glyphs, bool)>,
    /// Panic mode shows them unasked, and this turns that round.
    toggles_synch: bool,
}

struct Predictive<'a> {
    analysis: &'a Analysis,
    shows_synch: bool,
    lit: Option<(usize, usize)>,
}

/// Which alternative of its rule it is, from 1.
fn ordinal(analysis: &Analysis, id: ProdId) -> usize {
    let alternatives = analysis.grammar.alternatives(analysis.grammar[id].head);
    alternatives.partition_point(|&it| it < id) + 1
}

/// A digit, then a letter from the tenth on.
fn mark(ordinal: usize) -> char {
    char::from_digit(ordinal as u32, 36).unwrap_or('+')
}

impl Table for Predictive<'_> {
    fn size(&self) -> (usize, usize) {
        (
            self.analysis.grammar.nonterminal_count(),
            self.analysis.columns().len(),
        )
    }

    fn row(&self, row: usize) -> Label {
        Label::of(&self.analysis.grammar, NontermId::new(row))
    }

    fn column(&self, column: usize) -> Label {
        Label::of(&self.analysis.grammar, self.analysis.columns()[column])
    }

    fn has_conflict(&self, row: usize) -> bool {
        self.analysis.conflicts.row(NontermId::new(row)).is_some()
    }

    fn filled(&self, row: usize) -> Vec<usize> {
        let (analysis, row) = (self.analysis, NontermId::new(row));
        let predicted = analysis.filled_cells(row).into_iter().map(|it| it.0);
        let synch = analysis
            .sets
            .follow(row)
            .iter()
            .take_while(|_| self.shows_synch);
        let terminals = predicted.chain(synch.filter(|&it| analysis.is_synch(row, it)));
        terminals
            .filter_map(|it| analysis.column_of(it))
            .stable_sorted()
    }

    fn cell(&self, row: usize, column: usize, density: Density) -> Label {
        let analysis = self.analysis;
        let mut productions = analysis.cell(NontermId::new(row), analysis.columns()[column]);
        productions.truncate(MOST_PRODUCTIONS);
        let text = match (density, &productions[..]) {
            (Density::Numbers | Density::Marks, []) => "^".into(),
            (_, []) => "synch".into(),
            (Density::Marks, &[only]) => mark(ordinal(analysis, only)).into(),
            (Density::Marks, _) => "!".into(),
            (Density::Numbers, all) => tables::cell_numbers(analysis, all),
            (Density::Full | Density::List, all) => tables::cell_text(analysis, all),
        };
        Label::new(
            text,
            [Role::Dim, Role::Text, Role::Error][productions.len().min(2)],
        )
    }

    fn lit(&self) -> Option<(usize, usize)> {
        self.lit
    }
}

fn parser_cell(scene: &Scene) -> Option<(usize, usize)> {
    let run = scene.run_of(scene.analysis()?)?;
    let (row, column) = run.cell(scene.step())?;
    Some((row.index(), run.analysis.column_of(column)?))
}

impl TableTab {
    /// The table of the scene, which the grid has then taken up.
    fn table<'a>(&mut self, scene: &Scene<'a>) -> Option<Predictive<'a>> {
        let analysis = scene.analysis()?;
        let shows_synch = self.toggles_synch != (scene.session.parser.recovery == Recovery::Panic);
        let table = Predictive {
            analysis,
            shows_synch,
            lit: parser_cell(scene),
        };
        if self
            .seen
            .is_new(analysis, (scene.theme.glyphs(), shows_synch))
        {
            self.grid.take_up(&table, scene.theme);
        }
        Some(table)
    }

    pub fn width(&mut self, density: Density, scene: &Scene) -> usize {
        self.table(scene);
        self.grid.width(density)
    }

    pub fn draw_grid(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        if let Some(table) = self.table(scene) {
            self.grid.draw(canvas, area, &table, scene);
        }
    }

    /// The selected cell, with each production after the number or mark that stands for it.
    pub fn spelled_out(&self, canvas: &Canvas, analysis: &Analysis) -> Spans {
        let (grammar, (row, column)) = (&analysis.grammar, self.cell(analysis));
        let place = format!(" [{}, {}] ", grammar.label(row), grammar.mention(column));
        let productions = analysis.cell(row, column);

        let mut spans = vec![canvas.span(Role::Dim, place)];
        for (index, &id) in productions.iter().take(MOST_PRODUCTIONS).enumerate() {
            let key = match self.grid.density() {
                Density::Numbers => format!("{}: ", id.index()),
                Density::Marks => format!("{}: ", mark(ordinal(analysis, id))),
                Density::Full | Density::List => String::new(),
            };
            spans.extend((index > 0).then(|| canvas.span(Role::Error, "  or  ")));
            // The row's name stands just before, and a long one would push the body out of view.
            let head = Some(grammar.label(row)).filter(|it| it.len() <= 8);
            let lead = head.map_or("→ ".into(), |head| format!("{head} → "));
            spans.extend([canvas.span(Role::Dim, key), canvas.span(Role::Text, lead)]);
            spans.extend(canvas.body(grammar, &grammar[id].body));
        }
        spans.extend(
            productions
                .is_empty()
                .then(|| canvas.span(Role::Dim, "empty: an error")),
        );
        spans
    }

    fn cell(&self, analysis: &Analysis) -> (NontermId, TermId) {
        let row = self
            .grid
            .rows
            .selected
            .min(analysis.grammar.nonterminal_count() - 1);
        let column = analysis.columns().get(self.grid.column);
        (NontermId::new(row), *column.unwrap_or(&TermId::END))
    }
}

impl AnalysisTab for TableTab {
    fn rule(&mut self) -> Option<&mut usize> {
        Some(&mut self.grid.rows.selected)
    }

    fn selected_cell(&self, analysis: &Analysis) -> Option<(NontermId, TermId)> {
        Some(self.cell(analysis))
    }
}

impl Component for TableTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        let (area, foot) = split_bottom(area, usize::from(area.height > 4));
        self.draw_grid(canvas, area, scene);
        canvas.put(foot, self.spelled_out(canvas, analysis));
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        let mut offers = vec![Offer::Action(Action::Activate, "why?")];
        offers.extend((self.grid.density() == Density::List).then_some(Offer::Key("← →", "cells")));
        offers.extend((self.grid.density() != Density::Full).then_some(Offer::ZOOM));
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        match action {
            Action::Activate => {
                let analysis = scene.analysis()?;
                Some(why::cell(analysis.clone(), self.cell(analysis), scene))
            }
            Action::Numbers => {
                self.grid.change_density();
                Some(Request::Nothing)
            }
            Action::Synch => {
                self.toggles_synch ^= true;
                Some(Request::inform(
                    "A synch cell (^ for short) is an empty one whose column is in FOLLOW of its row: classic panic mode gives the rule up there.",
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
