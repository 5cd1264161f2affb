//! Left factoring, of prefixes in plain sight and of those that nonterminals hide.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::draft::{Body, Rule};
use super::{Done, Draft, Kind, RewriteError, Scope, useless};
use crate::engine::analysis::conflicts::ConflictCells;
use crate::engine::analysis::sets::Sets;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};
use crate::engine::sort::StableSort;

/// Alternatives that a nonterminal once had. They still describe it, so meeting them again closes
/// a loop where a new nonterminal would only start another round.
///
/// Folding by such a true equation keeps the language if the result has no left recursion, for
/// then the rules have just one solution. Whoever folds must check that.
#[derive(Clone, Default)]
pub struct EarlierRules(Vec<(NontermId, Rule)>);

impl EarlierRules {
    pub fn remember(&mut self, id: NontermId, rule: Rule) {
        self.0.push((id, rule));
    }

    /// A nonterminal that has, or had, just these alternatives.
    pub fn recall(&self, draft: &Draft, bodies: &[Body]) -> Option<NontermId> {
        let is_same = |rule: &[Body]| {
            rule.len() == bodies.len() && bodies.iter().all(|body| rule.contains(body))
        };
        let past = self
            .0
            .iter()
            .find(|(id, rule)| draft.is_live(*id) && is_same(rule))
            .map(|it| it.0);
        past.or_else(|| {
            draft
                .live()
                .find(|&id| draft.bodies(id).count() == bodies.len() && is_same(&draft.rule(id)))
        })
    }

    /// The bodies as one: a nonterminal that is recalled, and any ending that they all share.
    fn recall_with_ending(&self, draft: &Draft, bodies: &[Body]) -> Option<Body> {
        let first = &bodies[0];
        let endings = (0..=first.len()).rev().map(|at| &first[at..]);
        endings
            .take_while(|ending| bodies.iter().all(|body| body.ends_with(ending)))
            .find_map(|ending| {
                let stems: Vec<_> = bodies
                    .iter()
                    .map(|body| body[..body.len() - ending.len()].to_vec())
                    .collect();
                Some([&[self.recall(draft, &stems)?.into()], ending].concat())
            })
    }
}

pub fn all(draft: &mut Draft, scope: Scope) -> Done {
    draft
        .in_scope(scope)
        .into_iter()
        .try_for_each(|head| rule(draft, head, None))
}

/// Factors one rule until no two alternatives of it, or of the rules made for it, open alike.
pub fn rule(draft: &mut Draft, head: NontermId, mut memory: Option<&mut EarlierRules>) -> Done {
    let (mut queue, mut prefixes) = (VecDeque::from([head]), Vec::new());
    while let Some(id) = queue.pop_front() {
        draft.set(id, draft.rule(id).to_vec())?;
        let (rule, mut bodies) = (draft.rule(id), Vec::new());
        for group in by_first_symbol(&rule) {
            let shares = |&at: &usize| group.iter().all(|body| body.get(at) == Some(&group[0][at]));
            let (prefix, _) = group[0].split_at((0..group[0].len()).take_while(shares).count());
            if group.len() == 1 {
                bodies.push(prefix.to_vec());
                continue;
            }
            let rests: Vec<_> = group
                .iter()
                .map(|body| body[prefix.len()..].to_vec())
                .collect();
            let tail = match memory
                .as_ref()
                .and_then(|memory| memory.recall_with_ending(draft, &rests))
            {
                Some(known) => known,
                None => {
                    let tail = draft.add_primed(head);
                    draft.set(tail, rests)?;
                    queue.push_back(tail);
                    vec![tail.into()]
                }
            };
            prefixes.extend((id == head).then(|| draft.show(prefix)));
            bodies.push([prefix, &tail].concat());
        }
        if let Some(memory) = memory.as_mut().filter(|_| bodies != *rule) {
            memory.remember(id, rule);
        }
        draft.set(id, bodies)?;
    }
    draft.commit(Kind::LeftFactor, Some(head), |draft| match &prefixes[..] {
        [] => format!("{} has the same alternative twice.", draft.list(&[head])),
        [prefix, others @ ..] => {
            let others = if others.is_empty() { "" } else { ", and others share a start too" };
            format!("Alternatives of {} share the start \"{prefix}\"{others}; it is now read once, and the choice comes after it.", draft.list(&[head]))
        }
    });
    Ok(())
}

