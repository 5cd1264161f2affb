//! What a component can ask the app to do.

use std::path::PathBuf;

use super::Component;
use crate::engine::budget::Monitor;
use crate::report::prose::{Line, Tone};
use crate::store::encoding::TextFormat;
use crate::store::gallery::Example;
use crate::store::session::Session;
use crate::store::settings::ThemeName;
use crate::tui::action::Action;
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::view::PaneId;

#[derive(Default)]
pub enum Request {
    #[default]
    Nothing,
    /// In order.
    All(Vec<Request>),
    /// Shown until the next key.
    Say(Line),
    /// A dialog, in place of any other.
    Show(Box<dyn Component>),
    CloseDialog,
    Focus(PaneId),
    ShowTab(PaneId, usize),
    Perform(Action),
    /// Performs it once the results have caught up with the text.
    Postpone(Action),
    Change(Change),
    Tell(Message),
    File(FileRequest),
    /// Shows another session. The one before it must have been saved.
    Load(Box<Session>),
    Copy(String),
    Theme(ThemeName),
    /// What the user will wait for, and what to call it meanwhile. An edit or Esc cancels it.
    Work(&'static str, Box<dyn FnOnce(&Monitor) -> Request + Send>),
    /// Worked out only when its turn comes, as for an item of a menu.
    Later(Box<dyn FnOnce(&Scene) -> Request + Send>),
    Quit,
}

/// What concerns the session's file, or the grammar's.
pub enum FileRequest {
    /// The Open dialog, with this typed into it.
    Browse(String),
    /// Saves the session and goes; if work would be lost, it asks first.
    Leave(Destination),
    LeaveUnsaved(Destination),
    /// The whole text was typed over.
    LeaveExample,
    Save,
    AskWhereToSaveGrammar,
    WriteGrammar(PathBuf, TextFormat),
    Reload,
    AskWhereToSaveSession,
    SaveSessionAs(String),
    RenameSession(PathBuf, String),
    DeleteSession(PathBuf),
}

/// Where the user goes from the present session.
pub enum Destination {
    New,
    Path(PathBuf),
    Example(Example),
    /// If it `replaces` the present session, that holds no work and is not kept.
    Exercise {
        session: Box<Session>,
        replaces: bool,
    },
    Quit,
}

impl Request {
    pub fn inform(text: impl Into<String>) -> Self {
        Self::Say(Line {
            tone: Tone::Heading,
            text: text.into(),
        })
    }

    pub fn complain(text: impl Into<String>) -> Self {
        Self::Say(Line {
            tone: Tone::Bad,
            text: text.into(),
        })
    }

    /// Informs of a note, if there is one.
    pub fn mention(note: Option<String>) -> Self {
        note.map_or(Self::Nothing, Self::inform)
    }

    pub fn work(doing: &'static str, job: impl FnOnce(&Monitor) -> Self + Send + 'static) -> Self {
        Self::Work(doing, Box::new(job))
    }

    pub fn later(make: impl FnOnce(&Scene) -> Self + Send + 'static) -> Self {
        Self::Later(Box::new(make))
    }

    pub fn then(self, next: impl Into<Self>) -> Self {
        Self::All(vec![self, next.into()])
    }
}

impl<T: Component + 'static> From<T> for Request {
    fn from(dialog: T) -> Self {
        Self::Show(Box::new(dialog))
    }
}

impl From<Action> for Request {
    fn from(action: Action) -> Self {
        Self::Perform(action)
    }
}

impl From<Change> for Request {
    fn from(change: Change) -> Self {
        Self::Change(change)
    }
}

impl From<Message> for Request {
    fn from(message: Message) -> Self {
        Self::Tell(message)
    }
}

impl From<FileRequest> for Request {
    fn from(filing: FileRequest) -> Self {
        Self::File(filing)
    }
}
