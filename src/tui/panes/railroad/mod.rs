//! The Railroad tab, which the Transformed pane has with every method: the rules as written, from
//! the one at the editor's cursor on, with the parser's step lit.

mod lighting;
mod painter;
mod sheet;

use painter::Painter;
use ratatui::layout::{Position, Rect};
use sheet::{Row, Sheet, Spot};

use super::frame::nothing_yet;
use crate::engine::analysis::railroad::Label;
use crate::engine::grammar::{Span, Symbol};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_top};
use crate::tui::component::{Component, Offer, Request, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::derived::Derived;
use crate::tui::editor::LineColumn;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::view::PaneId;

/// The same for every rule, so that the panes hold still.
pub const ROOM: Room = Room {
    columns: 72,
    rows: 16,
};
pub const VIEW: &str = "Show the railroad diagrams of the rules as written";

/// What the selection is to be brought to, once the diagrams have been laid out.
#[derive(Clone, Copy)]
enum Lead {
    Cursor,
    Step,
}

#[derive(Default)]
pub struct RailroadTab {
    coming: Derived<(), Sheet>,
    sheet: Option<Sheet>,
    selected: Spot,
    top: Row,
    /// As last drawn.
    height: usize,
    lead: Option<Lead>,
    /// Where the editor's cursor was last seen.
    cursor: Option<LineColumn>,
    /// The names that were followed to their rules.
    trail: Vec<Spot>,
}

/// Whether the sheet's spans are places in the editor's text.
fn is_current(sheet: &Sheet, scene: &Scene) -> bool {
    let document = scene.live.document.as_ref();
    scene.live.matches_text()
        && document.is_some_and(|it| std::ptr::eq(&*it.original, &*sheet.analysis))
}

impl RailroadTab {
    fn follow(&mut self, lit: &[Spot], scene: &Scene) -> Option<()> {
        let (sheet, cursor) = (self.sheet.as_mut()?, scene.session.view.cursor);
        if self.cursor.replace(cursor) != Some(cursor) {
            self.lead = Some(Lead::Cursor);
        }
        let spot = match self.lead.take_if(|_| is_current(sheet, scene))? {
            Lead::Cursor => sheet.spot_at(cursor, scene).unwrap_or(sheet.start()),
            Lead::Step => *lit.first()?,
        };
        self.show(spot);
        Some(())
    }

    /// Another rule begins at the top.
    fn show(&mut self, spot: Spot) {
        if spot.diagram != self.top.0 || spot.station.is_none() {
            self.top = (spot.diagram, 0);
        }
        self.selected = spot;
    }

    /// Keeps the selection in view, with the rails next to it.
    fn scroll(&mut self, scene: &Scene) -> Option<()> {
        let (sheet, height) = (self.sheet.as_mut()?, self.height as isize);
        let at = sheet.row_of(self.selected, scene);
        let margin = if height > 6 { 2 } else { 0 };
        let highest = sheet.moved(at, margin + 1 - height, scene);
        let lowest = (at.0, at.1.saturating_sub(margin as usize));
        self.top = self.top.min(lowest).max(highest);
        Some(())
    }

    fn draw_sheet(&mut self, canvas: &mut Canvas, area: Rect, lit: &[Spot], scene: &Scene) {
        let Some(sheet) = &mut self.sheet else { return };
        let selected = Some(self.selected).filter(|_| scene.has_focus);
        let ((mut diagram, mut from), mut rest) = (self.top, area);
        // Only a diagram that cannot be wrapped to fit is moved sideways.
        let reach = sheet
            .station(self.selected, scene)
            .map_or(0, |it| it.at.0 + it.width + 3);
        let left = reach.saturating_sub(area.width.into());

        while !rest.is_empty() && diagram < sheet.diagrams().len() {
            let rows = from..sheet
                .height(diagram, scene)
                .min(from + usize::from(rest.height));
            let painter = Painter {
                diagram,
                lit,
                selected,
                left: if diagram == self.selected.diagram {
                    left
                } else {
                    0
                },
            };
            painter.draw(canvas, rest, sheet, rows.clone(), scene);
            rest = split_top(rest, rows.len()).1;
            from = if rows.end + 1 < sheet.height(diagram, scene) {
                rows.end
            } else {
                0
            };
            diagram += usize::from(from == 0);
        }
        let shown = usize::from(self.top > (0, 0))..diagram;
        canvas.scroll_marks(area, shown, sheet.diagrams().len());
    }

    /// Moves the editor's cursor, without following it back.
    fn point_at(&mut self, span: Option<Span>, scene: &Scene) -> Response {
        let span = span.filter(|_| self.sheet.as_ref().is_some_and(|it| is_current(it, scene)))?;
        let place = scene.stretch(span).0;
        self.cursor = Some(place);
        Some(Message::GoTo(place).into())
    }

    fn label(&mut self, scene: &Scene) -> Option<Label> {
        let placed = self.sheet.as_mut()?.station(self.selected, scene)?;
        Some(placed.station.label.clone())
    }

    /// Where the selection was written.
    fn source(&mut self, scene: &Scene) -> Option<Span> {
        let sheet = self.sheet.as_mut()?;
        match sheet
            .station(self.selected, scene)
            .map(|it| it.station.places[0].0)
        {
            Some(production) => sheet.grammar()[production].span,
            None => sheet.grammar()[sheet.diagrams()[self.selected.diagram].head].span,
        }
    }

    fn activate(&mut self, scene: &Scene) -> Response {
        let (label, source) = (self.label(scene), self.source(scene));
        let sheet = self.sheet.as_ref()?;
        let span = match label {
            Some(Label::Symbol(Symbol::Nonterm(id))) => {
                let (rule, span) = (sheet.head_of(id), sheet.grammar()[id].span);
                self.trail.push(self.selected);
                self.show(rule);
                return self.point_at(span, scene);
            }
            Some(Label::Symbol(Symbol::Term(id))) => sheet.grammar()[id].span.or(source),
            _ => source,
        };
        let pointing = self.point_at(span, scene).unwrap_or_default();
        Some(Request::Focus(PaneId::Grammar).then(pointing))
    }

    /// The next box or name in the order of reading, or the one before.
    fn beside(&mut self, is_forward: bool, scene: &Scene) -> Option<Spot> {
        let (
            sheet,
            Spot {
                mut diagram,
                station,
            },
        ) = (self.sheet.as_mut()?, self.selected);
        let mut last = |diagram| sheet.layout(diagram, scene).stations.len().checked_sub(1);
        let station = match station {
            _ if is_forward && station < last(diagram) => Some(station.map_or(0, |it| it + 1)),
            _ if is_forward => {
                diagram += 1;
                None
            }
            Some(index) => index.checked_sub(1),
            None => {
                diagram = diagram.checked_sub(1)?;
                last(diagram)
            }
        };
        (diagram < sheet.diagrams().len()).then_some(Spot { diagram, station })
    }

    /// The nearest box or name that lies at least so many rows away, or else the farthest.
    fn rows_away(&mut self, rows: isize, scene: &Scene) -> Option<Spot> {
        let sheet = self.sheet.as_mut()?;
        let column = sheet.station(self.selected, scene).map_or(0, |it| it.at.0);
        let (mut at, mut found, mut gone) = (sheet.row_of(self.selected, scene), None, 0);
        loop {
            let next = sheet.moved(at, rows.signum(), scene);
            if next == at {
                return found;
            }
            (at, gone) = (next, gone + 1);
            if let Some(spot) = sheet.nearest(at, column, scene) {
                found = Some(spot);
                if gone >= rows.abs() {
                    return found;
                }
            }
        }
    }
}

impl Component for RailroadTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(sheet) = &mut self.sheet else {
            let purpose = "its rules are drawn here as railroad diagrams";
            return nothing_yet(canvas, area, scene, purpose);
        };
        if sheet.fit(usize::from(area.width).saturating_sub(1), scene) {
            self.top.1 = 0;
        }
        let lit = lighting::spots(sheet, scene).unwrap_or_default();
        self.height = area.height.into();
        self.follow(&lit, scene);
        self.scroll(scene);
        self.draw_sheet(canvas, area, &lit, scene);
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        let enter = match self.selected.station {
            Some(_) => "go to it",
            None => "edit the rule",
        };
        Offer::all(&[
            (Action::Activate, enter),
            (Action::RailroadBack, "back"),
            (Action::NextTab, "next tab"),
            (Action::NextPane, "next pane"),
        ])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let response = match action {
            Action::Activate => self.activate(scene),
            Action::RailroadBack => {
                let spot = self.trail.pop()?;
                self.show(spot);
                let source = self.source(scene);
                self.point_at(source, scene)
            }
            _ => return None,
        };
        Some(response.unwrap_or_default())
    }

    fn obstacle(&self, action: Action, _: &Scene) -> Option<String> {
        (action == Action::RailroadBack && self.trail.is_empty())
            .then(|| "No name has been followed in the Railroad tab.".into())
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        let last = self.sheet.as_ref()?.diagrams().len() - 1;
        let station = None;
        self.selected = match motion {
            Motion::Columns(by) => self.beside(by > 0, scene)?,
            Motion::Rows(rows) => self.rows_away(rows, scene)?,
            Motion::Pages(pages) => self.rows_away(pages * self.height as isize, scene)?,
            Motion::First => Spot::default(),
            Motion::Last => {
                self.top = (last, 0);
                Spot {
                    diagram: last,
                    station,
                }
            }
        };
        None
    }

    fn click(&mut self, target: Target, _: Position, scene: &Scene) -> Response {
        let spot = match target {
            Target::Row(diagram) => Spot {
                diagram,
                station: None,
            },
            Target::Cell(diagram, index) => Spot {
                diagram,
                station: Some(index),
            },
            _ => return None,
        };
        let count = self.sheet.as_ref()?.diagrams().len();
        let spot = Some(spot).filter(|it| it.diagram < count)?;
        let is_second_click = std::mem::replace(&mut self.selected, spot) == spot;
        is_second_click.then(|| self.activate(scene))?
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        if matches!(message, Message::Stepped) && scene.focus == PaneId::Parser {
            (self.lead, self.cursor) = (Some(Lead::Step), Some(scene.session.view.cursor));
        }
        None
    }

    fn keep_up(&mut self, scene: &Scene) {
        let Some(document) = &scene.live.document else {
            return;
        };
        self.coming
            .want(&document.original, (), scene.workers, Sheet::new);
        if let Some(sheet) = self.coming.result.take() {
            let diagram = self.selected.diagram.min(sheet.diagrams().len() - 1);
            self.show(Spot {
                diagram,
                station: None,
            });
            self.lead.get_or_insert(Lead::Cursor);
            self.trail.clear();
            self.sheet = Some(sheet);
        }
    }
}
