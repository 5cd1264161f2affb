//! For rewriting by hand: the rewrites that would change a rule, each tried out.

use super::Analysis;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{NontermId, Rules};
use crate::engine::sort::StableSort;
use crate::engine::transform::{self, Kind, Rewrite, RewriteError, Step};

/// Substitution is offered for this many of the nonterminals in a rule.
const SUBSTITUTIONS: usize = 6;

pub struct Offer {
    pub rewrite: Rewrite,
    pub steps: Vec<Step>,
    pub conflicts: usize,
    pub left_recursive: usize,
    pub productions: usize,
}

fn try_out(analysis: &Analysis, rewrite: Rewrite, monitor: &Monitor) -> Option<Offer> {
    let result = transform::apply(&analysis.grammar, std::slice::from_ref(&rewrite), monitor);
    if result.steps.is_empty() || monitor.is_cancelled() {
        return None;
    }
    let after = Analysis::new(result.grammar);
    let (conflicts, left_recursive) = (after.conflicts.len(), after.left_recursive.len());
    Some(Offer {
        rewrite,
        steps: result.steps,
        conflicts,
        left_recursive,
        productions: after.grammar.productions().len(),
    })
}

/// Whether the rewrite can be made.
pub fn check(analysis: &Analysis, rewrite: &Rewrite) -> Result<(), RewriteError> {
    let result = transform::apply(
        &analysis.grammar,
        std::slice::from_ref(rewrite),
        &Monitor::default(),
    );
    result.failure.map_or(Ok(()), |(_, error)| Err(error))
}

/// For one rule, or with `None` for the whole grammar.
pub fn offers(analysis: &Analysis, rule: Option<NontermId>, monitor: &Monitor) -> Vec<Offer> {
    let grammar = &analysis.grammar;
    let name = rule.map(|id| grammar[id].name.clone());
    let mut used: Vec<_> = rule
        .iter()
        .flat_map(|&id| grammar.bodies(id))
        .flat_map(|body| body.iter().enumerate())
        .collect();
    used.stable_sort();
    let mut inner: Vec<_> = Vec::new();
    for id in used
        .iter()
        .filter_map(|it| it.1.nonterminal())
        .filter(|&id| Some(id) != rule)
    {
        inner.extend((inner.len() < SUBSTITUTIONS && !inner.contains(&id)).then_some(id));
    }
    let mut offers: Vec<Offer> = Vec::new();
    // The automaton first removes all left recursion, which is more than was asked of one rule.
    let fits_automaton = rule.is_none_or(|id| {
        analysis.left_recursive.is_empty() && analysis.conflicts.row(id).is_some()
    });
    let is_offered = |&kind: &Kind| match kind {
        Kind::Rename | Kind::Ll1 => false,
        Kind::Automaton => fits_automaton,
        _ => true,
    };
    for kind in Kind::all()
        .filter(is_offered)
        .take_while(|_| !monitor.is_cancelled())
    {
        let substitutions = inner
            .iter()
            .filter(|_| kind == Kind::Substitute)
            .map(|&id| vec![grammar[id].name.clone()]);
        for arguments in substitutions.chain([Vec::new()]) {
            let offer = try_out(
                analysis,
                Rewrite {
                    kind,
                    rule: name.clone(),
                    arguments,
                },
                monitor,
            );
            let afters = |offer: &Offer| {
                offer
                    .steps
                    .iter()
                    .map(|step| step.after.clone())
                    .collect::<Vec<_>>()
            };
            offers.extend(offer.filter(|new| offers.iter().all(|old| afters(old) != afters(new))));
        }
    }
    offers
}

/// The rewrite that the solver would begin with. Where that alone changes nothing, the solver itself.
pub fn hint(analysis: &Analysis, monitor: &Monitor) -> Option<Offer> {
    let solution = try_out(analysis, Kind::Ll1.into(), monitor)?;
    let (first, second) = (
        &solution.steps[0],
        solution.steps.get(1).map(|step| step.kind),
    );
    let is_recursive = !analysis.left_recursive.is_empty();
    let kind = match first.kind {
        Kind::Substitute if second == Some(Kind::Precedence) => Kind::Precedence,
        Kind::Substitute | Kind::Epsilon | Kind::Unit if is_recursive => Kind::LeftRecursion,
        Kind::Substitute => Kind::LeftFactorDeep,
        kind => kind,
    };
    try_out(
        analysis,
        Rewrite {
            kind,
            rule: first.rule.clone(),
            arguments: Vec::new(),
        },
        monitor,
    )
    .or(Some(solution))
}
