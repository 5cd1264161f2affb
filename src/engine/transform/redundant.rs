//! Removes what adds no sentence, and so only makes a grammar ambiguous: an alternative that the
//! others derive, and a nullable symbol whose strings the symbols before it can take as well.

use super::draft::Body;
use super::{Done, Draft, Kind, Scope, useless};
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::sort::StableSort;

/// Positions in a body, as bits. A body with more places than this holds is not examined.
type Positions = u64;

pub fn remove(draft: &mut Draft, scope: Scope, budget: &mut Budget) -> Done {
    useless::remove_unproductive(draft)?;
    for head in draft.in_scope(scope) {
        derived_alternatives(draft, head, budget)?;
    }
    for id in useful::nullable(draft)
        .iter()
        .filter(|&id| scope.is_none_or(|it| it == id))
    {
        budget.spend(4 * draft.size())?;
        idle_uses(draft, id)?;
    }
    Ok(())
}

fn derived_alternatives(draft: &mut Draft, head: NontermId, budget: &mut Budget) -> Done {
    let mut longest_first = draft.rule(head).to_vec();
    longest_first.stable_sort_by_key(|body| std::cmp::Reverse(body.len()));
    for body in longest_first
        .iter()
        .filter(|body| body.len() < Positions::BITS as usize)
    {
        if draft.rule(head).len() > 1 && is_derived_without(draft, head, body, budget)? {
            draft.set(
                head,
                draft
                    .rule(head)
                    .iter()
                    .filter(|it| *it != body)
                    .cloned()
                    .collect(),
            )?;
            draft.commit(Kind::Redundant, Some(head), |draft| {
                format!(
                    "{} derives \"{}\" by its other alternatives, so this one adds no sentence.",
                    draft.list(&[head]),
                    draft.show(body)
                )
            });
        }
    }
    Ok(())
}

/// Whether `head` derives `form` with no use of the production `head → form`.
fn is_derived_without(
    draft: &Draft,
    head: NontermId,
    form: &[Symbol],
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    // For each nonterminal and each place: where the stretches that it derives from there end.
    let mut ends: Vec<Vec<Positions>> = vec![vec![0; form.len() + 1]; draft.nonterminal_count()];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        budget.spend(draft.size() * (form.len() + 1))?;
        for (id, body) in draft
            .all_bodies()
            .filter(|&production| production != (head, form))
        {
            for from in 0..=form.len() {
                let step = |places: Positions, symbol: &Symbol| {
                    let over = |at: usize| {
                        let itself = Positions::from(form.get(at) == Some(symbol)) << at << 1;
                        itself | symbol.nonterminal().map_or(0, |id| ends[id.index()][at])
                    };
                    (from..=form.len())
                        .filter(|at| places >> at & 1 == 1)
                        .fold(0, |all, at| all | over(at))
                };
                let reached = body.iter().fold(1 << from, step);
                grew |= reached & !ends[id.index()][from] != 0;
                ends[id.index()][from] |= reached;
            }
        }
    }
    Ok(form == [head.into()] || ends[head.index()][0] >> form.len() == 1)
}

/// Drops `tail` wherever what stands before it is open-ended: it already ends in a `tail` that can
/// go on. In `let x = E in E`, the last `E` takes every operator that could follow the whole.
pub fn idle_uses(draft: &mut Draft, tail: NontermId) -> Done {
    let nullable = useful::nullable(draft);
    if !nullable.contains(tail) {
        return Ok(());
    }
    let open = open_ended(draft, &nullable, tail);
    let is_idle_after = |before: &[Symbol]| {
        let (endings, is_solid) = endings(before, &nullable, tail);
        is_solid && open.has_all(endings)
    };
    let is_idle =
        |body: &[Symbol], at: usize| body[at] == tail.into() && is_idle_after(&body[..at]);
    let mut heads = draft.in_scope(None);
    heads.retain(|&id| {
        draft
            .bodies(id)
            .any(|body| (0..body.len()).any(|at| is_idle(body, at)))
    });
    if heads.is_empty() {
        return Ok(());
    }
    for id in heads {
        let without = |body: &[Symbol]| -> Body {
            (0..body.len())
                .filter(|&at| !is_idle(body, at))
                .map(|at| body[at])
                .collect()
        };
        draft.set(id, draft.bodies(id).map(without).collect())?;
    }
    useless::drop_unreachable(draft)?;
    draft.commit(Kind::Redundant, Some(tail), |draft| {
        format!(
            "Here {} adds no sentence: what stands before it can always go on in the same way itself.",
            draft.list(&[tail])
        )
    });
    Ok(())
}

/// The symbols that can give the last token of `body`, back to one that is `tail` or never empty,
/// and whether there is such a one.
fn endings<'a>(body: &'a [Symbol], nullable: &NontermSet, tail: NontermId) -> (&'a [Symbol], bool) {
    let last_solid = body
        .iter()
        .rposition(|&symbol| symbol == tail.into() || !nullable.has(symbol));
    (&body[last_solid.unwrap_or(0)..], last_solid.is_some())
}

/// The nonterminals whose non-empty strings are still theirs with a string of `tail` after them:
/// those that can end only in others of the kind. The proof is by induction on a derivation, and it
/// holds after the idle uses are gone too, which is why they can go.
fn open_ended(draft: &Draft, nullable: &NontermSet, tail: NontermId) -> NontermSet {
    let (mut pending, mut enders) = (Vec::new(), Vec::new());
    for (head, body) in draft.all_bodies() {
        for symbol in endings(body, nullable, tail).0 {
            match *symbol {
                Symbol::Term(_) => pending.push(head),
                Symbol::Nonterm(id) => enders.push((id, head)),
            }
        }
    }
    let closed = useful::spread(pending, &Graph::new(draft.nonterminal_count(), enders));
    draft.live().filter(|&id| !closed.contains(id)).collect()
}
