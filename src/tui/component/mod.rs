//! The parts of the screen. Each owns its state, reads the [`Scene`], and asks for changes with a
//! [`Request`].

mod request;

use std::time::Instant;

use crossterm::event::KeyEvent;
use ratatui::layout::{Position, Rect};
pub use request::{Destination, FileRequest, Request};

use super::action::Action;
use super::canvas::{Canvas, Target};
use super::cursor::Motion;
use super::editor::LineColumn;
use super::message::Message;
use super::scene::Scene;
use crate::store::session::Session;

/// `None` passes the event on to whatever lies below.
pub type Response = Option<Request>;

/// A key worth naming in the status bar, with a word or two for what it does.
#[derive(Clone, Copy)]
pub enum Offer {
    Action(Action, &'static str),
    /// One that a text field or a dialog handles itself.
    Key(&'static str, &'static str),
}

impl Offer {
    pub const ZOOM: Self = Self::Action(Action::Zoom, "zoom");

    pub fn those_that_hold(actions: &[(bool, Action, &'static str)]) -> Vec<Self> {
        let holding = actions.iter().filter(|it| it.0);
        holding
            .map(|&(_, action, label)| Self::Action(action, label))
            .collect()
    }

    pub fn all(actions: &[(Action, &'static str)]) -> Vec<Self> {
        actions
            .iter()
            .map(|&(action, label)| Self::Action(action, label))
            .collect()
    }
}

/// What a pane could fill, inside its frame.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub columns: usize,
    pub rows: usize,
}

/// A pane, one of its tabs, or a dialog.
pub trait Component: Send {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene);

    /// What matters here and now, the most useful first.
    fn offers(&self, _: &Scene) -> Vec<Offer> {
        Vec::new()
    }

    fn act(&mut self, _: Action, _: &Scene) -> Response {
        None
    }

    /// Why the action cannot be done now. It is then neither offered nor passed to [`Self::act`].
    fn obstacle(&self, _: Action, _: &Scene) -> Option<String> {
        None
    }

    /// An arrow key, or the wheel.
    fn go(&mut self, _: Motion, _: &Scene) -> Response {
        None
    }

    fn click(&mut self, _: Target, _: Position, _: &Scene) -> Response {
        None
    }

    fn drag(&mut self, _: Position) {}

    /// Whether a text field has the caret, so that letters are text.
    fn is_typing(&self) -> bool {
        false
    }

    /// In a pane, a typed key that is bound to no action; in a dialog, any key.
    fn key(&mut self, _: KeyEvent, _: &Scene) -> Response {
        None
    }

    fn paste(&mut self, _: &str, _: &Scene) -> Response {
        None
    }

    fn hear(&mut self, _: &Message, _: &Scene) -> Response {
        None
    }

    /// Starts its own background work, and takes in the results.
    fn keep_up(&mut self, _: &Scene) {}
}

pub trait Pane: Component {
    /// Writes its own part of the session: a text that was edited, and what is in view.
    fn store(&mut self, session: &mut Session);

    /// The editor's cursor, which another pane follows within the same frame.
    fn cursor(&self) -> Option<LineColumn> {
        None
    }

    /// It should hold still while the user steps or moves about, for the layout follows it.
    fn wants(&mut self, scene: &Scene) -> Room;

    /// What each tab shows, for the palette.
    fn views(&self) -> &'static [&'static str] {
        &[]
    }

    /// `to` gives the new tab's index from the present one, and may go round the ends.
    fn change_tab(&mut self, _to: &dyn Fn(isize) -> isize) {}

    /// When [`Self::tick`] has something to do.
    fn deadline(&self) -> Option<Instant> {
        None
    }

    fn tick(&mut self, _now: Instant, _: &Scene) -> Response {
        None
    }
}
