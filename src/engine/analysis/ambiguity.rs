//! The search for a sentence with two trees.

use std::ops::ControlFlow;

use super::coverage::{Depth, covering_sentences};
use super::graph::Graph;
use super::lookahead::{self, Least};
use super::sentences::Walk;
use super::useful;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, TermId};
use crate::engine::lr::LrMethod;
use crate::engine::parse::dotted::Dotted;
use crate::engine::parse::earley::{Chart, Links};
use crate::engine::parse::forest::Forest;
use crate::engine::parse::scanner::Token;
use crate::engine::parse::tree::Tree;

#[derive(Clone, Debug)]
pub enum Verdict {
    Ambiguous(Witness),
    Unambiguous(Proof),
    /// Not a proof: no sentence up to this length has two trees.
    NoneFound {
        checked_length: Option<usize>,
    },
}

#[derive(Clone, Debug)]
pub struct Witness {
    pub sentence: Vec<TermId>,
    pub trees: [Tree; 2],
    /// Every shorter sentence was tried.
    pub is_shortest: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// Its useful rules are LL(k).
    Lookahead(usize),
    /// The table of its useful rules has no conflict, even without precedence.
    Table(LrMethod),
    /// The language is finite, and each sentence has one tree.
    AllSentencesTried,
}

pub fn search(grammar: &Grammar, budget: &mut Budget) -> Verdict {
    search_unless(grammar, None, budget)
}

/// `table` is an LR method that proves the grammar unambiguous. Only a simpler proof comes before it.
pub fn search_unless(grammar: &Grammar, table: Option<LrMethod>, budget: &mut Budget) -> Verdict {
    let grammar = useful::language(grammar);
    let rules = Dotted::new(&grammar);
    let mut walk = Walk::new(&rules, Links::All);
    if walk.next_length().is_none() {
        return Verdict::Unambiguous(Proof::AllSentencesTried);
    }
    let share = budget.remaining() / 8;
    let least = budget.portion(share, |budget| {
        lookahead::least(&grammar, lookahead::DEFAULT_BOUND, budget)
    });
    if let Least::Found(found) = least {
        return Verdict::Unambiguous(Proof::Lookahead(found.k));
    }
    if let Some(method) = table.filter(|_| is_recursive(&grammar)) {
        return Verdict::Unambiguous(Proof::Table(method));
    }
    let candidate = budget.portion(3 * share, |budget| among_covering(&grammar, &rules, budget));
    while let Some(length) = walk.next_length() {
        if candidate
            .as_ref()
            .is_some_and(|it| it.sentence.len() <= length)
        {
            break;
        }
        let found = walk.visit_length(budget, |sentence, chart, budget| {
            Ok(witness(sentence, chart, budget)?
                .map_or(ControlFlow::Continue(()), ControlFlow::Break))
        });
        match (found, &candidate) {
            (Ok(None), _) => {}
            (Ok(Some(found)), _) => return Verdict::Ambiguous(found),
            (Err(Exhausted), Some(found)) => {
                return Verdict::Ambiguous(Witness {
                    is_shortest: false,
                    ..found.clone()
                });
            }
            (Err(Exhausted), None) => {
                let checked_length = length.checked_sub(1);
                return table.map_or(Verdict::NoneFound { checked_length }, |it| {
                    Verdict::Unambiguous(Proof::Table(it))
                });
            }
        }
    }
    candidate.map_or(
        Verdict::Unambiguous(Proof::AllSentencesTried),
        Verdict::Ambiguous,
    )
}

fn is_recursive(grammar: &Grammar) -> bool {
    let graph = Graph::of_uses(grammar);
    graph.cyclic(&graph.components()).next().is_some()
}

/// The usual ambiguities show when one production stands in a given place of another.
fn among_covering(grammar: &Grammar, rules: &Dotted, budget: &mut Budget) -> Option<Witness> {
    let share = budget.remaining() / 4;
    let (sentences, _) = budget.portion(share, |budget| {
        covering_sentences(grammar, Depth::Child, budget)
    });
    let mut chart = Chart::new(rules, Links::All);
    for sentence in &sentences {
        chart.read(sentence, budget).ok()?;
        if let Some(found) = witness(sentence, &chart, budget).ok()? {
            return Some(found);
        }
    }
    None
}

fn witness(
    sentence: &[TermId],
    chart: &Chart,
    budget: &mut Budget,
) -> Result<Option<Witness>, Exhausted> {
    let tokens: Vec<_> = sentence
        .iter()
        .map(|&terminal| Token::unplaced(terminal))
        .collect();
    let trees = Forest::new(chart, &tokens).trees(2, budget)?;
    Ok(trees.try_into().ok().map(|trees| Witness {
        sentence: sentence.to_vec(),
        trees,
        is_shortest: true,
    }))
}
