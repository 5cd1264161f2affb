//! Whether a grammar makes a good exercise of a kind.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::kind::Kind;
use crate::engine::analysis::recursion::{RecursionKind, Relation};
use crate::engine::analysis::useful;
use crate::engine::budget::{Budget, Monitor};
use crate::engine::grammar::{Grammar, Rules, Symbol};
use crate::engine::lr::{Augmented, LrMethod, Table, TooLarge, lalr, lr0, lr1};
use crate::engine::practice::{Flaw, Goal, Standing};
use crate::engine::transform;

const RULES: RangeInclusive<usize> = 3..=7;
const PRODUCTIONS: RangeInclusive<usize> = 7..=13;
const LR_RULES: RangeInclusive<usize> = 2..=5;
const LR_PRODUCTIONS: RangeInclusive<usize> = 5..=10;
/// For each LR method: what can be drawn by hand.
const MOST_STATES: [usize; 4] = [18, 18, 20, 24];
/// With more columns a table does not fit a page.
const MOST_TERMINALS: usize = 12;
/// The longest sentence that a student should have to find two trees for.
const LONGEST_WITNESS: usize = 11;
const SEARCH_WORK: u64 = 1_000_000;

pub fn fits(kind: Kind, grammar: &Grammar) -> bool {
    let (rules, productions) = match kind {
        Kind::Lr(_) => (LR_RULES, LR_PRODUCTIONS),
        _ => (RULES, PRODUCTIONS),
    };
    let is_small = rules.contains(&grammar.nonterminal_count())
        && productions.contains(&grammar.productions().len())
        && grammar.used_terminals().len() <= MOST_TERMINALS;
    is_small && has(Goal::NoUseless, grammar) && has_feature(kind, grammar)
}

fn has_feature(kind: Kind, grammar: &Grammar) -> bool {
    // What is asked for must be all that stands between the grammar and LL(1), or else the left
    // recursion that layering brings.
    let is_solved = || {
        let mut plan = kind.solution(grammar);
        plan.extend((kind == Kind::Ambiguity).then(|| transform::Kind::LeftRecursion.into()));
        has(
            Goal::Ll1,
            &transform::apply(grammar, &plan, &Monitor::default()).grammar,
        )
    };
    match kind {
        Kind::Sets => has(Goal::Ll1, grammar) && looks_past_nullable_rules(grammar),
        Kind::Table => has(Goal::Ll1, grammar) && useful::nullable(grammar).iter().count() > 0,
        Kind::LeftRecursion => {
            recursions(grammar).contains(&RecursionKind::Immediate) && is_solved()
        }
        Kind::IndirectLeftRecursion => {
            recursions(grammar).contains(&RecursionKind::Indirect) && is_solved()
        }
        Kind::Lr(method) => is_just_in_class(method, grammar).unwrap_or(false),
        Kind::Factoring => !has(Goal::Factored, grammar) && is_solved(),
        Kind::Ambiguity => !has(Goal::Ll1, grammar) && is_solved() && has_short_witness(grammar),
    }
}

fn standing(goal: Goal, grammar: &Grammar) -> Standing {
    goal.standing(grammar, &mut Budget::new(SEARCH_WORK))
}

fn has(goal: Goal, grammar: &Grammar) -> bool {
    matches!(standing(goal, grammar), Standing::Holds)
}

fn is_just_in_class(method: LrMethod, grammar: &Grammar) -> Result<bool, TooLarge> {
    let monitor = &Monitor::default();
    let lr0 = Arc::new(lr0::automaton(Arc::new(Augmented::new(grammar)), monitor)?);
    for tried in LrMethod::ALL {
        let (automaton, lookaheads) = match tried {
            LrMethod::Lr0 | LrMethod::Slr => (lr0.clone(), None),
            LrMethod::Lalr => (lr0.clone(), Some(lalr::lookaheads(&lr0))),
            LrMethod::Lr1 => lr1::automaton(&lr0, monitor).map(|it| (it.0.into(), Some(it.1)))?,
        };
        let is_small = automaton.state_count() <= MOST_STATES[tried as usize];
        if Table::new(tried, automaton, lookaheads).is_deterministic() {
            return Ok(tried == method && is_small);
        }
    }
    Ok(false)
}

/// The step that students miss: FIRST or FOLLOW must be carried across a symbol that can be empty.
fn looks_past_nullable_rules(grammar: &Grammar) -> bool {
    let nullable = useful::nullable(grammar);
    let is_crossed = |body: &[Symbol]| {
        let is_inside = |it: &[Symbol]| it[0].nonterminal().is_some() && nullable.has(it[1]);
        body.len() > 1 && (nullable.has(body[0]) || body.windows(2).any(is_inside))
    };
    nullable.iter().count() > 1 && grammar.all_bodies().any(|it| is_crossed(it.1))
}

fn recursions(grammar: &Grammar) -> Vec<RecursionKind> {
    let nullable = useful::nullable(grammar);
    let path = |id| Relation::BeginsWith.path(grammar, &nullable, id);
    let paths = grammar.nonterminal_ids().filter_map(path);
    paths.map(|it| it.kind()).collect()
}

fn has_short_witness(grammar: &Grammar) -> bool {
    let found = standing(Goal::Unambiguous, grammar);
    matches!(found, Standing::Fails(Flaw::TwoTrees(it)) if it.len() <= LONGEST_WITNESS)
}
