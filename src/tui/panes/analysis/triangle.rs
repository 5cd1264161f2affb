//! The Analysis pane of CYK: the triangle, filled as far as the parser's step.

use ratatui::layout::{Position, Rect};

use super::grid::{Density, Grid, Label, Table};
use super::method_title;
use crate::engine::grammar::Rules;
use crate::engine::parse::cyk::Substring;
use crate::report::cyk::{self, CykNarrator};
use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_bottom};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Pane, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::glyphs::Glyphs;
use crate::tui::live::Run;
use crate::tui::message::Message;
use crate::tui::panes::frame::Frame;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::PaneId;
use crate::workbench::parsing::{Stepping, Steps};

const LEAST: Room = Room {
    columns: 50,
    rows: 8,
};

#[derive(Default)]
pub struct TrianglePane {
    grid: Grid,
    /// What the grid has taken up the triangle with; `None` if the triangle is new.
    measured: Option<Glyphs>,
}

/// The longest substring is the top row.
struct Cells<'a> {
    narrator: CykNarrator<'a>,
    step: usize,
    /// The cells that the selected one is made from.
    parts: Vec<Substring>,
}

fn narrator(run: &Run) -> Option<CykNarrator<'_>> {
    match &run.steps {
        Steps::Cyk(parse) => Some(CykNarrator {
            parse,
            text: &run.text,
        }),
        _ => None,
    }
}

impl<'a> Cells<'a> {
    fn of(scene: &Scene<'a>) -> Option<Self> {
        let narrator = narrator(scene.run()?).filter(|it| it.parse.triangle.cell_count() > 0)?;
        Some(Self {
            narrator,
            step: scene.step(),
            parts: Vec::new(),
        })
    }

    fn tokens(&self) -> usize {
        self.narrator.parse.triangle.tokens.len()
    }

    /// The nearest cell to a place of the grid.
    fn substring(&self, row: usize, column: usize) -> Substring {
        let row = row.min(self.tokens() - 1);
        Substring {
            start: column.min(row),
            length: self.tokens() - row,
        }
    }

    fn is_filled(&self, substring: Substring) -> bool {
        self.narrator.parse.triangle.order(substring) <= self.step
    }
}

impl Table for Cells<'_> {
    fn size(&self) -> (usize, usize) {
        (self.tokens(), self.tokens())
    }

    fn row(&self, row: usize) -> Label {
        Label::new((self.tokens() - row).to_string(), Role::Heading)
    }

    fn column(&self, column: usize) -> Label {
        Label::new(self.narrator.word(column), Role::Terminal)
    }

    fn filled(&self, row: usize) -> Vec<usize> {
        (0..=row).collect()
    }

    fn cell(&self, row: usize, column: usize, density: Density) -> Label {
        let (substring, parse) = (self.substring(row, column), self.narrator.parse);
        let cell = parse.triangle.cell(substring);
        let role = if self.parts.contains(&substring) {
            Role::Mark
        } else {
            Role::Nonterminal
        };
        match (cell.iter().count(), density) {
            _ if !self.is_filled(substring) => Label::new("?", Role::Border),
            (0, _) => Label::new(cyk::NOTHING, Role::Dim),
            (members, Density::Marks) => {
                Label::new(char::from_digit(members as u32, 10).unwrap_or('+'), role)
            }
            (_, Density::Numbers) => {
                Label::new(self.narrator.members(substring).replace(' ', ","), role)
            }
            _ if row == 0 && cell.contains(parse.grammar().start()) => {
                Label::new(self.narrator.members(substring), Role::Good)
            }
            _ => Label::new(self.narrator.members(substring), role),
        }
    }

    fn lit(&self) -> Option<(usize, usize)> {
        let substring = self.narrator.parse.triangle.substring(self.step)?;
        Some((self.tokens() - substring.length, substring.start))
    }
}

impl TrianglePane {
    fn cells<'a>(&mut self, scene: &Scene<'a>) -> Option<Cells<'a>> {
        let cells = Cells::of(scene)?;
        if self.measured.replace(scene.theme.glyphs()) != self.measured {
            self.grid.take_up(
                &Cells {
                    step: usize::MAX,
                    ..Cells::of(scene)?
                },
                scene.theme,
            );
        }
        Some(cells)
    }

    fn selected(&self, cells: &Cells) -> Substring {
        cells.substring(self.grid.rows.selected, self.grid.column)
    }
}

impl Component for TrianglePane {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let footer = vec![canvas.span(
            Role::Dim,
            " rows are lengths, columns are where a cell begins ",
        )];
        let inner = Frame {
            pane: PaneId::Analysis,
            summary: method_title(canvas, area, scene),
            footer,
        }
        .draw(canvas, area, scene);
        let Some(mut cells) = self.cells(scene) else {
            let failure = scene
                .live
                .parse_failure
                .as_ref()
                .map(|it| format!("There is no triangle: {it}."));
            return canvas.message(
                inner,
                failure.unwrap_or(
                    "Once the Parser pane has an input, its triangle fills here as you step."
                        .into(),
                ),
            );
        };

        let (substring, (inner, foot)) = (
            self.selected(&cells),
            split_bottom(inner, usize::from(inner.height > 4)),
        );
        self.grid.column = substring.start;
        let mut text = "not filled yet".to_owned();
        if cells.is_filled(substring) {
            let (members, reason) = cells
                .narrator
                .describe(cells.narrator.parse.triangle.order(substring));
            text = format!("{members}: {reason}");
            cells.parts = cells
                .narrator
                .splits(substring)
                .iter()
                .filter_map(|it| it.halves)
                .flatten()
                .collect();
            cells.parts.dedup();
        }
        self.grid.draw(canvas, inner, &cells, scene);
        canvas.put(
            foot,
            vec![
                canvas.span(Role::Dim, format!(" {} ", cyk::cell_name(substring))),
                canvas.span(Role::Text, text),
            ],
        );
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        Offer::all(&[
            (Action::Activate, "which splits?"),
            (Action::Method, "method"),
            (Action::Zoom, "zoom"),
        ])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let substring = self.selected(&Cells::of(scene).filter(|_| action == Action::Activate)?);
        let run = scene.run()?.clone();
        Some(why::show(move || {
            narrator(&run)
                .map(|it| it.why(substring))
                .unwrap_or_default()
        }))
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let is_unexplained =
            action == Action::Activate && scene.has_focus && Cells::of(scene).is_none();
        is_unexplained.then(|| "There is no cell until there is an input.".into())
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
        match message {
            Message::Parsed { .. } => self.measured = None,
            Message::Stepped => {
                (self.grid.rows.selected, self.grid.column) =
                    Cells::of(scene)?.lit().unwrap_or_default();
            }
            _ => {}
        }
        None
    }
}

impl Pane for TrianglePane {
    fn store(&mut self, _: &mut Session) {}

    fn wants(&mut self, scene: &Scene) -> Room {
        let Some(cells) = self.cells(scene) else {
            return LEAST;
        };
        Room {
            columns: self.grid.width(Density::Full).max(LEAST.columns),
            rows: cells.tokens() + 2,
        }
    }
}
