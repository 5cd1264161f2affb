//! The table-driven parser of the textbooks, recorded step by step.
//!
//! Its stack is the unfinished part of the tree: each node knows the one below it. So a step needs
//! only its top node to give back the whole stack, and no stack is ever copied.

use std::ops::Range;

use super::predictor::{Entry, Predictor};
use super::recover::{Edit, Script};
use super::scanner::Scanned;
use super::tree::{Node, NodeKind, Tree};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{NontermId, ProdId, Rules, Span, Symbol, TermId};
use crate::engine::limits;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Expand(ProdId),
    Match,
    Accept,
    /// With the index of the script's fault, if it has one here.
    Error(Option<u32>),
    /// Carries out the edit of the step's piece.
    Repair,
    /// Passes over this run of characters that no token matches.
    Stray(u32),
    /// The script ends before the input does, at too many errors.
    Stop,
    /// The cell holds several productions, and nobody has picked one.
    Choose,
}

/// An action, and the state before it.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub action: Action,
    top: u32,
    /// The piece of the script that is the lookahead; one past the last for [`Action::Stop`].
    pub piece: u32,
}

impl Step {
    /// The tree node on top of the stack; `None` when only `$` is left.
    pub fn node(self) -> Option<usize> {
        (self.top != NONE).then_some(self.top as usize)
    }

    /// The index of the first token not yet read. It may lie past the last.
    pub fn next_token(self, script: &Script) -> usize {
        match script.pieces.get(self.piece as usize) {
            Some(piece) if self.action == Action::Match => piece.token as usize,
            _ => script.first_unread(self.piece as usize) as usize,
        }
    }
}

/// What became of a production that was not taken. Places are indices of the script's pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RivalOutcome {
    /// It cannot go on with this piece.
    RuledOut(usize),
    /// Neither can the production that was taken.
    BothFail(usize),
    /// After this piece both go on alike, so the input is ambiguous.
    Tied(usize),
    /// It still fits at this piece, and was not followed further.
    Open(usize),
}

impl RivalOutcome {
    pub fn piece(self) -> usize {
        let (RivalOutcome::RuledOut(at)
        | RivalOutcome::BothFail(at)
        | RivalOutcome::Tied(at)
        | RivalOutcome::Open(at)) = self;
        at
    }
}

/// A step at which the parser looked further, and how each other production of the cell fared.
#[derive(Clone, Debug)]
pub struct Look {
    pub step: usize,
    pub rivals: Vec<(ProdId, RivalOutcome)>,
}

impl Look {
    /// The last piece of the script that had to be looked at.
    pub fn last_piece(&self) -> usize {
        self.rivals.iter().map(|it| it.1.piece()).max().unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// As far as it got. A node's children exist from [`Self::step_of`] that node on.
    pub tree: Tree,
    below: Vec<u32>,
    done_at: Vec<u32>,
    /// The steps at which a production was picked from a cell with a conflict.
    pub picks: Vec<usize>,
    /// For those of them that were not picked by hand, in order.
    pub looks: Vec<Look>,
}

impl Trace {
    /// Top first, without the final `$`.
    pub fn stack(&self, step: Step) -> impl Iterator<Item = Symbol> + '_ {
        let below = |&node: &usize| {
            Some(self.below[node])
                .filter(|&it| it != NONE)
                .map(|it| it as usize)
        };
        std::iter::successors(step.node(), below).map(|node| self.tree.nodes[node].symbol())
    }

    pub fn look(&self, step: usize) -> Option<&Look> {
        let index = self.looks.binary_search_by_key(&step, |look| look.step);
        index.ok().map(|index| &self.looks[index])
    }

    /// The indices of the tokens that a step looks at: the next one, and more at a conflict.
    pub fn tokens_in_view(&self, step: usize, script: &Script) -> Range<usize> {
        let next = self.steps[step].next_token(script);
        let last = self
            .look(step)
            .map(|it| script.pieces[it.last_piece()].token as usize);
        next..last.unwrap_or(next) + 1
    }

    /// The step that expands, matches or pops a node.
    pub fn step_of(&self, node: usize) -> Option<usize> {
        Some(self.done_at[node])
            .filter(|&it| it != NONE)
            .map(|it| it as usize)
    }
}

/// A cell with a conflict that the machine has come to.
#[derive(Clone, Copy, Debug)]
pub struct Choice<'a> {
    pub row: NontermId,
    pub terminal: TermId,
    pub options: &'a [ProdId],
    /// How many expansions came before.
    pub expansions: usize,
}

/// `pick` is asked at each cell with a conflict, and told how many expansions came before.
pub fn run(
    predictor: &Predictor,
    scanned: &Scanned,
    script: &Script,
    mut pick: impl FnMut(usize, &[ProdId]) -> Option<ProdId>,
    budget: &mut Budget,
) -> Result<Trace, Exhausted> {
    let pick = |choice: Choice| pick(choice.expansions, choice.options);
    run_choosing(predictor, scanned, script, pick, budget)
}

