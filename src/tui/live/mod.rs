//! The results that the panes show, recomputed in the background as their sources change.
//!
//! Each result holds all that it refers to, so an old one can stay on screen until the next comes.

mod change;
mod colours;
mod comparison;
mod controls;
mod corpus;
mod pipeline;
mod reading;
mod rewriting;
mod run;
mod updating;

use std::sync::Arc;

pub use change::Change;
pub use comparison::compare_with;
pub use controls::Controls;
pub use corpus::{Corpus, CorpusFile};
use pipeline::{Pipeline, Stage};
use reading::is_in_own_rules;
pub use reading::{Problem, Reading};
pub use rewriting::{Difference, Rewriting};
pub use run::{LrStep, Run};

use crate::report::prose::Prose;
use crate::store::session::Session;
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::parsing::ParseFailure;
use crate::workbench::{Analysis, Document, Method, Side};

#[derive(Default)]
pub struct Live {
    pipeline: Pipeline,
    pub controls: Controls,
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
    /// The session's folders, as they were last parsed.
    pub corpus: Option<Arc<Corpus>>,
    pub against_reference: Prose,
}

impl Live {
    pub fn new(session: &Session, max_errors: usize) -> Self {
        let mut live = Self {
            controls: Controls::new(session, max_errors),
            ..Self::default()
        };
        live.pipeline.outdate(Stage::Read);
        live
    }

    /// The text is broken, and the panes show the last good one.
    pub fn is_stale(&self) -> bool {
        self.reading.has_errors && self.document.is_some()
    }

    /// The one that the results on screen are by.
    pub fn method(&self, session: &Session) -> Method {
        self.rewriting
            .as_ref()
            .map(|it| it.method)
            .or(session.parser.method)
            .unwrap_or_default()
    }

    pub fn is_in_own_rules(&self, session: &Session) -> bool {
        self.document
            .as_ref()
            .is_some_and(|it| is_in_own_rules(it, &session.parser))
            && !session.is_practising()
    }

    /// The grammar that the Analysis and Parser panes work on.
    pub fn side(&self, session: &Session) -> Side {
        if self.is_in_own_rules(session) {
            Side::Original
        } else {
            self.controls.side
        }
    }

    pub fn is_parsing_corpus(&self) -> bool {
        self.pipeline.corpus.is_pending()
    }

    pub fn bottom_up(&self) -> Option<&Arc<BottomUp>> {
        self.rewriting.as_ref()?.bottom_up.as_ref()?.as_ref().ok()
    }

    pub fn is_rewritten(&self) -> bool {
        self.rewriting
            .as_ref()
            .is_some_and(|it| !it.transformed.steps.is_empty())
    }

    /// Whether the grammar on screen is behind the text or the rewrites.
    pub fn is_catching_up(&self) -> bool {
        self.pipeline.is_pending(Stage::Rewrite)
    }

    /// Whether the parse on screen is about to be replaced. Keys pressed meanwhile count for the new one.
    pub fn is_parsing(&self) -> bool {
        self.pipeline.is_pending(Stage::Parse)
    }

    /// Whether the spans of the grammar are places in the editor's text.
    pub fn matches_text(&self) -> bool {
        !self.reading.has_errors && !self.pipeline.is_pending(Stage::Read)
    }

    /// The grammar, if its spans are places in the editor's text.
    pub fn document_of_text(&self) -> Option<&Arc<Document>> {
        self.document.as_ref().filter(|_| self.matches_text())
    }

    /// The folders' results, unless they are of an earlier grammar.
    pub fn corpus_of(&self, document: &Arc<Document>) -> Option<&Arc<Corpus>> {
        self.corpus
            .as_ref()
            .filter(|it| Arc::ptr_eq(&it.document, document))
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

    /// How many inputs do not do what they are marked to.
    pub fn failing_inputs(&self, session: &Session) -> usize {
        if self.verdicts.len() != session.inputs.len() {
            return 0;
        }
        let results = session.inputs.iter().zip(&self.verdicts);
        results
            .filter(|(input, verdict)| verdict.and_then(|it| input.passes(it)) == Some(false))
            .count()
    }
}
