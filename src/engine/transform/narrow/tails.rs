//! A list whose items can hold the separator themselves: `Args → E More`, `More → , E More | ε`,
//! where `,` is an operator of `E`. The first item can be the whole list.

use super::PROOF_WORK;
use crate::engine::analysis::sets::Sets;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::transform::draft::Body;
use crate::engine::transform::edges::{Edges, Unfolded};
use crate::engine::transform::{Done, Draft, Kind, RewriteError, useless};

/// There must be no left recursion.
pub fn idle_tails(draft: &mut Draft, budget: &mut Budget) -> Done {
    for (item, tail) in suspects(draft, budget)? {
        budget.spend(8 * draft.size())?;
        let mut shorter = draft.clone();
        for id in draft.in_scope(None) {
            shorter.set(
                id,
                draft.bodies(id).map(|it| without(it, item, tail)).collect(),
            )?;
        }
        useless::drop_unreachable(&mut shorter)?;
        shorter.commit(Kind::Narrow, Some(tail), |draft| {
            let (item, tail) = (draft.list(&[item]), draft.list(&[tail]));
            format!("{item} can itself go on with all that {tail} reads, so after it {tail} adds no sentence.")
        });

        let is_changed = shorter.step_count() > draft.step_count();
        if is_changed
            && budget.portion(PROOF_WORK, |it| is_idle(draft, &shorter, item, tail, it)) == Ok(true)
        {
            *draft = shorter;
        }
    }
    Ok(())
}

/// A rule, and a nullable one after it that can begin as some rule at its end can.
fn suspects(
    draft: &Draft,
    budget: &mut Budget,
) -> Result<Vec<(NontermId, NontermId)>, RewriteError> {
    let sets = Sets::new(draft);
    let graph = Edges::new(draft, Unfolded::AtEdges, &|_| true).graph();
    let mut found = Vec::new();
    for pair in draft.all_bodies().flat_map(|it| it.1.windows(2)) {
        let &[Symbol::Nonterm(item), Symbol::Nonterm(tail)] = pair else {
            continue;
        };
        if sets.nullable.contains(tail) && !found.contains(&(item, tail)) {
            let inside = graph.reachable_from(item);
            budget.spend(inside.len())?;
            let goes_on_alike = |&id: &NontermId| {
                sets.nullable.contains(id) && sets.first(id).overlaps(sets.first(tail))
            };
            if !inside.contains(&tail) && inside.iter().any(goes_on_alike) {
                found.push((item, tail));
            }
        }
    }
    Ok(found)
}

fn without(body: &[Symbol], item: NontermId, tail: NontermId) -> Body {
    let is_idle = |at: usize| at > 0 && body[at - 1..=at] == [item.into(), tail.into()];
    (0..body.len())
        .filter(|&at| !is_idle(at))
        .map(|at| body[at])
        .collect()
}

fn is_idle(
    old: &Draft,
    new: &Draft,
    item: NontermId,
    tail: NontermId,
    budget: &mut Budget,
) -> Result<bool, RewriteError> {
    let [mut before, after] = [old, new].map(|it| Edges::new(it, Unfolded::AtEdges, &|_| true));
    let both = before.add(vec![vec![item.into(), tail.into()]]);
    before.is_within(both, &after.automaton(item, 1, budget)?, budget)
}
