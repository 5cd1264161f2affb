//! Directed graphs, over nonterminals unless another index type is named.

use std::collections::VecDeque;
use std::marker::PhantomData;

use fixedbitset::FixedBitSet;

use crate::engine::grammar::{Id, NontermId, Rules};

/// Lists of values by key, in two allocations.
#[derive(Clone, Debug)]
pub struct Grouped<T, K = NontermId> {
    starts: Vec<u32>,
    values: Vec<T>,
    keys: PhantomData<K>,
}

impl<T: Clone, K: Id> Grouped<T, K> {
    /// Values keep their order within a group.
    pub fn new(count: usize, pairs: Vec<(K, T)>) -> Self {
        let mut starts = vec![0; count + 1];
        for (key, _) in &pairs {
            starts[key.index()] += 1;
        }
        for index in 0..count {
            starts[index + 1] += starts[index];
        }

        // Each group fills from its end, which leaves its start behind.
        let mut values: Vec<_> = pairs.iter().map(|pair| pair.1.clone()).collect();
        for (key, value) in pairs.into_iter().rev() {
            starts[key.index()] -= 1;
            values[starts[key.index()] as usize] = value;
        }
        Self {
            starts,
            values,
            keys: PhantomData,
        }
    }

    #[inline]
    pub fn of(&self, key: K) -> &[T] {
        &self.values[self.starts[key.index()] as usize..self.starts[key.index() + 1] as usize]
    }

    pub fn key_count(&self) -> usize {
        self.starts.len() - 1
    }
}

pub type Graph<K = NontermId> = Grouped<K, K>;

impl Graph {
    /// From each nonterminal to those in its bodies, once for each place.
    pub fn of_uses(rules: &impl Rules) -> Self {
        let uses = rules.all_bodies().flat_map(|(head, body)| {
            body.iter()
                .filter_map(move |it| Some((head, it.nonterminal()?)))
        });
        Self::new(rules.nonterminal_count(), uses.collect())
    }
}

/// Strongly connected components. Edges lead only to the same or a lower rank.
#[derive(Clone, Debug)]
pub struct Components<K = NontermId> {
    order: Vec<K>,
    rank: Vec<u32>,
}

impl<K: Id> Components<K> {
    #[inline]
    pub fn rank(&self, node: K) -> u32 {
        self.rank[node.index()]
    }

    /// Lowest rank first.
    pub fn iter(&self) -> impl Iterator<Item = &[K]> {
        self.order.chunk_by(|&a, &b| self.rank(a) == self.rank(b))
    }
}

impl<K: Id> Graph<K> {
    /// Tarjan's algorithm, with an explicit stack.
    pub fn components(&self) -> Components<K> {
        const NONE: u32 = u32::MAX;
        let count = self.key_count();
        let mut result = Components {
            order: Vec::with_capacity(count),
            rank: vec![NONE; count],
        };
        let (mut low, mut open, mut path) = (vec![NONE; count], Vec::new(), Vec::new());
        let mut next_rank = 0;
        for root in (0..count).map(K::new) {
            if low[root.index()] == NONE {
                path.push((root, self.of(root), open.len()));
            }
            while let Some((node, mut edges, depth)) = path.pop() {
                if low[node.index()] == NONE {
                    low[node.index()] = depth as u32;
                    open.push(node);
                }
                while let [next, rest @ ..] = edges
                    && low[next.index()] != NONE
                {
                    if result.rank(*next) == NONE {
                        low[node.index()] = low[node.index()].min(low[next.index()]);
                    }
                    edges = rest;
                }
                if let Some(&next) = edges.first() {
                    path.push((node, edges, depth));
                    path.push((next, self.of(next), open.len()));
                } else if low[node.index()] == depth as u32 {
                    for &member in &open[depth..] {
                        result.rank[member.index()] = next_rank;
                        result.order.push(member);
                    }
                    open.truncate(depth);
                    next_rank += 1;
                }
            }
        }
        result
    }

    /// The components that hold a cycle, lowest first.
    pub fn cyclic<'a>(&'a self, components: &'a Components<K>) -> impl Iterator<Item = &'a [K]> {
        components
            .iter()
            .filter(|members| members.len() > 1 || self.of(members[0]).contains(&members[0]))
    }

    /// Breadth first, from `root` itself.
    pub fn reachable_from(&self, root: K) -> Vec<K> {
        let mut seen = FixedBitSet::with_capacity(self.key_count());
        let (mut found, mut queue) = (Vec::new(), VecDeque::from([root]));
        seen.insert(root.index());
        while let Some(node) = queue.pop_front() {
            found.push(node);
            queue.extend(self.of(node).iter().filter(|next| !seen.put(next.index())));
        }
        found
    }
}
