//! Says once what several alternatives say: the reverse of substitution.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::draft::Body;
use super::{Done, Draft, Kind, Scope, useless};
use crate::engine::analysis::graph::Graph;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::sort::{StableSort, StableSorted};

/// Wherever that makes the grammar smaller.
pub fn apply(draft: &mut Draft, scope: Scope, budget: &mut Budget) -> Done {
    useless::remove_unproductive(draft)?;
    for shared in candidates(draft, budget) {
        budget.spend(2 * draft.size())?;
        let mut changed = draft.clone();
        stems(&mut changed, &shared)?;
        let is_in_scope = scope.is_none_or(|id| changed.rule(id) != draft.rule(id));
        if is_in_scope && changed.bulk() < draft.bulk() {
            *draft = changed;
        }
    }
    Ok(())
}

/// Alternatives that more than one place could use.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Shared {
    /// Whose family a new rule would belong to.
    pub owner: NontermId,
    /// Sorted.
    pub stems: Vec<Body>,
}

/// The stems that two rules have, each with one ending; and those that one rule has before one ending.
pub fn candidates(draft: &Draft, budget: &mut Budget) -> Vec<Shared> {
    let mut openings: Vec<_> = draft.all_bodies().filter(|it| !it.1.is_empty()).collect();
    openings.stable_sort_by_key(|it| it.1[0]);

    type Occurrences<'d> = [(NontermId, &'d [Symbol]); 2];
    let mut by_places: FxHashMap<Occurrences, Vec<Body>> = FxHashMap::default();
    for alike in openings.chunk_by(|a, b| a.1[0] == b.1[0]) {
        if budget.spend(alike.len().saturating_pow(2) * 8).is_err() {
            break;
        }
        for (&(one, first), &(other, second)) in alike.iter().tuple_combinations() {
            let length = first
                .iter()
                .zip(second)
                .take_while(|it| it.0 == it.1)
                .count();
            let places = [(one, &first[length..]), (other, &second[length..])];
            by_places
                .entry(places)
                .or_default()
                .push(first[..length].to_vec());
        }
    }

    let mut found = Vec::new();
    for (places, mut stems) in by_places {
        let has_ending_alone =
            |&(id, ending): &(NontermId, &[Symbol])| draft.bodies(id).contains(&ending);
        stems.extend(places.iter().all(has_ending_alone).then(Body::new));
        let (owner, _) = places
            .into_iter()
            .min_by_key(|it| it.1.len())
            .unwrap_or(places[0]);
        found.push(Shared { owner, stems });
    }
    found.extend(draft.live().flat_map(|id| before_one_ending(draft, id)));

    found.retain(|it| it.stems.len() > 1);
    for shared in &mut found {
        shared.stems.stable_sort();
    }
    found.stable_sort_by(|a, b| (&a.stems, a.owner).cmp(&(&b.stems, b.owner)));
    found.dedup_by(|a, b| a.stems == b.stems);
    found
}

fn before_one_ending(draft: &Draft, owner: NontermId) -> Vec<Shared> {
    let by_last = draft
        .bodies(owner)
        .filter(|it| it.len() > 1)
        .into_group_map_by(|it| it.last());
    let shared = |bodies: Vec<&[Symbol]>| {
        let length = common_ending(&bodies).len();
        let stems = bodies.iter().map(|it| it[..it.len() - length].to_vec());
        Shared {
            owner,
            stems: stems.collect(),
        }
    };
    by_last.into_values().map(shared).collect()
}

fn common_ending<'b>(bodies: &[&'b [Symbol]]) -> &'b [Symbol] {
    let first = bodies.first().copied().unwrap_or_default();
    let mut endings = (0..=first.len()).map(|at| &first[at..]);
    endings
        .find(|ending| bodies.iter().all(|it| it.ends_with(ending)))
        .unwrap_or_default()
}

/// Puts one rule in the place of the stems, wherever a rule has them all with one ending.
pub fn stems(draft: &mut Draft, Shared { owner, stems }: &Shared) -> Done {
    let has_just_them = |&id: &NontermId| {
        draft.rule(id).len() == stems.len()
            && draft
                .bodies(id)
                .all(|it| stems.iter().any(|stem| stem == it))
    };
    let known = draft.live().find(has_just_them);
    let users: Vec<_> = draft.live().filter(|&id| Some(id) != known).collect();
    let shared = known.unwrap_or_else(|| draft.add_numbered(*owner));
    if known.is_none() {
        let place = |stem: &Body| {
            draft
                .bodies(*owner)
                .position(|it| !stem.is_empty() && it.starts_with(stem))
        };
        let ordered = stems
            .iter()
            .stable_sorted_by_key(|it| place(it).unwrap_or(usize::MAX))
            .into_iter();
        draft.set(shared, ordered.cloned().collect())?;
    }

    let mut changed = Vec::new();
    for id in users {
        if let Some(bodies) = folded(&draft.rule(id), stems, shared) {
            draft.set(id, bodies)?;
            changed.push(id);
        }
    }
    draft.commit(Kind::Share, Some(shared), |draft| {
        let (shared, changed) = (draft.list(&[shared]), draft.list(&changed));
        format!("{shared} says once what was written out in {changed}.")
    });
    Ok(())
}

