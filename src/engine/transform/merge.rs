//! Merges nonterminals whose rules are the same, once those merged count as one.

use std::hash::BuildHasher;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::draft::Body;
use super::{Done, Draft, Kind, useless};
use crate::engine::grammar::{NontermId, Origin, Rules, Symbol};
use crate::engine::sort::{StableSort, StableSorted};

/// For each nonterminal, the first one that is equal to it. This is Moore's refinement; a long chain
/// needs a round for each link, so past `max_rounds` it gives up and finds none equal.
pub fn leaders(rules: &impl Rules, max_rounds: usize) -> Vec<NontermId> {
    let signature = |leaders: &[NontermId], id| {
        let class = |&symbol: &Symbol| {
            symbol
                .nonterminal()
                .map_or(symbol, |id| leaders[id.index()].into())
        };
        let mut bodies: Vec<Vec<_>> = rules
            .bodies(id)
            .map(|body| body.iter().map(class).collect())
            .collect();
        bodies.stable_sort();
        bodies.dedup();
        bodies
    };
    let mut leaders = vec![NontermId::new(0); rules.nonterminal_count()];
    // Most rules differ at a glance, and once alone in its class a rule needs no more looking at.
    let glance = |id| {
        rules
            .bodies(id)
            .map(|body| {
                FxBuildHasher.hash_one((body.len(), body.iter().find_map(|it| it.terminal())))
            })
            .max()
    };
    let mut firsts = FxHashMap::default();
    for id in rules.nonterminal_ids() {
        leaders[id.index()] = glance(id).map_or(id, |key| *firsts.entry(key).or_insert(id));
    }
    for _ in 0..max_rounds {
        let mut sizes = vec![0; leaders.len()];
        for leader in &leaders {
            sizes[leader.index()] += 1;
        }
        let mut firsts = FxHashMap::default();
        let refine = |id: NontermId| match leaders[id.index()] {
            leader if sizes[leader.index()] == 1 => id,
            leader => *firsts
                .entry((leader, signature(&leaders, id)))
                .or_insert(id),
        };
        let refined: Vec<_> = rules.nonterminal_ids().map(refine).collect();
        if refined == leaders {
            return leaders;
        }
        leaders = refined;
    }
    rules.nonterminal_ids().collect()
}

pub fn added_rules(draft: &mut Draft) -> Done {
    equal_rules(draft, &Draft::is_added)
}

/// A nonterminal goes only if `may_go`; of equal ones, the start symbol or a user's name stays.
pub fn equal_rules(draft: &mut Draft, may_go: &dyn Fn(&Draft, NontermId) -> bool) -> Done {
    const WORK: usize = 500_000;
    let leaders = leaders(draft, (WORK / draft.size()).max(4));
    let rank = |id: NontermId| {
        (
            id != draft.start,
            may_go(draft, id),
            draft.origin(id) != Origin::Written,
            id,
        )
    };
    let mut keepers: Vec<_> = draft.nonterminal_ids().collect();
    for id in draft.live() {
        let keeper = &mut keepers[leaders[id.index()].index()];
        *keeper = std::cmp::min_by_key(*keeper, id, |&id| rank(id));
    }
    let keeper = |id: NontermId| {
        if may_go(draft, id) {
            keepers[leaders[id.index()].index()]
        } else {
            id
        }
    };
    let replacements: Vec<_> = draft.nonterminal_ids().map(keeper).collect();
    let gone: Vec<_> = draft
        .live()
        .filter(|&id| replacements[id.index()] != id)
        .collect();
    let Some(&first) = gone.first() else {
        return Ok(());
    };
    gone.iter().try_for_each(|&id| draft.set(id, Vec::new()))?;
    draft.replace_uses(&|id| replacements[id.index()])?;
    draft.commit(
        Kind::Merge,
        Some(first).filter(|_| gone.len() == 1),
        |draft| {
            let likewise = if gone.len() > 1 {
                format!("; likewise {}", draft.list(&gone[1..]))
            } else {
                String::new()
            };
            format!(
                "{} has the same rule as {}, which takes its place{likewise}.",
                draft.list(&[first]),
                draft.list(&[replacements[first.index()]])
            )
        },
    );
    Ok(())
}

/// The groups of rules that are the same once those that only pass things on are written out. There
/// must be no left recursion.
pub fn equivalent(draft: &Draft) -> Vec<Vec<NontermId>> {
    const ROUNDS: usize = 3;
    const LONGEST: usize = 40;

    let mut flat = draft.clone();
    for id in (0..ROUNDS).flat_map(|_| draft.live()) {
        let written_out = |symbol: &Symbol| match symbol.nonterminal().map(|id| flat.rule(id)) {
            Some(rule) if rule.len() == 1 && rule[0].len() < LONGEST => rule[0].clone(),
            _ => vec![*symbol],
        };
        let alternatives = |body: &[Symbol]| -> Vec<Body> {
            match *body {
                [Symbol::Nonterm(only)] => flat.rule(only).to_vec(),
                _ if body.len() < LONGEST => vec![body.iter().flat_map(written_out).collect()],
                _ => vec![body.to_vec()],
            }
        };
        let bodies = flat.bodies(id).flat_map(alternatives).collect();
        if flat.set(id, bodies).is_err() {
            return Vec::new();
        }
    }

    let leaders = leaders(&flat, draft.nonterminal_count());
    let groups = draft.live().into_group_map_by(|id| leaders[id.index()]);
    groups
        .into_values()
        .filter(|it| it.len() > 1)
        .stable_sorted()
}

/// The two must have the same language, and the result must be checked for left recursion.
pub fn replace(draft: &mut Draft, gone: NontermId, keeper: NontermId) -> Done {
    draft.set(gone, Vec::new())?;
    draft.replace_uses(&|id| if id == gone { keeper } else { id })?;
    useless::drop_unreachable(draft)?;
    draft.commit(Kind::Merge, Some(gone), |draft| {
        let (gone, keeper) = (draft.list(&[gone]), draft.list(&[keeper]));
        format!("{gone} reads the same as {keeper}, which takes its place.")
    });
    Ok(())
}
