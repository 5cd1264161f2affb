//! A conflict by example: a shortest prefix that reaches it, and a sentence for each way on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::conflicts::Conflict;
use super::graph::Grouped;
use super::openings::Openings;
use super::shortest::{self, NEVER, Shortest, add};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};
use crate::engine::limits;
use crate::engine::sort::StableSort;

#[derive(Clone, Debug)]
pub struct Example {
    pub prefix: Vec<TermId>,
    /// One for each production of the conflict; `None` if it takes part in no such sentence.
    pub sentences: Vec<Option<Vec<TermId>>>,
    /// From the start symbol down to the conflict: each production, and the place entered.
    path: Vec<(ProdId, usize)>,
}

pub struct Examples<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    uses: Grouped<(ProdId, usize)>,
}

/// A nonterminal in mid-parse, and whether the lookahead can come right after it.
type Context = (NontermId, bool);

struct Lookahead {
    terminal: TermId,
    openings: Openings,
    /// For each context: the length of the prefix and of the rest, and the way in.
    contexts: Vec<[Option<Arrival>; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    prefix: u32,
    suffix: u32,
    from: Option<(ProdId, usize, bool)>,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            shortest: Shortest::new(grammar),
            uses: shortest::uses(grammar),
        }
    }

    /// `None` if no input reaches the conflict.
    pub fn of(&self, conflict: &Conflict) -> Option<Example> {
        self.example(&self.search(conflict.terminal), conflict)
    }

    /// One search serves all the conflicts on a terminal.
    pub fn of_all(&self, conflicts: &[Conflict]) -> Vec<Option<Example>> {
        let mut order: Vec<_> = (0..conflicts.len()).collect();
        order.stable_sort_by_key(|&index| conflicts[index].terminal);
        let mut examples = vec![None; conflicts.len()];
        for same in order.chunk_by(|&a, &b| conflicts[a].terminal == conflicts[b].terminal) {
            let search = self.search(conflicts[same[0]].terminal);
            for &index in same {
                examples[index] = self.example(&search, &conflicts[index]);
            }
        }
        examples
    }

    /// The productions of a leftmost derivation, up to the choice that the example is about.
    pub fn route(&self, example: &Example) -> Option<Vec<ProdId>> {
        let mut route = Vec::new();
        for &(production, at) in &example.path {
            route.push(production);
            let mut pending: Vec<_> = self.grammar[production].body[..at].iter().rev().collect();
            while let Some(symbol) = pending
                .pop()
                .filter(|_| route.len() <= limits::STEPS_PER_TOKEN)
            {
                if let Symbol::Nonterm(id) = *symbol {
                    let chosen = self.shortest.production(id)?;
                    route.push(chosen);
                    pending.extend(self.grammar[chosen].body.iter().rev());
                }
            }
        }
        (route.len() <= limits::STEPS_PER_TOKEN).then_some(route)
    }

    fn example(&self, search: &Lookahead, conflict: &Conflict) -> Option<Example> {
        let grammar = self.grammar;
        let needs_follow = |&id: &ProdId| self.opening(search, &grammar[id].body).is_none();
        let [open, followed] = search.contexts[conflict.nonterminal.index()];
        let must_follow = followed.is_some() && conflict.productions.iter().any(needs_follow);
        let mut arrival = if must_follow {
            followed
        } else {
            open.into_iter().chain(followed).min()
        }?;
        let (mut path, mut rest) = (Vec::new(), Vec::new());
        while let Some((production, at, was_followed)) = arrival.from {
            path.push((production, at));
            rest.extend(&grammar[production].body[at + 1..]);
            arrival = search.contexts[grammar[production].head.index()][usize::from(was_followed)]?;
        }
        path.reverse();
        let before: Vec<_> = path
            .iter()
            .flat_map(|&(id, at)| &grammar[id].body[..at])
            .copied()
            .collect();
        let prefix = self.shortest.spell(grammar, &before)?;
        let sentence = |&id: &ProdId| {
            let ending = self.spell_opening(search, [&grammar[id].body[..], &rest].concat())?;
            Some([&prefix[..], &ending].concat())
        };
        Some(Example {
            sentences: conflict.productions.iter().map(sentence).collect(),
            prefix,
            path,
        })
    }

    fn opening(&self, search: &Lookahead, body: &[Symbol]) -> Option<(u32, usize)> {
        search.openings.of_body(&self.shortest, body)
    }

    fn spell_opening(&self, search: &Lookahead, form: Vec<Symbol>) -> Option<Vec<TermId>> {
        if search.terminal == TermId::END {
            return (self.shortest.of_body(&form) == 0).then(Vec::new);
        }
        let (_, at) = self.opening(search, &form)?;
        let mut reversed: Vec<_> = form[at..].iter().rev().copied().collect();
        while let Some(&Symbol::Nonterm(id)) = reversed.last() {
            let (production, at) = search.openings.way_into(id)?;
            reversed.pop();
            reversed.extend(self.grammar[production].body[at..].iter().rev());
        }
        reversed.reverse();
        self.shortest.spell(self.grammar, &reversed)
    }

    fn search(&self, terminal: TermId) -> Lookahead {
        let count = self.grammar.nonterminal_count();
        let mut search = Lookahead {
            terminal,
            openings: Openings::new(self.grammar, &self.shortest, &self.uses, terminal),
            contexts: vec![[None; 2]; count],
        };

        self.find_contexts(&mut search);
        search
    }

    fn find_contexts(&self, search: &mut Lookahead) {
        let start: Context = (self.grammar.start(), search.terminal == TermId::END);
        let mut queue = BinaryHeap::from([Reverse((
            Arrival {
                prefix: 0,
                suffix: 0,
                from: None,
            },
            start,
        ))]);
        while let Some(Reverse((arrival, (head, followed)))) = queue.pop() {
            if search.contexts[head.index()][usize::from(followed)].is_some() {
                continue;
            }
            search.contexts[head.index()][usize::from(followed)] = Some(arrival);
            for &production in self.grammar.alternatives(head) {
                let body = &self.grammar[production].body;
                let (mut prefix, mut after) = (arrival.prefix, self.shortest.of_body(body));
                if after == NEVER {
                    continue;
                }
                for (at, &symbol) in body.iter().enumerate() {
                    after = after.saturating_sub(self.shortest.of(symbol));
                    if let Symbol::Nonterm(id) = symbol {
                        let next = self.opening(search, &body[at + 1..]).is_some()
                            || (after == 0 && followed);
                        let from = Some((production, at, followed));
                        queue.push(Reverse((
                            Arrival {
                                prefix,
                                suffix: add(arrival.suffix, after),
                                from,
                            },
                            (id, next),
                        )));
                    }
                    prefix = add(prefix, self.shortest.of(symbol));
                }
            }
        }
    }
}
