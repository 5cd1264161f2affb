//! A parse as a walk through the rules as written, the way recursive descent goes.
//!
//! The tree is known first, so the walk never meets a rewritten rule. Its steps are the tree's nodes
//! from the top down and from left to right, less the groups that offer no choice.

use super::tree::{NodeKind, Tree, Visit};
use crate::engine::grammar::{Grammar, ProdId, TermId};

/// A production, and the index of a symbol in its body.
pub type Dot = (ProdId, usize);

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Calls a rule, and takes this alternative of it.
    Enter(ProdId),
    /// Takes this way through a group, an option or a loop.
    Choose(ProdId),
    Match(TermId),
    Accept,
    /// The next token fits nowhere.
    Fail,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub action: Action,
    /// The symbol that it is at; `None` for the start symbol and the end of input.
    pub dot: Option<Dot>,
    /// The index of the first token not yet read.
    pub token: u32,
    /// The step that entered the rule which it is in.
    entry: u32,
    /// The first step after all that it leads to.
    end: u32,
    /// What is left to do after its symbol, as an index into [`Walk::returns`].
    returns: u32,
}

pub struct Walk {
    /// Never empty.
    pub steps: Vec<Step>,
    /// Linked lists of the dots to go on at, innermost first. None is at the end of its body.
    returns: Vec<(Dot, u32)>,
}

/// A node whose children are being visited.
struct Open {
    production: Option<ProdId>,
    next_child: usize,
    step: Option<usize>,
    entry: u32,
    returns: u32,
}

impl Walk {
    /// `tree` has the inline rules. If the input is wrong, it is the tree of the `good_tokens` before the
    /// error with any ending, and the walk stops after those.
    pub fn new(grammar: &Grammar, tree: &Tree, good_tokens: Option<usize>) -> Self {
        let mut walk = Self {
            steps: Vec::new(),
            returns: Vec::new(),
        };
        let (productions, mut open, mut token) = (tree.productions(grammar), Vec::<Open>::new(), 0);
        let mut last = Step {
            action: Action::Accept,
            dot: None,
            token,
            entry: NONE,
            end: NONE,
            returns: NONE,
        };

        for visit in tree.walk() {
            let Visit::Enter(node) = visit else {
                if let Some(step) = open.pop().and_then(|it| it.step) {
                    walk.steps[step].end = walk.steps.len() as u32;
                }
                continue;
            };
            let kind = tree.nodes[node].kind;
            if kind == NodeKind::Token(TermId::END) {
                continue;
            }
            let mut step = walk.step_in(open.last_mut(), grammar, token);
            if good_tokens == Some(token as usize) {
                last = step;
                break;
            }

            let production = productions[node];
            let action = match (kind, production) {
                (NodeKind::Token(terminal), _) => Some(Action::Match(terminal)),
                (_, Some(id)) if !grammar.is_inline(grammar[id].head) => Some(Action::Enter(id)),
                (_, id) => id
                    .filter(|&it| grammar.alternatives(grammar[it].head).len() > 1)
                    .map(Action::Choose),
            };
            let index = action.map(|action| {
                (step.action, step.end) = (action, NONE);
                walk.steps.push(step);
                walk.steps.len() - 1
            });
            if let NodeKind::Rule(_) = kind {
                let own = index.filter(|_| matches!(action, Some(Action::Enter(_))));
                let entry = own.map_or(step.entry, |it| it as u32);
                open.push(Open {
                    production,
                    next_child: 0,
                    step: index,
                    entry,
                    returns: step.returns,
                });
            } else {
                token += 1;
            }
        }
        let action = if good_tokens.is_some() {
            Action::Fail
        } else {
            Action::Accept
        };
        walk.steps.push(Step {
            action,
            token,
            ..last
        });
        walk
    }

    /// The walk of an input that is wrong at once, or whose tree cannot be had.
    pub fn failing(token: usize) -> Self {
        let step = Step {
            action: Action::Fail,
            dot: None,
            token: token as u32,
            entry: NONE,
            end: NONE,
            returns: NONE,
        };
        Self {
            steps: vec![step],
            returns: Vec::new(),
        }
    }

    /// A step at the next child of `parent`. Its action is yet to be set.
    fn step_in(&mut self, parent: Option<&mut Open>, grammar: &Grammar, token: u32) -> Step {
        let mut step = Step {
            action: Action::Fail,
            dot: None,
            token,
            entry: NONE,
            end: NONE,
            returns: NONE,
        };
        if let Some(parent) = parent {
            step.dot = parent.production.map(|it| (it, parent.next_child));
            (step.entry, step.returns) = (parent.entry, parent.returns);
            parent.next_child += 1;
        }
        if let Some((production, at)) = step.dot.filter(|it| it.1 + 1 < grammar[it.0].body.len()) {
            self.returns.push(((production, at + 1), step.returns));
            step.returns = self.returns.len() as u32 - 1;
        }
        step
    }

    pub fn last(&self) -> usize {
        self.steps.len() - 1
    }

    /// The steps that entered the rules which are open at a step, innermost first.
    pub fn entries(&self, index: usize) -> impl Iterator<Item = usize> + '_ {
        let entry = |&index: &usize| {
            Some(self.steps[index].entry)
                .filter(|&it| it != NONE)
                .map(|it| it as usize)
        };
        std::iter::successors(entry(&index), entry)
    }

    /// The parser's stack under a step's symbol, from the top down.
    pub fn returns(&self, index: usize) -> impl Iterator<Item = Dot> + '_ {
        let link = |at: u32| self.returns.get(at as usize);
        std::iter::successors(link(self.steps[index].returns), move |it| link(it.1)).map(|it| it.0)
    }

    /// The next step that is not within a rule which this one calls.
    pub fn over(&self, index: usize) -> usize {
        let step = self.steps[index];
        let next = if let Action::Enter(_) = step.action {
            step.end as usize
        } else {
            index + 1
        };
        next.min(self.last())
    }

    /// The first step after the rule that this one is in.
    pub fn out(&self, index: usize) -> usize {
        self.entries(index)
            .next()
            .map_or(self.last(), |entry| self.over(entry))
    }
}
