//! A run of an LR parser.

use std::sync::Arc;

use super::{Machine, Mishap, Run, Sources};
use crate::engine::grammar::TermId;
use crate::engine::lr::parse::{Deed, Step, Trace};
use crate::engine::lr::{Action, Item, Move, StateId};
use crate::report::lr::items_for;
use crate::report::lr::trace::LrNarrator;
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::parsing::{LrParse, LrParser, ParseFailure, Parser};

pub struct ShiftReduce {
    pub lr: Arc<BottomUp>,
    pub trace: Trace,
    /// The indices of the steps that reduce or accept, which are the forms of the derivation.
    pub forms: Vec<u32>,
    /// An example made it take an action that the table does not choose.
    pub is_forced: bool,
    /// Why the input may be rejected though it is a sentence, and how errors were recovered from.
    pub notes: Vec<String>,
}

/// What a step uses of the table.
pub struct LrStep {
    pub state: StateId,
    pub terminal: TermId,
    /// Those that call for its action.
    pub items: Vec<Item>,
}

fn action_of(step: Step) -> Option<Action> {
    match step.deed {
        Deed::Shift(target) => Some(Action::Shift(target)),
        Deed::Accept => Some(Action::Accept),
        deed => deed.reduction().map(Action::Reduce),
    }
}

impl ShiftReduce {
    pub fn step(&self, index: usize) -> Step {
        self.trace.steps[index.min(self.trace.steps.len() - 1)]
    }

    pub fn narrator<'a>(&'a self, run: &'a Run) -> LrNarrator<'a> {
        LrNarrator {
            table: &self.lr.table,
            text: &run.text,
            parsed: &run.parsed,
            trace: &self.trace,
        }
    }

    pub fn uses(&self, index: usize) -> LrStep {
        let step = self.step(index);
        let items = action_of(step).map_or(Vec::new(), |it| items_for(&self.lr.table, it));
        LrStep {
            state: self.trace.state(step),
            terminal: step.lookahead,
            items,
        }
    }

    pub(super) fn accepts(&self) -> bool {
        self.step(usize::MAX).deed == Deed::Accept
    }

    pub(super) fn mishap(&self, index: usize) -> Option<Mishap> {
        match self.step(index).deed {
            Deed::Error(fault) => Some(Mishap::Error(fault)),
            Deed::Endless(_) => Some(Mishap::Error(None)),
            Deed::Stray(stray) => Some(Mishap::Stray(stray)),
            _ => None,
        }
    }
}

impl Run {
    /// With a route, the parser makes those moves whatever the table would choose.
    pub fn shift_and_reduce(
        parser: Parser,
        sources: Sources,
        lr: Arc<BottomUp>,
        route: Option<&[Move]>,
    ) -> Result<Self, ParseFailure> {
        let (parser, text) = (LrParser { parser, lr: &lr }, &sources.text);
        let parse = route.map_or_else(|| parser.parse(text), |route| parser.follow(text, route))?;
        let trees = Vec::from_iter(parser.tree(&parse));
        let notes = if parse.parsed.is_accepted() {
            Vec::new()
        } else {
            parser.notes_on_rejection(text)
        };

        let LrParse { parsed, trace } = parse;
        let departs = |step: &Step| {
            let chosen = lr.table.action(trace.state(*step), step.lookahead);
            action_of(*step).is_some_and(|it| Some(it) != chosen)
        };
        let (forms, is_forced) = (
            trace.forms(),
            route.is_some() && trace.steps.iter().any(departs),
        );
        Ok(Self::new(
            sources,
            parsed,
            trees,
            Machine::ShiftReduce(ShiftReduce {
                lr,
                trace,
                forms,
                is_forced,
                notes,
            }),
        ))
    }

    pub fn shift_reduce(&self) -> Option<&ShiftReduce> {
        match &self.machine {
            Machine::ShiftReduce(it) => Some(it),
            _ => None,
        }
    }
}
