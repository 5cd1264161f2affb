//! One cell of ACTION, and how precedence settles it, which is as in Bison.

use std::cmp::Ordering;

use super::augmented::Augmented;
use super::ids::StateId;
use crate::engine::grammar::{Associativity, ProdId, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(ProdId),
    Accept,
}

impl Action {
    pub fn reduction(self) -> Option<ProdId> {
        match self {
            Action::Reduce(production) => Some(production),
            _ => None,
        }
    }

    /// As a table has it: `s4`, `r2`, `acc`.
    pub fn code(self) -> String {
        match self {
            Action::Shift(state) => format!("s{}", state.index()),
            Action::Reduce(production) => format!("r{}", production.index()),
            Action::Accept => "acc".into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Shift,
    Reduce,
    /// `%nonassoc`: the input is wrong.
    Neither,
}

/// Precedence chose between the shift and this reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settlement {
    pub production: ProdId,
    pub winner: Winner,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// All that the method puts there: the shift or accept first, then the reductions in order.
    pub claims: Vec<Action>,
    /// Those that precedence leaves.
    pub actions: Vec<Action>,
    pub settlements: Vec<Settlement>,
}

impl Cell {
    /// Each reduction in turn meets the shift, for as long as that stands.
    pub(super) fn settle(rules: &Augmented, terminal: TermId, claims: Vec<Action>) -> Self {
        let (mut actions, mut settlements) = (claims.clone(), Vec::new());
        for production in claims.iter().filter_map(|it| it.reduction()) {
            let Some(&shift @ Action::Shift(_)) = actions.first() else {
                break;
            };
            let Some(winner) = winner(rules, production, terminal) else {
                continue;
            };

            let reduce = Action::Reduce(production);
            actions.retain(|&action| match winner {
                Winner::Shift => action != reduce,
                Winner::Reduce => action != shift,
                Winner::Neither => action != reduce && action != shift,
            });
            settlements.push(Settlement { production, winner });
        }
        Self {
            claims,
            actions,
            settlements,
        }
    }

    pub fn is_conflict(&self) -> bool {
        self.actions.len() > 1
    }

    /// `%nonassoc` makes it an error, whatever else is left in it.
    pub fn is_forbidden(&self) -> bool {
        self.settlements
            .iter()
            .any(|it| it.winner == Winner::Neither)
    }

    /// What the parser does. In a conflict it shifts, or else reduces by the earliest rule.
    pub fn chosen(&self) -> Option<Action> {
        self.actions
            .first()
            .copied()
            .filter(|_| !self.is_forbidden())
    }

    /// The actions of a conflict, or those between which precedence chose.
    pub fn rivals(&self) -> &[Action] {
        if self.is_conflict() {
            &self.actions
        } else {
            &self.claims
        }
    }

    /// Of a contested cell. Accepting counts as shifting the end of input.
    pub fn kind(&self) -> &'static str {
        match self.rivals().first() {
            Some(Action::Reduce(_)) => "reduce/reduce",
            _ => "shift/reduce",
        }
    }
}

/// `None` unless both have a precedence that decides.
pub(super) fn winner(rules: &Augmented, production: ProdId, terminal: TermId) -> Option<Winner> {
    let (rule, token) = (
        rules.precedence(production)?,
        rules.grammar[terminal].precedence?,
    );
    match (rule.level.cmp(&token.level), token.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
        (Ordering::Equal, Associativity::None) => Some(Winner::Neither),
        (Ordering::Equal, Associativity::Unstated) => None,
    }
}
