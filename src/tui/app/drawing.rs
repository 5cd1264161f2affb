//! Draws the panes in their places, then the status bar and any dialog over them.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::App;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_bottom};
use crate::tui::component::Offer;
use crate::tui::scene::Scene;
use crate::tui::status_bar::{Activity, Status, StatusBar};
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

        let (body, _) = split_bottom(screen, StatusBar::height(screen));
        for (pane, area) in self.shared.layout.places(body) {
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
        if self.dialog.is_none() {
            let zoom = if self.shared.layout.is_zoomed {
                "unzoom"
            } else {
                "zoom"
            };
            offers.extend((!is_typing).then_some(Offer::Action(Action::Zoom, zoom)));
            if scene.focus != PaneId::Grammar {
                offers.extend([
                    Offer::Action(Action::Export, "export"),
                    Offer::Action(Action::Generate, "generate"),
                    Offer::Action(Action::Quit, "quit"),
                ]);
            }
            offers.extend([
                Offer::Action(Action::NextPane, scene.focus.cycled(1).name()),
                Offer::Action(Action::Palette, "commands"),
                Offer::Action(Action::Help, "help"),
            ]);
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
            is_typing,
        }
    }
}
