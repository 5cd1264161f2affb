//! The search for one sentence that two actions of a cell can both read.

use itertools::Itertools;

use super::example::Example;
use super::{Explainer, retrace, unify};
use crate::engine::analysis::openings::Openings;
use crate::engine::budget::Budget;
use crate::engine::lr::ids::StateId;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::CellId;
use crate::engine::lr::{ending, moves};
use crate::engine::sort::StableSort;

/// Of a cell with very many actions, only the first pairs are searched for an ambiguity.
const UNIFIED_PAIRS: usize = 3;
/// The examples at hand are tried first, on this fraction of the budget.
const RETRACING_SHARE: u64 = 8;

impl Explainer<'_> {
    /// `examples` are those of the `actions`, and `stack` is one on which two of them are right.
    pub(super) fn two_ways(
        &self,
        place: CellId,
        actions: &[Action],
        stack: &[StateId],
        examples: &[Option<Example>],
        openings: &Openings,
        budget: &mut Budget,
    ) -> Option<[Example; 2]> {
        let retrace = |budget: &mut Budget| self.retraced(place, stack, examples, budget);
        budget
            .portion(budget.remaining() / RETRACING_SHARE, retrace)
            .or_else(|| self.unified(place, actions, openings, budget))
            .filter(|ways| ways.iter().all(Example::ends_at_the_end))
    }

    /// An example on `stack` that another action can also read.
    fn retraced(
        &self,
        place: CellId,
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
        attempts.stable_sort_by_key(|it| here[it[0]].sentence().len());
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
        place: CellId,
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
                unify::search(self.exact, self.shortest_paths, place, pair, finish, budget)
            };
            let meeting = budget.portion(share, search)?;
            let [left, right] = [0, 1]
                .map(|side| self.spell(pair[side], &meeting.stack, &meeting.sides[side], openings));
            Some([left?, right?])
        })
    }
}
