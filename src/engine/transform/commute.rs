//! Moves a choice of closers from the middle of a nesting to its end.
//!
//! In `S → a S b | S b | ε` a parser cannot tell an extra `b` from one that closes an `a`. But strings
//! of one terminal commute, so the extra ones may as well all come last.

use super::draft::Body;
use super::{Done, Draft, Kind, Scope, useless};
use crate::engine::analysis::useful;
use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};

pub fn apply(draft: &mut Draft, scope: Scope, budget: &mut Budget) -> Done {
    useless::remove_unproductive(draft)?;
    for head in draft.in_scope(scope) {
        let closer = |body: &[Symbol]| {
            body.last()?
                .terminal()
                .filter(|_| body[1..].contains(&head.into()))
        };
        let first_closer = draft.bodies(head).find_map(closer);
        if let Some(closer) = first_closer {
            budget.spend(draft.size())?;
            in_rule(draft, head, closer)?;
        }
    }
    Ok(())
}

fn in_rule(draft: &mut Draft, head: NontermId, closer: TermId) -> Done {
    let mixed = useful::using(draft, |id| id != closer);
    if !mixed.contains(head) {
        return Ok(());
    }
    let is_mixed = |&symbol: &Symbol| {
        symbol
            .terminal()
            .map_or(mixed.has(symbol), |id| id != closer)
    };
    let rule = draft.rule(head);
    // Each body as a stem and the closers that end it.
    let (mut repeats, mut nestings, mut bases) = (Vec::new(), Vec::new(), Vec::new());
    for body in rule.iter() {
        let (stem, closers) = body.split_at(body.iter().rposition(is_mixed).map_or(0, |at| at + 1));
        match stem.split_last() {
            Some((&last, [])) if last == head.into() => repeats.push(closers),
            Some((&last, opener)) if last == head.into() => nestings.push((opener, closers)),
            _ => bases.push((stem, closers)),
        }
    }
    let is_fixed =
        matches!(bases[..], [(_, closers)] if closers.iter().all(|it| it.terminal().is_some()));
    let moves_bases = !is_fixed && bases.iter().all(|base| base.0 == bases[0].0);
    if nestings.iter().all(|nesting| nesting.1.is_empty()) || (repeats.is_empty() && !moves_bases) {
        return Ok(());
    }

    let (core, extra) = (draft.add_numbered(head), draft.add_numbered(head));
    let mut core_bodies: Vec<Body> = nestings
        .iter()
        .map(|(opener, closers)| [opener, &[core.into()][..], closers].concat())
        .collect();
    let mut extra_bodies: Vec<Body> = repeats
        .iter()
        .filter(|it| !it.is_empty())
        .map(|closers| [closers, &[extra.into()][..]].concat())
        .collect();
    for (stem, closers) in bases {
        let (stay, go) = closers.split_at(if moves_bases { 0 } else { closers.len() });
        core_bodies.push([stem, stay].concat());
        extra_bodies.push(go.to_vec());
    }
    draft.set(core, core_bodies)?;
    draft.set(extra, extra_bodies)?;
    draft.set(head, vec![vec![core.into(), extra.into()]])?;
    draft.commit(Kind::Commute, Some(head), |draft| {
        format!("In a run of {} the order cannot be seen, so those that close a nesting come first, in {}, and the others after them, in {}.", draft.lexicon.mention(closer), draft.list(&[core]), draft.list(&[extra]))
    });
    Ok(())
}
