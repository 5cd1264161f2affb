//! Recovery by Yacc's `error` token.
//!
//! At an error the parser pops states until one shifts `error`, shifts it, and then drops tokens
//! until one fits. It reports no further error until it has shifted three tokens, or has reduced by
//! a rule whose action calls `yyerrok`. An action that calls `yyclearin` drops the lookahead, if
//! the parser has read one.

use rustc_hash::FxHashMap;

use super::guard::LoopGuard;
use super::machine::{Extras, Machine, Reading};
use super::recognizer::Stacks;
use super::trace::{Entry, LrAction, Trace};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{ProdId, Span, TermId, TermSet};
use crate::engine::lr::ids::StateId;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::Table;
use crate::engine::parse::Recognizer;
use crate::engine::parse::recover::{DetectedError, Edit, EditOp, Script};
use crate::engine::parse::scanner::Scanned;
use crate::engine::parse::tree::{Node, NodeKind};

const QUIET_TOKENS: usize = 3;

struct Yacc<'a> {
    table: &'a Table,
    /// By state: its default reduction, and whether it needs a lookahead to choose.
    rows: FxHashMap<StateId, (Option<ProdId>, bool)>,
    /// How many more tokens must be shifted before an error is reported.
    quiet: usize,
    has_lookahead: bool,
    has_failed: bool,
}

impl Yacc<'_> {
    fn row(&mut self, state: StateId) -> (Option<ProdId>, bool) {
        let table = self.table;
        *self.rows.entry(state).or_insert_with(|| {
            let default = table.default_reduction(state);
            let differs = |it| table.action(state, it) != default.map(Action::Reduce);
            (default, table.claimed_in(state).iter().any(differs))
        })
    }
}

impl Extras for Yacc<'_> {
    fn default_reduction(&mut self, state: StateId, terminal: TermId) -> Option<ProdId> {
        let (default, _) = self.row(state);
        default.filter(|_| !self.table.cell(state, terminal).is_forbidden())
    }

    fn drops_lookahead(&mut self, state: StateId, production: ProdId) -> bool {
        let grammar = &self.table.rules().grammar;
        let (facts, span) = (grammar.yacc(), grammar[production].span);
        if facts.ends_recovery(span) {
            self.quiet = 0;
        }
        // Until then the parse must be the one that gives the verdict, which runs no action.
        if !self.has_failed || facts.lookahead_drops.is_empty() {
            return false;
        }
        self.has_lookahead |= self.row(state).1;
        self.has_lookahead && facts.drops_lookahead(span)
    }
}

/// The steps, and a script that has each `error` as an insertion and each dropped token as a skip.
pub fn run(
    table: &Table,
    scanned: &Scanned,
    max_errors: usize,
    budget: &mut Budget,
) -> Result<(Trace, Script), Exhausted> {
    let mut machine = Machine::new(table, scanned, LoopGuard::always(), budget);
    let mut yacc = Yacc {
        table,
        rows: FxHashMap::default(),
        quiet: 0,
        has_lookahead: false,
        has_failed: false,
    };
    let (mut script, mut at) = (Script::default(), 0);
    // For each state that has failed: on which token, and how high the stack was.
    let mut failures = FxHashMap::default();

    while let Some(&token) = scanned.tokens.get(at) {
        machine.arrive(script.pieces.len(), at as u32)?;
        let before = machine.top;
        let leaf = Node::leaf(NodeKind::Token(token.terminal), token.span);
        let reading = machine.read(leaf, &mut yacc)?;
        yacc.has_lookahead = reading == Reading::Stuck;

        if let Reading::Shifted | Reading::Accepted = reading {
            script
                .pieces
                .push(EditOp::new(Edit::Keep, token.terminal, at));
            script.is_complete = reading == Reading::Accepted;
            (at, yacc.quiet) = (at + 1, yacc.quiet.saturating_sub(1));
            continue;
        }
        if reading == Reading::Dropped {
            script
                .pieces
                .push(EditOp::new(Edit::Skip, token.terminal, at));
            machine.record(LrAction::Repair)?;
            at += 1;
            continue;
        }

        // After `yyerrok` Yacc itself can fail on the same token without end.
        let Entry { state, height, .. } = machine.entry();
        let earlier = failures.insert(state, (at, height));
        let is_repeat = earlier.is_some_and(|it| it.0 == at && it.1 <= height);
        let is_new = (yacc.quiet == 0 && !is_repeat) || reading == Reading::Endless;
        yacc.has_failed = true;
        if is_new && script.faults.len() >= max_errors {
            break;
        }
        if is_new {
            let (expected, pieces) = (expected(table, &mut machine, before)?, script.pieces.len());
            script.faults.push(DetectedError {
                token: at,
                expected,
                pieces: pieces..pieces,
            });
        }
        if reading == Reading::Endless {
            return Ok((machine.trace, script));
        }
        machine.record(LrAction::Error(
            is_new.then(|| script.faults.len() as u32 - 1),
        ))?;

        if yacc.quiet == QUIET_TOKENS || is_repeat {
            if token.terminal == TermId::END {
                break;
            }
            script
                .pieces
                .push(EditOp::new(Edit::Skip, token.terminal, at));
            machine.record(LrAction::Repair)?;
            (at, yacc.has_lookahead) = (at + 1, false);
            machine.arrive(script.pieces.len(), at as u32)?;
        }
        let Some(next) = scanned.tokens.get(at) else {
            break;
        };
        let Some(error) = shift_error(table, &mut machine, next.span.start)? else {
            break;
        };
        script.pieces.push(EditOp::new(Edit::Insert, error, at));
        yacc.quiet = QUIET_TOKENS;
    }

    if !script.is_complete {
        machine.record(LrAction::Stop)?;
    }
    Ok((machine.trace, script))
}

/// With the stack as it was before any reduction on the wrong token.
fn expected(table: &Table, machine: &mut Machine, top: u32) -> Result<TermSet, Exhausted> {
    const WORK_PER_STEP: usize = 16;
    let mut stack: Vec<_> = machine.trace.stack_from(top).map(|it| it.state).collect();
    stack.reverse();

    let mut stacks = Stacks::resuming(table, &stack);
    let expected = stacks.expected();
    machine.spend((stack.len() + stacks.take_work()) / WORK_PER_STEP)?;
    Ok(expected)
}

/// `None`, with the stack used up, if no state on it shifts `error`. Its leaf stands at `start`.
fn shift_error(
    table: &Table,
    machine: &mut Machine,
    start: u32,
) -> Result<Option<TermId>, Exhausted> {
    let Some(error) = table.rules().error_token else {
        return Ok(None);
    };
    machine.lookahead = error;
    loop {
        let entry = machine.entry();
        if let Some(Action::Shift(target)) = table.action(entry.state, error) {
            machine.shift(
                target,
                Node::leaf(NodeKind::Inserted(error), Span { start, end: start }),
            )?;
            return Ok(Some(error));
        }
        if entry.height == 0 {
            return Ok(None);
        }
        machine.record(LrAction::Pop)?;
        machine.top = entry.below;
    }
}
