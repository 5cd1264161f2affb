//! A last operand that is open-ended under layers of operators: `Atom → if E then E else E`.
//!
//! Whatever operators its `E` could go on with, the layers around the `Atom` can read as well. So it
//! can stop before its first infix operator.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::PROOF_WORK;
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::sort::StableSorted;
use crate::engine::transform::draft::Body;
use crate::engine::transform::edges::{Edges, Unfolded};
use crate::engine::transform::{Done, Draft, Kind, RewriteError, useless};

/// `holder` has an alternative that ends in `operand`, which can begin with `atom`. That is the holder
/// itself, or ends in it: `Atom → name Rest`, `Rest → := E | ε`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Open {
    atom: NontermId,
    holder: NontermId,
    operand: NontermId,
}

/// There must be no left recursion.
pub fn last_operands(draft: &mut Draft, budget: &mut Budget) -> Done {
    let all = find(draft, budget)?;
    // Those under the same layers only go together; those under others must not hold them back.
    let each = all.iter().map(|it| it.operand).unique();
    let each = each.map(|id| {
        all.iter()
            .copied()
            .filter(|it| it.operand == id)
            .collect_vec()
    });
    for opens in [all.clone()].into_iter().chain(each).unique() {
        budget.spend(8 * draft.size())?;
        let mut narrowed = draft.clone();
        narrow(&mut narrowed, &opens)?;
        let is_changed = narrowed.step_count() > draft.step_count();
        if is_changed
            && budget.portion(PROOF_WORK, |it| {
                keeps_language(draft, &narrowed, &opens, it)
            }) == Ok(true)
        {
            *draft = narrowed;
        }
    }
    Ok(())
}

/// For each rule, those that begin with it.
fn openers(draft: &Draft) -> Graph {
    let edges = draft
        .all_bodies()
        .filter_map(|(head, body)| Some((body.first()?.nonterminal()?, head)));
    Graph::new(draft.nonterminal_count(), edges.collect())
}

/// The place of the last symbol that is never empty.
fn last_solid(body: &[Symbol], nullable: &NontermSet) -> Option<usize> {
    body.iter().rposition(|&it| !nullable.has(it))
}

fn find(draft: &Draft, budget: &mut Budget) -> Result<Vec<Open>, RewriteError> {
    let (nullable, openers) = (useful::nullable(draft), openers(draft));
    let mut found = Vec::new();
    for (holder, body) in draft.all_bodies() {
        let last = last_solid(body, &nullable).filter(|&at| at > 0);
        if let Some(operand) = last
            .and_then(|at| body[at].nonterminal())
            .filter(|&it| it != holder)
        {
            budget.spend(draft.size())?;
            let is_atom = |body: &[Symbol]| matches!(body, [Symbol::Term(_), .., last] if *last == holder.into());
            let owners = draft
                .all_bodies()
                .filter(|it| it.0 != holder && is_atom(it.1))
                .map(|it| it.0);
            let begins_operand =
                |&id: &NontermId| id != operand && openers.reachable_from(id).contains(&operand);
            let atom = [holder].into_iter().chain(owners).find(begins_operand);
            found.extend(atom.map(|atom| Open {
                atom,
                holder,
                operand,
            }));
        }
    }
    Ok(found.into_iter().unique().collect())
}

struct Narrowing {
    nullable: NontermSet,
    /// The rules that begin with one of `atoms`.
    layers: NontermSet,
    atoms: NontermSet,
    /// For a layer, its rule with no infix operators.
    bare: FxHashMap<NontermId, NontermId>,
    unwritten: Vec<NontermId>,
}

