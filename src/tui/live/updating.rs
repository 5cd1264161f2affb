//! Starts the jobs that are due, and takes in their results.

use std::sync::Arc;

use super::Live;
use super::change::Change;
use super::comparison::compare_with;
use super::corpus::Corpus;
use super::pipeline::Stage;
use super::reading::Reading;
use super::rewriting::Rewriting;
use super::run::Run;
use crate::report::prose::{Prose, Tone};
use crate::workbench::parsing::ParseOptions;

use crate::store::session::Session;
use crate::tui::jobs::Workers;
use crate::tui::message::Message;
use crate::workbench::{Method, Side, effort};

impl Live {
    pub fn start_pending(&mut self, session: &Session, workers: &Workers) {
        if let Some(job) = self.pipeline.reading.due() {
            self.differs_from_file = session.differs_from_file();
            let (grammar, parser) = (session.grammar.clone(), session.parser.clone());
            let path = session.file.as_ref().map(|it| it.path.clone());
            job.start(workers, move |_| {
                Reading::new(grammar, path.as_deref(), &parser)
            });
        }
        if self.pipeline.is_pending(Stage::Read) {
            return;
        }

        self.start_comparing(session, workers);
        if let Some((job, document)) = self.pipeline.rewriting.due().zip(self.document.clone()) {
            let (method, plan) = (
                document.method(session.parser.method),
                session.rewrites.clone(),
            );
            job.start(workers, move |monitor| {
                Rewriting::new(document, method, &plan, monitor)
            });
        }
        let method = self
            .document
            .as_ref()
            .map(|it| it.method(session.parser.method));
        let needs_no_rewriting =
            self.side(session) == Side::Original && method == Some(Method::Ll1);
        if needs_no_rewriting || !self.is_catching_up() {
            self.start_parsing(session, workers);
        }
        self.start_judging_inputs(session, workers);
        if self.is_catching_up() {
            return;
        }

        if let Some((job, rewriting)) = self.pipeline.obstacles.due().zip(self.rewriting.clone()) {
            job.start(workers, move |monitor| rewriting.what_is_left(monitor));
        }
    }

    fn start_judging_inputs(&mut self, session: &Session, workers: &Workers) {
        if let Some((job, document)) = self.pipeline.verdicts.due().zip(self.document.clone()) {
            let (inputs, method) = (
                session.inputs.clone(),
                document.method(session.parser.method),
            );
            job.start(workers, move |monitor| {
                let options = ParseOptions::for_verdict(method);
                let verdict = |text| document.parse(text, options, monitor)?.verdict();
                inputs
                    .iter()
                    .map(|input| verdict(&input.text).ok())
                    .collect()
            });
        }

        if session.folders.is_empty() {
            (_, self.corpus) = (self.pipeline.corpus.due(), None);
        } else if let Some((job, document)) = self.pipeline.corpus.due().zip(self.document.clone())
        {
            let (method, folders) = (
                document.method(session.parser.method),
                session.folders.clone(),
            );
            let typed = session.inputs.iter().filter(|it| it.is_typed());
            let typed = Vec::from_iter(typed.map(|it| it.text.clone()));
            job.start(workers, move |monitor| {
                Corpus::new(document, method, &folders, &typed, monitor)
            });
        }
    }

    fn start_comparing(&mut self, session: &Session, workers: &Workers) {
        let Some(job) = self.pipeline.comparison.due() else {
            return;
        };
        let Some((reference, document)) = session.reference.clone().zip(self.document.clone())
        else {
            return;
        };

        if reference == session.grammar {
            self.against_reference = Prose::line(
                Tone::Heading,
                "Type your rewrite over it; this line will compare the two.",
            );
        } else {
            self.against_reference = Prose::line(Tone::Dim, "Comparing…");
            job.start(workers, move |monitor| {
                compare_with(&reference, &document, effort::LIVE_COMPARE, monitor)
            });
        }
    }

    fn start_parsing(&mut self, session: &Session, workers: &Workers) {
        let Some(document) = self.document.clone() else {
            return;
        };
        let method = document.method(session.parser.method);
        let side = if method == Method::Ll1 {
            self.side(session)
        } else {
            Side::Original
        };
        let steps_in_own_rules = self.is_in_own_rules(session);
        let is_ready = self.analysis(side).is_some();
        let Some(job) = self.pipeline.parse.due().filter(|_| is_ready) else {
            return;
        };
        let (text, conflict_choices) = (
            session.input().text.clone(),
            self.controls.conflict_choices.clone(),
        );
        let (recovery, max_errors) = (session.parser.recovery, self.controls.max_errors);
        let rewriting = self
            .rewriting
            .clone()
            .filter(|it| Arc::ptr_eq(&it.document, &document));
        let table = rewriting.as_ref().and_then(|it| it.bottom_up.clone()?.ok());
        let example = self
            .controls
            .example
            .clone()
            .zip(table)
            .filter(|(example, table)| Arc::ptr_eq(&example.0, table));

        job.start(workers, move |monitor| {
            let options = ParseOptions {
                method,
                recovery,
                max_errors,
                transformed: rewriting.as_ref().map(|it| &*it.transformed),
                stepped: side,
                steps_in_own_rules,
                conflict_choices: &conflict_choices,
                moves: example.as_ref().map(|(example, _)| &example.1[..]),
            };
            Run::new(&document.parse(&text, options, monitor)?, &document, side)
        });
    }

    /// Gives what the panes must be told.
    pub fn take_results(&mut self, session: &mut Session, workers: &Workers) -> Vec<Message> {
        let mut messages = Vec::new();

        if let Some((mut reading, document)) = self.pipeline.reading.job.poll(workers) {
            match document {
                Some(document) => {
                    let wants_input = self.document.is_none() && session.input().text.is_empty();
                    if let Some(input) = document.input.clone().filter(|_| wants_input) {
                        messages =
                            self.change(Change::UseInput("from the file".into(), input), session);
                    }
                    let is_opening = self.document.replace(Arc::new(document)).is_none();
                    if is_opening && self.is_in_own_rules(session) {
                        messages.push(Message::InOwnRules { is_opening });
                    }
                }
                None => reading.nonterminals = std::mem::take(&mut self.reading.nonterminals),
            }
            session.grammar.files = std::mem::take(&mut reading.files);
            self.reading = reading;
        }

        if let Some(rewriting) = self.pipeline.rewriting.job.poll(workers) {
            (self.rewriting, self.obstacles) = (Some(Arc::new(rewriting)), Prose::default());
            messages.push(Message::Rewritten);
        }

        if let Some(result) = self.pipeline.parse.job.poll(workers) {
            let is_first =
                self.run.is_none() && result.as_ref().is_ok_and(|run| !run.text.is_empty());
            if let Ok(run) = &result {
                self.controls.adopt(run);
            }
            self.parse_failure = result.as_ref().err().cloned();
            self.run = result.ok().map(Arc::new);
            messages.push(Message::Parsed { is_first });
        }

        if let Some(prose) = self.pipeline.obstacles.job.poll(workers) {
            self.obstacles = prose;
        }
        if let Some(prose) = self.pipeline.comparison.job.poll(workers) {
            self.against_reference = prose;
        }
        if let Some(verdicts) = self.pipeline.verdicts.job.poll(workers) {
            self.verdicts = verdicts;
        }
        if let Some(mut corpus) = self.pipeline.corpus.job.poll(workers) {
            if let Some(before) = &self.corpus {
                corpus.compare_with(before);
            }
            self.corpus = Some(Arc::new(corpus));
        }
        messages
    }
}
