//! A grammar seen from its edges, which is where recursion is often regular in disguise.
//!
//! A nonterminal at the start or end of a body is *unfolded*. One in the middle, as in `( E )`, is a
//! *letter* like a terminal. Whether such a grammar says no more than a finite automaton does can be
//! decided. And if a change to the rules loses no string of letters, it loses no sentence, by
//! induction on how deep the letters nest.

use rustc_hash::FxHashMap;

use super::automaton::{Dfa, Nesting};
use super::draft::Body;
use super::{Draft, RewriteError};
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unfolded {
    AtEdges,
    Anywhere,
}

/// A letter is a terminal here, numbered after the real ones.
pub struct Edges {
    rules: Vec<Vec<Body>>,
    real_terminals: usize,
    start: NontermId,
}

impl Edges {
    pub fn new(draft: &Draft, places: Unfolded, may_unfold: &dyn Fn(NontermId) -> bool) -> Self {
        let (nullable, real_terminals) = (useful::nullable(draft), draft.terminal_count());
        let seen = |body: &[Symbol]| {
            let is_at_edge =
                |at| nullable.has_all(&body[..at]) || nullable.has_all(&body[at + 1..]);
            let symbol = |at: usize| match body[at] {
                Symbol::Nonterm(id)
                    if !may_unfold(id) || places == Unfolded::AtEdges && !is_at_edge(at) =>
                {
                    TermId::new(real_terminals + id.index()).into()
                }
                same => same,
            };
            (0..body.len()).map(symbol).collect()
        };
        let rule = |id| draft.bodies(id).map(seen).collect();
        Self {
            rules: draft.nonterminal_ids().map(rule).collect(),
            real_terminals,
            start: draft.start,
        }
    }

    /// A new rule, in which every nonterminal is unfolded.
    pub fn add(&mut self, bodies: Vec<Body>) -> NontermId {
        self.rules.push(bodies);
        NontermId::new(self.rules.len() - 1)
    }

    pub fn add_body(&mut self, head: NontermId, body: Body) {
        self.rules[head.index()].push(body);
    }

    pub fn letter(&self, id: NontermId) -> Symbol {
        TermId::new(self.real_terminals + id.index()).into()
    }

    /// The rules on the ways from `tops` down to any of `bottoms`, and those themselves.
    pub fn above(&self, bottoms: Vec<NontermId>, tops: &[NontermId]) -> NontermSet {
        let graph = self.graph();
        let below = useful::spread(tops.to_vec(), &graph);
        let upwards = below
            .iter()
            .flat_map(|id| graph.of(id).iter().map(move |&it| (it, id)));
        useful::spread(bottoms, &Graph::new(self.rules.len(), upwards.collect()))
    }

    /// What a symbol of this view is in the draft.
    pub fn real(&self, symbol: Symbol) -> Symbol {
        let letter = symbol
            .terminal()
            .and_then(|it| it.index().checked_sub(self.real_terminals));
        letter.map_or(symbol, |it| NontermId::new(it).into())
    }

    pub fn graph(&self) -> Graph {
        Graph::of_uses(self)
    }

    /// Those of `group` whose language matters as a whole: to a letter, or to a rule outside it. Only
    /// the rules that `counts` are looked at.
    pub fn entries(
        &self,
        group: &NontermSet,
        counts: impl Fn(NontermId) -> bool,
    ) -> Vec<NontermId> {
        let uses = self
            .all_bodies()
            .filter(|it| counts(it.0))
            .flat_map(|(head, body)| {
                let is_whole = move |it: &&Symbol| it.terminal().is_some() || !group.contains(head);
                body.iter()
                    .filter(is_whole)
                    .filter_map(|&it| self.real(it).nonterminal())
            });
        let used: NontermSet = uses.chain([self.start]).collect();
        used.iter().filter(|&id| group.contains(id)).collect()
    }

    /// Reads the strings of `root` in which no rule nests in itself more than `depth` times, loops
    /// apart.
    pub fn automaton(
        &self,
        root: NontermId,
        depth: usize,
        budget: &mut Budget,
    ) -> Result<Dfa, RewriteError> {
        Dfa::new(self, root, &|_| true, Nesting::CutAt(depth), budget)
    }

    /// Whether the automaton reads every string of `root`. Every rule must be productive.
    pub fn is_within(
        &self,
        root: NontermId,
        dfa: &Dfa,
        budget: &mut Budget,
    ) -> Result<bool, RewriteError> {
        let mut runs = Runs::default();
        runs.ends((root, 0));
        while std::mem::take(&mut runs.has_grown) {
            for (head, from) in runs.wanted.clone().into_iter().rev() {
                for body in self.bodies(head) {
                    let Some(states) = runs.through(body, from, dfa, budget)? else {
                        return Ok(false);
                    };
                    runs.add((head, from), states);
                }
            }
        }
        Ok(runs.ends((root, 0)).iter().all(|&state| dfa.accepts(state)))
    }
}

/// A rule, and a state of the automaton that it can begin in.
type Run = (NontermId, usize);

/// The states that each run is known to end in so far.
#[derive(Default)]
struct Runs {
    ends: FxHashMap<Run, Vec<usize>>,
    wanted: Vec<Run>,
    has_grown: bool,
}

impl Runs {
    fn ends(&mut self, run: Run) -> &[usize] {
        self.ends.entry(run).or_insert_with(|| {
            self.wanted.push(run);
            self.has_grown = true;
            Vec::new()
        })
    }

    fn add(&mut self, run: Run, mut states: Vec<usize>) {
        let known = self.ends.entry(run).or_default();
        states.retain(|it| !known.contains(it));
        self.has_grown |= !states.is_empty();
        known.extend(states);
    }

    /// `None` if the automaton can get stuck on the way.
    fn through(
        &mut self,
        body: &[Symbol],
        from: usize,
        dfa: &Dfa,
        budget: &mut Budget,
    ) -> Result<Option<Vec<usize>>, RewriteError> {
        let mut states = vec![from];
        for &symbol in body {
            budget.spend(4 * states.len())?;
            for state in std::mem::take(&mut states) {
                match (symbol, dfa.after(state, symbol)) {
                    (Symbol::Nonterm(id), _) => states.extend(self.ends((id, state))),
                    (Symbol::Term(_), Some(next)) => states.push(next),
                    (Symbol::Term(_), None) => return Ok(None),
                }
            }
            states.sort_unstable();
            states.dedup();
        }
        Ok(Some(states))
    }
}

impl Rules for Edges {
    fn nonterminal_count(&self) -> usize {
        self.rules.len()
    }

    fn terminal_count(&self) -> usize {
        self.real_terminals + self.rules.len()
    }

    fn start(&self) -> NontermId {
        self.start
    }

    fn bodies(&self, head: NontermId) -> impl Iterator<Item = &[Symbol]> {
        self.rules[head.index()].iter().map(Vec::as_slice)
    }
}
