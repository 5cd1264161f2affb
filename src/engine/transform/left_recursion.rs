//! Removes left recursion by Paull's method, one left-recursive group at a time, so that other
//! rules stay as they were written.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::draft::Body;
use super::{Done, Draft, Kind, Scope, cycles, epsilon, left_corner, useless};
use crate::engine::analysis::recursion::Relation;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::sort::StableSort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// `A → β A'`, `A' → α A' | ε`
    Tail,
    /// `A → β | β A'`, `A' → α | α A'`
    NoEpsilon,
    LeftCorner,
}

/// Substitution that stays within this many productions is never called an explosion.
const SMALL: usize = 100;

/// The nonterminals of `order` come first, in that order; the others follow as written.
pub fn remove(draft: &mut Draft, scope: Scope, order: &[NontermId], method: Method) -> Done {
    if method == Method::NoEpsilon && scope.is_none() {
        epsilon::remove(draft, None)?;
    }
    let members: NontermSet = cycles::groups(draft, Relation::BeginsWith, &|id| {
        scope.is_none_or(|it| it == id)
    })
    .into_iter()
    .flatten()
    .collect();
    if members.iter().next().is_none() {
        return Ok(());
    }
    let existing = draft.nonterminal_count();
    let wanted = |id: NontermId| members.contains(id) || id.index() >= existing;
    useless::remove_unproductive(draft)?;
    if method == Method::NoEpsilon && scope.is_some() {
        epsilon::remove(draft, None)?;
    }
    cycles::prepare(draft, &wanted)?;
    let places: FxHashMap<_, _> = order.iter().zip(0..).collect();
    let mut used_left_corner = false;
    for mut group in cycles::groups(draft, Relation::BeginsWith, &wanted) {
        group.stable_sort_by_key(|id| places.get(id).copied().unwrap_or(usize::MAX));
        if method == Method::LeftCorner || explodes(draft, &group) {
            left_corner::transform(draft, &group, method != Method::LeftCorner)?;
            used_left_corner = true;
        } else {
            let places = group.iter().copied().zip(0..).collect();
            for &head in &group {
                substitute_earlier(draft, head, &places)?;
                make_tail(draft, head, method)?;
            }
        }
    }
    if used_left_corner && method == Method::NoEpsilon {
        epsilon::remove(draft, None)
    } else {
        Ok(())
    }
}

/// Only the plain case, `A → A α | β`, which is a loop as it stands.
pub fn remove_immediate(draft: &mut Draft, scope: Scope) -> Done {
    let nullable = useful::nullable(draft);
    for head in draft.in_scope(scope) {
        let is_recursive = |body: &[Symbol]| body.first() == Some(&head.into());
        let is_plain = |body: &[Symbol]| {
            !is_recursive(body) || !(nullable.has_all(&body[1..]) || body.ends_with(&[head.into()]))
        };
        if draft.bodies(head).all(is_plain) && !draft.bodies(head).all(is_recursive) {
            make_tail(draft, head, Method::Tail)?;
        }
    }
    Ok(())
}

/// Counts what substitution would make, without making it.
fn explodes(draft: &Draft, group: &[NontermId]) -> bool {
    let productions: usize = group.iter().map(|&id| draft.bodies(id).count()).sum();
    if group.len() == 1 {
        return false;
    }
    let places: FxHashMap<Symbol, usize> = group.iter().map(|&id| id.into()).zip(0..).collect();
    let (mut openings, mut total) = (Vec::<BTreeMap<usize, usize>>::new(), 0usize);
    let mut allowed = None;
    for (place, &head) in group.iter().enumerate() {
        let mut counts = BTreeMap::<usize, usize>::new();
        for body in draft.bodies(head) {
            *counts
                .entry(
                    body.first()
                        .and_then(|it| places.get(it))
                        .copied()
                        .unwrap_or(usize::MAX),
                )
                .or_default() += 1;
        }
        while let Some((earlier, times)) = counts
            .first_entry()
            .filter(|it| *it.key() < place)
            .map(|it| it.remove_entry())
        {
            for (&opening, &count) in &openings[earlier] {
                let sum = counts.entry(opening).or_default();
                *sum = sum.saturating_add(count.saturating_mul(times));
            }
        }
        total = counts
            .values()
            .fold(total, |sum, &count| sum.saturating_add(count));
        counts.remove(&place);
        openings.push(counts);
        if total > SMALL.max(productions + group.len())
            && total
                > *allowed.get_or_insert_with(|| {
                    left_corner::entries(draft, group).len() * (productions + 1)
                })
        {
            return true;
        }
    }
    false
}

