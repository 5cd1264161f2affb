//! The search for one input that both actions of a conflict can parse.
//!
//! Two nondeterministic parsers start in the conflict's state, each with its own action, and read
//! the same symbols until their stacks are equal again. What lies beneath the state is chosen only
//! when a reduction reaches down to it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shortest_paths::{ShortestPaths, TOKEN};
use crate::engine::budget::Budget;
use crate::engine::grammar::{ProdId, Symbol, TermId, TermSet};
use crate::engine::lr::ids::StateId;
use crate::engine::lr::moves::PartialDerivation;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::{CellId, Table};

/// The weights that order the search. They only decide what is found first.
const PER_SYMBOL: u64 = 4;
const PER_TOKEN: u64 = 2;
const PER_OWED_TOKEN: u64 = 4;
const PER_UNMATCHED_STATE: u64 = 3;
const FOR_A_PART: u64 = 16;
/// A pair takes about as long to make as this many units of other searches.
const WORK_PER_PAIR: usize = 8;

pub struct Meeting {
    /// At the conflict.
    pub stack: Vec<StateId>,
    /// What each parser does from there to the end of the sentence.
    pub sides: [Vec<PartialDerivation>; 2],
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// Both have the same state at the bottom.
    stacks: [Vec<StateId>; 2],
    /// The reduction that each must make next.
    due: [Option<ProdId>; 2],
    has_read_lookahead: bool,
}

#[derive(Clone, Copy)]
enum Step {
    Reduce(usize, ProdId),
    Read(Symbol),
    Deepen(StateId),
}

struct Visit {
    pair: Pair,
    cost: u64,
    from: Option<(usize, Step)>,
}

struct Search<'a> {
    table: &'a Table,
    shortest_paths: &'a ShortestPaths,
    terminal: TermId,
    actions: [Action; 2],
    visits: Vec<Visit>,
    seen: FxHashSet<Pair>,
    queue: BinaryHeap<(Reverse<u64>, usize)>,
    claimed: FxHashMap<StateId, TermSet>,
    work: usize,
}

/// `finish` ends a sentence from a stack, and is told whether the lookahead is still to be read.
pub fn search(
    table: &Table,
    shortest_paths: &ShortestPaths,
    (state, terminal): CellId,
    actions: [Action; 2],
    finish: impl Fn(&[StateId], bool) -> Option<Vec<PartialDerivation>>,
    budget: &mut Budget,
) -> Option<Meeting> {
    let mut search = Search {
        table,
        shortest_paths,
        terminal,
        actions,
        visits: Vec::new(),
        seen: FxHashSet::default(),
        queue: BinaryHeap::new(),
        claimed: FxHashMap::default(),
        work: 0,
    };
    let first = Pair {
        stacks: [vec![state], vec![state]],
        due: actions.map(Action::reduction),
        has_read_lookahead: false,
    };
    search.offer(first, 0, None);

    while let Some((_, index)) = search.queue.pop() {
        budget.spend(std::mem::take(&mut search.work)).ok()?;
        let pair = search.visits[index].pair.clone();
        // A side that is to shift has not done so until the lookahead is read.
        let have_acted =
            pair.has_read_lookahead || actions.iter().all(|it| !matches!(it, Action::Shift(_)));
        if have_acted && pair.due == [None, None] && pair.stacks[0] == pair.stacks[1] {
            let stack = [
                &shortest_paths.stack(pair.stacks[0][0]),
                &pair.stacks[0][1..],
            ]
            .concat();
            search.work += WORK_PER_PAIR * stack.len();
            if let Some(ending) = finish(&stack, !pair.has_read_lookahead) {
                return Some(search.meeting(index, state, &ending));
            }
        }
        search.expand(index, &pair);
    }
    None
}

