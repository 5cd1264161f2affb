//! Rewrites that keep the language, each recorded as steps with their reasons.
//!
//! A [`Rewrite`] is data: a list of them replays on any version of the grammar, which is all that
//! undo and sessions need.

mod absorb;
mod automaton;
mod chomsky;
mod commute;
mod cycles;
mod disguised;
mod draft;
mod ebnf;
mod edges;
mod epsilon;
mod factor;
mod greibach;
mod left_corner;
mod left_recursion;
mod merge;
mod narrow;
mod non_empty;
mod precedence;
mod redundant;
mod rename;
mod rewrite;
mod share;
mod solver;
mod substitute;
mod unit;
mod useless;

use draft::Draft;
pub use draft::{RuleText, Step};
use left_recursion::Method;
pub use rewrite::{Kind, Rewrite, automatic_plan, is_automatic, keep_first_edition};
use solver::Edition;
pub use solver::Outcome;

use crate::engine::budget::{Exhausted, Monitor};
use crate::engine::grammar::{Grammar, NontermId, Rules};
use crate::engine::limits;
use crate::engine::notation::Style;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RewriteError {
    #[error("the language is empty: {0} derives no sentence, so there is nothing to rewrite")]
    EmptyLanguage(String),
    #[error(
        "the result would pass the limit of {} productions or {} symbols",
        limits::PRODUCTIONS,
        limits::REWRITE_SYMBOLS
    )]
    TooLarge,
    #[error("there is no rule named {0}")]
    NoSuchRule(String),
    #[error("{0}")]
    Unsuitable(String),
    #[error("the work budget ran out")]
    Exhausted,
}