fn substitute_earlier(
    draft: &mut Draft,
    head: NontermId,
    places: &FxHashMap<NontermId, usize>,
) -> Done {
    let is_earlier = |id: &NontermId| places.get(id).is_some_and(|&place| place < places[&head]);
    // Reversed, so that a long chain of substitutions only ever works at the end of a body.
    let mut pending: Vec<Body> = draft
        .rule(head)
        .iter()
        .rev()
        .map(|body| body.iter().rev().copied().collect())
        .collect();
    let (mut bodies, mut used, mut symbols) = (Vec::new(), NontermSet::default(), 0);
    while let Some(mut reversed) = pending.pop() {
        let Some(earlier) = reversed
            .last()
            .and_then(|it| it.nonterminal())
            .filter(is_earlier)
        else {
            symbols += reversed.len();
            draft.check_room(bodies.len(), symbols)?;
            reversed.reverse();
            bodies.push(reversed);
            continue;
        };
        used.insert(earlier);
        reversed.pop();
        let rule = draft.rule(earlier);
        for (index, body) in rule.iter().enumerate().rev() {
            let mut longer = if index == 0 {
                std::mem::take(&mut reversed)
            } else {
                reversed.clone()
            };
            longer.extend(body.iter().rev());
            pending.push(longer);
        }
    }
    if used.iter().next().is_some() {
        draft.set(head, bodies)?;
    }
    draft.commit(Kind::Substitute, Some(head), |draft| {
        let used = draft.list(&used.iter().collect::<Vec<_>>());
        format!("{} can begin with itself by way of {used}; substituting there brings the recursion into the open.", draft.list(&[head]))
    });
    Ok(())
}

fn make_tail(draft: &mut Draft, head: NontermId, method: Method) -> Done {
    let rule = draft.rule(head);
    let (recursive, bases): (Vec<_>, Vec<_>) = rule
        .iter()
        .map(Vec::as_slice)
        .partition(|body| body.first() == Some(&head.into()));
    let rests: Vec<_> = recursive.iter().map(|body| &body[1..]).collect();
    if rests.is_empty() {
        return Ok(());
    }
    // With ε as its only base the rule is its own tail.
    let tail = if bases.iter().all(|base| base.is_empty()) {
        head
    } else {
        draft.add_primed(head)
    };
    let then_tail = |parts: &[&[Symbol]]| {
        let alone = parts
            .iter()
            .filter(|_| method == Method::NoEpsilon)
            .map(|part| part.to_vec());
        alone
            .chain(parts.iter().map(|part| [part, &[tail.into()][..]].concat()))
            .collect::<Vec<_>>()
    };
    draft.set(head, then_tail(&bases))?;
    let mut bodies = then_tail(&rests);
    bodies.extend((method != Method::NoEpsilon).then(Body::new));
    draft.set(tail, bodies)?;
    let kind = if method == Method::NoEpsilon {
        Kind::LeftRecursionNoEpsilon
    } else {
        Kind::LeftRecursion
    };
    draft.commit(kind, Some(head), |draft| {
        let (name, example) = (draft.list(&[head]), draft.show(recursive[0]));
        if tail == head { format!("{name} → {example} begins with itself; a list that may be empty reads just as well from the front.") } else { format!("{name} → {example} begins with itself; now {name} reads a base case first, and {} repeats the rest.", draft.list(&[tail])) }
    });
    Ok(())
}
