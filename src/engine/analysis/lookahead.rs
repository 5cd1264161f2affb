//! LL(k), by the real definition: two alternatives may share a lookahead, so long as they never do
//! in one context. Strong LL(k) is the stricter test that merges all contexts into FOLLOW_k.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::conflicts::ConflictCells;
use super::sets::Sets;
use super::useful;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};
use crate::engine::sort::StableSort;

pub const DEFAULT_BOUND: usize = 5;

/// Strings of `k` terminals; a shorter one is a whole string, or ends with the end of input.
pub type Lookaheads = BTreeSet<Vec<TermId>>;

#[derive(Clone, Debug)]
pub struct Llk {
    pub k: usize,
    pub is_strong: bool,
    /// FIRST_k of each nonterminal.
    pub first: Vec<Lookaheads>,
    /// The lookaheads of each production that is in an LL(1) conflict, over all contexts.
    pub predict: Vec<(ProdId, Lookaheads)>,
}

#[derive(Clone, Debug)]
pub enum Obstacle {
    /// No amount of lookahead helps.
    LeftRecursion,
    EmptyLanguage,
    /// In one context, both productions fit these tokens.
    Clash {
        productions: [ProdId; 2],
        lookahead: Vec<TermId>,
    },
}

#[derive(Clone, Debug)]
pub enum Least {
    Found(Llk),
    /// Not LL(k) for any k up to the bound.
    Not(Obstacle),
    /// Not LL(k) for any smaller k; at this one the budget ran out.
    Undecided {
        k: usize,
    },
}

/// The least k up to `bound` for which the grammar is LL(k).
pub fn least(grammar: &Grammar, bound: usize, budget: &mut Budget) -> Least {
    let sets = Sets::new(grammar);
    if !useful::productive(grammar).contains(grammar.start()) {
        return Least::Not(Obstacle::EmptyLanguage);
    }
    if sets.is_left_recursive {
        return Least::Not(Obstacle::LeftRecursion);
    }
    let conflicts = ConflictCells::new(grammar, &sets);
    let mut k = 1;
    loop {
        match Search::new(grammar, &sets, k, budget).and_then(|search| search.decide(&conflicts)) {
            Ok(Ok(found)) => return Least::Found(found),
            Ok(Err(obstacle)) if k >= bound => return Least::Not(obstacle),
            Ok(Err(_)) => k += 1,
            Err(Exhausted) => return Least::Undecided { k },
        }
    }
}

struct Search<'a> {
    grammar: &'a Grammar,
    k: usize,
    first: Vec<Lookaheads>,
    budget: &'a mut Budget,
}