impl From<Exhausted> for RewriteError {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

type Done = Result<(), RewriteError>;

/// One nonterminal, or with `None` the whole grammar.
type Scope = Option<NontermId>;

#[derive(Clone, Debug)]
pub struct Rewritten {
    pub grammar: Grammar,
    pub steps: Vec<Step>,
    /// EBNF if a rewrite asked for loops or groups.
    pub style: Style,
    /// How the solver ended, if it ran last.
    pub outcome: Option<Outcome>,
    /// The index of the rewrite that failed, and why. The grammar is as it stood before that one.
    pub failure: Option<(usize, RewriteError)>,
}

pub fn apply(grammar: &Grammar, plan: &[Rewrite], monitor: &Monitor) -> Rewritten {
    let result = replay(grammar, plan, monitor);
    let Some((failed, RewriteError::NoSuchRule(_))) = result.failure else {
        return result;
    };

    // A script may still name a rule as the solver of release 0.1 did.
    let mut old_plan = plan.to_vec();
    keep_first_edition(&mut old_plan, |name| {
        grammar.find_nonterminal(name).is_some()
    });
    let gets_further = |it: &Rewritten| it.failure.as_ref().is_none_or(|it| it.0 > failed);
    let old_result = (old_plan != plan).then(|| replay(grammar, &old_plan, monitor));
    old_result.filter(gets_further).unwrap_or(result)
}

fn replay(grammar: &Grammar, plan: &[Rewrite], monitor: &Monitor) -> Rewritten {
    let (mut draft, mut style, mut outcome, mut failure) =
        (Draft::new(grammar), Style::Bnf, None, None);
    for (index, rewrite) in plan.iter().enumerate() {
        let mut next = draft.clone();
        match apply_one(&mut next, rewrite, monitor) {
            Ok(solved) => {
                (draft, outcome) = (
                    next,
                    solved.or(outcome.filter(|_| rewrite.kind == Kind::ToEbnf)),
                );
            }
            Err(error) => {
                failure = Some((index, error));
                break;
            }
        }
        match rewrite.kind {
            Kind::LeftRecursionLoop | Kind::LeftFactorGroups | Kind::ToEbnf => style = Style::Ebnf,
            Kind::ToBnf | Kind::Chomsky | Kind::Greibach => style = Style::Bnf,
            _ => {}
        }
    }
    let steps = draft.steps();
    let grammar = if steps.is_empty() {
        grammar.clone()
    } else {
        draft.to_grammar()
    };
    Rewritten {
        grammar,
        steps,
        style,
        outcome,
        failure,
    }
}

fn apply_one(
    draft: &mut Draft,
    rewrite: &Rewrite,
    monitor: &Monitor,
) -> Result<Option<Outcome>, RewriteError> {
    let scope = rewrite
        .rule
        .as_deref()
        .map(|name| draft.find(name))
        .transpose()?;
    let named = || {
        rewrite
            .arguments
            .iter()
            .map(|name| draft.find(name))
            .collect::<Result<Vec<_>, _>>()
    };
    let named = if matches!(rewrite.kind, Kind::Rename | Kind::Ll1) {
        Vec::new()
    } else {
        named()?
    };
    let existing = draft.nonterminal_count();
    useless::require_sentence(draft)?;
    let mut budget = monitor.budget(solver::work_for(draft));
    match rewrite.kind {
        Kind::Useless => useless::remove(draft, scope)?,
        Kind::Epsilon => epsilon::remove(draft, scope)?,
        Kind::Unit => unit::remove(draft, scope)?,
        Kind::LeftRecursion => left_recursion::remove(draft, scope, &named, Method::Tail)?,
        Kind::LeftRecursionNoEpsilon => {
            left_recursion::remove(draft, scope, &named, Method::NoEpsilon)?;
        }
        Kind::LeftCorner => left_recursion::remove(draft, scope, &named, Method::LeftCorner)?,
        Kind::LeftRecursionLoop => {
            let before = draft.clone();
            left_recursion::remove(draft, scope, &named, Method::Tail)?;
            let changed = draft
                .live()
                .filter(|&id| id.index() >= existing || draft.rule(id) != before.rule(id));
            ebnf::make_loops(draft, &changed.collect::<Vec<_>>())?;
        }
        Kind::LeftFactor => factor::all(draft, scope)?,
        Kind::LeftFactorDeep => factor::through_nonterminals(draft, scope, &mut budget)?,
        Kind::LeftFactorGroups => {
            factor::all(draft, scope)?;
            ebnf::make_loops(
                draft,
                &draft
                    .live()
                    .filter(|id| id.index() >= existing)
                    .collect::<Vec<_>>(),
            )?;
        }
        Kind::Substitute => substitute::apply(draft, scope, &named)?,
        Kind::Merge => merge::equal_rules(draft, &|_, id| scope.is_none_or(|it| it == id))?,
        Kind::Rename => rename::apply(draft, scope, &rewrite.arguments)?,
        Kind::ToBnf => ebnf::expand(draft, scope),
        Kind::ToEbnf => {
            left_recursion::remove_immediate(draft, scope)?;
            let in_scope =
                |id: &NontermId| id.index() >= existing || scope.is_none_or(|it| it == *id);
            ebnf::make_loops(draft, &draft.live().filter(in_scope).collect::<Vec<_>>())?;
        }
        Kind::Chomsky => chomsky::apply(draft, scope)?,
        Kind::Greibach => greibach::apply(draft, scope)?,
        Kind::Precedence => precedence::layer(draft, scope)?,
        Kind::Absorb => absorb::apply(draft, scope)?,
        Kind::Commute => commute::apply(draft, scope, &mut budget)?,
        Kind::Redundant => redundant::remove(draft, scope, &mut budget)?,
        Kind::Automaton => automaton::apply(draft, scope, &mut budget)?,
        Kind::Narrow => narrow::apply(draft, scope, &mut budget)?,
        Kind::Share => share::apply(draft, scope, &mut budget)?,
        Kind::Ll1 => {
            let edition = if rewrite.arguments.is_empty() {
                Edition::Current
            } else {
                Edition::First
            };
            return solver::solve(draft, scope, edition, monitor).map(Some);
        }
    }
    Ok(None)
}
