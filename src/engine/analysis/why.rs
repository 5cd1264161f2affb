//! The shortest chain of rules that puts a terminal in a set or a production in a cell.

use std::cell::LazyCell;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::sets::Sets;
use super::shortest::{self, Shortest};
use super::useful::NontermSet;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// The production can begin with its symbol `at`: those before it are nullable.
    Begins { production: ProdId, at: usize },
    /// Its symbol `next` can come right after its symbol `at`.
    Precedes {
        production: ProdId,
        at: usize,
        next: usize,
    },
    /// It can end with its symbol `at`, which so inherits FOLLOW of the head.
    Ends { production: ProdId, at: usize },
    /// Its whole body can be empty.
    Vanishes { production: ProdId },
    /// The end of input follows the start symbol.
    Start,
}

impl Link {
    pub fn production(self) -> Option<ProdId> {
        match self {
            Self::Begins { production, .. }
            | Self::Precedes { production, .. }
            | Self::Ends { production, .. }
            | Self::Vanishes { production } => Some(production),
            Self::Start => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Claim {
    InFirst(NontermId),
    InFollow(NontermId),
    /// One production can begin with the terminal.
    InBody(ProdId),
    Proved,
}

pub fn first(grammar: &Grammar, sets: &Sets, id: NontermId, terminal: TermId) -> Vec<Link> {
    prove(grammar, sets, Claim::InFirst(id), terminal)
}

pub fn follow(grammar: &Grammar, sets: &Sets, id: NontermId, terminal: TermId) -> Vec<Link> {
    prove(grammar, sets, Claim::InFollow(id), terminal)
}

pub fn cell(grammar: &Grammar, sets: &Sets, production: ProdId, terminal: TermId) -> Vec<Link> {
    if sets.begins_with(&grammar[production].body, terminal) {
        return prove(grammar, sets, Claim::InBody(production), terminal);
    }
    let mut chain = vec![Link::Vanishes { production }];
    chain.extend(follow(grammar, sets, grammar[production].head, terminal));
    chain
}

/// One production for each nonterminal that has to vanish.
pub fn nullable(grammar: &Grammar, id: NontermId) -> Vec<Link> {
    let shortest = Shortest::new(grammar);
    let (mut chain, mut seen, mut queue) =
        (Vec::new(), NontermSet::default(), VecDeque::from([id]));
    while let Some(id) = queue.pop_front() {
        if let Some(production) = shortest
            .production(id)
            .filter(|_| shortest.of(id) == 0 && seen.insert(id))
        {
            chain.push(Link::Vanishes { production });
            queue.extend(
                grammar[production]
                    .body
                    .iter()
                    .filter_map(|symbol| symbol.nonterminal()),
            );
        }
    }
    chain
}

/// Breadth first from the claim to what supports it. Empty if the claim is false.
fn prove(grammar: &Grammar, sets: &Sets, goal: Claim, terminal: TermId) -> Vec<Link> {
    let uses = LazyCell::new(|| shortest::uses(grammar));
    let support = |symbol: Symbol| {
        let claim = symbol.nonterminal().map_or(Claim::Proved, Claim::InFirst);
        sets.symbol_begins_with(symbol, terminal).then_some(claim)
    };
    let beginnings = |production: ProdId| {
        let leading = sets
            .nullable
            .leading(&grammar[production].body)
            .iter()
            .enumerate();
        leading.filter_map(move |(at, &symbol)| {
            Some((support(symbol)?, Link::Begins { production, at }))
        })
    };
    let mut supports: FxHashMap<Claim, (Claim, Link)> = FxHashMap::default();
    let mut queue = VecDeque::from([goal]);
    while let Some(claim) = queue.pop_front() {
        let mut reasons = Vec::new();
        match claim {
            Claim::Proved => break,
            Claim::InBody(production) => reasons.extend(beginnings(production)),
            Claim::InFirst(id) => {
                reasons.extend(
                    grammar
                        .alternatives(id)
                        .iter()
                        .flat_map(|&it| beginnings(it)),
                );
            }
            Claim::InFollow(id) => {
                if id == grammar.start() && terminal == TermId::END {
                    reasons.push((Claim::Proved, Link::Start));
                }
                for &(production, at) in uses.of(id) {
                    let rest = &grammar[production].body[at + 1..];
                    for (next, &symbol) in (at + 1..).zip(sets.nullable.leading(rest)) {
                        reasons.extend(support(symbol).map(|it| {
                            (
                                it,
                                Link::Precedes {
                                    production,
                                    at,
                                    next,
                                },
                            )
                        }));
                    }
                    if sets.nullable.has_all(rest) {
                        reasons.push((
                            Claim::InFollow(grammar[production].head),
                            Link::Ends { production, at },
                        ));
                    }
                }
            }
        }
        for (reason, link) in reasons.into_iter().filter(|reason| reason.0 != goal) {
            supports.entry(reason).or_insert_with(|| {
                queue.push_back(reason);
                (claim, link)
            });
        }
    }
    let (mut chain, mut claim) = (Vec::new(), Claim::Proved);
    while let Some(&(supported, link)) = supports.get(&claim) {
        chain.push(link);
        claim = supported;
    }
    chain.reverse();
    chain
}