impl<'a> Search<'a> {
    fn new(
        grammar: &'a Grammar,
        sets: &Sets,
        k: usize,
        budget: &'a mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut search = Self {
            grammar,
            k,
            first: vec![Lookaheads::new(); grammar.nonterminal_count()],
            budget,
        };
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for &head in sets.depth.iter().flatten() {
                for body in grammar.bodies(head) {
                    for string in search.extend(body, &Lookaheads::from([Vec::new()]))? {
                        grew |= search.first[head.index()].insert(string);
                    }
                }
            }
        }
        Ok(search)
    }

    /// FIRST_k of `body` followed by one of `after`.
    fn extend(&mut self, body: &[Symbol], after: &Lookaheads) -> Result<Lookaheads, Exhausted> {
        self.budget.spend(1 + body.len())?;
        let derives_nothing = |symbol: &Symbol| {
            symbol
                .nonterminal()
                .is_some_and(|id| self.first[id.index()].is_empty())
        };
        if body.iter().any(derives_nothing) || after.is_empty() {
            return Ok(Lookaheads::new());
        }
        let (mut full, mut short) = (Lookaheads::new(), Lookaheads::from([Vec::new()]));
        for symbol in body.iter().map(Some).chain([None]) {
            let single;
            let endings = match symbol {
                Some(&Symbol::Term(id)) => {
                    single = Lookaheads::from([vec![id]]);
                    &single
                }
                Some(Symbol::Nonterm(id)) => &self.first[id.index()],
                None => after,
            };
            for string in std::mem::take(&mut short) {
                self.budget.spend(8 * endings.len())?;
                for ending in endings {
                    let joined: Vec<_> =
                        string.iter().chain(ending).copied().take(self.k).collect();
                    if joined.len() == self.k {
                        full.insert(joined)
                    } else {
                        short.insert(joined)
                    };
                }
            }
        }
        full.append(&mut short);
        Ok(full)
    }

    fn decide(mut self, conflicts: &ConflictCells) -> Result<Result<Llk, Obstacle>, Exhausted> {
        let follow = self.follow()?;
        let (mut predict, mut doubtful) = (Vec::new(), Vec::new());
        for &(head, _) in conflicts.rows() {
            let row = self.predict(head, &follow[head.index()])?;
            doubtful.extend(self.clash(&row).map(|_| head));
            predict.extend(row);
        }
        if let Some(obstacle) = self.clash_in_one_context(&doubtful)? {
            return Ok(Err(obstacle));
        }
        Ok(Ok(Llk {
            k: self.k,
            is_strong: doubtful.is_empty(),
            first: self.first,
            predict,
        }))
    }

    /// Each nonterminal of `head`'s bodies with its own context, given that of `head`.
    fn descend(
        &mut self,
        head: NontermId,
        after: &Lookaheads,
    ) -> Result<Vec<(NontermId, Lookaheads)>, Exhausted> {
        let mut contexts = Vec::new();
        for body in self.grammar.bodies(head) {
            if body
                .iter()
                .filter_map(|it| it.nonterminal())
                .any(|id| self.first[id.index()].is_empty())
            {
                continue;
            }
            for (at, symbol) in body.iter().enumerate() {
                if let Symbol::Nonterm(id) = *symbol {
                    contexts.push((id, self.extend(&body[at + 1..], after)?));
                }
            }
        }
        Ok(contexts)
    }

    fn follow(&mut self) -> Result<Vec<Lookaheads>, Exhausted> {
        let mut follow = vec![Lookaheads::new(); self.grammar.nonterminal_count()];
        let mut pending = vec![(self.grammar.start(), Lookaheads::from([vec![TermId::END]]))];
        while let Some((head, mut fresh)) = pending.pop() {
            fresh.retain(|string| follow[head.index()].insert(string.clone()));
            if !fresh.is_empty() {
                pending.extend(self.descend(head, &fresh)?);
            }
        }
        Ok(follow)
    }

    fn predict(
        &mut self,
        head: NontermId,
        after: &Lookaheads,
    ) -> Result<Vec<(ProdId, Lookaheads)>, Exhausted> {
        let grammar = self.grammar;
        grammar
            .alternatives(head)
            .iter()
            .map(|&id| Ok((id, self.extend(&grammar[id].body, after)?)))
            .collect()
    }

    fn clash(&self, row: &[(ProdId, Lookaheads)]) -> Option<Obstacle> {
        let mut entries: Vec<_> = row
            .iter()
            .flat_map(|(id, strings)| strings.iter().map(move |it| (it, *id)))
            .collect();
        entries.stable_sort();
        let pair = entries.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
        Some(Obstacle::Clash {
            productions: [pair[0].1, pair[1].1],
            lookahead: pair[0].0.clone(),
        })
    }

    fn clash_in_one_context(
        &mut self,
        doubtful: &[NontermId],
    ) -> Result<Option<Obstacle>, Exhausted> {
        // Most clashes are there whatever follows, and need no search through the contexts.
        for &head in doubtful {
            let mut row = self.predict(head, &Lookaheads::from([Vec::new()]))?;
            for entry in &mut row {
                entry.1.retain(|string| string.len() == self.k);
            }
            if let Some(obstacle) = self.clash(&row) {
                return Ok(Some(obstacle));
            }
        }
        let start = (
            self.grammar.start(),
            Rc::new(Lookaheads::from([vec![TermId::END]])),
        );
        let (mut seen, mut queue) = (
            FxHashSet::default(),
            std::collections::VecDeque::from([start]),
        );
        while let Some((head, after)) = queue.pop_front().filter(|_| !doubtful.is_empty()) {
            if !seen.insert((head, after.clone())) {
                continue;
            }
            if doubtful.binary_search(&head).is_ok() {
                let row = self.predict(head, &after)?;
                if let Some(obstacle) = self.clash(&row) {
                    return Ok(Some(obstacle));
                }
            }
            queue.extend(
                self.descend(head, &after)?
                    .into_iter()
                    .map(|(id, after)| (id, Rc::new(after))),
            );
        }
        Ok(None)
    }
}
