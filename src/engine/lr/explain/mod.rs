//! Conflicts and lookaheads by example.

mod context;
mod example;
mod retrace;
mod shortest_paths;
mod two_ways;
mod unify;

pub use context::Context;
pub use example::Example;
use itertools::Itertools;
pub use shortest_paths::ShortestPaths;

use super::augmented::Item;
use super::ending;
use super::ids::StateId;
use super::method::LrMethod;
use super::moves::{self, PartialDerivation};
use super::precedence::{self, Action, Cell};
use super::table::{CellId, Table};
use crate::engine::analysis::openings::Openings;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Symbol, TermId};

/// The weakest method that does not have a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WeakestMethod {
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
    pub cure: WeakestMethod,
}

pub struct Explainer<'a> {
    pub table: &'a Table,
    /// The table itself if its items have lookaheads, or else that of LALR(1).
    pub exact: &'a Table,
    /// Of `exact`.
    pub shortest_paths: &'a ShortestPaths,
}

impl Explainer<'_> {
    /// `actions` claim the cell. The search for an ambiguity gets at most `for_ambiguity` of `budget`.
    pub fn conflict(
        &self,
        place: CellId,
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
            .unwrap_or_else(|| self.shortest_paths.stack(place.0));

        let example = |&action: &Action| self.example(place, action, &stack, openings, budget);
        let examples: Vec<_> = actions.iter().map(example).collect();
        let search = |budget: &mut Budget| {
            self.two_ways(place, actions, &stack, &examples, openings, budget)
        };
        let ambiguity = is_real
            .then(|| budget.portion(for_ambiguity, search))
            .flatten();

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
        place: CellId,
        item: Item,
        budget: &mut Budget,
    ) -> Result<Option<Context>, Exhausted> {
        context::search(
            self.exact,
            self.shortest_paths,
            place,
            [Some(item), None],
            budget,
        )
    }

    /// A sentence in which the action is right, if possible with the cell's terminal next.
    pub fn sentence(&self, place: CellId, action: Action, budget: &mut Budget) -> Option<Example> {
        let stack = self.shortest_paths.stack(place.0);
        self.example(place, action, &stack, &self.openings(place.1), budget)
    }

    /// A stack on which two of the actions are both right. There is one exactly if canonical LR(1)
    /// has a state with both.
    pub fn shared_stack(
        &self,
        place: CellId,
        actions: &[Action],
        budget: &mut Budget,
    ) -> Result<Option<Vec<StateId>>, Exhausted> {
        for pair in self.possible_pairs(place, actions) {
            let items =
                pair.map(|action| Some(self.table.rules().complete_item(action.reduction()?)));
            budget.spend(1)?;
            if let Some(found) =
                context::search(self.exact, self.shortest_paths, place, items, budget)?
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
        (state, terminal): CellId,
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

    fn cure(
        &self,
        (state, terminal): CellId,
        has_shared_stack: Result<bool, Exhausted>,
    ) -> WeakestMethod {
        let rules = self.table.rules();
        let mut claims = self.table.cell(state, terminal).claims;
        claims.retain(|it| {
            it.reduction()
                .is_none_or(|it| rules.sets.follow(rules.grammar[it].head).contains(terminal))
        });
        let by_follow = Cell::settle(rules, self.table.automaton.kernel(state), terminal, claims);
        if self.table.method < LrMethod::Slr && !by_follow.is_conflict() {
            return WeakestMethod::Method(LrMethod::Slr);
        }
        let exact = self.exact.cell(state, terminal);
        if self.table.method < LrMethod::Lalr && !exact.is_conflict() {
            return WeakestMethod::Method(LrMethod::Lalr);
        }

        // Parted from the reduction that beat the shift, such a one would meet the shift itself.
        let mut reductions = exact.actions.iter().filter_map(|it| it.reduction());
        let meets_shift = exact
            .claims
            .first()
            .is_some_and(|it| it.reduction().is_none())
            && reductions.any(|it| precedence::winner(rules, it, terminal).is_none());
        match has_shared_stack {
            _ if meets_shift || self.table.method == LrMethod::Lr1 => WeakestMethod::None,
            Ok(true) => WeakestMethod::None,
            Ok(false) => WeakestMethod::Method(LrMethod::Lr1),
            Err(Exhausted) => WeakestMethod::Unknown,
        }
    }

    fn openings(&self, terminal: TermId) -> Openings {
        let rules = self.table.rules();
        Openings::new(
            &rules.grammar,
            &rules.shortest,
            &self.shortest_paths.uses,
            terminal,
        )
    }

    /// On `stack` if the action is right there, and else on a stack of its own.
    fn example(
        &self,
        place: CellId,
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
    ) -> Option<Vec<PartialDerivation>> {
        let (automaton, grammar) = (&*self.table.automaton, &self.table.rules().grammar);
        let (first, kept, top, lookahead) = match action {
            Action::Accept => return Some(Vec::new()),
            Action::Shift(target) => (
                PartialDerivation::Shortest(automaton.symbol(target)?),
                stack,
                target,
                None,
            ),
            Action::Reduce(production) => {
                let kept = &stack[..stack.len() - grammar[production].body.len()];
                let top = automaton.goto(*kept.last()?, grammar[production].head)?;
                (PartialDerivation::Reduce(production), kept, top, lookahead)
            }
        };
        let rest = ending::shortest(automaton, &[kept, &[top]].concat(), lookahead)?;
        Some([&[first], &rest[..]].concat())
    }

    fn spell(
        &self,
        action: Action,
        stack: &[StateId],
        ending: &[PartialDerivation],
        openings: &Openings,
    ) -> Option<Example> {
        let rules = self.table.rules();
        let before: Vec<_> = moves::sketch(&self.symbols(stack), None).collect();
        let mut moves = moves::spell(rules, None, &before)?;
        let at = moves.len();
        moves.extend(moves::spell(rules, Some(openings), ending)?);
        Some(Example { action, moves, at })
    }
}
