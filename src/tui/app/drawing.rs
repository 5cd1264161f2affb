//! Draws the panes in their places, then the status bar and any dialog over them.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::App;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_bottom};
use crate::tui::commands;
use crate::tui::component::Offer;
use crate::tui::scene::Scene;
use crate::tui::status_bar::{Activity, Status};
use crate::tui::theme::Role;
use crate::tui::view::{Choice, PaneId};

impl App {
    pub fn draw(&mut self, frame: &mut Frame) {
        if let Some(caret) = self.render(frame.buffer_mut()) {
            frame.set_cursor_position(caret);
        }
    }

    /// Gives the place of the caret.
    pub(in crate::tui) fn render(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let screen = buffer.area;
        if let Some(cursor) = self.panes.iter().find_map(|pane| pane.cursor()) {
            self.shared.session.view.cursor = cursor;
        }
        let scene = Scene {
            is_under_dialog: self.dialog.is_some(),
            ..self.shared.scene()
        };
        buffer.set_style(screen, scene.theme.style(Role::Text));
        let mut canvas = Canvas {
            buffer,
            theme: scene.theme,
            targets: Vec::new(),
            caret: None,
        };

        let (body, _) = split_bottom(screen, 1);
        let wants = |pane: PaneId| self.panes[pane.index()].wants(&scene.seen_by(pane));
        for (pane, area) in self.shared.layout.places(body, &scene, wants) {
            canvas.targets.push((area, Target::Pane(pane)));
            self.panes[pane.index()].draw(&mut canvas, area, &scene.seen_by(pane));
        }

        let above = self
            .status_bar
            .draw(&mut canvas, screen, &scene, &self.status());
        if let Some(dialog) = &mut self.dialog {
            canvas.caret = None;
            dialog.draw(&mut canvas, above.intersection(body), &scene);
        }

        self.targets = canvas.targets;
        canvas.caret
    }

    fn status(&self) -> Status<'_> {
        let (scene, is_typing) = (self.shared.scene(), self.front().is_typing());
        let mut offers = self.front().offers(&scene);
        let mut always = Vec::new();
        if self.dialog.is_some() {
            always.extend(offers.pop());
        } else {
            commands::add_offers(&mut offers, &scene);
            if self.shared.layout.is_zoomed {
                offers.retain(|it| !matches!(it, Offer::Action(Action::Zoom, _)));
                always.push(Offer::Action(
                    if is_typing {
                        Action::Cancel
                    } else {
                        Action::Zoom
                    },
                    "unzoom",
                ));
            }
            always.push(commands::menu_offer(&scene));
            always.extend((!is_typing).then_some(Offer::Action(Action::Help, "help")));
            offers.retain(
                |it| !matches!(it, Offer::Action(action, _) if self.obstacle(*action).is_some()),
            );
        }

        let activity = match (self.task.0.progress(), self.postponed) {
            (Some(percent), _) => Activity::Working(self.task.1, percent),
            (None, Some(_)) => Activity::CatchingUp,
            (None, None) => Activity::Idle,
        };
        Status {
            activity,
            save_failure: self.shared.files.failure(),
            offers,
            always,
            is_typing,
        }
    }
}
