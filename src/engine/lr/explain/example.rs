//! A sentence in which an action is right.

use crate::engine::grammar::{Grammar, TermId};
use crate::engine::lr::moves::{self, Move};
use crate::engine::lr::precedence::Action;
use crate::engine::parse::tree::Tree;

/// A sentence, and the moves by which a parser reads it.
#[derive(Clone, Debug)]
pub struct Example {
    pub action: Action,
    pub moves: Vec<Move>,
    /// How many moves come before the action.
    pub at: usize,
}

impl Example {
    pub fn sentence(&self) -> Vec<TermId> {
        moves::terminals(&self.moves).collect()
    }

    /// What was read before the action, and what is still to come.
    pub fn halves(&self) -> [Vec<TermId>; 2] {
        [&self.moves[..self.at], &self.moves[self.at..]].map(|it| moves::terminals(it).collect())
    }

    pub fn lookahead(&self) -> TermId {
        moves::terminals(&self.moves[self.at..])
            .next()
            .unwrap_or(TermId::END)
    }

    /// A Yacc rule may have the end of input before other tokens, but no input does.
    pub(super) fn ends_at_the_end(&self) -> bool {
        self.moves
            .iter()
            .filter_map(|it| it.terminal())
            .is_sorted_by_key(|it| it == TermId::END)
    }

    /// `grammar` is the augmented one.
    pub fn tree(&self, grammar: &Grammar) -> Tree {
        moves::tree(grammar, &self.moves)
    }
}
