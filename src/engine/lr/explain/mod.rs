//! Conflicts and lookaheads by example.

mod approaches;
mod context;
mod retrace;
mod unify;

pub use approaches::Approaches;
pub use context::Context;
use itertools::Itertools;

use super::augmented::Item;
use super::automaton::StateId;
use super::ending;
use super::method::LrMethod;
use super::moves::{self, Move, Sketch};
use super::precedence::{self, Action, Cell};
use super::table::{Place, Table};
use crate::engine::analysis::openings::Openings;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, Symbol, TermId};
use crate::engine::parse::tree::Tree;

/// Of a cell with very many actions, only the first pairs are searched for an ambiguity.
const UNIFIED_PAIRS: usize = 3;
/// The examples at hand are tried first, on this fraction of the budget.
const RETRACING_SHARE: u64 = 8;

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
    fn ends_at_the_end(&self) -> bool {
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

/// The weakest method that does not have a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cure {
    /// With [`LrMethod::Lr1`], it was the merging of states that made the conflict.
    Method(LrMethod),
    /// Canonical LR(1) has it too.
    None,
    /// The budget ran out.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Explanation {
    /// A shortest stack on which the parser has the choice.
    pub symbols: Vec<Symbol>,
    /// The shortest input of those symbols; `None` if it is enormous.
    pub prefix: Option<Vec<TermId>>,
    /// One for each action. A reduction that is never right on this terminal gets a sentence with
    /// another. `None` if it is enormous, or the budget ran out.
    pub examples: Vec<Option<Example>>,
    /// Two ways through the same sentence, which part at this cell.
    pub ambiguity: Option<[Example; 2]>,
    pub cure: Cure,
}

pub struct Explainer<'a> {
    pub table: &'a Table,
    /// The table itself if its items have lookaheads, or else that of LALR(1).
    pub exact: &'a Table,
    /// Of `exact`.
    pub approaches: &'a Approaches,
}

