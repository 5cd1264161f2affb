//! Short sentences that between them use every production, and every production in each place
//! where its head stands. They reach far deeper than listing all sentences by length can.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::shortest::{NEVER, Shortest, add};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};

/// Shortest first. The error says that the budget cut the list short.
pub fn covering_sentences(
    grammar: &Grammar,
    budget: &mut Budget,
) -> (Vec<Vec<TermId>>, Result<(), Exhausted>) {
    let mut found = FxHashSet::default();
    let outcome = collect(grammar, budget, &mut found);
    let mut sentences: Vec<_> = found.into_iter().collect();
    sentences.sort_by(|a: &Vec<_>, b| (a.len(), a).cmp(&(b.len(), b)));
    (sentences, outcome)
}

fn collect(
    grammar: &Grammar,
    budget: &mut Budget,
    found: &mut FxHashSet<Vec<TermId>>,
) -> Result<(), Exhausted> {
    let shortest = Shortest::new(grammar);
    let ways_in = ways_in(grammar, &shortest);
    let mut cover = |mut head: NontermId, middle: &[&[Symbol]]| {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        while let Some((production, at)) = ways_in[head.index()] {
            before.extend(grammar[production].body[..at].iter().rev());
            after.extend(&grammar[production].body[at + 1..]);
            head = grammar[production].head;
            budget.spend(1)?;
        }
        before.reverse();
        let sentence = shortest.spell(grammar, &[before, middle.concat(), after].concat());
        budget.spend(1 + 4 * sentence.as_ref().map_or(0, Vec::len))?;
        found.extend(sentence.filter(|_| head == grammar.start()));
        Ok(())
    };
    for production in grammar.productions() {
        cover(production.head, &[&production.body])?;
    }
    for production in grammar.productions() {
        let body = &production.body;
        for (at, symbol) in body.iter().enumerate() {
            for inner in symbol.nonterminal().into_iter().flat_map(|id| grammar.bodies(id)) {
                cover(production.head, &[&body[..at], inner, &body[at + 1..]])?;
            }
        }
    }
    Ok(())
}

/// For each nonterminal but the start: the use that puts the fewest tokens around it.
fn ways_in(grammar: &Grammar, shortest: &Shortest) -> Vec<Option<(ProdId, usize)>> {
    let mut ways = vec![None; grammar.nonterminal_count()];
    let mut queue = BinaryHeap::from([Reverse((0, grammar.start(), None))]);
    while let Some(Reverse((around, head, way))) = queue.pop() {
        if way.is_some() && (head == grammar.start() || ways[head.index()].is_some()) {
            continue;
        }
        ways[head.index()] = way;
        for &production in grammar.alternatives(head) {
            let length = shortest.of_body(&grammar[production].body);
            for (at, symbol) in grammar[production].body.iter().enumerate().filter(|_| length != NEVER) {
                if let Symbol::Nonterm(id) = *symbol {
                    queue.push(Reverse((add(around, length - shortest.of(id)), id, Some((production, at)))));
                }
            }
        }
    }
    ways
}
