//! Rebuilds a rule from its minimal deterministic automaton.
//!
//! Nonterminals are unfolded into the automaton, and recursion at the right end becomes a loop. One
//! that is met inside itself, or is not to be unfolded, stays as a letter. A grammar that is not
//! self-embedding leaves no such letter, and then the result is always LL(1).

mod dfa;
mod nfa;

pub use dfa::Dfa;
pub use nfa::Nesting;
use rustc_hash::FxHashMap;

use super::draft::Body;
use super::left_recursion::{self, Method};
use super::{Done, Draft, Kind, Scope, epsilon, merge, useless};
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::useful::NontermSet;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol};

pub fn apply(draft: &mut Draft, scope: Scope, budget: &mut Budget) -> Done {
    useless::remove(draft, None)?;
    epsilon::remove_empty_rules(draft, None)?;
    left_recursion::remove(draft, None, &[], Method::Tail)?;
    let (root, regular) = (scope.unwrap_or(draft.start), regular(draft));
    if draft.is_live(root) {
        rebuild(draft, root, &|id| regular.contains(id), budget)
    } else {
        Ok(())
    }
}

/// The nonterminals under which all recursion is at the right end.
pub fn regular(draft: &Draft) -> NontermSet {
    let components = Graph::of_uses(draft).components();
    let mut regular = NontermSet::default();
    for members in components.iter() {
        let is_fine = |body: &[Symbol]| {
            let mut used = body
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some((at, it.nonterminal()?)));
            used.all(|(at, id)| {
                regular.contains(id)
                    || (at + 1 == body.len() && components.rank(id) == components.rank(members[0]))
            })
        };
        if members.iter().all(|&id| draft.bodies(id).all(is_fine)) {
            for &id in members {
                regular.insert(id);
            }
        }
    }
    regular
}

/// There must be no left recursion.
pub fn rebuild(
    draft: &mut Draft,
    root: NontermId,
    unfolds: &dyn Fn(NontermId) -> bool,
    budget: &mut Budget,
) -> Done {
    let dfa = Dfa::new(draft, root, unfolds, Nesting::Letter, budget)?;
    spell(draft, root, &dfa, budget)?;
    useless::drop_unreachable(draft)?;
    draft.commit(Kind::Automaton, Some(root), |draft| {
        format!("A finite automaton can read {}; each new rule is a state of the smallest deterministic one, where the next symbol settles every choice.", draft.list(&[root]))
    });
    Ok(())
}

/// Writes the smallest automaton like `dfa` as rules. Leaves the change for the caller to commit.
pub fn spell(draft: &mut Draft, root: NontermId, dfa: &Dfa, budget: &Budget) -> Done {
    let leaders = merge::leaders(
        dfa,
        (budget.remaining() as usize / (64 * dfa.size())).max(2),
    );
    let target = |body: &[Symbol]| Some(leaders[body.get(1)?.nonterminal()?.index()]);
    let letter = |body: &[Symbol]| Some(dfa.letters[body.first()?.terminal()?.index()]);
    let states: Vec<_> = dfa
        .nonterminal_ids()
        .filter(|&state| leaders[state.index()] == state)
        .collect();
    let mut arrivals = vec![0; leaders.len()];
    for it in states
        .iter()
        .flat_map(|&state| dfa.bodies(state))
        .filter_map(target)
    {
        arrivals[it.index()] += 1;
    }
    // A state that offers no choice needs no rule, unless many ways lead to a long run.
    let passes = |state: NontermId| match &dfa.states[state.index()][..] {
        [only] if state != dfa.start() => {
            arrivals[state.index()] == 1
                || target(only).is_none_or(|it| dfa.states[it.index()] == [Body::new()])
        }
        _ => false,
    };
    let mut names = FxHashMap::default();
    for &state in states.iter().filter(|&&state| !passes(state)) {
        names.insert(
            state,
            if state == dfa.start() {
                root
            } else {
                draft.add_numbered(root)
            },
        );
    }
    for &state in states.iter().filter(|state| names.contains_key(state)) {
        let spell = |first: &[Symbol]| {
            let (mut body, mut next) = (Body::from_iter(letter(first)), target(first));
            while let Some(only) = next
                .filter(|&it| passes(it))
                .map(|it| &dfa.states[it.index()][0])
            {
                body.extend(letter(only));
                next = target(only);
            }
            body.extend(next.map(|it| Symbol::from(names[&it])));
            body
        };
        draft.set(names[&state], dfa.bodies(state).map(spell).collect())?;
    }
    Ok(())
}
