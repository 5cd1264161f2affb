//! One parse of one input, with all that stepping through it needs.

use std::sync::Arc;

use crate::engine::budget::Monitor;
use crate::engine::grammar::{LineIndex, NontermId, ProdId, TermId};
use crate::engine::parse::machine::{Action, Step, Trace};
use crate::engine::parse::recover::Script;
use crate::engine::parse::tree::Tree;
use crate::report::trace::Narrator;
use crate::tui::App;
use crate::tui::app::Pane;
use crate::tui::jobs::Slot;
use crate::tui::outline::Places;
use crate::workbench::parsing::{ParseFailure, Parsed, Parser, Steering};
use crate::workbench::{Analysis, Document, Side};

/// How many trees of an ambiguous input can be paged through.
pub const MOST_TREES: usize = 50;
/// A longer input gets only its first tree.
const AMBIGUOUS_TOKENS: usize = 2000;

pub struct Run {
    pub document: Arc<Document>,
    pub analysis: Arc<Analysis>,
    pub text: String,
    pub lines: LineIndex,
    pub parsed: Parsed,
    pub trace: Trace,
    pub script: Script,
    pub trace_places: Places,
    /// In the user's own rules.
    pub trees: Vec<(Tree, Places)>,
}

impl Run {
    pub fn narrator(&self) -> Narrator<'_> {
        Narrator {
            analysis: &self.analysis,
            text: &self.text,
            parsed: &self.parsed,
            trace: &self.trace,
            script: &self.script,
        }
    }

    /// Nothing has been typed, and nothing is not a sentence: there is no verdict worth giving yet.
    pub fn awaits_input(&self) -> bool {
        self.text.is_empty() && !self.parsed.is_accepted()
    }

    pub fn last(&self) -> usize {
        self.trace.steps.len() - 1
    }

    pub fn clamp(&self, step: usize) -> usize {
        step.min(self.last())
    }

    pub fn step(&self, index: usize) -> Step {
        self.trace.steps[self.clamp(index)]
    }

    pub fn has_more_trees(&self) -> bool {
        self.trees.len() == MOST_TREES
    }

    pub fn production(&self, index: usize) -> Option<ProdId> {
        if let Action::Expand(id) = self.step(index).action {
            Some(id)
        } else {
            None
        }
    }

    /// The table cell that a step looks up.
    pub fn cell(&self, index: usize) -> Option<(NontermId, TermId)> {
        let (step, narrator) = (self.step(index), self.narrator());
        narrator
            .top(step)
            .nonterminal()
            .zip(narrator.lookahead(step))
    }

    /// The production that the top of the stack came from, and its place there.
    pub fn place(&self, index: usize) -> Option<(ProdId, usize)> {
        let node = self.step(index).node()?;
        let parent = self.trace_places.parent(node)?;
        Some((
            self.production(self.trace.step_of(parent)?)?,
            node - self.trace.tree.nodes[parent].children().start,
        ))
    }

    pub fn picks(&self) -> Vec<ProdId> {
        self.trace
            .picks
            .iter()
            .filter_map(|&index| self.production(index))
            .collect()
    }

    pub fn is_choice(&self, index: usize) -> bool {
        self.step(index).action == Action::Choose
            || self.trace.picks.binary_search(&self.clamp(index)).is_ok()
    }
}

impl App {
    pub(super) fn start_parsing(&mut self) {
        let document = match self.side {
            Side::Original => self.live.document.clone(),
            Side::Transformed => self.live.rewriting.as_ref().map(|it| it.document.clone()),
        };
        let Some((document, analysis)) = document.zip(self.live.analysis(self.side).cloned())
        else {
            return;
        };
        let (text, steering) = (
            self.session.inputs[self.session.parser.input].text.clone(),
            self.parser.steering.clone(),
        );
        let (recovery, max_errors) = (self.session.parser.recovery, self.max_errors);
        let work = move |monitor: &Monitor| -> Result<Run, ParseFailure> {
            let parser = Parser {
                document: &document,
                analysis: &analysis,
                recovery,
                max_errors,
                monitor,
            };
            let parsed = parser.parse(&text)?;
            let (trace, script) = parser.trace(&parsed, &steering)?;
            let count = if parsed.scanned.tokens.len() > AMBIGUOUS_TOKENS {
                1
            } else {
                MOST_TREES
            };
            let with_places = |tree| (Places::new(&tree), tree);
            let trees = parser
                .trees(&parsed, &document.original, count)?
                .into_iter()
                .map(with_places)
                .map(|(places, tree)| (tree, places))
                .collect();
            Ok(Run {
                lines: LineIndex::new(&text),
                trace_places: Places::new(&trace.tree),
                document,
                analysis,
                text,
                parsed,
                trace,
                script,
                trees,
            })
        };
        self.jobs.start(Slot::Parse, work, |app, result| {
            let (run, failure) = result.map_or_else(
                |failure| (None, Some(failure)),
                |run| (Some(Arc::new(run)), None),
            );
            if let Some(run) = &run {
                if let Steering::Route(route) = &app.parser.steering {
                    let mut expansions =
                        (0..=run.last()).filter(|&index| run.production(index).is_some());
                    app.parser.step = expansions.nth(route.len()).unwrap_or(run.last());
                }
                app.parser.steering = Steering::Picks(run.picks());
            }
            // While the user works in another pane, its scroll stays where they put it.
            let follows = app.focus == Pane::Parser
                || (app.live.run.is_none() && run.as_ref().is_some_and(|run| !run.text.is_empty()));
            (app.live.run, app.live.parse_failure) = (run, failure);
            app.parser.forget_trees();
            if follows {
                app.follow_step();
            }
        });
    }
}
