//! Rebuilds a rule from its minimal deterministic automaton.
//!
//! Nonterminals are unfolded into the automaton, and recursion at the right end becomes a loop. One
//! that is met inside itself, or is not to be unfolded, stays as a letter. A grammar that is not
//! self-embedding leaves no such letter, and then the result is always LL(1).

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Body;
use super::left_recursion::{self, Method};
use super::{Done, Draft, Kind, RewriteError, Scope, epsilon, merge, useless};
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::useful::NontermSet;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};
use crate::engine::limits;

pub fn apply(draft: &mut Draft, scope: Scope, budget: &mut Budget) -> Done {
    useless::remove(draft, None)?;
    epsilon::remove_empty_rules(draft, None)?;
    left_recursion::remove(draft, None, &[], Method::Tail)?;
    let (root, regular) = (scope.unwrap_or(draft.start), regular(draft));
    if draft.is_live(root) {
        rebuild(draft, root, |id| regular.contains(id), budget)
    } else {
        Ok(())
    }
}

/// The nonterminals under which all recursion is at the right end.
pub fn regular(draft: &Draft) -> NontermSet {
    let edges = draft.all_bodies().flat_map(|(head, body)| {
        body.iter()
            .filter_map(move |it| Some((head, it.nonterminal()?)))
    });
    let components = Graph::new(draft.nonterminal_count(), edges.collect()).components();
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
    unfolds: impl Fn(NontermId) -> bool,
    budget: &mut Budget,
) -> Done {
    let dfa = Nfa::new(draft, root, unfolds, budget)?.determinize(budget)?;
    let leaders = merge::leaders(
        &dfa,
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
    useless::drop_unreachable(draft)?;
    draft.commit(Kind::Automaton, Some(root), |draft| {
        format!("A finite automaton can read {}; each new rule is a state of the smallest deterministic one, where the next symbol settles every choice.", draft.list(&[root]))
    });
    Ok(())
}

const ACCEPT: usize = 0;
const ENTRY: usize = 1;

/// For each state, its moves; `None` reads nothing.
struct Nfa(Vec<Vec<(Option<Symbol>, usize)>>);

impl Nfa {
    fn new(
        draft: &Draft,
        root: NontermId,
        unfolds: impl Fn(NontermId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, RewriteError> {
        let mut states = vec![Vec::new(); 2];
        // A nonterminal is unfolded once for each state that it leads on to.
        let mut entries = FxHashMap::from_iter([((root, ACCEPT), ENTRY)]);
        let (mut pending, mut enclosing) =
            (vec![(root, ACCEPT, ENTRY, false)], FxHashSet::default());
        while let Some((head, exit, entry, is_done)) = pending.pop() {
            if is_done {
                enclosing.remove(&head);
                continue;
            }
            if enclosing.insert(head) {
                pending.push((head, exit, entry, true));
            }
            for body in draft.bodies(head) {
                budget.spend(4 * (body.len() + 1))?;
                let mut next = exit;
                for &symbol in body.iter().rev() {
                    let known = symbol.nonterminal().and_then(|id| entries.get(&(id, next)));
                    if let Some(&entry) = known {
                        next = entry;
                        continue;
                    }
                    let state = states.len();
                    match symbol
                        .nonterminal()
                        .filter(|id| unfolds(*id) && !enclosing.contains(id))
                    {
                        Some(id) => {
                            states.push(Vec::new());
                            entries.insert((id, next), state);
                            pending.push((id, next, state, false));
                        }
                        None => states.push(vec![(Some(symbol), next)]),
                    }
                    next = state;
                }
                states[entry].push((None, next));
            }
            if states.len() > limits::REWRITE_SYMBOLS / 8 {
                return Err(RewriteError::TooLarge);
            }
        }
        Ok(Self(states))
    }

    /// The states that read something or accept, among those reached by reading nothing.
    fn closure(
        &self,
        mut pending: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, RewriteError> {
        let (mut seen, mut closure) = (FxHashSet::default(), Vec::new());
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                pending.extend(
                    self.0[state]
                        .iter()
                        .filter(|it| it.0.is_none())
                        .map(|it| it.1),
                );
                closure.extend(
                    self.0[state]
                        .iter()
                        .all(|it| it.0.is_some())
                        .then_some(state),
                );
            }
        }
        budget.spend(8 + 3 * seen.len())?;
        closure.sort_unstable();
        Ok(closure)
    }

    fn determinize(&self, budget: &mut Budget) -> Result<Dfa, RewriteError> {
        let mut subsets = vec![self.closure(vec![ENTRY], budget)?];
        let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
        let (mut dfa, mut letter_numbers, mut size) = (Dfa::default(), FxHashMap::default(), 0);
        while let Some(subset) = subsets.get(dfa.states.len()).cloned() {
            let mut moves: Vec<_> = subset
                .iter()
                .flat_map(|&state| &self.0[state])
                .filter_map(|&(letter, to)| Some((letter?, to)))
                .collect();
            moves.sort_unstable();
            let mut bodies = Vec::new();
            for same in moves.chunk_by(|a, b| a.0 == b.0) {
                let next = self.closure(same.iter().map(|it| it.1).collect(), budget)?;
                let state = *numbers.entry(next).or_insert_with_key(|next| {
                    subsets.push(next.clone());
                    subsets.len() - 1
                });
                let letter = *letter_numbers.entry(same[0].0).or_insert_with(|| {
                    dfa.letters.push(same[0].0);
                    dfa.letters.len() - 1
                });
                bodies.push(vec![
                    TermId::new(letter).into(),
                    NontermId::new(state).into(),
                ]);
            }
            bodies.extend(subset.contains(&ACCEPT).then(Body::new));
            size += bodies.len();
            if size > 2 * limits::PRODUCTIONS {
                return Err(RewriteError::TooLarge);
            }
            dfa.states.push(bodies);
        }
        Ok(dfa)
    }
}

/// As rules, so that merging equal rules minimises it: a move is `letter state`, and ε accepts.
#[derive(Default)]
struct Dfa {
    letters: Vec<Symbol>,
    states: Vec<Vec<Body>>,
}

impl Rules for Dfa {
    fn nonterminal_count(&self) -> usize {
        self.states.len()
    }

    fn terminal_count(&self) -> usize {
        self.letters.len()
    }

    fn start(&self) -> NontermId {
        NontermId::new(0)
    }

    fn bodies(&self, head: NontermId) -> impl Iterator<Item = &[Symbol]> {
        self.states[head.index()].iter().map(Vec::as_slice)
    }
}
