//! The rows of one diagram on the screen.

use std::ops::Range;

use ratatui::layout::Rect;

use super::sheet::{Sheet, Spot};
use crate::engine::analysis::railroad::Label;
use crate::report::prose::MARK;
use crate::report::railroad::text::{self, Piece};
use crate::tui::canvas::{Canvas, Spans, Target, row, skip_columns, split_left};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

pub struct Painter<'a> {
    pub diagram: usize,
    pub lit: &'a [Spot],
    pub selected: Option<Spot>,
    /// How many columns are out of view.
    pub left: usize,
}

impl Painter<'_> {
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        sheet: &mut Sheet,
        rows: Range<usize>,
        scene: &Scene,
    ) {
        if rows.start == 0 {
            let name = sheet.grammar().label(sheet.diagrams()[self.diagram].head);
            canvas.put(area, self.word(canvas, None, Role::Heading, &name));
            canvas
                .targets
                .push((row(area, 0), Target::Row(self.diagram)));
        }

        let (layout, first) = (sheet.layout(self.diagram, scene), rows.start.max(1));
        let body = split_left(area, 1).1;
        for (index, pieces) in text::rows(layout, first - 1..rows.end - 1)
            .into_iter()
            .enumerate()
        {
            let (place, mut spans) = (row(body, first - rows.start + index), Spans::new());
            for piece in pieces {
                match piece {
                    Piece::Rails(rails) => spans.push(canvas.span(Role::Dim, rails)),
                    Piece::Station(index) => {
                        let placed = &layout.stations[index];
                        let role = match placed.station.label {
                            Label::Symbol(symbol) => Role::of(symbol),
                            Label::AnyBut(_) => Role::Directive,
                        };
                        spans.extend(self.word(canvas, Some(index), role, &placed.caption));
                        if let Some(x) = placed.at.0.checked_sub(self.left) {
                            let word = split_left(split_left(place, x).1, placed.width + 1).0;
                            canvas
                                .targets
                                .push((word, Target::Cell(self.diagram, index)));
                        }
                    }
                }
            }
            canvas.put(place, skip_columns(spans, self.left));
        }
    }

    /// A name with the cell on each side of it, where signs say what colour does.
    fn word(&self, canvas: &Canvas, station: Option<usize>, role: Role, name: &str) -> Spans {
        let spot = Spot {
            diagram: self.diagram,
            station,
        };
        let (is_lit, is_selected) = (
            self.lit.binary_search(&spot).is_ok(),
            self.selected == Some(spot),
        );
        let (before, after) = match (is_lit, is_selected) {
            (_, true) => ('[', ']'),
            (true, _) => MARK,
            _ => (' ', ' '),
        };
        let role = match (is_selected, is_lit) {
            (_, true) => Role::Lit,
            (true, _) => Role::Selected,
            _ => role,
        };
        vec![canvas.span(role, format!("{before}{name}{after}"))]
    }
}
