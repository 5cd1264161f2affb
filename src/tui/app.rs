//! The state of the screen.

use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::action::Action;
use super::canvas::Target;
use super::clipboard::Clipboard;
use super::dialogs::Dialog;
use super::editor::Editor;
use super::jobs::{Effect, Jobs, Message, Slot};
use super::keys::KeyMap;
use super::live::{Live, Stage};
use super::panes::analysis::AnalysisPane;
use super::panes::parser::ParserPane;
use super::panes::transformed::TransformedPane;
use super::saving::Saving;
use super::theme::Theme;
use crate::engine::grammar::ProdId;
use crate::report::prose::{Line, Tone};
use crate::store::library::{Claim, Library};
use crate::store::session::{Input, Session, View};
use crate::store::settings::ThemeName;
use crate::workbench::Side;
use crate::workbench::parsing::{DEFAULT_MAX_ERRORS, Steering};

/// How often the progress of a search is redrawn.
const PROGRESS: Duration = Duration::from_millis(100);

/// A short list of things with names, which the user cycles through.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &'static [(Self, &'static str)];

    fn index(self) -> usize {
        Self::ALL.iter().position(|it| it.0 == self).unwrap_or(0)
    }

    fn name(self) -> &'static str {
        Self::ALL[self.index()].1
    }

    fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .find(|it| it.1.eq_ignore_ascii_case(name))
            .map(|it| it.0)
    }

    fn cycled(self, by: isize) -> Self {
        Self::ALL[(self.index() as isize + by).rem_euclid(Self::ALL.len() as isize) as usize].0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pane {
    #[default]
    Grammar,
    Transformed,
    Analysis,
    Parser,
}

impl Choice for Pane {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Grammar, "Grammar"),
        (Self::Transformed, "Transformed"),
        (Self::Analysis, "Analysis"),
        (Self::Parser, "Parser"),
    ];
}

pub struct App {
    /// The texts in it trail the editors until [`App::sync_texts`]; its view is filled only on saving.
    pub(super) session: Session,
    pub(super) library: Library,
    pub(super) saving: Saving,
    pub(super) jobs: Jobs,
    pub(super) live: Live,
    pub(super) keys: KeyMap,
    pub(super) theme: Theme,
    pub(super) max_errors: usize,

    pub(super) focus: Pane,
    pub(super) is_zoomed: bool,
    /// The grammar that the Analysis and Parser panes work on.
    pub(super) side: Side,
    pub(super) editor: Editor,
    pub(super) transformed: TransformedPane,
    pub(super) analysis: AnalysisPane,
    pub(super) parser: ParserPane,

    pub(super) dialog: Option<Dialog>,
    /// Shown until the next key.
    pub(super) notice: Option<Line>,
    /// What the job in [`Slot::Request`] is doing.
    pub(super) request: &'static str,
    pub(super) performing: Option<Action>,
    /// Waits for the panes to catch up with the text.
    pub(super) postponed: Option<Action>,
    pub(super) last_search: String,
    pub(super) clipboard: Clipboard,
    pub(super) targets: Vec<(Rect, Target)>,
    pub(super) is_quitting: bool,
}

impl App {
    pub(super) fn new(library: Library) -> Self {
        Self {
            session: Session::new("", ""),
            library,
            saving: Saving::default(),
            jobs: Jobs::default(),
            live: Live::default(),
            keys: KeyMap::default(),
            theme: Theme::new(ThemeName::Auto, false),
            max_errors: DEFAULT_MAX_ERRORS,
            focus: Pane::Grammar,
            is_zoomed: false,
            side: Side::Transformed,
            editor: Editor::default(),
            transformed: TransformedPane::default(),
            analysis: AnalysisPane::default(),
            parser: ParserPane::default(),
            dialog: None,
            notice: None,
            request: "",
            performing: None,
            postponed: None,
            last_search: String::new(),
            clipboard: Clipboard::default(),
            targets: Vec::new(),
            is_quitting: false,
        }
    }

