//! Nullable, FIRST and FOLLOW over all rules, reachable or not.
//!
//! Each is one pass over the components of a dependency graph (DeRemer and Pennello's method), so
//! a long chain of rules costs no more than a short one per rule.

use super::graph::{Components, Graph};
use super::useful::{self, NontermSet};
use crate::engine::grammar::{Id, NontermId, Rules, Symbol, TermId, TermSet};

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: NontermSet,
    first: Vec<TermSet>,
    follow: Vec<TermSet>,
    /// Ranks in the begins-with graph: a nonterminal outranks all that it can begin with.
    pub depth: Components,
    pub is_left_recursive: bool,
    terminal_count: usize,
}

impl Sets {
    pub fn new(rules: &impl Rules) -> Self {
        let (count, terminal_count) = (rules.nonterminal_count(), rules.terminal_count());
        let nullable = useful::nullable(rules);
        let blank = || {
            (0..count)
                .map(|_| TermSet::new(terminal_count))
                .collect::<Vec<_>>()
        };

        let (mut first, mut edges) = (blank(), Vec::new());
        for (head, body) in rules.all_bodies() {
            for symbol in nullable.leading(body) {
                match *symbol {
                    Symbol::Term(id) => first[head.index()].insert(id),
                    Symbol::Nonterm(id) => edges.push((head, id)),
                }
            }
        }
        let begins_with = Graph::new(count, edges);
        let depth = propagate(&begins_with, &mut first);
        let is_left_recursive = begins_with.cyclic(&depth).next().is_some();

        let (mut follow, mut edges) = (blank(), Vec::new());
        follow[rules.start().index()].insert(TermId::END);
        // What can begin the rest of the body: the terminal that ends its nullable run, if one
        // does, and the FIRST sets of the nonterminals before that.
        let mut inherited = TermSet::new(terminal_count);
        for (head, body) in rules.all_bodies() {
            let (mut terminal, mut inherits, mut at_end) = (None, false, true);
            for (at, symbol) in body.iter().enumerate().rev() {
                let Symbol::Nonterm(id) = *symbol else {
                    (terminal, inherits, at_end) = (symbol.terminal(), false, false);
                    continue;
                };
                follow[id.index()].extend(terminal);
                if inherits {
                    follow[id.index()].add_all(&inherited);
                }
                edges.extend(at_end.then_some((id, head)));
                if !nullable.contains(id) {
                    (terminal, inherits, at_end) = (None, false, false);
                }
                if at > 0 && body[at - 1].nonterminal().is_some() {
                    if !inherits {
                        inherited.clear();
                    }
                    inherited.add_all(&first[id.index()]);
                    inherits = true;
                }
            }
        }
        propagate(&Graph::new(count, edges), &mut follow);
        Self {
            nullable,
            first,
            follow,
            depth,
            is_left_recursive,
            terminal_count,
        }
    }

    pub fn first(&self, id: NontermId) -> &TermSet {
        &self.first[id.index()]
    }

    pub fn follow(&self, id: NontermId) -> &TermSet {
        &self.follow[id.index()]
    }

    pub fn empty_set(&self) -> TermSet {
        TermSet::new(self.terminal_count)
    }

    pub fn symbol_begins_with(&self, symbol: Symbol, terminal: TermId) -> bool {
        match symbol {
            Symbol::Term(id) => id == terminal,
            Symbol::Nonterm(id) => self.first(id).contains(terminal),
        }
    }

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
            self.empty_set()
        };
        self.add_first(body, &mut set);
        set
    }

    pub fn predicts(&self, head: NontermId, body: &[Symbol], terminal: TermId) -> bool {
        self.begins_with(body, terminal)
            || (self.nullable.has_all(body) && self.follow(head).contains(terminal))
    }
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