impl Search<'_> {
    fn expand(&mut self, index: usize, pair: &Pair) {
        if let Some((side, production)) = (0..2).find_map(|side| Some((side, pair.due[side]?))) {
            return self.reduce(index, pair, side, production);
        }

        let (table, tops) = (self.table, pair.tops());
        for side in 0..2 {
            if !pair.has_read_lookahead && self.actions[side].reduction().is_none() {
                continue;
            }
            for &production in table.automaton.reductions(tops[side]) {
                let lookaheads = table.reduces_on(tops[side], production);
                let fits = if pair.has_read_lookahead {
                    lookaheads.overlaps(self.claimed(tops[1 - side]))
                } else {
                    lookaheads.contains(self.terminal)
                };
                if fits {
                    self.reduce(index, pair, side, production);
                }
            }
        }

        if pair.has_read_lookahead {
            let [left, right] = tops.map(|top| table.automaton.transitions(top));
            for merged in left.merge_join_by(right, |a, b| a.0.cmp(&b.0)) {
                self.work += 1;
                if let EitherOrBoth::Both((symbol, left), (_, right)) = merged {
                    self.read(index, pair, symbol, [left, right]);
                }
            }
        } else if let [Some(left), Some(right)] =
            tops.map(|top| table.automaton.goto(top, self.terminal))
        {
            self.read(index, pair, self.terminal.into(), [left, right]);
        }
    }

    fn reduce(&mut self, index: usize, pair: &Pair, side: usize, production: ProdId) {
        let (rules, cost) = (self.table.rules(), self.visits[index].cost);
        let (head, length) = (
            rules.grammar[production].head,
            rules.grammar[production].body.len(),
        );
        let Some(kept) = pair.stacks[side]
            .len()
            .checked_sub(length)
            .filter(|&it| it > 0)
        else {
            return self.deepen(index, pair, side, production);
        };

        let mut next = pair.clone();
        next.due[side] = None;
        next.stacks[side].truncate(kept);
        next.stacks[side].extend(self.table.automaton.goto(pair.stacks[side][kept - 1], head));
        self.offer(next, cost, Some((index, Step::Reduce(side, production))));
    }

    /// Puts each state that can lie there beneath both stacks.
    fn deepen(&mut self, index: usize, pair: &Pair, side: usize, production: ProdId) {
        let (table, rules, bottom) = (self.table, self.table.rules(), pair.stacks[0][0]);
        let item = rules.item(
            production,
            rules.grammar[production].body.len() - pair.stacks[side].len(),
        );
        let tokens = table
            .automaton
            .symbol(bottom)
            .map_or(0, |it| rules.shortest.of(it));
        let cost = self.visits[index].cost + PER_TOKEN * u64::from(tokens);

        for &state in self.shortest_paths.predecessors(bottom) {
            self.work += 1;
            let has_lookahead = table
                .lookaheads(state, item)
                .is_some_and(|it| it.contains(self.terminal));
            if pair.has_read_lookahead || has_lookahead {
                let stacks = pair
                    .stacks
                    .each_ref()
                    .map(|stack| [&[state], &stack[..]].concat());
                let mut next = Pair { stacks, ..*pair };
                next.due[side] = Some(production);
                self.offer(next, cost, Some((index, Step::Deepen(state))));
            }
        }
    }

    fn read(&mut self, index: usize, pair: &Pair, symbol: Symbol, targets: [StateId; 2]) {
        let (automaton, rules) = (&*self.table.automaton, self.table.rules());
        // If both only begin the same items, reading the whole of those is the better way.
        let only_begins = automaton
            .kernel(targets[0])
            .iter()
            .all(|&it| rules.dot(it) == 1);
        let is_part = pair.has_read_lookahead && targets[0] == targets[1] && only_begins;
        let cost = PER_SYMBOL
            + PER_TOKEN * u64::from(rules.shortest.of(symbol))
            + if is_part { FOR_A_PART } else { 0 };

        let stacks = [0, 1].map(|side| [&pair.stacks[side][..], &[targets[side]]].concat());
        let next = Pair {
            stacks,
            due: [None, None],
            has_read_lookahead: true,
        };
        self.offer(
            next,
            self.visits[index].cost + cost,
            Some((index, Step::Read(symbol))),
        );
    }

    fn offer(&mut self, pair: Pair, cost: u64, from: Option<(usize, Step)>) {
        self.work += WORK_PER_PAIR + pair.stacks[0].len().max(pair.stacks[1].len());
        if self.seen.contains(&pair) {
            return;
        }
        self.queue
            .push((Reverse(cost + self.estimate(&pair)), self.visits.len()));
        self.seen.insert(pair.clone());
        self.visits.push(Visit { pair, cost, from });
    }

    /// How far the pair is from a whole sentence.
    fn estimate(&self, pair: &Pair) -> u64 {
        let (automaton, rules) = (&*self.table.automaton, self.table.rules());
        let [left, right] = &pair.stacks;
        let shared = left.iter().zip(right).take_while(|(a, b)| a == b).count();
        let unmatched = (left.len() + right.len() - 2 * shared) as u64;
        let owed = |top| {
            automaton
                .kernel(top)
                .iter()
                .map(|&it| rules.rest_length(it))
                .min()
        };
        let owed = pair
            .tops()
            .into_iter()
            .filter_map(owed)
            .max()
            .filter(|_| unmatched > 0);

        let before = self.shortest_paths.distance(left[0]) / TOKEN;
        PER_TOKEN * before
            + PER_UNMATCHED_STATE * unmatched
            + PER_OWED_TOKEN * owed.map_or(0, u64::from)
    }

    fn claimed(&mut self, state: StateId) -> &TermSet {
        self.claimed
            .entry(state)
            .or_insert_with(|| self.table.claimed_in(state))
    }

    fn meeting(&self, last: usize, state: StateId, ending: &[PartialDerivation]) -> Meeting {
        let before = |&(index, _): &(usize, Step)| self.visits[index].from;
        let steps: Vec<_> = std::iter::successors(self.visits[last].from, before).collect();
        let (mut known, mut sides) = (vec![state], [Vec::new(), Vec::new()]);
        for &(_, step) in steps.iter().rev() {
            match step {
                Step::Deepen(state) => known.insert(0, state),
                Step::Reduce(side, production) => {
                    sides[side].push(PartialDerivation::Reduce(production));
                }
                Step::Read(symbol) => {
                    sides[0].push(PartialDerivation::Shortest(symbol));
                    sides[1].push(PartialDerivation::Shortest(symbol));
                }
            }
        }

        Meeting {
            stack: [&self.shortest_paths.stack(known[0]), &known[1..]].concat(),
            sides: sides.map(|side| [&side, ending].concat()),
        }
    }
}

impl Pair {
    fn tops(&self) -> [StateId; 2] {
        self.stacks.each_ref().map(|stack| stack[stack.len() - 1])
    }
}
