//! A grammar laid out as slots, with an LL(1) table whose cells are worked out as they are needed.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::engine::analysis::useful::NontermSet;
use crate::engine::grammar::{NontermId, ProdId, Rules, Symbol, TermId};
use crate::engine::parse::predictor::{Entry, Predictor};
use crate::engine::sort::StableSort;

/// A larger table is kept as a map.
const DENSE_CELLS: usize = 1 << 23;

/// A production with a dot in it. Moving the dot on gives the next number.
pub type GrammarSlot = u32;

/// What a parser does at a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Match(TermId),
    Call(NontermId),
    /// A call that ends its production, and so needs no stack.
    Jump(NontermId),
    Return,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Empty,
    /// The rule cannot begin with the token, but it can be empty.
    Vanish,
    /// The first slot of the only production that fits.
    One(GrammarSlot),
    /// A conflict, by its number.
    Several(u32),
}

impl Cell {
    /// Never 0, which stands for a cell not yet worked out.
    fn pack(self) -> u32 {
        match self {
            Cell::Empty => 4,
            Cell::Vanish => 1,
            Cell::One(slot) => slot << 2 | 2,
            Cell::Several(number) => number << 2 | 3,
        }
    }

    #[inline(always)]
    fn unpack(packed: u32) -> Self {
        match packed & 3 {
            0 => Cell::Empty,
            1 => Cell::Vanish,
            2 => Cell::One(packed >> 2),
            _ => Cell::Several(packed >> 2),
        }
    }
}

/// Which of the productions in a conflict is taken, of those that lead to a sentence.
#[derive(Clone, Debug)]
pub enum Preference {
    /// One that begins with the token, but for these rules, which would rather be empty. Threads that
    /// meet are ranked as they come, which is by that preference unless they share a call.
    Greedy { reluctant: NontermSet },
    /// The earliest. Threads that meet are ranked exactly, by the first conflict where they parted.
    /// The grammar must have no left recursion.
    Written,
}

impl Default for Preference {
    fn default() -> Self {
        Self::Greedy {
            reluctant: NontermSet::default(),
        }
    }
}

pub struct Table<'a> {
    pub predictor: &'a Predictor,
    preference: Preference,
    /// It has a conflict wherever there is a choice, even one that changes no verdict.
    is_exhaustive: bool,
    ops: Vec<Op>,
    firsts: Vec<GrammarSlot>,
    width: usize,
    dense: Vec<u32>,
    sparse: FxHashMap<usize, u32>,
    options: Vec<GrammarSlot>,
    conflicts: Vec<Range<usize>>,
}

impl<'a> Table<'a> {
    /// Before the start symbol, which the end of input follows.
    pub const START: GrammarSlot = 0;
    /// The end of that production. It stands for all ends, which do the same.
    pub const ANY_RETURN: GrammarSlot = 2;

    pub fn new(predictor: &'a Predictor, preference: Preference) -> Self {
        let grammar = &predictor.grammar;
        let mut ops = vec![
            Op::Call(grammar.start()),
            Op::Match(TermId::END),
            Op::Return,
        ];
        let mut firsts = Vec::new();
        for production in grammar.productions() {
            firsts.push(ops.len() as GrammarSlot);
            ops.extend(
                production
                    .body
                    .iter()
                    .zip(1..)
                    .map(|(&symbol, count)| match symbol {
                        Symbol::Term(id) => Op::Match(id),
                        Symbol::Nonterm(id) if count == production.body.len() => Op::Jump(id),
                        Symbol::Nonterm(id) => Op::Call(id),
                    }),
            );
            ops.push(Op::Return);
        }

        let width = grammar.terminal_count();
        let cells = width * grammar.nonterminal_count();
        Self {
            predictor,
            preference,
            is_exhaustive: false,
            ops,
            firsts,
            width,
            dense: vec![0; if cells <= DENSE_CELLS { cells } else { 0 }],
            sparse: FxHashMap::default(),
            options: Vec::new(),
            conflicts: Vec::new(),
        }
    }

    /// For finding every tree: a dangling else is a conflict, and so are two ways to read nothing.
    pub fn exhaustive(self) -> Self {
        Self {
            is_exhaustive: true,
            ..self
        }
    }

