//! Clears the way for removing left recursion: afterwards none hides behind a nullable symbol, and
//! no nonterminal derives just itself. Only the groups that need it are touched.

use super::draft::Body;
use super::non_empty::NonEmptyVariants;
use super::{Done, Draft, Kind};
use crate::engine::analysis::recursion::Relation;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::sort::StableSort;

/// The groups of `relation` with a member that is `wanted`.
pub fn groups(
    draft: &Draft,
    relation: Relation,
    wanted: &dyn Fn(NontermId) -> bool,
) -> Vec<Vec<NontermId>> {
    let mut groups = relation.groups(draft, &useful::nullable(draft));
    groups.retain(|group| group.iter().any(|&id| wanted(id)));
    groups.stable_sort();
    groups
}

/// Every rule must be productive.
pub fn prepare(draft: &mut Draft, wanted: &dyn Fn(NontermId) -> bool) -> Done {
    reveal(draft, wanted)?;
    split_vanishing_rests(draft, wanted)?;
    collapse(draft, wanted)
}

fn reveal(draft: &mut Draft, wanted: &dyn Fn(NontermId) -> bool) -> Done {
    let mut twins = NonEmptyVariants::new(draft);
    let nullable = twins.nullable.clone();
    let cyclic: NontermSet = Relation::Derives
        .groups(draft, &nullable)
        .into_iter()
        .flatten()
        .collect();
    let mut named = Vec::new();
    for group in groups(draft, Relation::BeginsWith, wanted) {
        let is_member = |symbol: &Symbol| {
            symbol
                .nonterminal()
                .is_some_and(|id| group.binary_search(&id).is_ok())
        };
        let hides = |body: &[Symbol]| nullable.leading(body).iter().skip(1).any(is_member);
        if !group.iter().any(|&id| {
            (cyclic.contains(id) && nullable.contains(id)) || draft.bodies(id).any(hides)
        }) {
            continue;
        }
        let mut solid = Vec::new();
        for &id in &group {
            if nullable.contains(id) {
                let twin = twins.twin(draft, id);
                solid.extend(
                    twin.and_then(Symbol::nonterminal)
                        .filter(|&it| !is_member(&it.into())),
                );
                draft.set(
                    id,
                    twin.into_iter()
                        .map(|twin| vec![twin])
                        .chain([Body::new()])
                        .collect(),
                )?;
            } else {
                solid.push(id);
            }
        }
        twins.fill(draft)?;
        let must_split =
            |nullable: &NontermSet, body: &[Symbol]| nullable.leading(body).iter().any(is_member);
        for id in solid {
            let bodies = twins.split_where(draft, &draft.rule(id), must_split)?;
            draft.set(id, bodies)?;
        }
        twins.fill(draft)?;
        named.extend(group);
    }
    draft.commit(Kind::Epsilon, None, |draft| {
        format!("The left recursion of {} runs through nullable symbols, so the cases where they are empty are written out.", draft.list(&named))
    });
    Ok(())
}

fn split_vanishing_rests(draft: &mut Draft, wanted: &dyn Fn(NontermId) -> bool) -> Done {
    let mut twins = NonEmptyVariants::new(draft);
    let mut named = Vec::new();
    for group in groups(draft, Relation::Derives, wanted) {
        for &id in &group {
            let mut bodies = Vec::new();
            for body in draft.rule(id).iter() {
                match body.split_first() {
                    Some((&Symbol::Nonterm(first), rest))
                        if !rest.is_empty()
                            && group.binary_search(&first).is_ok()
                            && twins.nullable.has_all(rest) =>
                    {
                        bodies.extend(
                            twins
                                .split(draft, rest)?
                                .iter()
                                .map(|rest| [&body[..1], rest].concat()),
                        );
                        bodies.extend((first != id).then(|| vec![first.into()]));
                        named.push(id);
                    }
                    _ => bodies.push(body.clone()),
                }
            }
            draft.set(id, bodies)?;
        }
    }
    twins.fill(draft)?;
    named.dedup();
    draft.commit(Kind::Epsilon, None, |draft| {
        format!("What follows the recursion in {} can be empty, which makes a cycle, so only its non-empty forms are kept there.", draft.list(&named))
    });
    Ok(())
}

/// By now every cycle is made of unit rules, so its members all derive the same.
fn collapse(draft: &mut Draft, wanted: &dyn Fn(NontermId) -> bool) -> Done {
    let groups = groups(draft, Relation::Derives, wanted);
    let mut leaders: Vec<_> = draft.nonterminal_ids().collect();
    for group in &groups {
        let leader = if group.contains(&draft.start) {
            draft.start
        } else {
            group[0]
        };
        let leaves_cycle = |body: &&[Symbol]| !matches!(body, [Symbol::Nonterm(id)] if group.binary_search(id).is_ok());
        let bodies = group
            .iter()
            .flat_map(|&id| draft.bodies(id))
            .filter(leaves_cycle)
            .map(<[_]>::to_vec)
            .collect();
        for &id in group.iter().filter(|&&id| id != leader) {
            leaders[id.index()] = leader;
            draft.set(id, Vec::new())?;
        }
        draft.set(leader, bodies)?;
    }
    draft.replace_uses(&|id| leaders[id.index()])?;
    draft.commit(Kind::Unit, None, |draft| match &groups.concat()[..] {
        &[only] => format!("The cycle {0} ⇒ {0} adds no sentence.", draft.list(&[only])),
        members => format!("{} lie on cycles of unit rules, and the members of a cycle all derive the same, so one rule serves for each.", draft.list(members)),
    });
    Ok(())
}
