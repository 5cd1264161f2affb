//! Finds a regular language behind self-embedding, as in `T → I to T | x`, `I → T , I | x`.
//!
//! With the nesting cut off at some depth, the rules are a finite automaton. If that still reads all
//! that they derive, the nesting never added a string, and the automaton can take their place.

use super::edges::{Edges, Unfolded};
use super::{Done, Draft, Kind, RewriteError, automaton, useless};
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::sort::StableSort;

const DEEPEST: usize = 3;
/// For one rule at one depth.
const WORK: u64 = 200_000;

pub fn unmask(draft: &mut Draft, places: Unfolded, budget: &mut Budget) -> Done {
    if places == Unfolded::Anywhere {
        sort_runs(draft, budget)?;
    }
    let whole = Edges::new(draft, places, &|_| true);
    let graph = whole.graph();
    for members in graph.cyclic(&graph.components()) {
        let group: NontermSet = members.iter().copied().collect();
        if !is_self_embedding(&whole, &group) {
            continue;
        }
        budget.spend(4 * draft.size())?;
        let view = Edges::new(draft, places, &|id| group.contains(id));
        for root in view.entries(&group, |_| true) {
            let mut depths = 1..=DEEPEST;
            depths.any(|depth| {
                budget.portion(WORK, |it| rebuild(draft, &view, root, depth, it)) == Ok(true)
            });
        }
    }
    Ok(())
}

/// In strings of a single terminal the order cannot be seen, so `S → a S a` may be `S → a a S`.
fn sort_runs(draft: &mut Draft, budget: &mut Budget) -> Done {
    let nests = |id: NontermId, body: &[Symbol]| matches!(body, [Symbol::Term(_), inside @ .., _] if inside.contains(&id.into()));
    for id in draft.in_scope(None) {
        let Some(terminal) = draft
            .bodies(id)
            .find(|it| nests(id, it))
            .and_then(|it| it[0].terminal())
        else {
            continue;
        };
        budget.spend(draft.size())?;
        if useful::using(draft, |it| it != terminal).contains(id) {
            continue;
        }
        let mut bodies = draft.rule(id).to_vec();
        for body in &mut bodies {
            body.stable_sort_by_key(|&it| it == id.into());
        }
        draft.set(id, bodies)?;
        draft.commit(Kind::Commute, Some(id), |draft| {
            let (name, terminal) = (draft.list(&[id]), draft.lexicon.mention(terminal));
            format!("{name} derives only runs of {terminal}, in which the order cannot be seen, so its recursion can come last.")
        });
    }
    Ok(())
}

/// Whether the group's recursion is not all at one end.
fn is_self_embedding(view: &Edges, group: &NontermSet) -> bool {
    let bodies = || group.iter().flat_map(|id| view.bodies(id));
    let is_member = |it: &Symbol| group.has(*it);
    bodies().any(|body| body.iter().skip(1).any(is_member))
        && bodies().any(|body| body.iter().rev().skip(1).any(is_member))
}

fn rebuild(
    draft: &mut Draft,
    view: &Edges,
    root: NontermId,
    depth: usize,
    budget: &mut Budget,
) -> Result<bool, RewriteError> {
    let dfa = view.automaton(root, depth, budget)?;
    if !draft.is_live(root) || !view.is_within(root, &dfa, budget)? {
        return Ok(false);
    }

    let mut rebuilt = draft.clone();
    automaton::spell(
        &mut rebuilt,
        root,
        &dfa.with_letters(|it| view.real(it)),
        budget,
    )?;
    useless::drop_unreachable(&mut rebuilt)?;
    rebuilt.commit(Kind::Automaton, Some(root), |draft| {
        format!(
            "{} nests in itself, yet a finite automaton reads all its strings; each new rule is a state of the smallest deterministic one.",
            draft.list(&[root])
        )
    });
    *draft = rebuilt;
    Ok(true)
}
