//! One cell of ACTION, and how precedence settles it, which is as in Bison.
//!
//! Where only productions have a precedence, as in ANTLR, the lookahead takes that of the operator
//! which it begins.

use std::cmp::Ordering;

use super::augmented::{Augmented, Item};
use super::ids::StateId;
use crate::engine::grammar::{Associativity, Precedence, ProdId, TermId};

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
    /// The production that the lookahead begins, if it has its precedence from that.
    pub operator: Option<ProdId>,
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
    pub(super) fn settle(
        rules: &Augmented,
        kernel: &[Item],
        terminal: TermId,
        claims: Vec<Action>,
    ) -> Self {
        // An operator that begins with an option starts by reducing that to nothing.
        let goes_on = |action: &Action| match *action {
            Action::Shift(_) => true,
            Action::Reduce(it) => rules.ranks_operators && rules.grammar[it].body.is_empty(),
            Action::Accept => false,
        };
        let (mut actions, mut settlements) = (claims.clone(), Vec::new());
        let reductions = claims.iter().filter(|it| !goes_on(it));
        for production in reductions.filter_map(|it| it.reduction()) {
            if !actions.iter().any(goes_on) {
                break;
            }
            let Some(settlement) = settlement(rules, kernel, production, terminal) else {
                continue;
            };

            let reduce = Action::Reduce(production);
            actions.retain(|action| match settlement.winner {
                Winner::Shift => *action != reduce,
                Winner::Reduce => !goes_on(action),
                Winner::Neither => *action != reduce && !goes_on(action),
            });
            settlements.push(settlement);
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

    /// What the parser does. In a conflict it shifts, or else makes the first reduction.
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

fn settlement(
    rules: &Augmented,
    kernel: &[Item],
    production: ProdId,
    terminal: TermId,
) -> Option<Settlement> {
    let (winner, operator) = if rules.ranks_operators {
        by_operators(rules, kernel, production, terminal).map(|it| (it.0, Some(it.1)))?
    } else {
        (winner(rules, production, terminal)?, None)
    };
    Some(Settlement {
        production,
        winner,
        operator,
    })
}

/// The winner and an operator that it is measured by. `None` unless every item that can go on with
/// the terminal is an operator of the production's own rule, and all of them give one answer.
fn by_operators(
    rules: &Augmented,
    kernel: &[Item],
    production: ProdId,
    terminal: TermId,
) -> Option<(Winner, ProdId)> {
    let (grammar, own) = (&rules.grammar, rules.precedence(production)?);
    let head = grammar[production].head;
    let goes_on = |&&item: &&Item| {
        let rest = rules.rest(item);
        !rest.is_empty() && rules.sets.predicts(rules.head(item), rest, terminal)
    };
    let mut verdicts = kernel.iter().filter(goes_on).map(|&item| {
        let operator = rules.production(item);
        let is_operator = rules.dot(item) == 1
            && grammar[operator].head == head
            && grammar[operator].body[0] == head.into();
        let other = rules.precedence(operator).filter(|_| is_operator)?;
        Some((by_level(own, other)?, operator))
    });
    let first = verdicts.next()??;
    let is_unanimous = verdicts.all(|it| it.is_some_and(|it| it.0 == first.0));
    is_unanimous.then_some(first)
}

/// `None` unless both have a precedence that decides.
pub(super) fn winner(rules: &Augmented, production: ProdId, terminal: TermId) -> Option<Winner> {
    let token = rules.grammar[terminal].precedence?;
    by_level(rules.precedence(production)?, token)
}

pub(super) fn by_level(rule: Precedence, token: Precedence) -> Option<Winner> {
    match (rule.level.cmp(&token.level), token.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
        (Ordering::Equal, Associativity::None) => Some(Winner::Neither),
        (Ordering::Equal, Associativity::Unstated) => None,
    }
}