pub fn run_choosing(
    predictor: &Predictor,
    scanned: &Scanned,
    script: &Script,
    mut pick: impl FnMut(Choice) -> Option<ProdId>,
    budget: &mut Budget,
) -> Result<Trace, Exhausted> {
    let tree = Tree {
        is_unranked: false,
        nodes: vec![Node::rule(predictor.grammar.start(), 0..0)],
        root: 0,
    };
    let trace = Trace {
        steps: Vec::new(),
        tree,
        below: vec![NONE],
        done_at: vec![NONE],
        picks: Vec::new(),
        looks: Vec::new(),
    };
    let mut machine = Machine {
        predictor,
        trace,
        top: 0,
        piece: 0,
        expansions: 0,
    };
    let mut strays = scanned.strays.iter().zip(0..).peekable();
    let mut faults = script.faults.iter().zip(0..).peekable();
    for (piece, index) in script.pieces.iter().zip(0..) {
        machine.piece = index;
        let token = scanned.tokens[piece.token as usize];
        while let Some((_, stray)) = strays.next_if(|(stray, _)| stray.start < token.span.start) {
            machine.record(Action::Stray(stray));
        }
        let fault = faults
            .next_if(|(fault, _)| fault.pieces.start == index as usize)
            .map(|it| it.1);
        if piece.edit != Edit::Keep {
            if let Some(fault) = fault {
                machine.record(Action::Error(Some(fault)));
            }
            machine.record(Action::Repair);
        }
        let kind = match (piece.edit, piece.symbol) {
            (Edit::Delete | Edit::Skip, _) => continue,
            (Edit::Pop, Symbol::Nonterm(id)) => NodeKind::Popped(id),
            (Edit::Pop, Symbol::Term(id)) => NodeKind::Inserted(id),
            (_, symbol) => {
                let terminal = symbol.terminal().unwrap_or(TermId::END);
                let action = machine.read(terminal, &mut pick, budget)?;
                machine.record(if action == Action::Error(None) {
                    Action::Error(fault)
                } else {
                    action
                });
                if action != Action::Match {
                    return Ok(machine.trace);
                }
                if piece.has_text() {
                    NodeKind::Token(terminal)
                } else {
                    NodeKind::Inserted(terminal)
                }
            }
        };
        let span = if piece.has_text() {
            token.span
        } else {
            Span::default()
        };
        machine.finish_top(Node::leaf(kind, span));
    }
    machine.piece = script.pieces.len() as u32;
    machine.record(Action::Stop);
    Ok(machine.trace)
}

struct Machine<'a> {
    predictor: &'a Predictor,
    trace: Trace,
    top: u32,
    piece: u32,
    expansions: usize,
}

impl Machine<'_> {
    fn record(&mut self, action: Action) {
        self.trace.steps.push(Step {
            action,
            top: self.top,
            piece: self.piece,
        });
    }

    /// Settles the top node by the step just recorded, and pops it.
    fn finish_top(&mut self, node: Node) {
        let top = self.top as usize;
        self.trace.tree.nodes[top] = node;
        self.trace.done_at[top] = self.trace.steps.len() as u32 - 1;
        self.top = self.trace.below[top];
    }

    /// Expands until `terminal` is on top, and gives the action that comes then.
    fn read(
        &mut self,
        terminal: TermId,
        pick: &mut impl FnMut(Choice) -> Option<ProdId>,
        budget: &mut Budget,
    ) -> Result<Action, Exhausted> {
        for _ in 0..limits::STEPS_PER_TOKEN {
            budget.spend(1)?;
            let row = match self
                .trace
                .tree
                .nodes
                .get(self.top as usize)
                .map(|node| node.symbol())
            {
                None if terminal == TermId::END => return Ok(Action::Accept),
                Some(Symbol::Term(id)) if id == terminal => return Ok(Action::Match),
                Some(Symbol::Nonterm(row)) => row,
                _ => return Ok(Action::Error(None)),
            };
            let production = match self.predictor.entry(row, terminal) {
                Entry::Empty => return Ok(Action::Error(None)),
                Entry::One(production) => production,
                Entry::Conflict => {
                    let options: Vec<_> = self.predictor.options(row, terminal).collect();
                    let picked = pick(Choice {
                        row,
                        terminal,
                        options: &options,
                        expansions: self.expansions,
                    });
                    let Some(picked) = picked.filter(|it| options.contains(it)) else {
                        return Ok(Action::Choose);
                    };
                    self.trace.picks.push(self.trace.steps.len());
                    picked
                }
            };
            self.expand(row, production);
        }
        Err(Exhausted)
    }

    fn expand(&mut self, head: NontermId, production: ProdId) {
        let body = &self.predictor.grammar[production].body;
        let first = self.trace.tree.nodes.len();
        self.record(Action::Expand(production));
        self.expansions += 1;
        self.finish_top(Node::rule(head, first..first + body.len()));
        for (at, &symbol) in body.iter().enumerate() {
            self.trace.tree.nodes.push(match symbol {
                Symbol::Term(id) => Node::leaf(NodeKind::Token(id), Span::default()),
                Symbol::Nonterm(id) => Node::rule(id, 0..0),
            });
            self.trace.below.push(if at + 1 == body.len() {
                self.top
            } else {
                (first + at + 1) as u32
            });
            self.trace.done_at.push(NONE);
        }
        if !body.is_empty() {
            self.top = first as u32;
        }
    }
}
