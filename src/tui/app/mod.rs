//! Holds the components together: it lays them out, routes events to them, and carries out what
//! they ask for. It knows nothing of what any one of them shows.

mod drawing;
mod layout;
mod requests;
mod routing;

use std::time::{Duration, Instant};

use layout::Layout;
use ratatui::layout::Rect;

use super::action::Action;
use super::canvas::Target;
use super::clipboard::Clipboard;
use super::component::{Component, Pane, Request};
use super::files::Files;
use super::jobs::{Job, Wakeup, Workers};
use super::keys::KeyMap;
use super::live::Live;
use super::panes::{self, MethodPanes};
use super::scene::Scene;
use super::status_bar::StatusBar;
use super::theme::Theme;
use super::view::{Choice, PaneId};
use crate::engine::grammar::printable;
use crate::store::session::Session;

/// How often the progress of a search is redrawn.
const PROGRESS: Duration = Duration::from_millis(100);

/// What the scene is a view of.
pub(super) struct Shared {
    session: Session,
    live: Live,
    files: Files,
    keys: KeyMap,
    layout: Layout,
    pub theme: Theme,
    pub workers: Workers,
}

impl Shared {
    fn scene(&self) -> Scene<'_> {
        Scene {
            session: &self.session,
            session_name: self.files.name(),
            live: &self.live,
            keys: &self.keys,
            theme: &self.theme,
            workers: &self.workers,
            focus: self.layout.focus,
            has_focus: true,
            is_under_dialog: false,
        }
    }
}

pub struct App {
    pub(super) shared: Shared,
    /// In the order of [`PaneId`].
    panes: Vec<Box<dyn Pane>>,
    method_panes: MethodPanes,
    dialog: Option<Box<dyn Component>>,
    status_bar: StatusBar,
    /// What the user asked for and waits for, and what it is called.
    task: (Job<Request>, &'static str),
    /// Waits for the results to catch up with the text.
    postponed: Option<Action>,
    /// What the last frame drew where.
    targets: Vec<(Rect, Target)>,
    pub(super) clipboard: Clipboard,
    pub(super) is_quitting: bool,
}

impl App {
    /// It is empty until it is asked to load a session.
    pub(super) fn new(files: Files, keys: KeyMap, theme: Theme) -> Self {
        let (session, live, layout, workers) = (
            Session::new("", ""),
            Live::default(),
            Layout::default(),
            Workers::default(),
        );
        Self {
            shared: Shared {
                session,
                live,
                files,
                keys,
                layout,
                theme,
                workers,
            },
            panes: Vec::new(),
            method_panes: MethodPanes::default(),
            dialog: None,
            status_bar: StatusBar::default(),
            task: (Job::default(), ""),
            postponed: None,
            targets: Vec::new(),
            clipboard: Clipboard::default(),
            is_quitting: false,
        }
    }

    fn load(&mut self, session: Session) {
        self.task.0.cancel();
        self.panes = panes::all(&session);
        self.method_panes = MethodPanes::new(&session);
        self.method_panes
            .put_in_place(session.parser.method.unwrap_or_default(), &mut self.panes);
        self.shared.live = Live::new(&session, self.shared.live.controls.max_errors);
        self.shared.session = session;
        self.shared.layout = Layout::new(&self.shared.session.view, self.shared.scene().panes());
    }

    /// Brings the session up to date. It trails the editors, so that no key waits for a text to be copied.
    fn store(&mut self) {
        let Shared {
            session,
            live,
            layout,
            ..
        } = &mut self.shared;
        for pane in &mut self.panes {
            pane.store(session);
        }
        live.controls.store(live.run.as_deref(), session);
        layout.store(&mut session.view);
    }

    pub(super) fn save_session(&mut self) -> Result<(), String> {
        self.store();
        self.shared.files.save_session(&self.shared.session)
    }

    /// Saves for the last time, and gives what the user should know after the screen is gone.
    pub(super) fn close(&mut self) -> Result<Option<String>, String> {
        let saved = self.save_session();
        let Shared { session, files, .. } = &self.shared;
        let unsaved = session
            .file
            .as_ref()
            .filter(|_| session.differs_from_file());

        match saved {
            Ok(()) => Ok(unsaved.map(|file| {
                let path = file.path.to_string_lossy();
                format!("your edits are in the session, but not in {}; open it again to go on with them", printable(&path))
            })),
            // Whoever quit has been asked about that.
            Err(error) if files.has_new_work(session) && !self.is_quitting => Err(error),
            Err(_) => Ok(None),
        }
    }

    pub(super) fn start_pending_work(&mut self) {
        self.store();
        let Shared {
            session,
            live,
            workers,
            ..
        } = &mut self.shared;
        live.start_pending(session, workers);

        for (pane, &(id, _)) in self.panes.iter_mut().zip(PaneId::ALL) {
            pane.keep_up(&self.shared.scene().seen_by(id));
        }
    }

    pub(super) fn take_results(&mut self, panic: Option<String>) {
        self.store();
        let Shared {
            session,
            live,
            files,
            workers,
            ..
        } = &mut self.shared;
        files.take_result(workers);

        let mut requests: Vec<Request> = live
            .take_results(session, workers)
            .into_iter()
            .map(Request::Tell)
            .collect();
        self.method_panes
            .put_in_place(live.method(session), &mut self.panes);
        requests.extend(self.task.0.poll(workers));
        requests.extend(
            self.postponed
                .take_if(|_| !live.is_catching_up())
                .map(Request::Perform),
        );
        requests.extend(panic.map(|cause| {
            Request::complain(format!("Internal error: {cause}. Your work is safe."))
        }));
        self.carry_out(Request::All(requests));

        for (pane, &(id, _)) in self.panes.iter_mut().zip(PaneId::ALL) {
            pane.keep_up(&self.shared.scene().seen_by(id));
        }
    }

    /// When [`Self::tick`] next has something to do. With nothing, the program sleeps.
    pub(super) fn next_deadline(&self) -> Option<Instant> {
        let progress = self.task.0.is_busy().then(|| Instant::now() + PROGRESS);
        let saving = self.shared.files.deadline(&self.shared.session);
        self.panes
            .iter()
            .map(|pane| pane.deadline())
            .chain([progress, saving])
            .flatten()
            .min()
    }

    /// Does what is due by `now`. True if the screen may have changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        let mut requests = Vec::new();
        if self
            .shared
            .files
            .deadline(&self.shared.session)
            .is_some_and(|due| due <= now)
        {
            self.store();
            let Shared {
                session,
                files,
                workers,
                ..
            } = &mut self.shared;
            requests.extend(files.tick(now, session, workers, self.dialog.is_none()));
        }
        for (pane, &(id, _)) in self.panes.iter_mut().zip(PaneId::ALL) {
            requests.extend(pane.tick(now, &self.shared.scene().seen_by(id)));
        }

        let is_changed = !requests.is_empty() || self.task.0.is_busy();
        self.carry_out(Request::All(requests));
        is_changed
    }

    /// Takes in the results that are ready, and starts what is due. For benchmarks.
    pub fn keep_up(&mut self) {
        while let Some(Wakeup::Finished(panic)) = self.shared.workers.wait(Some(Instant::now())) {
            self.take_results(panic);
        }
        self.start_pending_work();
    }

    /// Waits until all background work is done. For tests and benchmarks.
    pub fn settle(&mut self) {
        self.start_pending_work();
        while !self.shared.workers.is_idle() {
            if let Some(Wakeup::Finished(panic)) = self.shared.workers.wait(None) {
                self.take_results(panic);
            }
            self.start_pending_work();
        }
    }
}
