//! The position automaton (Glushkov) of alternatives with labelled parts.
//!
//! Factoring hides from the parser which symbol of an alternative it is reading, and the tree has no
//! node for a group or a loop. So labels are found afterwards, by matching a node's children.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::actions::ActionBuilder;
use crate::engine::generate::model::{BodySymbol, Position};
use crate::engine::generate::too_large::{LABEL_STEPS, TooLarge};
use crate::engine::grammar::{Grammar, ProdId};

/// A symbol that makes a node, and its label.
pub type Leaf = (BodySymbol, Option<usize>);

/// The productions that are open, each with the index of its next symbol. The innermost is last.
type Stack = Vec<(ProdId, usize)>;

/// `starts` has the productions of each alternative. `leaf` is `None` for a group, option or loop.
pub fn automaton(
    grammar: &Grammar,
    actions: &ActionBuilder,
    starts: &[Vec<ProdId>],
    leaf: impl Fn(ProdId, usize) -> Option<Leaf>,
) -> Result<Vec<Position>, TooLarge> {
    // A production is closed before its last symbol is opened, so a loop does not grow the stack.
    let advanced = |stack: &Stack| {
        let mut stack = stack.clone();
        let next = stack.pop().map(|(id, at)| (id, at + 1));
        stack.extend(next.filter(|&(id, at)| at < grammar[id].body.len()));
        stack
    };
    let opened = |mut stack: Stack, id: ProdId| {
        stack.extend((!grammar[id].body.is_empty()).then_some((id, 0)));
        stack
    };

    let (mut positions, mut stacks, mut steps) = (Vec::new(), IndexSet::<Stack>::new(), 0);
    while positions.len() < starts.len() + stacks.len() {
        let mut position = Position::default();
        let mut pending: Vec<Stack> = match starts.get(positions.len()) {
            Some(ids) => ids.iter().rev().map(|&it| opened(Vec::new(), it)).collect(),
            None => {
                let stack = &stacks[positions.len() - starts.len()];
                let read = stack.last().and_then(|&(id, at)| leaf(id, at));
                (position.symbol, position.label) = (read.map(|it| it.0), read.and_then(|it| it.1));
                vec![advanced(stack)]
            }
        };
        let mut seen = FxHashSet::default();
        while let Some(stack) = pending.pop() {
            steps += 1 + stack.len();
            if steps > LABEL_STEPS {
                return Err(TooLarge::Labels);
            }
            match stack.last() {
                _ if !seen.insert(stack.clone()) => {}
                None => position.can_end = true,
                Some(&(id, at)) => match grammar[id].body[at].nonterminal() {
                    Some(inline) if leaf(id, at).is_none() => {
                        let choices = actions.useful(grammar, inline).rev();
                        pending.extend(choices.map(|it| opened(advanced(&stack), it)));
                    }
                    _ => position
                        .next
                        .push(starts.len() + stacks.insert_full(stack).0),
                },
            }
        }
        positions.push(position);
    }
    Ok(positions)
}
