//! Recovery by Yacc's `error` token.
//!
//! At an error the parser pops states until one shifts `error`, shifts it, and then drops tokens
//! until one fits. It reports no further error until it has shifted three tokens, or has reduced by
//! a rule whose action calls `yyerrok`.

use rustc_hash::FxHashMap;

use super::guard::Guard;
use super::machine::{Machine, Reading};
use super::recognizer::Stacks;
use super::trace::{Deed, Trace};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Span, TermId, TermSet};
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::Table;
use crate::engine::parse::Recognizer;
use crate::engine::parse::recover::{Edit, Fault, Piece, Script};
use crate::engine::parse::scanner::Scanned;
use crate::engine::parse::tree::{Node, NodeKind};

const QUIET_TOKENS: usize = 3;

/// The steps, and a script that has each `error` as an insertion and each dropped token as a skip.
pub fn run(
    table: &Table,
    scanned: &Scanned,
    max_errors: usize,
    budget: &mut Budget,
) -> Result<(Trace, Script), Exhausted> {
    let mut machine = Machine::new(table, scanned, Guard::always(), budget);
    let (mut script, mut defaults) = (Script::default(), FxHashMap::default());
    let (mut at, mut quiet, mut failed_at) = (0, 0, None);

    while let Some(&token) = scanned.tokens.get(at) {
        machine.arrive(script.pieces.len(), at as u32)?;
        let (before, first_step) = (machine.top, machine.trace.steps.len());
        let by_default = |state| {
            let default = *defaults
                .entry(state)
                .or_insert_with(|| table.default_reduction(state));
            default.filter(|_| !table.cell(state, token.terminal).is_forbidden())
        };
        let reading = machine.read(
            Node::leaf(NodeKind::Token(token.terminal), token.span),
            by_default,
        )?;
        if calls_yyerrok(table, &machine.trace, first_step) {
            quiet = 0;
        }

        if let Reading::Shifted | Reading::Accepted = reading {
            script
                .pieces
                .push(Piece::new(Edit::Keep, token.terminal, at));
            script.is_complete = reading == Reading::Accepted;
            (at, quiet) = (at + 1, usize::saturating_sub(quiet, 1));
            continue;
        }

        // After `yyerrok` Yacc itself would fail on the same token without end.
        let is_repeat = failed_at.replace(at) == Some(at);
        let is_new = (quiet == 0 && !is_repeat) || reading == Reading::Endless;
        if is_new && script.faults.len() >= max_errors {
            break;
        }
        if is_new {
            let (expected, pieces) = (expected(table, &mut machine, before)?, script.pieces.len());
            script.faults.push(Fault {
                token: at,
                expected,
                pieces: pieces..pieces,
            });
        }
        if reading == Reading::Endless {
            return Ok((machine.trace, script));
        }
        machine.record(Deed::Error(is_new.then(|| script.faults.len() as u32 - 1)))?;

        if quiet == QUIET_TOKENS || is_repeat {
            if token.terminal == TermId::END {
                break;
            }
            script
                .pieces
                .push(Piece::new(Edit::Skip, token.terminal, at));
            machine.record(Deed::Repair)?;
            at += 1;
            machine.arrive(script.pieces.len(), at as u32)?;
        }
        let Some(next) = scanned.tokens.get(at) else {
            break;
        };
        let Some(error) = shift_error(table, &mut machine, next.span.start)? else {
            break;
        };
        script.pieces.push(Piece::new(Edit::Insert, error, at));
        quiet = QUIET_TOKENS;
    }

    if !script.is_complete {
        machine.record(Deed::Stop)?;
    }
    Ok((machine.trace, script))
}

fn calls_yyerrok(table: &Table, trace: &Trace, first_step: usize) -> bool {
    let grammar = &table.rules().grammar;
    let mut reductions = trace.steps[first_step..]
        .iter()
        .filter_map(|it| it.deed.reduction());
    reductions.any(|id| grammar.yacc().ends_recovery(grammar[id].span))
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
        machine.record(Deed::Pop)?;
        machine.top = entry.below;
    }
}
