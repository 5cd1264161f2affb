//! A run of the predictive parser. For another method's run, these questions have no answer.

use super::Run;
use crate::engine::grammar::{NontermId, ProdId, TermId};
use crate::engine::parse::machine::Action;
use crate::report::trace::Narrator;
use crate::workbench::parsing::{PredictiveSteps, Stepping, Steps};

impl Run {
    pub fn predictive(&self) -> Option<&PredictiveSteps> {
        match &self.steps {
            Steps::Predictive(it) => Some(it),
            _ => None,
        }
    }

    pub fn narrator<'a>(&'a self, steps: &'a PredictiveSteps) -> Narrator<'a> {
        Narrator::new(steps, &self.text, &self.parsed)
    }

    /// The one that a step expands.
    pub fn production(&self, index: usize) -> Option<ProdId> {
        self.predictive()?.applied(index)
    }

    /// The nonterminal on top of the stack.
    pub fn top(&self, index: usize) -> Option<NontermId> {
        let machine = self.predictive()?;
        self.narrator(machine)
            .top(machine.step(index))
            .nonterminal()
    }

    /// The table cell that a step looks up.
    pub fn cell(&self, index: usize) -> Option<(NontermId, TermId)> {
        let machine = self.predictive()?;
        self.top(index)
            .zip(self.narrator(machine).lookahead(machine.step(index)))
    }

    /// The production that the top of the stack came from, and its place there.
    pub fn place(&self, index: usize) -> Option<(ProdId, usize)> {
        let (machine, (tree, links)) = (self.predictive()?, self.own_tree.as_ref()?);
        let node = machine.step(index).node()?;
        let parent = links.parent(node)?;
        Some((
            self.production(machine.trace.step_of(parent)?)?,
            node - tree.nodes[parent].children().start,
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
