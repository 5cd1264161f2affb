//! How far a parser may have to look to settle the conflicts of a rule.
//!
//! Two alternatives are run side by side over every input that both can read, in one and the same
//! context, which is filled in from the rule outwards as they come to need it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::graph::{Graph, Grouped};
use super::sets::Sets;
use super::shortest;
use super::useful::{self, NontermSet};
use crate::engine::budget::Budget;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId, TermSet};
use crate::engine::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distance {
    /// Some input needs this many tokens, and none needs more.
    Exactly(usize),
    /// Two alternatives share beginnings of any length.
    Unbounded,
    /// Some input needs this many, and the search stopped there.
    AtLeast(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach {
    pub distance: Distance,
    /// An input was found on which two alternatives come to the same thing.
    pub is_ambiguous: bool,
}

/// What two parsers still expect, the next symbol last, before what follows the `context` rule.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    stacks: [Vec<Symbol>; 2],
    /// `None` once the stacks go down to the end of input.
    context: Option<NontermId>,
}

struct Visit {
    pair: Pair,
    /// The tokens that both have read.
    read: usize,
    from: Option<usize>,
}

/// The grammar must have no useless production.
pub struct Reaches<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    uses: Grouped<(ProdId, usize)>,
    endless: NontermSet,
}

impl<'a> Reaches<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        Self {
            grammar,
            sets,
            uses: shortest::uses(grammar),
            endless: endless(grammar, sets),
        }
    }

    pub fn of(&self, rule: NontermId, budget: &mut Budget) -> Reach {
        let mut search = Search::default();
        let distance = self.search(rule, &mut search, budget);
        Reach {
            distance: distance.unwrap_or(Distance::AtLeast(search.needed.max(2))),
            is_ambiguous: search.is_ambiguous,
        }
    }

    fn search(
        &self,
        rule: NontermId,
        search: &mut Search,
        budget: &mut Budget,
    ) -> Option<Distance> {
        let stack = |body: &[Symbol]| body.iter().rev().copied().collect();
        for (a, b) in self
            .grammar
            .bodies(rule)
            .collect_vec()
            .into_iter()
            .tuple_combinations()
        {
            budget.spend(1).ok()?;
            let (stacks, context) = ([stack(a), stack(b)], Some(rule));
            if self.can_agree(&stacks) {
                search.add(Pair { stacks, context }, 0, None);
            }
        }

        while let Some(Reverse((size, index))) = search.queue.pop() {
            let (pair, read) = (search.visits[index].pair.clone(), search.visits[index].read);
            let tops = pair.stacks.each_ref().map(|it| it.last().copied());
            if pair.stacks[0] == pair.stacks[1] {
                (search.is_ambiguous, search.needed) = (true, search.needed.max(read));
                continue;
            }
            search.needed = search.needed.max(read + 1);
            let share_endless_rule =
                tops[0] == tops[1] && tops[0].is_some_and(|it| self.endless.has(it));
            if share_endless_rule || search.has_come_round(index) {
                return Some(Distance::Unbounded);
            }
            if read == limits::LOOKAHEAD {
                return None;
            }

            let reads = tops
                .iter()
                .all(|top| top.is_some_and(|it| it.terminal().is_some()));
            for next in self.successors(pair) {
                budget.spend(size).ok()?;
                if reads || self.can_agree(&next.stacks) {
                    search.add(next, read + usize::from(reads), Some(index));
                }
            }
        }
        Some(Distance::Exactly(search.needed.max(1)))
    }

    /// False if no token can come next for both.
    fn can_agree(&self, stacks: &[Vec<Symbol>; 2]) -> bool {
        let first = |stack: &Vec<Symbol>| {
            let mut first = TermSet::default();
            let can_end = stack.iter().rev().all(|&symbol| {
                self.sets.add_first(&[symbol], &mut first);
                self.sets.nullable.has(symbol)
            });
            (!can_end).then_some(first)
        };
        first(&stacks[0])
            .zip(first(&stacks[1]))
            .is_none_or(|(a, b)| a.overlaps(&b))
    }

    fn successors(&self, mut pair: Pair) -> Vec<Pair> {
        let [Some(&a), Some(&b)] = pair.stacks.each_ref().map(|it| it.last()) else {
            return self.in_contexts(&pair);
        };
        // The outer of two rules is opened first, so that a rule which both begin with shows.
        let rank = |symbol: Symbol| Some(self.sets.depth.rank(symbol.nonterminal()?));
        let side = usize::from(rank(b) > rank(a));
        let Some(Symbol::Nonterm(rule)) = pair.stacks[side].pop() else {
            pair.stacks[1 - side].pop();
            return Vec::from_iter((a == b).then_some(pair));
        };
        let expanded = |body: &[Symbol]| {
            let mut next = pair.clone();
            next.stacks[side].extend(body.iter().rev());
            next
        };
        self.grammar.bodies(rule).map(expanded).collect()
    }

    fn in_contexts(&self, pair: &Pair) -> Vec<Pair> {
        let Some(rule) = pair.context else {
            return Vec::new();
        };
        let within = |rest: &[Symbol], context| Pair {
            stacks: pair
                .stacks
                .each_ref()
                .map(|it| rest.iter().rev().chain(it).copied().collect()),
            context,
        };
        let used = self.uses.of(rule).iter().map(|&(id, at)| {
            within(
                &self.grammar[id].body[at + 1..],
                Some(self.grammar[id].head),
            )
        });
        let at_end = (rule == self.grammar.start()).then(|| within(&[TermId::END.into()], None));
        used.chain(at_end).collect()
    }
}

#[derive(Default)]
struct Search {
    visits: Vec<Visit>,
    /// The most tokens after which each pair has been met.
    most_read: FxHashMap<Pair, usize>,
    /// Small pairs come first, for large ones can grow without end.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    needed: usize,
    is_ambiguous: bool,
}

impl Search {
    fn add(&mut self, pair: Pair, read: usize, from: Option<usize>) {
        if self.most_read.get(&pair).is_none_or(|&most| most < read) {
            let size = 1 + pair.stacks[0].len() + pair.stacks[1].len();
            self.most_read.insert(pair.clone(), read);
            self.queue.push(Reverse((size, self.visits.len())));
            self.visits.push(Visit { pair, read, from });
        }
    }

    /// Reading has led back to the same pair, so it can do so any number of times.
    fn has_come_round(&self, index: usize) -> bool {
        let visit = &self.visits[index];
        let earlier = std::iter::successors(visit.from, |&it| self.visits[it].from);
        earlier
            .map(|it| &self.visits[it])
            .any(|it| it.read < visit.read && it.pair == visit.pair)
    }
}

/// The nonterminals that derive strings of any length.
fn endless(grammar: &Grammar, sets: &Sets) -> NontermSet {
    let users = grammar.all_bodies().flat_map(|(head, body)| {
        body.iter()
            .filter_map(move |symbol| Some((symbol.nonterminal()?, head)))
    });
    let users = Graph::new(grammar.nonterminal_count(), users.collect());
    let components = users.components();
    let can_read = |symbol: &&Symbol| {
        symbol
            .nonterminal()
            .is_none_or(|id| !sets.first(id).is_empty())
    };
    let grows = |&(head, body): &(NontermId, &[Symbol])| {
        let mut rules = body.iter().filter_map(|it| it.nonterminal());
        rules.any(|id| components.rank(id) == components.rank(head))
            && body.iter().filter(can_read).count() > 1
    };
    useful::spread(
        grammar.all_bodies().filter(grows).map(|it| it.0).collect(),
        &users,
    )
}
