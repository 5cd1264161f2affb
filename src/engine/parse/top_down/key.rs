//! The rules that a top-down form can ask for.

use crate::engine::grammar::{Grammar, NontermId};
use crate::engine::words::clipped;

/// Of a symbol's name, in the name of a rule that is called after it.
pub const NAME_PART: usize = 40;

/// Whether a list of operators takes a sign that could also come after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Greediness {
    Greedy,
    Reluctant,
}

/// What a rule is for, in terms of the written rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Written(NontermId),
    /// The rest of a `goal` that has begun with a whole `corner`.
    After {
        goal: NontermId,
        corner: NontermId,
    },
    /// A copy of an operator rule, for a level. Copies are preferred in the order in which they are called.
    Expression(NontermId, Greediness, usize),
    /// An operand of an operator rule, with its prefix operators.
    Operand(NontermId),
    /// What follows its first operand.
    Operators(NontermId, Greediness),
    /// The same in a grammar whose order counts, with the operators from a level up.
    OperatorsFrom(NontermId, usize),
    /// The part of a rule for signs that serves one binding.
    Signs(NontermId, usize),
}

impl Key {
    pub fn owner(self) -> NontermId {
        match self {
            Key::Written(id)
            | Key::After { goal: id, .. }
            | Key::Expression(id, ..)
            | Key::Operand(id)
            | Key::Operators(id, _)
            | Key::OperatorsFrom(id, _)
            | Key::Signs(id, _) => id,
        }
    }

    pub fn name(self, written: &Grammar) -> String {
        let owner = &written[self.owner()].name;
        let part = clipped(owner, NAME_PART);
        match self {
            Key::Written(_) => owner.clone(),
            Key::After { goal, corner } if goal == corner => format!("{part}_tail"),
            Key::After { corner, .. } => {
                let corner = clipped(&written[corner].name, NAME_PART);
                format!("{part}_after_{corner}")
            }
            Key::Expression(..) => format!("{part}_inner"),
            Key::Operand(_) => format!("{part}_operand"),
            Key::Operators(..) | Key::OperatorsFrom(..) => format!("{part}_operators"),
            Key::Signs(..) => format!("{part}_part"),
        }
    }
}
