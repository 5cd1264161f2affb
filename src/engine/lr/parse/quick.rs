//! The LR parsing algorithm as textbooks give it. It keeps nothing but its stack.

use super::guard::LoopGuard;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::TermId;
use crate::engine::limits;
use crate::engine::lr::ids::StateId;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::Table;
use crate::engine::parse::scanner::Token;
use crate::engine::parse::tree::TreeBuilder;

/// Reductions are charged to the budget this many at a time.
const BATCH: usize = 1 << 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Accepted,
    Rejected,
    /// It passed [`limits::TREE_NODES`].
    TreeTooLarge,
}

/// How many reductions one token may cause on a stack of this height. Empty rules that double each
/// other can take billions.
pub(super) fn most_before_a_token(height: usize) -> usize {
    const PER_STATE: usize = 64;
    limits::STEPS_PER_TOKEN + PER_STATE * height
}

/// The tokens end with the end of input, unless the text holds something that is no token.
pub fn parse(
    table: &Table,
    tokens: impl Iterator<Item = Token>,
    tree: Option<&mut TreeBuilder>,
    budget: &mut Budget,
) -> Result<Ending, Exhausted> {
    let action = |state, terminal| table.action(state, terminal);
    parse_choosing(table, action, LoopGuard::new(table), tokens, tree, budget)
}

/// The same with `action` in place of the ACTION table.
pub(super) fn parse_choosing(
    table: &Table,
    mut action: impl FnMut(StateId, TermId) -> Option<Action>,
    mut guard: LoopGuard,
    tokens: impl Iterator<Item = Token>,
    mut tree: Option<&mut TreeBuilder>,
    budget: &mut Budget,
) -> Result<Ending, Exhausted> {
    let grammar = &table.rules().grammar;
    let (mut stack, mut reductions) = (vec![StateId::START], 0);

    for token in tokens {
        let most_reductions = reductions + most_before_a_token(stack.len());
        loop {
            let production = match action(stack[stack.len() - 1], token.terminal) {
                None => return Ok(Ending::Rejected),
                Some(Action::Accept) => return Ok(Ending::Accepted),
                Some(Action::Reduce(production)) => &grammar[production],
                Some(Action::Shift(target)) => {
                    let is_end = token.terminal == TermId::END;
                    if is_end && guard.repeats(stack.len(), stack[stack.len() - 1], TermId::END) {
                        return Ok(Ending::Rejected);
                    }
                    stack.push(target);
                    if let Some(tree) = &mut tree {
                        tree.token(token);
                    }
                    if is_end { continue } else { break }
                }
            };

            stack.truncate(stack.len() - production.body.len());
            let uncovered = stack[stack.len() - 1];
            if guard.repeats(stack.len(), uncovered, production.head) {
                return Ok(Ending::Rejected);
            }
            stack.extend(table.automaton.goto(uncovered, production.head));

            if let Some(tree) = &mut tree {
                tree.reduce(production.head, production.body.len());
                if tree.nodes.len() + tree.stack.len() > limits::TREE_NODES {
                    return Ok(Ending::TreeTooLarge);
                }
            }
            reductions += 1;
            if reductions > most_reductions {
                return Err(Exhausted);
            }
            if reductions % BATCH == 0 {
                budget.spend(BATCH)?;
            }
        }

        guard.reset();
    }
    Ok(Ending::Rejected)
}
