//! The results that the panes show, recomputed in the background as their sources change.
//!
//! Each result holds all that it refers to, so an old one can stay on screen until the next comes.

mod detail;
mod reading;
mod rewriting;
mod run;

use std::sync::Arc;

pub use detail::Wanted;
pub use reading::{Problem, Reading};
pub use rewriting::{Change, Rewriting};
pub use run::Run;

use super::App;
use super::jobs::Slot;
use crate::engine::analysis::compare::compare;
use crate::engine::budget::Monitor;
use crate::report::prose::{Line, Prose, Tone};
use crate::report::{searches, verdict};
use crate::store::session::{GrammarText, fingerprint};
use crate::workbench::parsing::ParseFailure;
use crate::workbench::{Analysis, Document, Side, effort};

/// Each stage needs those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Read,
    Rewrite,
    Parse,
}

/// Each job, and the last stage that it depends on.
const SOURCES: [(Slot, Stage); 7] = [
    (Slot::Read, Stage::Read),
    (Slot::Inputs, Stage::Read),
    (Slot::Reference, Stage::Read),
    (Slot::Rewrite, Stage::Rewrite),
    (Slot::Obstacles, Stage::Rewrite),
    (Slot::Request, Stage::Rewrite),
    (Slot::Parse, Stage::Parse),
];

#[derive(Default)]
pub struct Live {
    outdated: Option<Stage>,
    is_grammar_unsynced: bool,
    is_input_unsynced: bool,
    are_inputs_outdated: bool,
    pub differs_from_file: bool,
    pub reading: Reading,
    /// The last text that could be read.
    pub document: Option<Arc<Document>>,
    pub rewriting: Option<Arc<Rewriting>>,
    /// Why the solver stopped short.
    pub obstacles: Prose,
    pub run: Option<Arc<Run>>,
    pub parse_failure: Option<ParseFailure>,
    /// Whether each input is accepted.
    pub verdicts: Vec<Option<bool>>,
    pub against_reference: Prose,
    wanted: Option<Wanted>,
    pub detail: Option<(Wanted, Prose)>,
}

impl Live {
    /// The text is broken, and the panes show the last good one.
    pub fn is_stale(&self) -> bool {
        self.reading.has_errors && self.document.is_some()
    }

    pub fn is_rewritten(&self) -> bool {
        self.rewriting
            .as_ref()
            .is_some_and(|it| !it.transformed.steps.is_empty())
    }

    pub fn is_outdated(&self) -> bool {
        self.outdated.is_some()
    }

    pub fn analysis(&self, side: Side) -> Option<&Arc<Analysis>> {
        match side {
            Side::Original => self.document.as_ref().map(|document| &document.original),
            Side::Transformed => self
                .rewriting
                .as_ref()
                .map(|rewriting| &rewriting.transformed.analysis),
        }
    }

    /// The parse, unless it still awaits an input.
    pub fn begun_run(&self) -> Option<&Arc<Run>> {
        self.run.as_ref().filter(|run| !run.awaits_input())
    }

    /// The parse, if it is of this grammar.
    pub fn run_of(&self, analysis: &Arc<Analysis>) -> Option<&Run> {
        self.begun_run()
            .map(Arc::as_ref)
            .filter(|run| Arc::ptr_eq(&run.analysis, analysis))
    }
}

pub fn compare_with(
    reference: &GrammarText,
    document: &Document,
    work: u64,
    monitor: &Monitor,
) -> Prose {
    let pinned = match Document::read(&reference.text, &reference.read_options()) {
        Ok(pinned) => pinned,
        Err(unreadable) => {
            return Prose::line(
                Tone::Bad,
                format!(
                    "The pinned grammar cannot be read: {}",
                    unreadable.diagnostics.first().map_or("", |it| &it.message)
                ),
            );
        }
    };
    let grammars = [&pinned.original.grammar, &document.original.grammar];
    let mut prose = searches::comparison(
        grammars,
        ["the pinned grammar", "yours"],
        &compare(grammars, &mut monitor.budget(work)),
    );
    // The same language is only half of what a rewrite has to be.
    let tone = if document.original.is_ll1() {
        Tone::Good
    } else {
        Tone::Bad
    };
    prose.lines.insert(
        1,
        Line {
            tone,
            text: format!("Yours is {}.", verdict::summary(&document.original)),
        },
    );
    prose
}

impl App {
    pub(super) fn grammar_edited(&mut self) {
        self.live.is_grammar_unsynced = true;
        self.outdate(Stage::Read);
    }

    pub(super) fn input_edited(&mut self) {
        self.live.is_input_unsynced = true;
        self.inputs_changed();
    }

    /// An input was added, removed, changed or chosen.
    pub(super) fn inputs_changed(&mut self) {
        self.live.are_inputs_outdated = true;
        self.parser.start_over();
        self.outdate(Stage::Parse);
    }

