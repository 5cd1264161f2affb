//! Whether the sentence for one action of a conflict can also be read by taking another.
//!
//! From the conflict on, a parser tries every claim of every cell. That is cheap, for the tokens are
//! given, and it finds most ambiguities on the shortest way to the conflict.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::budget::Budget;
use crate::engine::grammar::TermId;
use crate::engine::lr::ids::StateId;
use crate::engine::lr::moves::Move;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::Table;

/// An attempt takes about as long as this many units of other searches.
const WORK_PER_ATTEMPT: usize = 8;

/// Equal stacks have the same number.
#[derive(Default)]
struct Stacks {
    frames: Vec<(StateId, Option<usize>)>,
    numbers: FxHashMap<(StateId, Option<usize>), usize>,
}

impl Stacks {
    fn push(&mut self, state: StateId, below: Option<usize>) -> usize {
        *self.numbers.entry((state, below)).or_insert_with(|| {
            self.frames.push((state, below));
            self.frames.len() - 1
        })
    }
}

struct Attempt {
    stack: usize,
    tokens_read: usize,
    action: Action,
    from: Option<usize>,
}

/// The moves that begin with `action` on `stack`, read `rest`, and accept.
pub fn search(
    table: &Table,
    stack: &[StateId],
    action: Action,
    rest: &[TermId],
    budget: &mut Budget,
) -> Option<Vec<Move>> {
    let (automaton, grammar) = (&table.automaton, &table.rules().grammar);
    let (mut stacks, mut seen) = (Stacks::default(), FxHashSet::default());
    let stack = stack
        .iter()
        .fold(None, |below, &state| Some(stacks.push(state, below)))?;
    let mut attempts = vec![Attempt {
        stack,
        tokens_read: 0,
        action,
        from: None,
    }];
    let mut queue = VecDeque::from([0]);

    loop {
        let index = queue.pop_front()?;
        let Attempt {
            stack,
            tokens_read,
            action,
            ..
        } = attempts[index];
        budget.spend(WORK_PER_ATTEMPT).ok()?;

        let (stack, tokens_read) = match action {
            Action::Accept => return Some(moves(table, &attempts, index)),
            Action::Shift(target) => (stacks.push(target, Some(stack)), tokens_read + 1),
            Action::Reduce(production) => {
                let (head, body) = (grammar[production].head, &grammar[production].body);
                let below = body.iter().try_fold(stack, |at, _| stacks.frames[at].1)?;
                (
                    stacks.push(automaton.goto(stacks.frames[below].0, head)?, Some(below)),
                    tokens_read,
                )
            }
        };
        if seen.insert((stack, tokens_read)) {
            let next = rest.get(tokens_read).copied().unwrap_or(TermId::END);
            for action in table.cell(stacks.frames[stack].0, next).claims {
                queue.push_back(attempts.len());
                attempts.push(Attempt {
                    stack,
                    tokens_read,
                    action,
                    from: Some(index),
                });
            }
        }
    }
}

fn moves(table: &Table, attempts: &[Attempt], last: usize) -> Vec<Move> {
    let as_move = |index: usize| match attempts[index].action {
        Action::Shift(target) => table.automaton.symbol(target)?.terminal().map(Move::Shift),
        action => action.reduction().map(Move::Reduce),
    };
    let mut moves: Vec<_> = std::iter::successors(Some(last), |&it| attempts[it].from)
        .filter_map(as_move)
        .collect();
    moves.reverse();
    moves
}
