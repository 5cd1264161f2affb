//! Clicks, drags and the wheel, by what the last frame drew where.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::tui::App;
use crate::tui::app::{Choice, Pane};
use crate::tui::canvas::Target;
use crate::tui::cursor::Motion;
use crate::tui::dialogs::Dialog;
use crate::tui::panes::{analysis, parser, text_field, transformed};

const WHEEL_ROWS: isize = 3;

impl App {
    pub(super) fn mouse(&mut self, event: MouseEvent) {
        let position = Position::new(event.column, event.row);
        let under: Vec<_> = self
            .targets
            .iter()
            .filter(|it| it.0.contains(position))
            .copied()
            .collect();
        let pane = under.iter().find_map(|it| {
            if let Target::Pane(pane) = it.1 {
                Some(pane)
            } else {
                None
            }
        });
        let motion = match event.kind {
            MouseEventKind::ScrollUp => Motion::Rows(-WHEEL_ROWS),
            MouseEventKind::ScrollDown => Motion::Rows(WHEEL_ROWS),
            MouseEventKind::ScrollLeft => Motion::Columns(-1),
            MouseEventKind::ScrollRight => Motion::Columns(1),
            MouseEventKind::Down(MouseButton::Left) if self.dialog.is_some() => {
                return self.click_dialog(
                    under
                        .iter()
                        .map(|it| it.1)
                        .skip_while(|&it| it != Target::Dialog)
                        .last(),
                );
            }
            MouseEventKind::Down(MouseButton::Left) => {
                self.notice = None;
                if let Some(pane) = pane {
                    self.focus_on(pane);
                }
                return match under.last() {
                    Some(&(area, Target::Text)) if self.is_typing() => {
                        let place = text_field::place_at(self.active_editor(), area, position);
                        self.active_editor().move_to(place, false);
                    }
                    Some(&(_, target)) => self.click(target),
                    None => {}
                };
            }
            MouseEventKind::Drag(MouseButton::Left)
                if self.dialog.is_none() && self.is_typing() =>
            {
                let mut fields = self
                    .targets
                    .iter()
                    .filter(|it| it.1 == Target::Text)
                    .map(|it| it.0);
                let Some(area) = (if self.focus == Pane::Grammar {
                    fields.next()
                } else {
                    fields.next_back()
                }) else {
                    return;
                };
                let place = text_field::place_at(self.active_editor(), area, position);
                return self.active_editor().move_to(place, true);
            }
            _ => return,
        };
        match (&mut self.dialog, pane) {
            (Some(dialog), _) => dialog.go(motion),
            (None, Some(pane)) => self.go(pane, motion),
            (None, None) => {}
        }
    }

    /// A click outside it closes it; a click on the selected item chooses that.
    fn click_dialog(&mut self, target: Option<Target>) {
        match (self.dialog.take(), target) {
            (_, None) => {}
            (Some(Dialog::Picker(picker)), Some(Target::Row(index)))
                if index == picker.cursor.selected =>
            {
                picker.choose(self);
            }
            (Some(Dialog::Picker(picker)), Some(Target::Row(index))) => {
                self.show(picker.selecting(index));
            }
            (dialog, _) => self.dialog = dialog,
        }
    }

    fn click(&mut self, target: Target) {
        match (target, self.focus) {
            (Target::Action(action), _) => self.perform(action),
            (Target::Tab(index), _) => self.change_tab(|_| index as isize),
            (Target::Step(index), Pane::Transformed) => {
                (self.transformed.tab, self.transformed.steps.selected) =
                    (transformed::Tab::Steps, index);
            }
            (Target::Step(index), _) => self.go_to_step(index),
            (Target::Cell(row, column), _) => {
                (
                    self.analysis.rows.selected,
                    self.analysis.places[self.analysis.tab.index()].selected,
                ) = (row, column);
            }
            (Target::Row(index), Pane::Transformed) => match self.transformed.tab {
                transformed::Tab::Rules => self.transformed.rules.selected = index,
                transformed::Tab::Steps => self.transformed.steps.selected = index,
            },
            (Target::Row(index), Pane::Analysis) => match self.analysis.tab {
                tab @ analysis::Tab::Conflicts => {
                    self.analysis.places[tab.index()].selected = index;
                }
                _ => self.analysis.rows.selected = index,
            },
            (Target::Row(index), Pane::Parser) => match self.parser.tab {
                parser::Tab::Tree => self.parser.selected_node = Some(index),
                parser::Tab::Inputs => self.select_input(index),
                _ => self.parser.list.selected = index,
            },
            _ => {}
        }
    }
}
