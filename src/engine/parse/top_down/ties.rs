//! The ties of a sentence, by its grammar's top-down form.
//!
//! There are two kinds. Operators are read as a flat list, so their ties show when the tree's builder
//! compares two of them. Any other is a detour of the threads, which makes another tree.

use super::tree::{Meetings, NoTree, follow};
use super::{Binding, TopDownGrammar};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::Associativity;
use crate::engine::parse::lookahead;
use crate::engine::parse::scanner::Token;
use crate::engine::parse::tie::{Reading, Tie, Ties};
use crate::engine::parse::tree::{Node, NodeKind, Tree};

/// Each detour costs a tree. Once a tie is known, only so many are tried for more.
const FURTHER_TRIES: usize = 4;

/// `tree` is the one that was chosen, by whatever rule. `tokens` gives the sentence from its start.
pub fn find<I: Iterator<Item = Token>>(
    top_down: &TopDownGrammar,
    tree: &Tree,
    tokens: impl Fn() -> I,
    ties: &mut Ties,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let has_choices = top_down.has_conflicts || !top_down.predictor.dangling().is_empty();
    if !has_choices && top_down.bindings.is_empty() {
        return Ok(());
    }
    ties.extend(repeated_unit(top_down, tree));
    let table = || top_down.table().exhaustive();
    let terminals = tokens().map(|it| it.terminal);
    let Some((choices, mut detours)) = lookahead::detours(table(), terminals, budget)? else {
        return Ok(());
    };
    let tree_by = |choices: &[_], meetings: Option<&mut Meetings>, budget: &mut Budget| {
        budget.spend(tree.nodes.len())?;
        follow(top_down, table(), &mut tokens(), choices, meetings).map_err(|_: NoTree| Exhausted)
    };

    let mut meetings = Meetings::default();
    let conventional = tree_by(&choices, Some(&mut meetings), budget)?;
    for ((left, right), place) in meetings {
        let [left, right] = [left, right].map(|it| &top_down.bindings[it]);
        if !is_settled(left, right) {
            let on_top = if left.level >= right.yields_to {
                [right, left]
            } else {
                [left, right]
            };
            let readings = on_top.map(|it| Reading::of(&top_down.written[it.production]));
            ties.add(Tie { place, readings });
        }
    }

    if let Some(tie) = Tie::between([tree, &conventional]) {
        // The detours leave the conventional tree, and so say nothing of the chosen one.
        ties.add(tie);
        return Ok(());
    }
    let mut tries_left = FURTHER_TRIES;
    while !ties.is_full()
        && tries_left > 0
        && let Some((replaced, other)) = detours.next(budget)?
    {
        let choices = [&choices[..replaced.start], &other, &choices[replaced.end..]].concat();
        ties.extend(Tie::between([tree, &tree_by(&choices, None, budget)?]));
        tries_left -= usize::from(!ties.found.is_empty());
    }
    Ok(())
}

/// As with `E → E + E | E`, whose flat list leaves out the second alternative.
fn repeated_unit(top_down: &TopDownGrammar, tree: &Tree) -> Option<Tie> {
    let only_child = |node: &Node| match tree.nodes[node.children()] {
        [only] => Some(only),
        _ => None,
    };
    top_down.repeating_units.iter().find_map(|&(head, unit)| {
        let unit = &top_down.written[unit];
        tree.nodes
            .iter()
            .filter(|it| it.kind == NodeKind::Rule(head))
            .find_map(|&node| {
                let body = Vec::from_iter(tree.nodes[node.children()].iter().map(|it| it.symbol()));
                let taken = Reading {
                    head,
                    body,
                    parting: 0,
                    text: None,
                };
                let mut chain = std::iter::successors(Some(node), only_child);
                let is_tie =
                    taken != Reading::of(unit) && chain.any(|it| it.symbol() == unit.body[0]);
                let place = tree.text_of(node).unwrap_or_default();
                is_tie.then(|| Tie {
                    place,
                    readings: [taken, Reading::of(unit)],
                })
            })
    })
}

fn is_settled(left: &Binding, right: &Binding) -> bool {
    let groups = |it| matches!(it, Associativity::Left | Associativity::Right);
    let declared = left.declared.and(right.declared);
    declared.is_some_and(|it| left.level != right.level || groups(it))
}