fn narrow(draft: &mut Draft, opens: &[Open]) -> Done {
    if opens
        .iter()
        .any(|it| !draft.is_live(it.holder) || !draft.is_live(it.operand))
    {
        return Ok(());
    }
    let openers = openers(draft);
    let above = opens.iter().flat_map(|it| openers.of(it.atom)).copied();
    let mut narrowing = Narrowing {
        nullable: useful::nullable(draft),
        layers: useful::spread(above.collect(), &openers),
        atoms: opens.iter().map(|it| it.atom).collect(),
        bare: FxHashMap::default(),
        unwritten: Vec::new(),
    };
    narrowing.keep_layers_with_operators(draft, &openers);
    let written = draft.clone();

    for open in opens {
        let mut bodies = draft.rule(open.holder).to_vec();
        for body in &mut bodies {
            let last = last_solid(body, &narrowing.nullable);
            if let Some(at) = last.filter(|&at| at > 0 && body[at] == open.operand.into()) {
                body[at] = narrowing.bare(draft, &written, open.operand).into();
            }
        }
        draft.set(open.holder, bodies)?;
    }
    while let Some(layer) = narrowing.unwritten.pop() {
        let mut bodies = narrowing.without_operators(&written, layer);
        for last in bodies.iter_mut().filter_map(|it| it.last_mut()) {
            *last = last
                .nonterminal()
                .map_or(*last, |id| narrowing.bare(draft, &written, id).into());
        }
        draft.set(narrowing.bare[&layer], bodies)?;
    }

    useless::drop_unreachable(draft)?;
    let holders = opens
        .iter()
        .map(|it| it.holder)
        .stable_sorted()
        .into_iter()
        .dedup()
        .collect_vec();
    draft.commit(Kind::Narrow, holders.first().copied(), |draft| {
        format!(
            "The last operand in {} could go on with the same operators as the rules around it. It now stops before the first of them: the sentences are the same, but the construct binds tightly.",
            draft.list(&holders)
        )
    });
    Ok(())
}

impl Narrowing {
    /// A layer with no operator at or below it has nothing to be stripped of.
    fn keep_layers_with_operators(&mut self, draft: &Draft, openers: &Graph) {
        let has_operator = |&id: &NontermId| {
            draft
                .bodies(id)
                .any(|body| body.len() > 1 && self.is_on_the_way(body[0]))
        };
        let with_operators = self.layers.iter().filter(has_operator).collect();
        self.layers = useful::spread(with_operators, openers);
    }

    fn is_on_the_way(&self, symbol: Symbol) -> bool {
        self.layers.has(symbol) || self.atoms.has(symbol)
    }

    fn without_operators(&self, draft: &Draft, layer: NontermId) -> Vec<Body> {
        let stripped = |body: &[Symbol]| match last_solid(body, &self.nullable) {
            Some(1..) if self.is_on_the_way(body[0]) => None,
            Some(at)
                if self.is_on_the_way(body[at]) || at == 0 && body[0].nonterminal().is_some() =>
            {
                Some(body[..=at].to_vec())
            }
            _ => Some(body.to_vec()),
        };
        draft.bodies(layer).filter_map(stripped).collect()
    }

    /// What is left of a layer: the one below, or with prefix operators a new rule.
    fn bare(&mut self, draft: &mut Draft, written: &Draft, mut layer: NontermId) -> NontermId {
        while self.layers.contains(layer) {
            match self
                .without_operators(written, layer)
                .iter()
                .map(Vec::as_slice)
                .collect_vec()[..]
            {
                [] => break,
                [&[Symbol::Nonterm(below)]] => layer = below,
                _ => {
                    return *self.bare.entry(layer).or_insert_with(|| {
                        self.unwritten.push(layer);
                        draft.add_numbered(layer)
                    });
                }
            }
        }
        layer
    }
}

/// A narrowed operand derives no more than before. The inner layers lose strings, so each rule that
/// is used as a whole must be shown to keep its own.
fn keeps_language(
    old: &Draft,
    new: &Draft,
    opens: &[Open],
    budget: &mut Budget,
) -> Result<bool, RewriteError> {
    let [before, after] = [old, new].map(|it| Edges::new(it, Unfolded::AtEdges, &|_| true));
    let (holders, operands): (Vec<_>, Vec<_>) =
        opens.iter().map(|it| (it.holder, it.operand)).unzip();
    let affected = before.above(holders, &operands);

    for root in before.entries(&affected, |_| true) {
        if !new.is_live(root)
            || !before.is_within(root, &after.automaton(root, 1, budget)?, budget)?
        {
            return Ok(false);
        }
    }
    Ok(true)
}