fn folded(bodies: &[Body], stems: &[Body], shared: NontermId) -> Option<Vec<Body>> {
    let is_spelled = |body: &[Symbol], stem: &Body, ending: &[Symbol]| {
        body.strip_prefix(&stem[..]) == Some(ending)
    };
    let has_all = |ending: &&[Symbol]| {
        stems
            .iter()
            .all(|stem| bodies.iter().any(|it| is_spelled(it, stem, ending)))
    };
    let mut endings = bodies
        .iter()
        .filter_map(|it| it.strip_prefix(&stems.last()?[..]));
    let ending = endings.find(has_all)?;

    let fold = |body: &Body| {
        if stems.iter().any(|stem| is_spelled(body, stem, ending)) {
            [&[shared.into()], ending].concat()
        } else {
            body.clone()
        }
    };
    Some(bodies.iter().map(fold).collect())
}

/// Where the one alternative of `id` is written out in another rule, puts `id` there.
pub fn refold(draft: &mut Draft, id: NontermId) -> Done {
    let rule = draft.rule(id);
    let [phrase] = &rule[..] else { return Ok(()) };
    let mut users = draft.in_scope(None);
    let has_phrase =
        |body: &[Symbol]| phrase.len() > 1 && body.windows(phrase.len()).contains(&&phrase[..]);
    // `E' → + T E'` groups to the left, and `E' → + E` would not.
    let is_own_tail = |user: NontermId| phrase.last() == Some(&user.into());
    users.retain(|&user| user != id && !is_own_tail(user) && draft.bodies(user).any(has_phrase));

    for &user in &users {
        draft.set(
            user,
            draft.bodies(user).map(|it| fold(it, phrase, id)).collect(),
        )?;
    }
    draft.commit(Kind::Share, Some(id), |draft| {
        format!("\"{}\" is just {}.", draft.show(phrase), draft.list(&[id]))
    });
    Ok(())
}

/// The body with `id` for each `phrase`.
pub fn fold(mut body: &[Symbol], phrase: &[Symbol], id: NontermId) -> Body {
    let mut folded = Body::new();
    while let Some(&first) = body.first() {
        let is_match = body.starts_with(phrase);
        folded.push(if is_match { id.into() } else { first });
        body = &body[if is_match { phrase.len() } else { 1 }..];
    }
    folded
}

/// If `root`, and the rules that `may_change` which it ends in, all end alike at last, the ending
/// moves out to where they are used.
pub fn ending(draft: &mut Draft, root: NontermId, may_change: impl Fn(NontermId) -> bool) -> Done {
    let last = |body: &[Symbol]| body.last()?.nonterminal().filter(|&id| may_change(id));
    let edges = draft
        .all_bodies()
        .filter_map(|(head, body)| Some((head, last(body)?)));
    let group = Graph::new(draft.nonterminal_count(), edges.collect()).reachable_from(root);
    let exits = group
        .iter()
        .flat_map(|&id| draft.bodies(id))
        .filter(|it| last(it).is_none());
    let ending = common_ending(&exits.collect_vec()).to_vec();
    let is_member = |it: &Symbol| it.nonterminal().is_some_and(|id| group.contains(&id));
    if ending.is_empty() || group.contains(&draft.start) || ending.iter().any(is_member) {
        return Ok(());
    }

    for id in draft.in_scope(None) {
        let moved = |body: &[Symbol]| {
            let (front, kept): (_, &[Symbol]) = match last(body) {
                _ if !group.contains(&id) => (body, &[]),
                Some(_) => body.split_at(body.len() - 1),
                None => (&body[..body.len() - ending.len()], &[]),
            };
            let with_ending =
                |it: &Symbol| [&[*it][..], if is_member(it) { &ending[..] } else { &[] }].concat();
            front
                .iter()
                .flat_map(with_ending)
                .chain(kept.iter().copied())
                .collect()
        };
        draft.set(id, draft.bodies(id).map(moved).collect())?;
    }
    draft.commit(Kind::Share, Some(root), |draft| {
        let (root, ending) = (draft.list(&[root]), draft.show(&ending));
        format!(
            "Every way through {root} ends in \"{ending}\", which is now written once, after it."
        )
    });
    Ok(())
}
