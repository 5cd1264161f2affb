//! A rewriting task. Any grammar solves it that has the property and the same sentences.

use rustc_hash::FxHashMap;

use crate::engine::analysis::ambiguity::{self, Verdict};
use crate::engine::analysis::compare::Comparison;
use crate::engine::analysis::conflicts::{Conflict, ConflictCells};
use crate::engine::analysis::recursion::{Path, Relation};
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::{shortest, useful};
use crate::engine::budget::Budget;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Ll1,
    NoLeftRecursion,
    Factored,
    Unambiguous,
    NoEpsilon,
    NoUnit,
    NoUseless,
    Chomsky,
    Greibach,
}

/// The first place where a grammar lacks the property.
#[derive(Clone, Debug)]
pub enum Flaw {
    LeftRecursion(Path),
    Conflict(Conflict),
    CommonPrefix([ProdId; 2]),
    TwoTrees(Vec<TermId>),
    Useless(NontermId),
    /// It is not of a form that the goal allows.
    Form(ProdId),
}

#[derive(Clone, Debug)]
pub enum Standing {
    Holds,
    Fails(Flaw),
    /// No flaw was found in the sentences up to this length, and no proof either.
    Unproved(Option<usize>),
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub goal: Goal,
    pub property: Standing,
    /// The task's grammar is side 0, and the student's side 1.
    pub sentences: Comparison,
}

impl Goal {
    pub const ALL: [Goal; 9] = {
        use Goal::*;
        [
            Ll1,
            NoLeftRecursion,
            Factored,
            Unambiguous,
            NoEpsilon,
            NoUnit,
            NoUseless,
            Chomsky,
            Greibach,
        ]
    };

    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// As an instruction.
    pub fn task(self) -> &'static str {
        self.words().1
    }

    /// Completes "your grammar …".
    pub fn property(self) -> &'static str {
        self.words().2
    }

    #[rustfmt::skip]
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Ll1 => ("ll1", "Make the grammar LL(1)", "is LL(1)"),
            Self::NoLeftRecursion => ("left-recursion", "Remove the left recursion", "has no left recursion"),
            Self::Factored => ("factoring", "Left-factor the grammar", "has no alternatives that begin alike"),
            Self::Unambiguous => ("ambiguity", "Make the grammar unambiguous", "is unambiguous"),
            Self::NoEpsilon => ("epsilon", "Remove the ε-rules", "has no ε-rule that can be done without"),
            Self::NoUnit => ("unit", "Remove the unit rules", "has no unit rule"),
            Self::NoUseless => ("useless", "Remove the useless rules", "has no useless rule"),
            Self::Chomsky => ("chomsky", "Put the grammar in Chomsky normal form", "is in Chomsky normal form"),
            Self::Greibach => ("greibach", "Put the grammar in Greibach normal form", "is in Greibach normal form"),
        }
    }

    pub fn standing(self, grammar: &Grammar, budget: &mut Budget) -> Standing {
        let is_nonterminal = |it: &Symbol| it.nonterminal().is_some();
        let flaw = match self {
            Self::Ll1 => left_recursion(grammar).or_else(|| conflict(grammar)),
            Self::NoLeftRecursion => left_recursion(grammar),
            Self::Factored => common_prefix(grammar),
            Self::Unambiguous => return ambiguity::search(grammar, budget).into(),
            Self::NoEpsilon => misshapen(grammar, |body| !body.is_empty()),
            Self::NoUnit => misshapen(grammar, |body| !matches!(body, [Symbol::Nonterm(_)])),
            Self::NoUseless => useless(grammar),
            Self::Chomsky => misshapen(grammar, |body| {
                matches!(
                    body,
                    [Symbol::Term(_)] | [Symbol::Nonterm(_), Symbol::Nonterm(_)]
                )
            }),
            Self::Greibach => misshapen(
                grammar,
                |body| matches!(body, [Symbol::Term(_), rest @ ..] if rest.iter().all(is_nonterminal)),
            ),
        };
        flaw.map_or(Standing::Holds, Standing::Fails)
    }
}

impl From<Verdict> for Standing {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Ambiguous(witness) => Self::Fails(Flaw::TwoTrees(witness.sentence)),
            Verdict::Unambiguous(_) => Self::Holds,
            Verdict::NoneFound { checked_length } => Self::Unproved(checked_length),
        }
    }
}

impl Judgement {
    /// `None` if a search ran out of budget before it could tell.
    pub fn is_right(&self) -> Option<bool> {
        let has_compared = self.sentences.checked_length.is_some() || self.sentences.is_exhaustive;
        match self.property {
            _ if self.sentences.difference.is_some() => Some(false),
            Standing::Fails(_) => Some(false),
            Standing::Holds if has_compared => Some(true),
            Standing::Holds | Standing::Unproved(_) => None,
        }
    }
}

fn left_recursion(grammar: &Grammar) -> Option<Flaw> {
    let (relation, nullable) = (Relation::BeginsWith, useful::nullable(grammar));
    let first = *relation.groups(grammar, &nullable).iter().flatten().min()?;
    let path = relation.path(grammar, &nullable, first)?;
    Some(Flaw::LeftRecursion(path))
}

fn conflict(grammar: &Grammar) -> Option<Flaw> {
    let sets = Sets::new(grammar);
    let (row, column) = ConflictCells::new(grammar, &sets).iter().next()?;
    Some(Flaw::Conflict(Conflict::at(grammar, &sets, row, column)))
}

fn common_prefix(grammar: &Grammar) -> Option<Flaw> {
    let mut seen = FxHashMap::default();
    grammar.production_ids().find_map(|id| {
        let earlier = seen.insert((grammar[id].head, *grammar[id].body.first()?), id)?;
        Some(Flaw::CommonPrefix([earlier, id]))
    })
}

fn useless(grammar: &Grammar) -> Option<Flaw> {
    let (reachable, productive) = (useful::reachable(grammar), useful::productive(grammar));
    let is_useless = |id: &NontermId| !reachable.contains(*id) || !productive.contains(*id);
    grammar
        .nonterminal_ids()
        .find(is_useless)
        .map(Flaw::Useless)
}

/// A start symbol that no body uses may have ε in any form: nothing else keeps the empty sentence.
fn misshapen(grammar: &Grammar, is_allowed: impl Fn(&[Symbol]) -> bool) -> Option<Flaw> {
    let start = grammar.start();
    let is_start_unused = shortest::uses(grammar).of(start).is_empty();
    let is_misshapen = |id: &ProdId| {
        let (head, body) = (grammar[*id].head, &grammar[*id].body);
        let keeps_empty_sentence = body.is_empty() && head == start && is_start_unused;
        !is_allowed(body) && !keeps_empty_sentence
    };
    grammar.production_ids().find(is_misshapen).map(Flaw::Form)
}
