//! A separator that is also an operator: the `and` of `V between V and V`, where `V and V` is a `V`.
//!
//! If the first `and` can always be the one that separates, the operand before it needs no `and` of
//! its own.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::PROOF_WORK;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};
use crate::engine::transform::draft::Body;
use crate::engine::transform::edges::{Edges, Unfolded};
use crate::engine::transform::{Done, Draft, Kind, RewriteError, useless};

/// An operand in the middle of a body, and the terminal after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Separated {
    operand: NontermId,
    sign: TermId,
}

/// There must be no left recursion.
pub fn before_separators(draft: &mut Draft, budget: &mut Budget) -> Done {
    let separated = |pair: &[Symbol]| {
        Some(Separated {
            operand: pair[0].nonterminal()?,
            sign: pair[1].terminal()?,
        })
    };
    let pairs = draft.all_bodies().flat_map(|it| it.1.windows(2).skip(1));
    let signs: Vec<_> = draft
        .all_bodies()
        .filter_map(|(_, body)| operator(body))
        .collect();
    let suspects = pairs
        .filter_map(separated)
        .filter(|it| signs.contains(&it.sign));

    for suspect in suspects.unique().collect_vec() {
        budget.spend(8 * draft.size())?;
        let mut narrowed = draft.clone();
        if let Some(narrow) = suspect.narrow(&mut narrowed)?
            && budget.portion(PROOF_WORK, |it| {
                suspect.keeps_language(&narrowed, draft.nonterminal_count(), narrow, it)
            }) == Ok(true)
        {
            useless::drop_unreachable(&mut narrowed)?;
            narrowed.commit(Kind::Narrow, Some(suspect.operand), |draft| {
                suspect.reason(draft, narrow)
            });
            *draft = narrowed;
        }
    }
    Ok(())
}

/// The sign of `+ T E'` or `T + E`.
fn operator(body: &[Symbol]) -> Option<TermId> {
    match *body {
        [Symbol::Term(sign), Symbol::Nonterm(_)]
        | [Symbol::Term(sign), _, Symbol::Nonterm(_)]
        | [Symbol::Nonterm(_), Symbol::Term(sign), Symbol::Nonterm(_)] => Some(sign),
        _ => None,
    }
}

impl Separated {
    /// Gives the rule that then stands before the sign: a copy of the operand without that operator.
    fn narrow(self, draft: &mut Draft) -> Result<Option<NontermId>, RewriteError> {
        let view = Edges::new(draft, Unfolded::AtEdges, &|_| true);
        let is_operation = |body: &[Symbol]| operator(body) == Some(self.sign);
        let inside = view.graph().reachable_from(self.operand);
        let holders = inside
            .iter()
            .filter(|&&id| draft.bodies(id).any(is_operation));
        let layers = view.above(holders.copied().collect(), &[self.operand]);
        let keeps_some = |id| !draft.bodies(id).all(is_operation);
        if !layers.contains(self.operand) || !layers.iter().all(keeps_some) {
            return Ok(None);
        }

        let copies: FxHashMap<_, _> = layers
            .iter()
            .map(|id| (id, draft.add_numbered(id)))
            .collect();
        for id in layers.iter() {
            let copy = |&symbol: &Symbol| {
                let unfolded = symbol.nonterminal().and_then(|it| copies.get(&it));
                unfolded.map_or(view.real(symbol), |&it| it.into())
            };
            let others = view.bodies(id).filter(|it| !is_operation(it));
            draft.set(
                copies[&id],
                others.map(|it| it.iter().map(copy).collect()).collect(),
            )?;
        }

        let narrow = copies[&self.operand];
        for id in draft.in_scope(None) {
            let narrowed = |body: &[Symbol]| -> Body {
                let is_place =
                    |at| at > 0 && body[at..].starts_with(&[self.operand.into(), self.sign.into()]);
                (0..body.len())
                    .map(|at| {
                        if is_place(at) {
                            narrow.into()
                        } else {
                            body[at]
                        }
                    })
                    .collect()
            };
            draft.set(id, draft.bodies(id).map(narrowed).collect())?;
        }
        let is_productive = useful::productive(draft);
        Ok(copies
            .values()
            .all(|&it| is_productive.contains(it))
            .then_some(narrow))
    }

    /// By induction on length, what stood before the sign is an operand of the new rules. That must
    /// be a narrow one, perhaps with the sign and more after it; and the new rules must read all
    /// that they would with that more put back.
    fn keeps_language(
        self,
        new: &Draft,
        first_copy: usize,
        narrow: NontermId,
        budget: &mut Budget,
    ) -> Result<bool, RewriteError> {
        let (operand, sign) = (Symbol::from(self.operand), Symbol::from(self.sign));
        let [mut after, mut widened] =
            [(); 2].map(|()| Edges::new(new, Unfolded::AtEdges, &|_| true));
        let split = after.add(vec![
            vec![narrow.into()],
            vec![narrow.into(), sign, operand],
        ]);
        if !widened.is_within(self.operand, &after.automaton(split, 1, budget)?, budget)? {
            return Ok(false);
        }

        // The copies are new, so they have no strings to keep.
        let (letter, mut users) = (widened.letter(narrow), Vec::new());
        for (head, body) in after.all_bodies().filter(|it| it.0.index() < first_copy) {
            match body.iter().positions(|&it| it == letter).collect_vec()[..] {
                [] => continue,
                [at] => widened.add_body(
                    head,
                    [&body[..=at], &[sign, operand], &body[at + 1..]].concat(),
                ),
                _ => return Ok(false),
            }
            users.push(head);
        }

        let affected = after.above(users, &[self.operand]);
        let affected: NontermSet = affected.iter().chain([self.operand]).collect();
        for root in after
            .entries(&affected, |head| head.index() < first_copy)
            .into_iter()
            .chain([self.operand])
            .unique()
        {
            if !widened.is_within(root, &after.automaton(root, 1, budget)?, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn reason(self, draft: &Draft, narrow: NontermId) -> String {
        format!(
            "{0} is both an operator of {1} and a separator after it. The first {0} can always be the separator, so the operand before it is {2}, which lacks that operator.",
            draft.show(&[self.sign.into()]),
            draft.list(&[self.operand]),
            draft.list(&[narrow])
        )
    }
}
