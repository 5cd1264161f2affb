//! The Sets and Table tabs. A student reads the two together, so where both fit both are shown,
//! and the tab only says which has the cursor.

use ratatui::layout::{Position, Rect};

use super::AnalysisTab;
use super::grid::Density;
use super::sets::SetsTab;
use super::table::TableTab;
use crate::engine::grammar::{NontermId, Rules, TermId};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::component::{Component, Offer, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::workbench::Analysis;

/// No pane is half as wide, so a wider table is listed, and that needs little room.
const WIDEST_GRID: usize = 400;
const LIST_WIDTH: usize = 60;

/// There the editor and the parser come first.
const BESIDE_OWN_RULES: Room = Room {
    columns: 44,
    rows: 8,
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Part {
    Sets,
    #[default]
    Table,
}

#[derive(Clone, Copy)]
struct Areas {
    sets: Rect,
    table: Rect,
}

#[derive(Default)]
pub struct Overview {
    pub part: Part,
    sets: SetsTab,
    table: TableTab,
    /// As last drawn, if both were.
    areas: Option<Areas>,
}

impl Overview {
    fn current(&self) -> &dyn AnalysisTab {
        match self.part {
            Part::Sets => &self.sets,
            Part::Table => &self.table,
        }
    }

    fn current_mut(&mut self) -> &mut dyn AnalysisTab {
        match self.part {
            Part::Sets => &mut self.sets,
            Part::Table => &mut self.table,
        }
    }

    /// To show both, one above the other.
    pub fn wants(&mut self, scene: &Scene) -> Room {
        if scene.is_in_own_rules() {
            return BESIDE_OWN_RULES;
        }
        let rules = scene
            .analysis()
            .map_or(0, |it| it.grammar.nonterminal_count());
        let columns = self
            .sets
            .width(scene)
            .max(self.table.width(Density::Full, scene));
        let is_always_listed = self.table.width(Density::Marks, scene) > WIDEST_GRID;
        let columns = if is_always_listed {
            LIST_WIDTH
        } else {
            columns
        };
        Room {
            columns,
            rows: 2 * rules + 5,
        }
    }

    /// `None` unless both fit whole, with a row left to spell a cell out in.
    fn arrange(&mut self, area: Rect, rules: usize, scene: &Scene) -> Option<Areas> {
        let (width, height) = (usize::from(area.width), usize::from(area.height));
        let table_rows = rules + 1;
        if scene.is_in_own_rules()
            || height <= table_rows
            || self.table.width(Density::Numbers, scene) > width
        {
            return None;
        }

        let sets_rows = self.sets.height(area, scene) + 1;
        if sets_rows + table_rows < height {
            let (sets, below) = split_top(area, sets_rows);
            return Some(Areas {
                sets,
                table: split_top(below, table_rows).0,
            });
        }

        let sets_width = self.sets.width(scene) + 2;
        let (sets, table) = split_left(split_top(area, table_rows).0, sets_width);
        let fits = sets_width + self.table.width(Density::Full, scene) <= width;
        fits.then_some(Areas { sets, table })
    }

    /// Where the table stands under the sets, the arrows lead from one to the other.
    fn cross(&mut self, motion: Motion, rules: usize) -> Option<()> {
        self.areas.filter(|it| it.sets.y < it.table.y)?;
        let rule = *self.rule()?;
        let (part, rule) = match (self.part, motion) {
            (Part::Sets, Motion::Rows(1)) if rule + 1 >= rules => (Part::Table, 0),
            (Part::Table, Motion::Rows(-1)) if rule == 0 => (Part::Sets, rules - 1),
            _ => return None,
        };
        self.part = part;
        *self.rule()? = rule;
        Some(())
    }
}

impl AnalysisTab for Overview {
    fn rule(&mut self) -> Option<&mut usize> {
        self.current_mut().rule()
    }

    fn selected_cell(&self, analysis: &Analysis) -> Option<(NontermId, TermId)> {
        self.current().selected_cell(analysis)
    }
}

impl Component for Overview {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(analysis) = scene.analysis() else {
            return;
        };
        self.areas = self.arrange(area, analysis.grammar.nonterminal_count(), scene);
        let Some(Areas { sets, table }) = self.areas else {
            return self.current_mut().draw(canvas, area, scene);
        };

        let seen_by = |part| Scene {
            has_focus: scene.has_focus && self.part == part,
            ..*scene
        };
        let (by_sets, by_table) = (seen_by(Part::Sets), seen_by(Part::Table));
        self.sets.draw(canvas, sets, &by_sets);
        self.table.draw_grid(canvas, table, &by_table);

        if by_table.has_focus || self.table.grid.density() != Density::Full {
            let below = split_top(area, (table.bottom() - area.y).into()).1;
            let foot = row(below, usize::from(below.height > 1));
            canvas.put(foot, self.table.spelled_out(canvas, analysis));
        }
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let mut offers = self.current().offers(scene);
        if self.areas.is_none() && self.part == Part::Table {
            offers.push(Offer::Action(Action::PreviousTab, "sets"));
        }
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        self.current_mut().act(action, scene)
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        self.current().obstacle(action, scene)
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        if self
            .cross(motion, scene.analysis()?.grammar.nonterminal_count())
            .is_some()
        {
            return None;
        }
        self.current_mut().go(motion, scene)
    }

    fn click(&mut self, target: Target, position: Position, scene: &Scene) -> Response {
        if let Some(areas) = self.areas {
            self.part = if areas.sets.contains(position) {
                Part::Sets
            } else {
                Part::Table
            };
        }
        self.current_mut().click(target, position, scene)
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        self.table.hear(message, scene)
    }
}
