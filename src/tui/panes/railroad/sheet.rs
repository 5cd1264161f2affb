//! All the diagrams, one under another. Each is laid out when it first comes into view.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::engine::analysis::railroad::{Diagram, Place};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Span};
use crate::engine::sort::StableSort;
use crate::report::railroad::layout::{Layout, PlacedStation};
use crate::report::railroad::text;
use crate::tui::editor::LineColumn;
use crate::tui::glyphs::Glyphs;
use crate::tui::scene::Scene;
use crate::workbench::Analysis;

/// A box of a diagram, or with `None` the name above it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub diagram: usize,
    pub station: Option<usize>,
}

/// A diagram and a row of it: its name, then its rails, then a blank.
pub type Row = (usize, usize);

pub struct Sheet {
    pub analysis: Arc<Analysis>,
    /// Each head, and each production, in the order of the text.
    written: Vec<(Span, NontermId, Option<ProdId>)>,
    layouts: FxHashMap<usize, Layout>,
    /// What they were laid out for.
    format: (usize, Glyphs),
}

impl Sheet {
    pub fn new(analysis: &Arc<Analysis>, (): (), _: &Monitor) -> Self {
        let (grammar, railroad) = (&analysis.grammar, analysis.railroad());
        let heads = railroad.diagrams.iter().map(|it| it.head);
        let productions = heads.clone().flat_map(|head| {
            let all = grammar.alternatives(head).iter();
            all.filter_map(move |&id| Some((grammar[id].span?, head, Some(id))))
        });
        let heads = heads.filter_map(|id| Some((grammar[id].span?, id, None)));
        let mut written = Vec::from_iter(heads.chain(productions));
        written.stable_sort();
        Self {
            analysis: analysis.clone(),
            written,
            layouts: FxHashMap::default(),
            format: (0, Glyphs::Unicode),
        }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.analysis.grammar
    }

    pub fn diagrams(&self) -> &[Diagram] {
        &self.analysis.railroad().diagrams
    }

    pub fn head_of(&self, id: NontermId) -> Spot {
        Spot {
            diagram: self.analysis.railroad().home(id),
            station: None,
        }
    }

    pub fn start(&self) -> Spot {
        self.head_of(self.grammar().start())
    }

    /// Whether that changes how the diagrams lie.
    pub fn fit(&mut self, columns: usize, scene: &Scene) -> bool {
        let format = (columns, scene.theme.glyphs());
        let is_new = std::mem::replace(&mut self.format, format) != format;
        if is_new {
            self.layouts.clear();
        }
        is_new
    }

    pub fn layout(&mut self, diagram: usize, scene: &Scene) -> &Layout {
        let (analysis, columns) = (&self.analysis, self.format.0);
        self.layouts.entry(diagram).or_insert_with(|| {
            let printed = |caption: String| scene.theme.text(&caption).into_owned();
            let diagram = &analysis.railroad().diagrams[diagram];
            text::layout(&analysis.grammar, diagram, columns, printed)
        })
    }

    pub fn station(&mut self, spot: Spot, scene: &Scene) -> Option<&PlacedStation> {
        self.layout(spot.diagram, scene).stations.get(spot.station?)
    }

    /// With its name and the blank row.
    pub fn height(&mut self, diagram: usize, scene: &Scene) -> usize {
        text::height(self.layout(diagram, scene)) + 2
    }

    pub fn row_of(&mut self, spot: Spot, scene: &Scene) -> Row {
        let row = self.station(spot, scene).map_or(0, |it| it.at.1 + 1);
        (spot.diagram, row)
    }

    /// So many rows down or up, as far as the sheet goes.
    pub fn moved(&mut self, (mut diagram, row): Row, by: isize, scene: &Scene) -> Row {
        let mut row = row as isize + by;
        while row < 0 && diagram > 0 {
            diagram -= 1;
            row += self.height(diagram, scene) as isize;
        }
        while row >= self.height(diagram, scene) as isize && diagram + 1 < self.diagrams().len() {
            row -= self.height(diagram, scene) as isize;
            diagram += 1;
        }
        let last = self.height(diagram, scene) - 1;
        (diagram, (row.max(0) as usize).min(last))
    }

    /// The name or the box in a row that is nearest to a column.
    pub fn nearest(&mut self, (diagram, row): Row, column: usize, scene: &Scene) -> Option<Spot> {
        let stations = self.layout(diagram, scene).stations.iter().enumerate();
        let in_row = stations.filter(|it| it.1.at.1 + 1 == row);
        let station = in_row.min_by_key(|it| it.1.at.0.abs_diff(column));
        let station = station.map(|it| it.0);
        (row == 0 || station.is_some()).then_some(Spot { diagram, station })
    }

    /// The boxes of some places of one production; at a group, option or loop, those that it can begin with.
    /// Where there is none, as at the end of a rule, the rule's name.
    pub fn spots_at(&mut self, places: &[Place], scene: &Scene) -> Vec<Spot> {
        let name = self.head_of(self.grammar()[places[0].0].head);
        let places = self
            .analysis
            .railroad()
            .places_ahead(self.grammar(), places);
        let is_there = |it: &PlacedStation| {
            let mut own = it.station.places.iter();
            own.any(|it| places.binary_search(it).is_ok())
        };
        let stations = self.layout(name.diagram, scene).stations.iter().enumerate();
        let spots = stations.filter(|it| is_there(it.1)).map(|(index, _)| Spot {
            station: Some(index),
            ..name
        });
        Some(Vec::from_iter(spots))
            .filter(|it| !it.is_empty())
            .unwrap_or(vec![name])
    }

    /// The name of the rule that a span lies in.
    pub fn rule_at(&self, span: Span) -> Option<Spot> {
        let after = self.written.partition_point(|it| it.0.start <= span.start);
        Some(self.head_of(self.written[after.checked_sub(1)?].1))
    }

    /// The start of the alternative that the editor's cursor is in, or else the rule's name.
    pub fn spot_at(&mut self, cursor: LineColumn, scene: &Scene) -> Option<Spot> {
        let start = |span: Span| scene.stretch(span).0;
        let after = self.written.partition_point(|it| start(it.0) <= cursor);
        let before = after.checked_sub(1);
        let is_on_line = |&at: &usize| {
            self.written
                .get(at)
                .is_some_and(|it| start(it.0).0 == cursor.0)
        };
        let on_line = before.filter(is_on_line).or(Some(after).filter(is_on_line));
        Some(match self.written[on_line.or(before)?] {
            (_, head, None) => self.head_of(head),
            (.., Some(production)) => self.spots_at(&[(production, 0)], scene)[0],
        })
    }
}
