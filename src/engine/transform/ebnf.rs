//! Between plain rules and EBNF. A loop, option or group is a nonterminal that is written in place,
//! so most of the work is to mark the right ones.

use rustc_hash::FxHashSet;

use super::draft::{Body, RuleText, Step};
use super::{Done, Draft, Kind, RewriteError, Scope};
use crate::engine::grammar::{NontermId, Origin, Rules, Symbol};
use crate::engine::notation::{Style, rule_texts};

pub fn expand(draft: &mut Draft, scope: Scope) {
    let before = texts(draft);
    let mut pending = draft.in_scope(scope);
    while let Some(head) = pending.pop() {
        for id in draft
            .rule(head)
            .iter()
            .flatten()
            .filter_map(|symbol| symbol.nonterminal())
        {
            if draft.origin(id) == Origin::Inline {
                draft.set_origin(id, Origin::Added);
                pending.push(id);
            }
        }
    }
    commit(
        draft,
        Kind::ToBnf,
        &before,
        "Each loop, option and group becomes a rule of its own.",
    );
}

pub fn make_loops(draft: &mut Draft, heads: &[NontermId]) -> Done {
    let before = texts(draft);
    let mut uses = vec![0; draft.nonterminal_count()];
    for (head, body) in draft.all_bodies() {
        for id in body
            .iter()
            .filter_map(|it| it.nonterminal())
            .filter(|&id| id != head)
        {
            uses[id.index()] += 1;
        }
    }
    for &head in heads
        .iter()
        .filter(|&&head| draft.origin(head) != Origin::Inline)
        .collect::<Vec<_>>()
    {
        let rule = draft.rule(head);
        let is_round = |body: &&Body| matches!(body.split_last(), Some((&last, round)) if last == head.into() && !round.is_empty() && !round.contains(&last));
        let (rounds, exits): (Vec<_>, Vec<_>) = rule.iter().partition(is_round);
        let is_loop = !rounds.is_empty()
            && !exits.is_empty()
            && !exits.iter().any(|body| body.contains(&head.into()));
        let is_option = rule.len() > 1 && rule.contains(&Body::new());
        let is_recursive = rule.iter().any(|body| body.contains(&head.into()));
        let is_shapely = if is_recursive {
            is_loop && is_option && exits.len() == 1
        } else {
            is_option || uses[head.index()] == 1
        };
        if draft.origin(head) == Origin::Added && head != draft.start && is_shapely {
            draft.set_origin(head, Origin::Inline);
        } else if is_loop {
            let repeat = add_inline(draft, head);
            let again = rounds
                .iter()
                .map(|body| [&body[..body.len() - 1], &[repeat.into()]].concat());
            draft.set(repeat, again.chain([Body::new()]).collect())?;
            let exit = match &exits[..] {
                [only] => only.to_vec(),
                _ => wrap(draft, head, exits.into_iter().cloned().collect())?,
            };
            draft.set(head, vec![[&[repeat.into()], &exit[..]].concat()])?;
        } else if is_option {
            let option = wrap(draft, head, rule.to_vec())?;
            draft.set(head, vec![option])?;
        }
    }
    commit(
        draft,
        Kind::ToEbnf,
        &before,
        "A rule that repeats is a loop { }, one that may be empty an option [ ], and a choice a group ( ).",
    );
    Ok(())
}

fn add_inline(draft: &mut Draft, parent: NontermId) -> NontermId {
    let id = draft.add_primed(parent);
    draft.set_origin(id, Origin::Inline);
    id
}

fn wrap(
    draft: &mut Draft,
    parent: NontermId,
    bodies: Vec<Body>,
) -> Result<Vec<Symbol>, RewriteError> {
    let group = add_inline(draft, parent);
    draft.set(group, bodies)?;
    Ok(vec![group.into()])
}

fn texts(draft: &Draft) -> Vec<RuleText> {
    let grammar = draft.to_grammar();
    let text = |(id, alternatives)| RuleText {
        head: grammar.label(id).into_owned(),
        alternatives,
    };
    rule_texts(&grammar, Style::Ebnf)
        .into_iter()
        .map(text)
        .collect()
}

/// These steps change how rules are written, so their before and after are taken from the writer.
fn commit(draft: &mut Draft, kind: Kind, before: &[RuleText], reason: &str) {
    let after = texts(draft);
    let only_in = |these: &[RuleText], those: &[RuleText]| {
        let those: FxHashSet<_> = those.iter().collect();
        these
            .iter()
            .filter(|rule| !those.contains(rule))
            .cloned()
            .collect::<Vec<_>>()
    };
    if before != after {
        draft.commit_step(Step {
            kind,
            rule: None,
            reason: reason.into(),
            before: only_in(before, &after),
            after: only_in(&after, before),
        });
    }
}
