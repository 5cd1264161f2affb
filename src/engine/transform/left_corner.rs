//! The left-corner transform of one left-recursive group. Its result is the group's size times the
//! number of its entries, however tangled the recursion is.
//!
//! For an entry `A` and a member `X`, a new nonterminal derives the rest of an `A` whose leftmost
//! part has turned out to be an `X`.

use rustc_hash::FxHashMap;

use super::draft::Body;
use super::{Done, Draft, Kind};
use crate::engine::analysis::useful::NontermSet;
use crate::engine::grammar::{NontermId, Rules, Symbol};

/// The members that are used other than at the very front of a member's body.
pub fn entries(draft: &Draft, group: &[NontermId]) -> Vec<NontermId> {
    let members: NontermSet = group.iter().copied().collect();
    let mut used = NontermSet::from_iter([draft.start]);
    for (head, body) in draft.all_bodies() {
        let others = body.iter().skip(usize::from(members.contains(head)));
        for id in others.filter_map(|symbol| symbol.nonterminal()) {
            used.insert(id);
        }
    }
    let entries: Vec<_> = group
        .iter()
        .copied()
        .filter(|&id| used.contains(id))
        .collect();
    if entries.is_empty() {
        group[..1].to_vec()
    } else {
        entries
    }
}

/// The group must have no cycle, and no recursion behind a nullable symbol.
pub fn transform(draft: &mut Draft, group: &[NontermId], is_fallback: bool) -> Done {
    let entries = entries(draft, group);
    let rules: Vec<_> = group.iter().map(|&id| draft.rule(id)).collect();
    let places: FxHashMap<Symbol, usize> = group.iter().map(|&id| id.into()).zip(0..).collect();
    let (productions, symbols) = rules
        .iter()
        .flat_map(|rule| rule.iter())
        .fold((0, 0), |sum, body| (sum.0 + 1, sum.1 + body.len()));
    draft.check_room(
        (entries.len() - 1) * productions,
        (entries.len() - 1) * symbols,
    )?;
    for &id in group.iter().filter(|id| !entries.contains(id)) {
        draft.set(id, Vec::new())?;
    }
    for &entry in &entries {
        let rests: Vec<_> = group.iter().map(|_| draft.add_numbered(entry)).collect();
        let (mut openings, mut continuations) = (Vec::new(), vec![Vec::new(); group.len()]);
        for (rule, &rest) in rules.iter().zip(&rests) {
            for body in rule.iter() {
                match body.first().and_then(|first| places.get(first)) {
                    Some(&corner) => {
                        continuations[corner].push([&body[1..], &[rest.into()]].concat());
                    }
                    None => openings.push([&body[..], &[rest.into()]].concat()),
                }
            }
        }
        continuations[places[&entry.into()]].push(Body::new());
        draft.set(entry, openings)?;
        rests
            .into_iter()
            .zip(continuations)
            .try_for_each(|(rest, bodies)| draft.set(rest, bodies))?;
    }
    draft.commit(Kind::LeftCorner, Some(entries[0]), |draft| {
        let why = if is_fallback {
            "Substitution would explode in"
        } else {
            "The left recursion runs through"
        };
        format!(
            "{why} {}; now each reads its leftmost part first, and the new rules climb from there.",
            draft.list(group)
        )
    });
    Ok(())
}