    /// Cancels the work that this makes pointless.
    pub(super) fn outdate(&mut self, stage: Stage) {
        self.live.outdated = Some(
            self.live
                .outdated
                .map_or(stage, |earlier| earlier.min(stage)),
        );
        for (slot, source) in SOURCES {
            if stage <= source {
                self.jobs.cancel(slot);
            }
        }
        self.saving.note_change();
    }

    /// Copies the editors' texts into the session.
    pub(super) fn sync_texts(&mut self) {
        if std::mem::take(&mut self.live.is_grammar_unsynced) {
            self.session.grammar.text = self.editor.text();
            self.compare_with_file();
        }
        if std::mem::take(&mut self.live.is_input_unsynced) {
            self.session.inputs[self.session.parser.input].text = self.parser.editor.text();
        }
    }

    pub(super) fn compare_with_file(&mut self) {
        self.live.differs_from_file = self
            .session
            .file
            .as_ref()
            .is_some_and(|file| file.fingerprint != fingerprint(&self.session.grammar.text));
    }

    /// Whether the grammar on screen is behind the text or the rewrites.
    pub(super) fn is_catching_up(&self) -> bool {
        self.live.outdated.is_some_and(|stage| stage < Stage::Parse)
            || [Slot::Read, Slot::Rewrite]
                .iter()
                .any(|&slot| self.jobs.progress(slot).is_some())
    }

    pub(super) fn start_pending_work(&mut self) {
        self.sync_texts();
        let is_running = |app: &App, slot| app.jobs.progress(slot).is_some();
        let source = if self.side == Side::Original {
            Slot::Read
        } else {
            Slot::Rewrite
        };
        // A stage that is under way starts the next when it is done.
        match self.live.outdated.take() {
            Some(Stage::Read) => self.start_reading(),
            Some(Stage::Rewrite) if !is_running(self, Slot::Read) => self.start_rewriting(),
            Some(Stage::Parse) if !is_running(self, source) && !is_running(self, Slot::Read) => {
                self.start_parsing();
            }
            _ => {}
        }
        if !self.is_catching_up() && std::mem::take(&mut self.live.are_inputs_outdated) {
            self.start_testing_inputs();
        }
        self.start_detail();
    }

    fn start_reading(&mut self) {
        self.compare_with_file();
        let grammar = self.session.grammar.clone();
        self.jobs.start(
            Slot::Read,
            move |_| Reading::new(&grammar),
            |app, (mut reading, document)| {
                if document.is_none() {
                    reading.nonterminals = std::mem::take(&mut app.live.reading.nonterminals);
                }
                app.live.reading = reading;
                if let Some(document) = document {
                    if let Some(input) = document
                        .input
                        .clone()
                        .filter(|_| app.live.document.is_none() && app.parser.editor.is_empty())
                    {
                        app.use_input("from the file", input);
                    }
                    app.live.document = Some(Arc::new(document));
                }
                app.live.are_inputs_outdated = true;
                app.start_rewriting();
                app.start_comparing();
                if app.side == Side::Original {
                    app.start_parsing();
                }
            },
        );
    }

    fn start_rewriting(&mut self) {
        const CONFLICTS_SHOWN: usize = 10;
        let Some(document) = self.live.document.clone() else {
            return;
        };
        let plan = self.session.rewrites.clone();
        self.jobs.start(
            Slot::Rewrite,
            move |monitor| Rewriting::new(document, plan, monitor),
            |app, rewriting| {
                let transformed = rewriting.transformed.clone();
                (app.live.rewriting, app.live.obstacles) =
                    (Some(Arc::new(rewriting)), Prose::default());
                app.transformed.forget_layout();
                app.outdate(Stage::Parse);
                app.jobs.start(
                    Slot::Obstacles,
                    move |monitor| verdict::obstacles(&transformed, CONFLICTS_SHOWN, monitor),
                    |app, prose| app.live.obstacles = prose,
                );
            },
        );
    }

    pub(super) fn start_comparing(&mut self) {
        let Some((reference, document)) = self
            .session
            .reference
            .clone()
            .zip(self.live.document.clone())
        else {
            return self.jobs.cancel(Slot::Reference);
        };
        if reference == self.session.grammar {
            self.live.against_reference = Prose::line(
                Tone::Heading,
                "Type your rewrite over it; this line will compare the two.",
            );
            return self.jobs.cancel(Slot::Reference);
        }
        self.live.against_reference = Prose::line(Tone::Dim, "Comparing…");
        let work = move |monitor: &Monitor| {
            compare_with(&reference, &document, effort::LIVE_COMPARE, monitor)
        };
        self.jobs.start(Slot::Reference, work, |app, prose| {
            app.live.against_reference = prose;
        });
    }

    fn start_testing_inputs(&mut self) {
        let Some(document) = self.live.document.clone() else {
            return;
        };
        let inputs = self.session.inputs.clone();
        let work = move |monitor: &Monitor| {
            inputs
                .iter()
                .map(|input| document.accepts(&input.text, monitor).ok())
                .collect()
        };
        self.jobs.start(Slot::Inputs, work, |app, verdicts| {
            app.live.verdicts = verdicts;
        });
    }
}
