//! Lays out the panes, and draws the status bar and any dialog over them.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::App;
use super::app::Pane;
use super::canvas::{Canvas, Target, split_bottom, split_left, split_top};
use super::panes::{self, Context};
use super::status_bar::StatusBar;
use super::theme::Role;

/// Four panes need this many columns and rows, and two this many rows.
const FOUR_PANES: (u16, u16) = (100, 26);
const TWO_PANES: u16 = 18;

impl App {
    pub fn draw(&mut self, frame: &mut Frame) {
        if let Some(caret) = self.render(frame.buffer_mut()) {
            frame.set_cursor_position(caret);
        }
    }

    /// Gives the place of the caret.
    pub(super) fn render(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let screen = buffer.area;
        let (status_bar, session_name) = (self.status_bar(), self.saving.name());
        let mut canvas = Canvas {
            buffer,
            theme: &self.theme,
            targets: Vec::new(),
            caret: None,
        };
        canvas
            .buffer
            .set_style(screen, self.theme.style(Role::Text));
        let (body, _) = split_bottom(screen, StatusBar::height(screen));
        for (pane, area) in self.layout(body) {
            let context = Context {
                live: &self.live,
                session: &self.session,
                session_name: session_name.as_deref(),
                keys: &self.keys,
                side: self.side,
                step: self.parser.step,
                pane,
                has_focus: pane == self.focus,
                is_under_dialog: self.dialog.is_some(),
            };
            canvas.targets.push((area, Target::Pane(pane)));
            match pane {
                Pane::Grammar => {
                    panes::grammar::draw(&mut canvas, area, &context, &mut self.editor);
                }
                Pane::Transformed => self.transformed.draw(&mut canvas, area, &context),
                Pane::Analysis => self.analysis.draw(&mut canvas, area, &context),
                Pane::Parser => self.parser.draw(&mut canvas, area, &context),
            }
        }
        let above = status_bar.draw(&mut canvas, screen);
        if let Some(dialog) = &mut self.dialog {
            dialog.draw(&mut canvas, above.intersection(body));
        }
        let caret = canvas.caret;
        self.targets = canvas.targets;
        caret
    }

    fn layout(&self, area: Rect) -> Vec<(Pane, Rect)> {
        let share = |length: u16, percent: usize| usize::from(length) * percent / 100;
        if self.is_zoomed || area.height < TWO_PANES {
            return vec![(self.focus, area)];
        }
        if area.width >= FOUR_PANES.0 && area.height >= FOUR_PANES.1 {
            let (top, bottom) = split_top(area, share(area.height, 46));
            let [(a, b), (c, d)] =
                [top, bottom].map(|half| split_left(half, share(area.width, 46)));
            return vec![
                (Pane::Grammar, a),
                (Pane::Transformed, b),
                (Pane::Analysis, c),
                (Pane::Parser, d),
            ];
        }
        let (upper, lower, percent) = match self.focus {
            Pane::Grammar => (Pane::Grammar, Pane::Transformed, 55),
            Pane::Transformed => (Pane::Grammar, Pane::Transformed, 35),
            Pane::Analysis => (Pane::Analysis, Pane::Parser, 64),
            Pane::Parser => (Pane::Analysis, Pane::Parser, 41),
        };
        let (top, bottom) = split_top(area, share(area.height, percent));
        vec![(upper, top), (lower, bottom)]
    }
}
