//! The steps of a shift-reduce parse. Their stacks share entries, so any step can be shown at once.

use crate::engine::grammar::{ProdId, TermId};
use crate::engine::lr::ids::StateId;
use crate::engine::lr::precedence::Action;
use crate::engine::parse::tree::{Node, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LrAction {
    Shift(StateId),
    Reduce(ProdId),
    /// Yacc's reduction on a token whose cell is empty.
    ReduceByDefault(ProdId),
    Accept,
    /// With the index of its fault in the script; `None` for one that Yacc keeps quiet about.
    Error(Option<u32>),
    /// Takes back the moves from this earlier step on, for a repair that they do not fit.
    Back(u32),
    /// The edit of the step's piece.
    Repair,
    /// Yacc's recovery gives up the top of the stack.
    Pop,
    /// Passes over characters that no token matches, by their index among the strays.
    Stray(u32),
    /// The reductions since this earlier step would repeat for ever.
    Endless(u32),
    Stop,
}

impl LrAction {
    /// What it would be as an entry of the ACTION table.
    pub fn table_action(self) -> Option<Action> {
        match self {
            LrAction::Shift(target) => Some(Action::Shift(target)),
            LrAction::Accept => Some(Action::Accept),
            other => other.reduction().map(Action::Reduce),
        }
    }

    pub fn reduction(self) -> Option<ProdId> {
        match self {
            LrAction::Reduce(production) | LrAction::ReduceByDefault(production) => {
                Some(production)
            }
            _ => None,
        }
    }
}

/// The parser just before it acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub action: LrAction,
    pub lookahead: TermId,
    /// The index of the first token not yet read.
    pub token: u32,
    /// The index of the script's piece that it is at.
    pub piece: u32,
    pub(super) top: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub state: StateId,
    /// The tree of its symbol, with its children in [`Trace::nodes`]; `None` at the bottom.
    pub node: Option<Node>,
    pub height: u32,
    pub(super) below: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    pub nodes: Vec<Node>,
    pub(super) entries: Vec<Entry>,
}

impl Trace {
    pub fn state(&self, step: Step) -> StateId {
        self.entries[step.top as usize].state
    }

    /// From the top down.
    pub fn stack(&self, step: Step) -> impl Iterator<Item = Entry> + '_ {
        self.stack_from(step.top)
    }

    pub(super) fn stack_from(&self, top: u32) -> impl Iterator<Item = Entry> + '_ {
        let below = |entry: &Entry| (entry.height > 0).then(|| self.entries[entry.below as usize]);
        std::iter::successors(Some(self.entries[top as usize]), below)
    }

    /// The steps that reduce or accept and were not taken back: the forms of the derivation.
    pub fn forms(&self) -> Vec<u32> {
        let mut forms = Vec::new();
        for (index, step) in (0..).zip(&self.steps) {
            match step.action {
                LrAction::Reduce(_) | LrAction::ReduceByDefault(_) | LrAction::Accept => {
                    forms.push(index);
                }
                LrAction::Back(first) => forms.truncate(forms.partition_point(|&it| it < first)),
                _ => {}
            }
        }
        forms
    }

    /// `None` unless the parse came to accept.
    pub fn tree(&self) -> Option<Tree> {
        let last = self
            .steps
            .last()
            .filter(|it| it.action == LrAction::Accept)?;
        let root = self.entries[last.top as usize].node?;
        Some(Tree {
            is_unranked: false,
            nodes: [&self.nodes[..], &[root]].concat(),
            root: self.nodes.len(),
        })
    }
}