fn by_first_symbol(bodies: &[Body]) -> Vec<Vec<&Body>> {
    let (mut groups, mut places) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for body in bodies {
        let place = *places.entry(body.first()).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(body);
    }
    groups
}

/// Substitutes in the alternatives that clash on `terminal`, outermost nonterminal first, until two
/// open alike; then factors. There must be no left recursion.
pub fn uncover(
    draft: &mut Draft,
    sets: &Sets,
    head: NontermId,
    terminal: TermId,
    memory: &mut EarlierRules,
    budget: &mut Budget,
) -> Done {
    let (mut bodies, mut opened) = (draft.rule(head).to_vec(), Vec::new());
    let clashes = |body: &[Symbol]| sets.predicts(head, body, terminal);
    loop {
        budget.spend(bodies.iter().map(|body| body.len() + 1).sum())?;
        let mut firsts: Vec<_> = bodies
            .iter()
            .filter(|body| clashes(body))
            .map(|body| body.first().copied())
            .collect();
        firsts.stable_sort();
        let outermost = firsts
            .iter()
            .flatten()
            .filter_map(|it| it.nonterminal())
            .max_by_key(|&id| sets.depth.rank(id));
        let is_open = firsts.len() < 2 || firsts.windows(2).any(|pair| pair[0] == pair[1]);
        let Some(outermost) = outermost.filter(|_| !is_open) else {
            break;
        };
        memory.remember(head, Arc::new(bodies.clone()));
        let Some(at) = bodies
            .iter()
            .position(|body| clashes(body) && body.first() == Some(&outermost.into()))
        else {
            break;
        };
        let expanded: Vec<_> = draft
            .bodies(outermost)
            .map(|body| [body, &bodies[at][1..]].concat())
            .collect();
        bodies.splice(at..=at, expanded);
        opened.push(outermost);
    }
    draft.set(head, bodies)?;
    useless::drop_unreachable(draft)?;
    draft.commit(Kind::Substitute, Some(head), |draft| {
        let (name, terminal) = (draft.list(&[head]), draft.lexicon.mention(terminal));
        format!(
            "Two alternatives of {name} fit {terminal}; substituting {} shows what they share.",
            draft.list(&opened)
        )
    });
    rule(draft, head, Some(memory))
}

/// Goes on until no two alternatives in scope can begin with the same terminal. Some prefixes
/// never end, as in `A → a A b | …`, so a rule that is not done in a few rounds is left alone.
pub fn through_nonterminals(draft: &mut Draft, scope: Scope, budget: &mut Budget) -> Done {
    const ROUNDS: usize = 24;
    let sets = Sets::new(draft);
    if sets.is_left_recursive {
        return Err(RewriteError::Unsuitable(
            "remove the left recursion first: a hidden prefix cannot be followed through it".into(),
        ));
    }
    let conflicts = ConflictCells::new(draft, &sets);
    let is_wanted =
        |&&id: &&NontermId| scope.is_none_or(|it| it == id) && conflicts.row(id).is_some();
    for &head in sets.depth.iter().flatten().filter(is_wanted) {
        let known = draft.nonterminal_count();
        rule(draft, head, None)?;
        let (mut attempt, mut memory) = (draft.clone(), EarlierRules::default());
        for _ in 0..ROUNDS {
            if budget.spend(4 * attempt.size()).is_err() {
                return Ok(());
            }
            let sets = Sets::new(&attempt);
            let is_shared = |id, terminal| {
                attempt
                    .bodies(id)
                    .filter(|body| sets.begins_with(body, terminal))
                    .nth(1)
                    .is_some()
            };
            let mut family = [head]
                .into_iter()
                .chain(attempt.nonterminal_ids().skip(known));
            let clash = family
                .find_map(|id| Some((id, sets.first(id).iter().find(|&it| is_shared(id, it))?)));
            match clash {
                _ if sets.is_left_recursive => break,
                Some((id, terminal)) => {
                    uncover(&mut attempt, &sets, id, terminal, &mut memory, budget)?;
                }
                None => {
                    *draft = attempt;
                    break;
                }
            }
        }
    }
    Ok(())
}