impl Explainer<'_> {
    /// `actions` claim the cell. The search for an ambiguity gets at most `for_ambiguity` of `budget`.
    pub fn conflict(
        &self,
        place: Place,
        actions: &[Action],
        for_ambiguity: u64,
        budget: &mut Budget,
    ) -> Explanation {
        let (rules, openings) = (self.table.rules(), &self.openings(place.1));
        let shared = self.shared_stack(place, actions, budget);
        let cure = self.cure(
            place,
            shared.as_ref().map(Option::is_some).map_err(|it| *it),
        );
        let is_real = matches!(shared, Ok(Some(_)));
        let stack = shared
            .ok()
            .flatten()
            .unwrap_or_else(|| self.approaches.stack(place.0));

        let example = |&action: &Action| self.example(place, action, &stack, openings, budget);
        let examples: Vec<_> = actions.iter().map(example).collect();
        let search = |budget: &mut Budget| {
            let retrace = |budget: &mut Budget| self.retraced(place, &stack, &examples, budget);
            let retraced = budget.portion(for_ambiguity / RETRACING_SHARE, retrace);
            retraced.or_else(|| self.unified(place, actions, openings, budget))
        };
        let ambiguity = is_real
            .then(|| budget.portion(for_ambiguity, search))
            .flatten();
        let ambiguity = ambiguity.filter(|ways| ways.iter().all(Example::ends_at_the_end));

        let symbols = self.symbols(&stack);
        Explanation {
            prefix: rules.shortest.spell(&rules.grammar, &symbols),
            symbols,
            examples,
            ambiguity,
            cure,
        }
    }

    /// How a terminal comes to be a lookahead of an item; `None` if it is none.
    pub fn lookahead(
        &self,
        place: Place,
        item: Item,
        budget: &mut Budget,
    ) -> Result<Option<Context>, Exhausted> {
        context::search(
            self.exact,
            self.approaches,
            place,
            [Some(item), None],
            budget,
        )
    }

    /// A sentence in which the action is right, if possible with the cell's terminal next.
    pub fn sentence(&self, place: Place, action: Action, budget: &mut Budget) -> Option<Example> {
        let stack = self.approaches.stack(place.0);
        self.example(place, action, &stack, &self.openings(place.1), budget)
    }

    /// A stack on which two of the actions are both right. There is one exactly if canonical LR(1)
    /// has a state with both.
    pub fn shared_stack(
        &self,
        place: Place,
        actions: &[Action],
        budget: &mut Budget,
    ) -> Result<Option<Vec<StateId>>, Exhausted> {
        for pair in self.possible_pairs(place, actions) {
            let items =
                pair.map(|action| Some(self.table.rules().complete_item(action.reduction()?)));
            budget.spend(1)?;
            if let Some(found) = context::search(self.exact, self.approaches, place, items, budget)?
            {
                return Ok(Some(found.stack));
            }
        }
        Ok(None)
    }

    pub fn symbols(&self, stack: &[StateId]) -> Vec<Symbol> {
        stack
            .iter()
            .filter_map(|&it| self.table.automaton.symbol(it))
            .collect()
    }

    fn possible_pairs(
        &self,
        (state, terminal): Place,
        actions: &[Action],
    ) -> impl Iterator<Item = [Action; 2]> + use<> {
        let is_possible = |action: &Action| {
            action
                .reduction()
                .is_none_or(|it| self.exact.reduces_on(state, it).contains(terminal))
        };
        let possible: Vec<_> = actions.iter().copied().filter(is_possible).collect();
        let indices = (0..possible.len()).tuple_combinations();
        indices.map(move |(a, b)| [possible[a], possible[b]])
    }

    fn cure(&self, (state, terminal): Place, has_shared_stack: Result<bool, Exhausted>) -> Cure {
        let rules = self.table.rules();
        let mut claims = self.table.cell(state, terminal).claims;
        claims.retain(|it| {
            it.reduction()
                .is_none_or(|it| rules.sets.follow(rules.grammar[it].head).contains(terminal))
        });
        if self.table.method < LrMethod::Slr && !Cell::settle(rules, terminal, claims).is_conflict()
        {
            return Cure::Method(LrMethod::Slr);
        }
        let exact = self.exact.cell(state, terminal);
        if self.table.method < LrMethod::Lalr && !exact.is_conflict() {
            return Cure::Method(LrMethod::Lalr);
        }

        // Parted from the reduction that beat the shift, such a one would meet the shift itself.
        let mut reductions = exact.actions.iter().filter_map(|it| it.reduction());
        let meets_shift = exact
            .claims
            .first()
            .is_some_and(|it| it.reduction().is_none())
            && reductions.any(|it| precedence::winner(rules, it, terminal).is_none());
        match has_shared_stack {
            _ if meets_shift || self.table.method == LrMethod::Lr1 => Cure::None,
            Ok(true) => Cure::None,
            Ok(false) => Cure::Method(LrMethod::Lr1),
            Err(Exhausted) => Cure::Unknown,
        }
    }

    fn openings(&self, terminal: TermId) -> Openings {
        let rules = self.table.rules();
        Openings::new(
            &rules.grammar,
            &rules.shortest,
            &self.approaches.uses,
            terminal,
        )
    }

    /// On `stack` if the action is right there, and else on a stack of its own.
    fn example(
        &self,
        place: Place,
        action: Action,
        stack: &[StateId],
        openings: &Openings,
        budget: &mut Budget,
    ) -> Option<Example> {
        if let Some(ending) = self.ending(stack, action, Some(openings)) {
            return self.spell(action, stack, &ending, openings);
        }
        let item = self.table.rules().complete_item(action.reduction()?);
        let (stack, lookahead) = match self.lookahead(place, item, budget).ok()? {
            Some(own) => (own.stack, Some(openings)),
            None => (stack.to_vec(), None),
        };
        self.spell(
            action,
            &stack,
            &self.ending(&stack, action, lookahead)?,
            openings,
        )
    }

    /// The action, and the shortest way on from it.
    fn ending(
        &self,
        stack: &[StateId],
        action: Action,
        lookahead: Option<&Openings>,
    ) -> Option<Vec<Sketch>> {
        let (automaton, grammar) = (&*self.table.automaton, &self.table.rules().grammar);
        let (first, kept, top, lookahead) = match action {
            Action::Accept => return Some(Vec::new()),
            Action::Shift(target) => (
                Sketch::Shortest(automaton.symbol(target)?),
                stack,
                target,
                None,
            ),
            Action::Reduce(production) => {
                let kept = &stack[..stack.len() - grammar[production].body.len()];
                let top = automaton.goto(*kept.last()?, grammar[production].head)?;
                (Sketch::Reduce(production), kept, top, lookahead)
            }
        };
        let rest = ending::shortest(automaton, &[kept, &[top]].concat(), lookahead)?;
        Some([&[first], &rest[..]].concat())
    }

    fn spell(
        &self,
        action: Action,
        stack: &[StateId],
        ending: &[Sketch],
        openings: &Openings,
    ) -> Option<Example> {
        let rules = self.table.rules();
        let before: Vec<_> = moves::sketch(&self.symbols(stack), None).collect();
        let mut moves = moves::spell(rules, None, &before)?;
        let at = moves.len();
        moves.extend(moves::spell(rules, Some(openings), ending)?);
        Some(Example { action, moves, at })
    }

    /// An example on `stack` that another action can also read.
    fn retraced(
        &self,
        place: Place,
        stack: &[StateId],
        examples: &[Option<Example>],
        budget: &mut Budget,
    ) -> Option<[Example; 2]> {
        let before = moves::spell(
            self.table.rules(),
            None,
            &Vec::from_iter(moves::sketch(&self.symbols(stack), None)),
        )?;
        let is_here = |it: &&Example| it.moves[..it.at] == before && it.lookahead() == place.1;
        let here: Vec<_> = examples
            .iter()
            .flatten()
            .filter(is_here)
            .take(UNIFIED_PAIRS)
            .collect();

        let mut attempts: Vec<_> = (0..here.len()).permutations(2).collect();
        attempts.sort_by_key(|it| here[it[0]].sentence().len());
        let share = budget.remaining() / attempts.len().max(1) as u64;
        attempts.into_iter().find_map(|pair| {
            let (known, action) = (here[pair[0]].clone(), here[pair[1]].action);
            let rest = budget.portion(share, |budget| {
                retrace::search(self.exact, stack, action, &known.halves()[1], budget)
            })?;
            let other = Example {
                action,
                moves: [&before[..], &rest].concat(),
                at: known.at,
            };
            Some(if pair[0] < pair[1] {
                [known, other]
            } else {
                [other, known]
            })
        })
    }

    fn unified(
        &self,
        place: Place,
        actions: &[Action],
        openings: &Openings,
        budget: &mut Budget,
    ) -> Option<[Example; 2]> {
        let pairs: Vec<_> = self
            .possible_pairs(place, actions)
            .take(UNIFIED_PAIRS)
            .collect();
        let share = budget.remaining() / pairs.len().max(1) as u64;
        let finish = |stack: &[StateId], owes_lookahead: bool| {
            ending::shortest(
                &self.table.automaton,
                stack,
                owes_lookahead.then_some(openings),
            )
        };

        pairs.into_iter().find_map(|pair| {
            let search = |budget: &mut Budget| {
                unify::search(self.exact, self.approaches, place, pair, finish, budget)
            };
            let meeting = budget.portion(share, search)?;
            let [left, right] = [0, 1]
                .map(|side| self.spell(pair[side], &meeting.stack, &meeting.sides[side], openings));
            Some([left?, right?])
        })
    }
}
