//! Left recursion and cycles, with the derivation that shows each.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::useful::NontermSet;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol};
use crate::engine::sort::StableSort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `A ⇒ B …`, once nullable symbols are gone.
    BeginsWith,
    /// `A ⇒ B` alone, once nullable symbols are gone.
    Derives,
}

impl Relation {
    /// The nonterminals of `body` that its head is related to, with their places.
    pub fn targets<'a>(
        self,
        body: &'a [Symbol],
        nullable: &NontermSet,
    ) -> impl Iterator<Item = (usize, NontermId)> + use<'a> {
        let from = match self {
            Relation::BeginsWith => 0,
            Relation::Derives => body
                .iter()
                .rposition(|&symbol| !nullable.has(symbol))
                .unwrap_or(0),
        };
        let leading = nullable.leading(body).iter().enumerate().skip(from);
        leading.filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
    }

    pub fn graph(self, rules: &impl Rules, nullable: &NontermSet) -> Graph {
        let edges = rules
            .all_bodies()
            .flat_map(|(head, body)| self.targets(body, nullable).map(move |(_, id)| (head, id)));
        Graph::new(rules.nonterminal_count(), edges.collect())
    }

    /// The groups of nonterminals related to themselves through each other, lowest first.
    pub fn groups(self, rules: &impl Rules, nullable: &NontermSet) -> Vec<Vec<NontermId>> {
        let graph = self.graph(rules, nullable);
        let mut groups: Vec<_> = graph
            .cyclic(&graph.components())
            .map(<[_]>::to_vec)
            .collect();
        for group in &mut groups {
            group.stable_sort();
        }
        groups
    }

    /// A shortest way from `id` back to itself.
    pub fn path(self, grammar: &Grammar, nullable: &NontermSet, id: NontermId) -> Option<Path> {
        let mut reached_by = FxHashMap::default();
        let mut queue = VecDeque::from([id]);
        while !reached_by.contains_key(&id) {
            for &production in grammar.alternatives(queue.pop_front()?) {
                for (at, next) in self.targets(&grammar[production].body, nullable) {
                    reached_by.entry(next).or_insert_with(|| {
                        queue.push_back(next);
                        (production, at)
                    });
                }
            }
        }
        let mut hops = vec![reached_by[&id]];
        while let Some(head) = hops
            .last()
            .map(|hop| grammar[hop.0].head)
            .filter(|&head| head != id)
        {
            hops.push(reached_by[&head]);
        }
        hops.reverse();
        Some(Path { hops })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecursionKind {
    Immediate,
    Indirect,
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Path {
    /// Each production, and the place in it of the next one's head.
    pub hops: Vec<(ProdId, usize)>,
}

impl Path {
    pub fn kind(&self) -> RecursionKind {
        match self.hops.as_slice() {
            hops if hops.iter().any(|hop| hop.1 > 0) => RecursionKind::Hidden,
            [_] => RecursionKind::Immediate,
            _ => RecursionKind::Indirect,
        }
    }

    /// The nullable symbols that hide the recursion.
    pub fn hidden_behind(&self, grammar: &Grammar) -> Vec<Symbol> {
        let mut symbols: Vec<_> = self
            .hops
            .iter()
            .flat_map(|&(id, at)| &grammar[id].body[..at])
            .copied()
            .collect();
        symbols.stable_sort();
        symbols.dedup();
        symbols
    }

    /// As a derivation: `S ⇒ A f ⇒ S d f`. A long one is cut short.
    pub fn show(&self, grammar: &Grammar) -> String {
        const HOPS: usize = 8;
        let head = grammar.label(grammar[self.hops[0].0].head);
        let (mut text, mut form) = (head.to_string(), vec![grammar[self.hops[0].0].head.into()]);
        for &(id, at) in self.hops.iter().take(HOPS) {
            form.splice(..1, grammar[id].body.iter().copied());
            text += &format!(" ⇒ {}", grammar.show_body(&form));
            if at > 0 {
                form.drain(..at);
                text += &format!(" ⇒ {}", grammar.show_body(&form));
            }
        }
        if self.hops.len() > HOPS {
            text += &format!(" ⇒ … ⇒ {head} …");
        }
        text
    }
}
