//! Nullable, FIRST and FOLLOW over all rules, reachable or not.
//!
//! The textbook repeats these rules until nothing changes. For each `A → α X β`:
//! 1. If α is nullable, FIRST(A) has FIRST(X). A terminal is its own FIRST.
//! 2. FOLLOW(X) has FIRST(β). FOLLOW of the start symbol has `$`.
//! 3. If β is nullable, FOLLOW(X) has FOLLOW(A).
//!
//! [`rounds`](super::rounds) does just that, to show it. This file departs from it in three ways.
//! - ε is in no set: [`Sets::nullable`] says which FIRST sets would have it.
//! - Rules 1 and 3 give the edges of a graph, and one pass over its components takes the place of
//!   the repetition (DeRemer and Pennello). So a long chain of rules costs no more than a short one.
//! - Rule 2 is one pass over each body from its end, which carries FIRST(β) along.

use super::graph::{Components, Graph};
use super::useful::{self, NontermSet};
use crate::engine::grammar::{Id, NontermId, Rules, Symbol, TermId, TermSet};

/// A head and a body.
type Production<'a> = (NontermId, &'a [Symbol]);

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: NontermSet,
    first: Vec<TermSet>,
    follow: Vec<TermSet>,
    /// Ranks in the begins-with graph: a nonterminal outranks all that it can begin with.
    pub depth: Components,
    pub is_left_recursive: bool,
}

impl Sets {
    pub fn new(rules: &impl Rules) -> Self {
        let (start, count) = (rules.start(), rules.nonterminal_count());
        Self::of_productions(
            &Vec::from_iter(rules.all_bodies()),
            start,
            count,
            useful::nullable(rules),
        )
    }

    fn of_productions(
        productions: &[Production],
        start: NontermId,
        count: usize,
        nullable: NontermSet,
    ) -> Self {
        let (mut first, begins_with) = direct_first(productions, count, &nullable);
        let depth = propagate(&begins_with, &mut first);
        let is_left_recursive = begins_with.cyclic(&depth).next().is_some();

        let (mut follow, ends) = direct_follow(productions, &nullable, &first);
        follow[start.index()].insert(TermId::END);
        propagate(&ends, &mut follow);
        Self {
            nullable,
            first,
            follow,
            depth,
            is_left_recursive,
        }
    }

    pub fn first(&self, id: NontermId) -> &TermSet {
        &self.first[id.index()]
    }

    pub fn follow(&self, id: NontermId) -> &TermSet {
        &self.follow[id.index()]
    }

    pub fn symbol_begins_with(&self, symbol: Symbol, terminal: TermId) -> bool {
        match symbol {
            Symbol::Term(id) => id == terminal,
            Symbol::Nonterm(id) => self.first(id).contains(terminal),
        }
    }

    #[inline]
    pub fn begins_with(&self, body: &[Symbol], terminal: TermId) -> bool {
        self.nullable
            .leading(body)
            .iter()
            .any(|&symbol| self.symbol_begins_with(symbol, terminal))
    }

    pub fn add_first(&self, body: &[Symbol], set: &mut TermSet) {
        for symbol in self.nullable.leading(body) {
            match *symbol {
                Symbol::Term(id) => set.insert(id),
                Symbol::Nonterm(id) => set.add_all(self.first(id)),
            }
        }
    }

    /// The lookaheads on which a predictive parser takes `head → body`.
    pub fn predict(&self, head: NontermId, body: &[Symbol]) -> TermSet {
        let mut set = if self.nullable.has_all(body) {
            self.follow(head).clone()
        } else {
            TermSet::default()
        };
        self.add_first(body, &mut set);
        set
    }

    pub fn predicts(&self, head: NontermId, body: &[Symbol], terminal: TermId) -> bool {
        self.begins_with(body, terminal)
            || (self.nullable.has_all(body) && self.follow(head).contains(terminal))
    }
}

/// Rule 1: the terminals that stand at the start of a body, and an edge for each nonterminal there.
fn direct_first(
    productions: &[Production],
    count: usize,
    nullable: &NontermSet,
) -> (Vec<TermSet>, Graph) {
    let (mut first, mut edges) = (vec![TermSet::default(); count], Vec::new());
    for &(head, body) in productions {
        for symbol in nullable.leading(body) {
            match *symbol {
                Symbol::Term(id) => first[head.index()].insert(id),
                Symbol::Nonterm(id) => edges.push((head, id)),
            }
        }
    }
    (first, Graph::new(count, edges))
}

/// Rule 2, and for rule 3 an edge from each nonterminal that can end a body to its head.
fn direct_follow(
    productions: &[Production],
    nullable: &NontermSet,
    first: &[TermSet],
) -> (Vec<TermSet>, Graph) {
    let (mut follow, mut edges) = (vec![TermSet::default(); first.len()], Vec::new());
    // FIRST(β) in two parts, since it is mostly one terminal and a set costs more: the terminal that
    // ends β's nullable run, and the union of the FIRST sets in that run.
    let mut union = TermSet::default();
    for &(head, body) in productions {
        let (mut terminal, mut has_union, mut is_at_end) = (None, false, true);
        for (at, symbol) in body.iter().enumerate().rev() {
            let Symbol::Nonterm(id) = *symbol else {
                (terminal, has_union, is_at_end) = (symbol.terminal(), false, false);
                continue;
            };
            follow[id.index()].extend(terminal);
            if has_union {
                follow[id.index()].add_all(&union);
            }
            edges.extend(is_at_end.then_some((id, head)));

            if !nullable.contains(id) {
                (terminal, has_union, is_at_end) = (None, false, false);
            }
            if at > 0 && body[at - 1].nonterminal().is_some() {
                if !has_union {
                    union.clear();
                }
                union.add_all(&first[id.index()]);
                has_union = true;
            }
        }
    }
    (follow, Graph::new(first.len(), edges))
}

/// Adds to each set those of all the nodes that its edges lead to.
pub fn propagate<K: Id>(graph: &Graph<K>, sets: &mut [TermSet]) -> Components<K> {
    let components = graph.components();
    for members in components.iter() {
        let mut union = std::mem::take(&mut sets[members[0].index()]);
        for &member in members {
            union.add_all(&sets[member.index()]);
            for next in graph.of(member) {
                union.add_all(&sets[next.index()]);
            }
        }
        for member in &members[1..] {
            sets[member.index()].clone_from(&union);
        }
        sets[members[0].index()] = union;
    }
    components
}
