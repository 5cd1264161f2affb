//! A separator that is also an operator: the `and` of `V → V and V | V between V and V`.
//!
//! In `V s V`, with `V → V s V` a rule, any `s` that is not bracketed may be the one that separates.
//! So the first can be, and the operand before it needs no `s` of its own.

use crate::engine::analysis::useful;
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::transform::draft::Body;
use crate::engine::transform::{Done, Draft, Kind};

pub fn before_separators(draft: &mut Draft) -> Done {
    let infix = |(head, body): (NontermId, &[Symbol])| match *body {
        [left, sign @ Symbol::Term(_), right] if left == head.into() && right == left => {
            Some((head, sign))
        }
        _ => None,
    };
    let operators: Vec<_> = draft.all_bodies().filter_map(infix).collect();
    if operators.len().saturating_mul(draft.size()) > MOST_WORK {
        return Ok(());
    }
    operators
        .into_iter()
        .try_for_each(|(head, sign)| narrow(draft, head, sign))
}

const MOST_WORK: usize = 2_000_000;

fn narrow(draft: &mut Draft, head: NontermId, sign: Symbol) -> Done {
    let operation = [head.into(), sign, head.into()];
    let is_separated = |body: &[Symbol], at: usize| at > 0 && body[at..].starts_with(&operation);
    let has_separator = |body: &[Symbol]| (0..body.len()).any(|at| is_separated(body, at));
    let mut users = draft.in_scope(None);
    users.retain(|&id| draft.bodies(id).any(has_separator));
    if users.is_empty() || useful::nullable(draft).contains(head) {
        return Ok(());
    }

    let operand = draft.add_numbered(head);
    for id in users {
        let narrowed = |body: &[Symbol]| with_at(body, operand, |at| is_separated(body, at));
        draft.set(id, draft.bodies(id).map(narrowed).collect())?;
    }
    let own = |body: &[Symbol]| {
        with_at(body, operand, |at| {
            body[at] == head.into() && (at == 0 || at + 1 == body.len())
        })
    };
    let others = draft.bodies(head).filter(|body| *body != operation);
    draft.set(operand, others.map(own).collect())?;

    draft.commit(Kind::Narrow, Some(head), |draft| {
        format!(
            "{0} is both an operator of {1} and a separator after it. The first {0} can always be the separator, so the operand before it is {2}, which lacks that operator.",
            draft.show(&[sign]),
            draft.list(&[head]),
            draft.list(&[operand])
        )
    });
    Ok(())
}

fn with_at(body: &[Symbol], id: NontermId, is_place: impl Fn(usize) -> bool) -> Body {
    let symbol = |at: usize| if is_place(at) { id.into() } else { body[at] };
    (0..body.len()).map(symbol).collect()
}
