//! What the arrows and Enter do in each tab of the Parser pane.

use crate::engine::parse::derivation::Order;
use crate::engine::parse::machine::Action as Move;
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::cursor::Motion;
use crate::tui::panes::parser::{Shown, Tab, TreeShape};
use crate::workbench::Side;

const PAGE: isize = 10;

impl App {
    pub(super) fn go_in_parser(&mut self, motion: Motion) {
        let rows = if let Motion::Pages(pages) = motion {
            PAGE * pages
        } else {
            self.parser.list.rows_of(motion)
        };
        match (self.parser.tab, self.live.run.clone()) {
            (Tab::Steps, _) => self.step_by(rows),
            (Tab::Inputs, _) => {
                self.select_input(self.session.parser.input.saturating_add_signed(rows));
            }
            (Tab::Tree, Some(run)) => {
                let shown = Shown::new(&self.parser, &run);
                let node = shown
                    .outline(&self.parser)
                    .moved(shown.selected(&self.parser), rows);
                self.parser.selected_node = Some(node);
            }
            _ => self.parser.list.go(motion),
        }
    }

    pub(super) fn activate_parser(&mut self) {
        let Some(run) = self.live.run.clone() else {
            return self.edit_input();
        };
        match self.parser.tab {
            tab if tab != Tab::Inputs && run.awaits_input() => self.edit_input(),
            Tab::Steps if run.is_choice(self.parser.step) => self.ask_for_pick(),
            Tab::Steps => match run.cell(self.parser.step) {
                Some(cell) => self.explain_cell(run.analysis.clone(), cell),
                None => self.inform(
                    "This step uses no table cell: the top of the stack is compared with the next token.",
                ),
            },
            Tab::Tree => {
                let shown = Shown::new(&self.parser, &run);
                let node = shown.selected(&self.parser);
                self.parser.selected_node = Some(node);
                if !self.parser.folded.remove(&node) && !shown.tree.nodes[node].children().is_empty() {
                    self.parser.folded.insert(node);
                }
            }
            Tab::Derivation => {
                self.parser.order =
                    if self.parser.order == Order::Leftmost { Order::Rightmost } else { Order::Leftmost };
                self.parser.forget_trees();
            }
            Tab::Errors => {
                let Some(error) = run.parsed.errors.get(self.parser.list.selected) else { return };
                let is_it = |&index: &usize| match run.step(index).action {
                    Move::Error(fault) => fault.is_some_and(|it| Some(it as usize) == error.fault),
                    Move::Stray(stray) => run.parsed.scanned.strays[stray as usize] == error.span,
                    _ => false,
                };
                self.parser.tab = Tab::Steps;
                self.parser
                    .editor
                    .move_to(run.lines.position(&run.text, error.span.start).counted_from_zero(), false);
                self.go_to_step((0..=run.last()).find(is_it).unwrap_or(run.last()));
            }
            Tab::Inputs => self.parser.tab = Tab::Steps,
        }
    }

    pub(super) fn change_tree(&mut self, action: Action) {
        let pane = &mut self.parser;
        match action {
            Action::TreeShape => {
                pane.tree_shape = if pane.tree_shape == TreeShape::Outline {
                    TreeShape::TopDown
                } else {
                    TreeShape::Outline
                }
            }
            Action::TreeRules => pane.tree_rules = pane.tree_rules.other(),
            _ if self.live.run.as_ref().is_none_or(|run| run.trees.len() < 2) => {
                return self.inform("No other tree of this input was found.");
            }
            _ => (pane.tree_index, pane.tree_rules) = (pane.tree_index + 1, Side::Original),
        }
        if action != Action::TreeShape {
            pane.forget_trees();
        }
        if pane.tab != Tab::Derivation && (pane.tab != Tab::Steps || action != Action::TreeShape) {
            pane.tab = Tab::Tree;
        }
    }
}
