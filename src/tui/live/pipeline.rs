//! The background jobs behind the results, and the order in which they depend on each other.

use super::corpus::Corpus;
use super::reading::Reading;
use super::rewriting::Rewriting;
use super::run::Run;
use crate::report::prose::Prose;
use crate::tui::jobs::Job;
use crate::workbench::Document;
use crate::workbench::parsing::ParseFailure;

/// Each stage needs those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Read,
    Rewrite,
    Parse,
}

/// A job that is marked as due at once, and started only after the next frame.
pub struct Deferred<T> {
    is_due: bool,
    pub job: Job<T>,
}

impl<T> Default for Deferred<T> {
    fn default() -> Self {
        Self {
            is_due: false,
            job: Job::default(),
        }
    }
}

impl<T> Deferred<T> {
    pub fn outdate(&mut self) {
        self.is_due = true;
        self.job.cancel();
    }

    /// The job, if it is to be started now.
    pub fn due(&mut self) -> Option<&mut Job<T>> {
        std::mem::take(&mut self.is_due).then_some(&mut self.job)
    }

    pub fn is_pending(&self) -> bool {
        self.is_due || self.job.is_busy()
    }
}

#[derive(Default)]
pub struct Pipeline {
    pub reading: Deferred<(Reading, Option<Document>)>,
    pub comparison: Deferred<Prose>,
    pub verdicts: Deferred<Vec<Option<bool>>>,
    pub corpus: Deferred<Corpus>,
    pub rewriting: Deferred<Rewriting>,
    pub obstacles: Deferred<Prose>,
    pub parse: Deferred<Result<Run, ParseFailure>>,
}

impl Pipeline {
    /// Also cancels the work that this makes pointless.
    pub fn outdate(&mut self, stage: Stage) {
        if stage == Stage::Read {
            self.reading.outdate();
            self.comparison.outdate();
            self.verdicts.outdate();
            self.corpus.outdate();
        }
        if stage <= Stage::Rewrite {
            self.rewriting.outdate();
            self.obstacles.outdate();
        }
        self.parse.outdate();
    }

    /// Whether a result of this stage, or of one before it, is yet to come.
    pub fn is_pending(&self, stage: Stage) -> bool {
        self.reading.is_pending()
            || (stage >= Stage::Rewrite && self.rewriting.is_pending())
            || (stage >= Stage::Parse && self.parse.is_pending())
    }
}
