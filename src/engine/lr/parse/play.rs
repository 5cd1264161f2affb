//! Plays the script of a recovery on the shift-reduce parser.

use super::guard::LoopGuard;
use super::machine::{Machine, Reading};
use super::trace::{LrAction, Step, Trace};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Span, TermId};
use crate::engine::lr::moves::Move;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::Table;
use crate::engine::parse::recover::{Edit, EditOp, Script};
use crate::engine::parse::scanner::Scanned;
use crate::engine::parse::tree::{Node, NodeKind};

/// At first it makes the moves of `route`, whatever the table would choose.
pub fn run(
    table: &Table,
    scanned: &Scanned,
    script: &Script,
    route: &[Move],
    budget: &mut Budget,
) -> Result<Trace, Exhausted> {
    let mut machine = Machine::new(table, scanned, LoopGuard::new(table), budget);
    let mut faults = script.faults.iter().zip(0..).peekable();
    machine.route = route;

    for (index, &piece) in script.pieces.iter().enumerate() {
        machine.arrive(index, script.first_unread(index))?;

        let mut fault = faults.next_if(|it| it.0.pieces.start <= index);
        if let Some((_, number)) = fault.take_if(|it| !it.0.pieces.is_empty()) {
            meet_fault(&mut machine, script, number)?;
        }
        if piece.edit != Edit::Keep {
            machine.record(LrAction::Repair)?;
        }
        let Some(terminal) = piece.read() else {
            continue;
        };

        machine.lookahead = terminal;
        match machine.read(leaf(piece, terminal, scanned), &mut ())? {
            Reading::Shifted => continue,
            Reading::Accepted | Reading::Endless | Reading::Dropped => {}
            Reading::Stuck => machine.record(LrAction::Error(fault.map(|it| it.1)))?,
        }
        return Ok(machine.trace);
    }

    let end = script.pieces.len();
    machine.arrive(end, script.first_unread(end))?;
    machine.record(LrAction::Stop)?;
    Ok(machine.trace)
}

/// Runs into the error as the table does: with the tokens as they stand, and with the reductions
/// that a weak method makes first. Then takes back what the repair has no use for.
fn meet_fault(machine: &mut Machine, script: &Script, number: u32) -> Result<(), Exhausted> {
    let (fault, first) = (&script.faults[number as usize], machine.trace.steps.len());
    let (piece, token, top) = (machine.piece as usize, machine.token, machine.top);

    // Global repair may edit where the table still has a move, and any may rescue from a circle.
    if read_as_written(machine, fault.token)? != Reading::Stuck {
        let tried = machine.trace.steps.split_off(first);
        let strays = tried
            .into_iter()
            .filter(|it| matches!(it.action, LrAction::Stray(_)));
        machine
            .trace
            .steps
            .extend(strays.map(|it| Step { top, ..it }));
        machine.top = top;
        machine.arrive(piece, token)?;
    }
    let moves = first..machine.trace.steps.len();
    machine.record(LrAction::Error(Some(number)))?;

    let next = script.pieces[piece..].iter().find_map(|it| it.read());
    let stays = |step: &Step| match step.action {
        LrAction::Reduce(production) => {
            let action = next.and_then(|it| machine.table.action(machine.trace.state(*step), it));
            action == Some(Action::Reduce(production))
        }
        action => matches!(action, LrAction::Stray(_)),
    };
    if let Some(undone) = moves
        .into_iter()
        .find(|&it| !stays(&machine.trace.steps[it]))
    {
        machine.record(LrAction::Back(undone as u32))?;
        machine.top = machine.trace.steps[undone].top;
    }
    machine.arrive(piece, token)
}

fn read_as_written(machine: &mut Machine, last_token: usize) -> Result<Reading, Exhausted> {
    for at in machine.token as usize..=last_token {
        let real = EditOp::new(Edit::Keep, machine.scanned.tokens[at].terminal, at);
        machine.arrive(machine.piece as usize, real.token)?;
        let leaf = leaf(real, machine.lookahead, machine.scanned);
        match machine.read(leaf, &mut ())? {
            Reading::Shifted => {}
            ending => return Ok(ending),
        }
    }
    Ok(Reading::Shifted)
}

fn leaf(piece: EditOp, terminal: TermId, scanned: &Scanned) -> Node {
    let span = scanned.tokens[piece.token as usize].span;
    match piece.edit {
        Edit::Keep => Node::leaf(NodeKind::Token(terminal), span),
        Edit::Replace => Node::leaf(
            NodeKind::Inserted(terminal),
            Span {
                end: span.start,
                ..span
            },
        ),
        _ => Node::leaf(NodeKind::Inserted(terminal), Span::default()),
    }
}
