//! Short sentences that between them use every production, and every production in each place
//! where its head stands. They reach far deeper than listing all sentences by length can.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::shortest::{self, NEVER, Shortest, add};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Production, Rules, Symbol, TermId};
use crate::engine::sort::StableSort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Each production in each place where its head stands.
    Child,
    /// Each production anywhere below each place. After a rewrite, what was one production may
    /// take several.
    Descendant,
}

pub(super) type Ways = Vec<Option<(ProdId, usize)>>;

/// Shortest first. The error says that the budget cut the list short.
pub fn covering_sentences(
    grammar: &Grammar,
    depth: Depth,
    budget: &mut Budget,
) -> (Vec<Vec<TermId>>, Result<(), Exhausted>) {
    let mut found = FxHashSet::default();
    let outcome = collect(grammar, depth, budget, &mut found);
    let mut sentences: Vec<_> = found.into_iter().collect();
    sentences.stable_sort_by(|a: &Vec<_>, b| (a.len(), a).cmp(&(b.len(), b)));
    (sentences, outcome)
}

fn collect(
    grammar: &Grammar,
    depth: Depth,
    budget: &mut Budget,
    found: &mut FxHashSet<Vec<TermId>>,
) -> Result<(), Exhausted> {
    let shortest = Shortest::new(grammar);
    let from_start = ways_in(grammar, &shortest, grammar.start());
    let mut cover = |head: NontermId, middle: &[&[Symbol]], budget: &mut Budget| {
        let form = surround(
            grammar,
            &from_start,
            grammar.start(),
            head,
            &middle.concat(),
            budget,
        )?;
        let sentence = form.and_then(|form| shortest.spell(grammar, &form));
        budget.spend(1 + 4 * sentence.as_ref().map_or(0, Vec::len))?;
        found.extend(sentence);
        Ok(())
    };
    for production in grammar.productions() {
        cover(production.head, &[&production.body], budget)?;
    }
    let uses = shortest::uses(grammar);
    for id in grammar.nonterminal_ids() {
        let mut fillings: Vec<_> = grammar.bodies(id).map(<[_]>::to_vec).collect();
        if depth == Depth::Descendant {
            budget.spend(grammar.size())?;
            let ways = ways_in(grammar, &shortest, id);
            for (head, body) in grammar.all_bodies().filter(|&(head, _)| head != id) {
                fillings.extend(surround(grammar, &ways, id, head, body, budget)?);
            }
        }
        for &(production, at) in uses.of(id) {
            let Production { head, body, .. } = &grammar[production];
            fillings.iter().try_for_each(|filling| {
                cover(*head, &[&body[..at], filling, &body[at + 1..]], budget)
            })?;
        }
    }
    Ok(())
}

/// A form of `root` with `middle` in the place of a `head`; `None` if `root` leads to no `head`.
fn surround(
    grammar: &Grammar,
    ways: &Ways,
    root: NontermId,
    mut head: NontermId,
    middle: &[Symbol],
    budget: &mut Budget,
) -> Result<Option<Vec<Symbol>>, Exhausted> {
    let (mut before, mut after) = (Vec::new(), middle.to_vec());
    while let Some((production, at)) = ways[head.index()] {
        before.extend(grammar[production].body[..at].iter().rev());
        after.extend(&grammar[production].body[at + 1..]);
        head = grammar[production].head;
        budget.spend(grammar[production].body.len())?;
    }
    before.reverse();
    Ok((head == root).then(|| [before, after].concat()))
}

/// For each nonterminal below `root`: the use that puts the fewest tokens around it.
pub(super) fn ways_in(grammar: &Grammar, shortest: &Shortest, root: NontermId) -> Ways {
    let mut ways = vec![None; grammar.nonterminal_count()];
    let mut queue = BinaryHeap::from([Reverse((0, root, None))]);
    while let Some(Reverse((around, head, way))) = queue.pop() {
        if way.is_some() && (head == root || ways[head.index()].is_some()) {
            continue;
        }
        ways[head.index()] = way;
        for &production in grammar.alternatives(head) {
            let length = shortest.of_body(&grammar[production].body);
            for (at, symbol) in grammar[production]
                .body
                .iter()
                .enumerate()
                .filter(|_| length != NEVER)
            {
                if let Symbol::Nonterm(id) = *symbol {
                    queue.push(Reverse((
                        add(around, length - shortest.of(id)),
                        id,
                        Some((production, at)),
                    )));
                }
            }
        }
    }
    ways
}
