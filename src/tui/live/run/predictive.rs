//! A run of the predictive parser. For another method's run, these questions have no answer.

use super::{MOST_TREES, Machine, Mishap, Run, Sources};
use crate::engine::grammar::{NontermId, ProdId, TermId};
use crate::engine::parse::machine::{Action, Step, Trace};
use crate::engine::parse::recover::Script;
use crate::report::trace::Narrator;
use crate::tui::outline::Places;
use crate::workbench::parsing::{ParseFailure, Parser, Steering};

/// A longer input gets only its first tree.
const AMBIGUOUS_TOKENS: usize = 2000;

pub struct Predictive {
    pub trace: Trace,
    pub places: Places,
    script: Script,
}

impl Predictive {
    pub fn step(&self, index: usize) -> Step {
        self.trace.steps[index.min(self.trace.steps.len() - 1)]
    }

    pub fn narrator<'a>(&'a self, run: &'a Run) -> Narrator<'a> {
        Narrator {
            analysis: &run.analysis,
            text: &run.text,
            parsed: &run.parsed,
            trace: &self.trace,
            script: &self.script,
        }
    }

    pub(super) fn accepts(&self) -> bool {
        self.step(usize::MAX).action == Action::Accept
    }

    pub(super) fn mishap(&self, index: usize) -> Option<Mishap> {
        match self.step(index).action {
            Action::Error(fault) => Some(Mishap::Error(fault)),
            Action::Stray(stray) => Some(Mishap::Stray(stray)),
            _ => None,
        }
    }
}

impl Run {
    pub fn predict(
        parser: Parser,
        sources: Sources,
        steering: &Steering,
    ) -> Result<Self, ParseFailure> {
        let parsed = parser.parse(&sources.text)?;
        let (trace, script) = parser.trace(&parsed, steering)?;
        let count = if parsed.scanned.tokens.len() > AMBIGUOUS_TOKENS {
            1
        } else {
            MOST_TREES
        };
        let trees = parser.trees(&parsed, &parser.document.original, count)?;

        let machine = Predictive {
            places: Places::new(&trace.tree),
            trace,
            script,
        };
        Ok(Self::new(
            sources,
            parsed,
            trees,
            Machine::Predictive(machine),
        ))
    }

    pub fn predictive(&self) -> Option<&Predictive> {
        match &self.machine {
            Machine::Predictive(it) => Some(it),
            _ => None,
        }
    }

    /// The one that a step expands.
    pub fn production(&self, index: usize) -> Option<ProdId> {
        match self.predictive()?.step(index).action {
            Action::Expand(id) => Some(id),
            _ => None,
        }
    }

    /// The nonterminal on top of the stack.
    pub fn top(&self, index: usize) -> Option<NontermId> {
        let machine = self.predictive()?;
        machine
            .narrator(self)
            .top(machine.step(index))
            .nonterminal()
    }

    /// The table cell that a step looks up.
    pub fn cell(&self, index: usize) -> Option<(NontermId, TermId)> {
        let machine = self.predictive()?;
        self.top(index)
            .zip(machine.narrator(self).lookahead(machine.step(index)))
    }

    /// The production that the top of the stack came from, and its place there.
    pub fn place(&self, index: usize) -> Option<(ProdId, usize)> {
        let machine @ Predictive { trace, places, .. } = self.predictive()?;
        let node = machine.step(index).node()?;
        let parent = places.parent(node)?;
        Some((
            self.production(trace.step_of(parent)?)?,
            node - trace.tree.nodes[parent].children().start,
        ))
    }

    /// The steps that met a conflict.
    fn picks(&self) -> &[usize] {
        self.predictive().map_or(&[], |it| &it.trace.picks)
    }

    /// The productions that were picked at conflicts.
    pub fn picks_before(&self, step: usize) -> Vec<ProdId> {
        let earlier = self.picks().iter().take_while(|&&index| index < step);
        earlier
            .filter_map(|&index| self.production(index))
            .collect()
    }

    pub fn awaits_pick(&self, index: usize) -> bool {
        self.predictive()
            .is_some_and(|it| it.step(index).action == Action::Choose)
    }

    pub fn has_picks_by_hand(&self) -> bool {
        self.predictive()
            .is_some_and(|it| it.trace.picks.len() > it.trace.looks.len())
    }

    pub fn is_choice(&self, index: usize) -> bool {
        self.awaits_pick(index) || self.picks().binary_search(&self.clamp(index)).is_ok()
    }
}
