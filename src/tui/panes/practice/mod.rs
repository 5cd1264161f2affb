//! The Practice pane. While it is in use it stands beside the grammar in place of the other three,
//! so that no result shows.

mod filling;
mod marks;
mod order;
mod page;
mod rewriting;
mod words;

use crossterm::event::KeyEvent;
use filling::Filling;
use ratatui::layout::{Position, Rect};
use rewriting::RewritingTask;

use super::frame::Frame;
use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target};
use crate::tui::component::{Component, Offer, Pane, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::PaneId;
use crate::workbench::worksheet::Topic;

#[derive(Default)]
pub struct PracticePane {
    filling: Filling,
    rewriting: RewritingTask,
    is_rewriting: bool,
}

impl PracticePane {
    fn current(&self) -> &dyn Component {
        if self.is_rewriting {
            &self.rewriting
        } else {
            &self.filling
        }
    }

    fn current_mut(&mut self) -> &mut dyn Component {
        if self.is_rewriting {
            &mut self.rewriting
        } else {
            &mut self.filling
        }
    }

    fn follow_topic(&mut self, scene: &Scene) -> Option<Topic> {
        let topic = scene.practice()?.topic();
        self.is_rewriting = matches!(topic, Topic::Rewrite(_));
        Some(topic)
    }
}

impl Component for PracticePane {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(topic) = self.follow_topic(scene) else {
            return;
        };
        let tally = self.filling.tally().filter(|_| !self.is_rewriting);
        let frame = Frame {
            pane: PaneId::Practice,
            summary: vec![
                canvas.span(Role::Border, "─ "),
                canvas.span(Role::Text, topic.title() + " "),
            ],
            footer: Vec::from_iter(tally.map(|it| {
                canvas.span(
                    if it.is_done() { Role::Good } else { Role::Text },
                    format!(" {it} "),
                )
            })),
        };
        let inner = frame.draw(canvas, area, scene);
        self.current_mut().draw(canvas, inner, scene);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        self.current().offers(scene)
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        self.follow_topic(scene)?;
        self.current_mut().act(action, scene)
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        self.current().obstacle(action, scene)
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        self.current_mut().go(motion, scene)
    }

    fn click(&mut self, target: Target, position: Position, scene: &Scene) -> Response {
        self.current_mut().click(target, position, scene)
    }

    fn is_typing(&self) -> bool {
        self.current().is_typing()
    }

    fn key(&mut self, event: KeyEvent, scene: &Scene) -> Response {
        self.current_mut().key(event, scene)
    }

    fn paste(&mut self, text: &str, scene: &Scene) -> Response {
        self.current_mut().paste(text, scene)
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        self.follow_topic(scene)?;
        self.current_mut().hear(message, scene)
    }

    fn keep_up(&mut self, scene: &Scene) {
        if self.follow_topic(scene).is_some() {
            self.current_mut().keep_up(scene);
        }
    }
}

impl Pane for PracticePane {
    /// Each answer goes to the session as it is given.
    fn store(&mut self, _: &mut Session) {}

    fn wants(&mut self, _: &Scene) -> Room {
        if self.is_rewriting {
            Room {
                columns: 60,
                rows: 9,
            }
        } else {
            self.filling.wants()
        }
    }
}
