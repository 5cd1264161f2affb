//! Panic mode with stop sets: skip to a token that something on the stack can begin with, then pop
//! down to that something.

use super::{Edit, EditOp, Repair, RepairResult, Stuck};
use crate::engine::budget::Budget;
use crate::engine::grammar::TermSet;
use crate::engine::parse::StackRecognizer;

pub fn patch<'a>(
    stacks: &mut impl StackRecognizer<'a>,
    stuck: &Stuck,
    budget: &mut Budget,
) -> RepairResult {
    let sets = stacks.sets();
    let mut stop_set = TermSet::default();
    for symbol in stacks.symbols() {
        budget.spend(1)?;
        sets.add_first(&[symbol], &mut stop_set);
    }
    let (mut pieces, mut at) = (Vec::new(), stuck.at);
    while let Some(token) = stuck
        .tokens
        .get(at)
        .filter(|token| !stop_set.contains(token.terminal))
    {
        pieces.push(EditOp::new(Edit::Skip, token.terminal, at));
        at += 1;
    }
    let Some(token) = stuck.tokens.get(at) else {
        return Ok(None);
    };
    // Nullable symbols just above the one that takes the token vanish by the table, with no pop.
    let above: Vec<_> = stacks
        .symbols()
        .take_while(|&it| !sets.symbol_begins_with(it, token.terminal))
        .collect();
    let popped = above
        .iter()
        .rposition(|&symbol| !sets.nullable.has(symbol))
        .map_or(0, |last| last + 1);
    for &symbol in &above[..popped] {
        pieces.push(EditOp::new(Edit::Pop, symbol, at));
        stacks.pop();
    }
    debug_assert!(stacks.expected().contains(token.terminal));
    Ok(Some(Repair {
        tokens: stuck.at..at,
        pieces,
        stop_set: Some(stop_set),
    }))
}