    pub fn ranks_exactly(&self) -> bool {
        matches!(self.preference, Preference::Written)
    }

    pub fn slot_count(&self) -> usize {
        self.ops.len()
    }

    #[inline(always)]
    pub fn op(&self, slot: GrammarSlot) -> Op {
        self.ops[slot as usize]
    }

    pub fn first_slot(&self, production: ProdId) -> GrammarSlot {
        self.firsts[production.index()]
    }

    pub fn production(&self, slot: GrammarSlot) -> ProdId {
        ProdId::new(self.firsts.partition_point(|&first| first <= slot) - 1)
    }

    /// The rest of the production.
    pub fn symbols(&self, slot: GrammarSlot) -> impl Iterator<Item = Symbol> + '_ {
        self.ops[slot as usize..].iter().map_while(|op| match *op {
            Op::Match(id) => Some(id.into()),
            Op::Call(id) | Op::Jump(id) => Some(id.into()),
            Op::Return => None,
        })
    }

    /// The production by which a nullable rule vanishes. Following these always ends.
    pub fn empty_production(&self, rule: NontermId) -> Option<ProdId> {
        let Predictor {
            grammar,
            sets,
            shortest,
            ..
        } = self.predictor;
        let mut alternatives = grammar.alternatives(rule).iter().copied();
        match self.preference {
            Preference::Greedy { .. } => shortest
                .production(rule)
                .filter(|_| sets.nullable.contains(rule)),
            Preference::Written => {
                alternatives.find(|&id| sets.nullable.has_all(&grammar[id].body))
            }
        }
    }

    /// The first slot of that production.
    #[inline]
    pub fn empty_alternative(&self, rule: NontermId) -> GrammarSlot {
        self.empty_production(rule)
            .map_or(Self::START, |id| self.first_slot(id))
    }

    /// The first slots of a conflict's productions, the preferred one first.
    #[inline(always)]
    pub fn options(&self, conflict: u32) -> &[GrammarSlot] {
        &self.options[self.conflicts[conflict as usize].clone()]
    }

    #[inline(always)]
    pub fn cell(&mut self, rule: NontermId, terminal: TermId) -> Cell {
        let index = rule.index() * self.width + terminal.index();
        Cell::unpack(match self.dense.get(index) {
            None | Some(0) => self.fill(index, rule, terminal),
            Some(&packed) => packed,
        })
    }

    #[cold]
    fn fill(&mut self, index: usize, rule: NontermId, terminal: TermId) -> u32 {
        if let Some(&packed) = self.sparse.get(&index) {
            return packed;
        }
        let packed = self.work_out(rule, terminal).pack();
        match self.dense.get_mut(index) {
            Some(cell) => *cell = packed,
            None => _ = self.sparse.insert(index, packed),
        }
        packed
    }

    fn work_out(&mut self, rule: NontermId, terminal: TermId) -> Cell {
        let sets = &self.predictor.sets;
        if !sets.first(rule).contains(terminal) {
            if !sets.nullable.contains(rule) || !sets.follow(rule).contains(terminal) {
                return Cell::Empty;
            }
            if !self.is_exhaustive || !self.predictor.has_several_empty_trees(rule) {
                return Cell::Vanish;
            }
        }
        if let (false, Entry::One(only)) =
            (self.is_exhaustive, self.predictor.entry(rule, terminal))
        {
            return Cell::One(self.first_slot(only));
        }

        let mut options: Vec<_> = self.predictor.options(rule, terminal).collect();
        if let [only] = options[..] {
            return Cell::One(self.first_slot(only));
        }
        options.stable_sort_by_key(|&id| self.preference(id));
        let from = self.options.len();
        self.options
            .extend(options.iter().map(|id| self.firsts[id.index()]));
        self.conflicts.push(from..self.options.len());
        Cell::Several(self.conflicts.len() as u32 - 1)
    }

    /// Among the productions of one rule, a lower value is preferred.
    pub fn preference(&self, id: ProdId) -> impl Ord + use<> {
        let production = &self.predictor.grammar[id];
        let is_nullable = self.predictor.sets.nullable.has_all(&production.body);
        match &self.preference {
            Preference::Greedy { reluctant } => {
                (is_nullable != reluctant.contains(production.head), id)
            }
            Preference::Written => (false, id),
        }
    }
}
