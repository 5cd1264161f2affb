//! Finds operators that have rules of their own, as in `E → Sum | id`, `Sum → E + E`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Fixity;
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::useful::NontermSet;
use crate::engine::grammar::{NontermId, Rules, Symbol};

/// Paths grow with the square of a chain of unit rules. Past this many steps in all, the rules
/// further down are left closed.
const PATH_STEPS: usize = 1 << 20;

/// A production: its head, and its number among the head's alternatives.
pub type Alternative = (NontermId, usize);

/// A body that a nonterminal derives through unit productions.
#[derive(Clone, Debug)]
pub struct Reached {
    /// The unit productions, outermost first, and then the one that has the body.
    pub path: Vec<Alternative>,
    pub body: Vec<Symbol>,
}

fn unit(body: &[Symbol]) -> Option<NontermId> {
    match *body {
        [Symbol::Nonterm(id)] => Some(id),
        _ => None,
    }
}

/// The bodies of `root` in written order, with each unit production of a member of `opened`
/// replaced by that member's bodies.
pub fn flatten(rules: &impl Rules, root: NontermId, opened: &FxHashSet<NontermId>) -> Vec<Reached> {
    let (mut reached, mut steps) = (Vec::new(), 0);
    let mut seen = FxHashSet::from_iter([root]);
    let mut path: Vec<Alternative> = Vec::new();
    let mut open = vec![(root, rules.bodies(root).enumerate())];

    while let Some((head, bodies)) = open.last_mut() {
        let head = *head;
        let Some((number, body)) = bodies.next() else {
            open.pop();
            continue;
        };
        path.truncate(open.len() - 1);
        path.push((head, number));

        match unit(body) {
            Some(id) if seen.contains(&id) => {}
            Some(id) if opened.contains(&id) && steps < PATH_STEPS => {
                seen.insert(id);
                open.push((id, rules.bodies(id).enumerate()));
            }
            _ => {
                steps += path.len();
                reached.push(Reached {
                    path: path.clone(),
                    body: body.to_vec(),
                });
            }
        }
    }
    reached
}

/// The rules that `head` reaches by unit productions, and that lead on to one of its operators.
/// A left-recursive rule on the way is a layer that the user made, so the search ends there.
pub fn holders(rules: &impl Rules, head: NontermId) -> FxHashSet<NontermId> {
    let is_layer = |id: NontermId| rules.bodies(id).any(|it| it.first() == Some(&id.into()));
    let has_operator = |id: NontermId| rules.bodies(id).any(|it| Fixity::of(head, it).is_some());

    let mut users: FxHashMap<NontermId, Vec<NontermId>> = FxHashMap::default();
    let mut pending = vec![head];
    while let Some(user) = pending.pop() {
        for id in rules.bodies(user).filter_map(unit).filter(|&id| id != head) {
            let known = users.entry(id).or_default();
            known.push(user);
            if known.len() == 1 && !is_layer(id) {
                pending.push(id);
            }
        }
    }

    let mut holders = FxHashSet::default();
    pending.extend(
        users
            .keys()
            .filter(|&&id| !is_layer(id) && has_operator(id)),
    );
    while let Some(id) = pending.pop() {
        if id != head && holders.insert(id) {
            pending.extend(&users[&id]);
        }
    }
    holders
}

/// A quick test that passes every ambiguous operator rule, and few others.
pub fn candidates(rules: &impl Rules) -> NontermSet {
    let units = rules
        .all_bodies()
        .filter_map(|(head, body)| Some((head, unit(body)?)));
    let ranks = Graph::new(rules.nonterminal_count(), units.collect()).components();

    let (mut opening, mut closing) = (NontermSet::default(), NontermSet::default());
    for (head, body) in rules.all_bodies().filter(|(_, body)| body.len() > 1) {
        let operand = |at: usize| {
            let id = body[at].nonterminal()?;
            (ranks.rank(id) >= ranks.rank(head)).then_some(id)
        };
        if let Some(id) = operand(0) {
            opening.insert(id);
        }
        if let Some(id) = operand(body.len() - 1) {
            closing.insert(id);
        }
    }
    opening.iter().filter(|&id| closing.contains(id)).collect()
}

/// The signs that `rule` is a choice of, if it leads by unit productions to nothing but terminals.
pub fn signs(rules: &impl Rules, rule: NontermId) -> Option<Vec<Reached>> {
    let (mut opened, mut pending) = (FxHashSet::from_iter([rule]), vec![rule]);
    while let Some(id) = pending.pop() {
        for body in rules.bodies(id) {
            let is_sign = !body.is_empty() && body.iter().all(|it| it.terminal().is_some());
            if !is_sign {
                pending.extend(Some(unit(body)?).filter(|&id| opened.insert(id)));
            }
        }
    }
    Some(flatten(rules, rule, &opened))
}
