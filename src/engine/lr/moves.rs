//! A sentence as the moves of a shift-reduce parser, which also give its tree.

use super::augmented::Augmented;
use crate::engine::analysis::openings::Openings;
use crate::engine::grammar::{Grammar, ProdId, Symbol, TermId};
use crate::engine::limits;
use crate::engine::parse::scanner::Token;
use crate::engine::parse::tree::{Tree, TreeBuilder};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(TermId),
    Reduce(ProdId),
}

impl Move {
    pub fn terminal(self) -> Option<TermId> {
        match self {
            Move::Shift(terminal) => Some(terminal),
            Move::Reduce(_) => None,
        }
    }
}

/// Stands for the moves that put one symbol on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartialDerivation {
    /// By its shortest string.
    Shortest(Symbol),
    /// By its shortest string that begins with the lookahead.
    Opening(Symbol),
    Reduce(ProdId),
}

/// `symbols`, of which the one at `opening` gives the lookahead.
pub fn sketch(
    symbols: &[Symbol],
    opening: Option<usize>,
) -> impl DoubleEndedIterator<Item = PartialDerivation> + '_ {
    symbols.iter().enumerate().map(move |(at, &symbol)| {
        if Some(at) == opening {
            PartialDerivation::Opening(symbol)
        } else {
            PartialDerivation::Shortest(symbol)
        }
    })
}

/// `None` if the moves would be more than [`limits::SENTENCE_TOKENS`].
pub fn spell(
    rules: &Augmented,
    openings: Option<&Openings>,
    sketches: &[PartialDerivation],
) -> Option<Vec<Move>> {
    let mut pending: Vec<_> = sketches.iter().rev().copied().collect();
    let mut moves = Vec::new();
    while let Some(next) = pending.pop() {
        let (production, opening) = match next {
            _ if moves.len() > limits::SENTENCE_TOKENS => return None,
            PartialDerivation::Reduce(production) => {
                moves.push(Move::Reduce(production));
                continue;
            }
            PartialDerivation::Shortest(Symbol::Term(id))
            | PartialDerivation::Opening(Symbol::Term(id)) => {
                moves.push(Move::Shift(id));
                continue;
            }
            PartialDerivation::Shortest(Symbol::Nonterm(id)) => {
                (rules.shortest.production(id)?, None)
            }
            PartialDerivation::Opening(Symbol::Nonterm(id)) => {
                openings?.way_into(id).map(|it| (it.0, Some(it.1)))?
            }
        };
        pending.push(PartialDerivation::Reduce(production));
        pending.extend(sketch(&rules.grammar[production].body, opening).rev());
    }
    Some(moves)
}

/// Without the end of input.
pub fn terminals(moves: &[Move]) -> impl Iterator<Item = TermId> + '_ {
    moves
        .iter()
        .filter_map(|it| it.terminal())
        .filter(|&it| it != TermId::END)
}

/// The moves must make a sentence.
pub fn tree(grammar: &Grammar, moves: &[Move]) -> Tree {
    let mut builder = TreeBuilder::default();
    for &next in moves {
        match next {
            Move::Shift(terminal) => builder.token(Token::unplaced(terminal)),
            Move::Reduce(id) => builder.reduce(grammar[id].head, grammar[id].body.len()),
        }
    }
    builder.finish()
}
