//! The sets as a textbook computes them: go through the productions in order, and again, until a
//! round adds nothing.

use super::useful::NontermSet;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId, TermSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetKind {
    First,
    Follow,
}

#[derive(Clone, Debug)]
pub struct Addition {
    pub to: NontermId,
    pub terminals: Vec<TermId>,
    pub epsilon: bool,
    /// `None` for the `$` that follows the start symbol.
    pub by: Option<ProdId>,
}

#[derive(Clone, Debug)]
pub struct Round {
    pub kind: SetKind,
    /// From 1, for each kind.
    pub number: usize,
    /// Empty in the last round of each kind.
    pub additions: Vec<Addition>,
}

pub fn rounds(grammar: &Grammar, budget: &mut Budget) -> Result<Vec<Round>, Exhausted> {
    let blank = TermSet::default();
    let cost = grammar.size() * (1 + grammar.terminal_count() / 64);
    budget.spend(cost)?;
    let sets = vec![blank.clone(); grammar.nonterminal_count()];
    let mut state = State {
        nullable: NontermSet::default(),
        first: sets.clone(),
        follow: sets,
        blank,
    };
    let mut rounds = Vec::new();
    for kind in [SetKind::First, SetKind::Follow] {
        for number in 1.. {
            let mut additions = Vec::new();
            if kind == SetKind::Follow && number == 1 {
                state.follow[grammar.start().index()].insert(TermId::END);
                additions.push(Addition {
                    to: grammar.start(),
                    terminals: vec![TermId::END],
                    epsilon: false,
                    by: None,
                });
            }
            for id in grammar.production_ids() {
                state.visit(grammar, id, kind, &mut additions);
            }
            additions.retain(|addition| addition.epsilon || !addition.terminals.is_empty());
            budget.spend(cost + additions.iter().map(|it| it.terminals.len()).sum::<usize>())?;
            let is_last = additions.is_empty();
            rounds.push(Round {
                kind,
                number,
                additions,
            });
            if is_last {
                break;
            }
        }
    }
    Ok(rounds)
}

struct State {
    nullable: NontermSet,
    first: Vec<TermSet>,
    follow: Vec<TermSet>,
    blank: TermSet,
}

impl State {
    fn visit(
        &mut self,
        grammar: &Grammar,
        id: ProdId,
        kind: SetKind,
        additions: &mut Vec<Addition>,
    ) {
        let (head, body) = (grammar[id].head, &grammar[id].body);
        if kind == SetKind::First {
            let found = self.first_of(body);
            let terminals = grow(&mut self.first[head.index()], &found);
            let epsilon = self.nullable.has_all(body) && self.nullable.insert(head);
            additions.push(Addition {
                to: head,
                terminals,
                epsilon,
                by: Some(id),
            });
            return;
        }
        for (at, symbol) in body.iter().enumerate() {
            let Symbol::Nonterm(to) = *symbol else {
                continue;
            };
            let mut found = self.first_of(&body[at + 1..]);
            if self.nullable.has_all(&body[at + 1..]) {
                found.add_all(&self.follow[head.index()]);
            }
            let terminals = grow(&mut self.follow[to.index()], &found);
            additions.push(Addition {
                to,
                terminals,
                epsilon: false,
                by: Some(id),
            });
        }
    }

    fn first_of(&self, body: &[Symbol]) -> TermSet {
        let mut found = self.blank.clone();
        for symbol in self.nullable.leading(body) {
            match *symbol {
                Symbol::Term(id) => found.insert(id),
                Symbol::Nonterm(id) => found.add_all(&self.first[id.index()]),
            }
        }
        found
    }
}

fn grow(set: &mut TermSet, found: &TermSet) -> Vec<TermId> {
    let added = found
        .iter()
        .filter(|&terminal| !set.contains(terminal))
        .collect();
    set.add_all(found);
    added
}