    /// Shows a session. The one before it must have been saved.
    pub(super) fn load(&mut self, mut session: Session, claim: Option<Claim>) {
        if session.inputs.is_empty() {
            session.inputs.push(Input::blank());
        }
        session.parser.input = session.parser.input.min(session.inputs.len() - 1);
        let view = &session.view;
        self.focus = Pane::named(&view.focus).unwrap_or_default();
        (self.is_zoomed, self.side) = (view.zoomed, view.analysed.unwrap_or(Side::Transformed));
        self.editor = Editor::new(&session.grammar.text);
        self.editor.move_to(view.cursor, false);
        (self.transformed, self.analysis, self.parser, self.live) = Default::default();
        self.transformed.tab = Choice::named(&view.transformed_tab).unwrap_or_default();
        self.analysis.tab = Choice::named(&view.analysis_tab).unwrap_or_default();
        self.parser.tab = Choice::named(&view.parser_tab).unwrap_or_default();
        self.parser.editor = Editor::verbatim(&session.inputs[session.parser.input].text);
        self.parser.step = session.parser.step;
        self.parser.steering = Steering::Picks(
            session
                .parser
                .picks
                .iter()
                .map(|&index| ProdId::new(index))
                .collect(),
        );
        self.saving.begin(&session, claim);
        self.session = session;
        self.outdate(Stage::Read);
    }

    /// The session as it would be saved now.
    pub(super) fn snapshot(&mut self) -> Session {
        self.sync_texts();
        let mut session = self.session.clone();
        session.parser.step = self
            .live
            .run
            .as_ref()
            .map_or(self.parser.step, |run| run.clamp(self.parser.step))
            .min(u32::MAX as usize);
        if let Steering::Picks(picks) = &self.parser.steering {
            session.parser.picks = picks.iter().map(|id| id.index()).collect();
        }
        session.view = View {
            focus: self.focus.name().to_lowercase(),
            zoomed: self.is_zoomed,
            analysed: Some(self.side),
            transformed_tab: self.transformed.tab.name().to_lowercase(),
            analysis_tab: self.analysis.tab.name().to_lowercase(),
            parser_tab: self.parser.tab.name().to_lowercase(),
            cursor: self.editor.cursor(),
        };
        session
    }

    pub(super) fn inform(&mut self, text: impl Into<String>) {
        self.notice = Some(Line {
            tone: Tone::Heading,
            text: text.into(),
        });
    }

    pub(super) fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some(Line {
            tone: Tone::Bad,
            text: text.into(),
        });
    }

    pub(super) fn finish_job(&mut self, slot: Slot, effect: Effect) {
        if self.jobs.finish(slot) {
            effect(self);
        }
        if !self.is_catching_up()
            && let Some(action) = self.postponed.take()
        {
            self.perform(action);
        }
    }

    /// When [`Self::tick`] next has something to do. With nothing, the program sleeps.
    pub(super) fn next_deadline(&self) -> Option<Instant> {
        let progress = self
            .jobs
            .progress(Slot::Request)
            .map(|_| Instant::now() + PROGRESS);
        [
            progress,
            self.parser.next_play,
            self.saving.next_deadline(self.session.file.is_some()),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    /// Does what is due by `now`. True if the screen may have changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        self.autosave(now);
        self.play(now) | self.watch_file(now) | self.jobs.progress(Slot::Request).is_some()
    }

    /// Takes in the results that are ready, and starts what is due. For benchmarks.
    pub fn keep_up(&mut self) {
        while let Ok(Message::Finished(slot, effect)) = self.jobs.inbox.try_recv() {
            self.finish_job(slot, effect);
        }
        self.start_pending_work();
    }

    /// Waits until all background work is done. For tests and benchmarks.
    pub fn settle(&mut self) {
        self.start_pending_work();
        while !self.jobs.is_idle() {
            if let Ok(Message::Finished(slot, effect)) = self.jobs.inbox.recv() {
                self.finish_job(slot, effect);
            }
            self.start_pending_work();
        }
    }
}
