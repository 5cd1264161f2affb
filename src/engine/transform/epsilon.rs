//! Removes ε-rules, keeping the empty sentence.

use super::draft::Body;
use super::non_empty::NonEmptyVariants;
use super::{Done, Draft, Kind, Scope, useless};
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::grammar::{NontermId, Rules, Symbol};

/// A body with more nullable symbols than this is cut up first, for each one doubles the result.
const MOST_NULLABLE: usize = 6;
const NULLABLE_IN_A_PIECE: usize = 3;

pub fn remove(draft: &mut Draft, scope: Scope) -> Done {
    useless::remove_unproductive(draft)?;
    remove_empty_rules(draft, scope)?;
    let targets = |draft: &Draft| -> NontermSet {
        useful::nullable(draft)
            .iter()
            .filter(|&id| scope.is_none_or(|it| it == id))
            .collect()
    };
    cut_long_bodies(draft, &targets(draft))?;
    let (targets, start) = (targets(draft), draft.start);
    let is_start_used = draft
        .all_bodies()
        .any(|(_, body)| body.contains(&start.into()));
    for id in draft.in_scope(None) {
        let mut bodies: Vec<_> = draft
            .bodies(id)
            .flat_map(|body| with_and_without(body, &targets))
            .collect();
        bodies.retain(|body| body[..] != [id.into()] && !(body.is_empty() && targets.contains(id)));
        draft.set(id, bodies)?;
    }
    if let Some(id) = scope.filter(|&id| targets.contains(id)) {
        // Its bodies may still vanish through other nonterminals, which are to stay as they are.
        let mut twins = NonEmptyVariants::new(draft);
        let bodies = twins.split_where(draft, &draft.rule(id), NontermSet::has_all)?;
        twins.fill(draft)?;
        draft.set(id, bodies)?;
    }
    let mut keeping = String::new();
    if targets.contains(start) {
        let mut bodies = draft.rule(start).to_vec();
        if is_start_used {
            (draft.start, bodies) = (draft.add_primed(start), vec![vec![start.into()]]);
        }
        bodies.push(Body::new());
        draft.set(draft.start, bodies)?;
        keeping = format!(
            "; the start symbol {} keeps the empty sentence",
            draft.list(&[draft.start])
        );
    }
    draft.commit(Kind::Epsilon, scope, |draft| {
        format!(
            "{} can be empty, so each use is written once with it and once without{keeping}.",
            draft.list(&targets.iter().collect::<Vec<_>>())
        )
    });
    Ok(())
}

/// Deletes the nonterminals that derive nothing but ε, and every use of them.
pub fn remove_empty_rules(draft: &mut Draft, scope: Scope) -> Done {
    let non_empty = useful::non_empty(draft);
    let empty: Vec<_> = draft
        .in_scope(scope)
        .into_iter()
        .filter(|&id| !non_empty.contains(id))
        .collect();
    let is_empty: NontermSet = empty.iter().copied().collect();
    for id in draft
        .in_scope(None)
        .into_iter()
        .filter(|_| !empty.is_empty())
    {
        let without = |body: &[Symbol]| {
            body.iter()
                .copied()
                .filter(|&symbol| !is_empty.has(symbol))
                .collect()
        };
        let bodies = if is_empty.contains(id) {
            Vec::from_iter((id == draft.start).then(Body::new))
        } else {
            draft.bodies(id).map(without).collect()
        };
        draft.set(id, bodies)?;
    }
    draft.commit(Kind::Epsilon, scope, |draft| {
        format!(
            "Nothing but ε derives from {}, so every use can go.",
            draft.list(&empty)
        )
    });
    Ok(())
}

fn with_and_without(body: &[Symbol], optional: &NontermSet) -> Vec<Body> {
    let mut bodies = vec![Body::new()];
    for &symbol in body {
        let without = if optional.has(symbol) {
            bodies.clone()
        } else {
            Vec::new()
        };
        for body in &mut bodies {
            body.push(symbol);
        }
        bodies.extend(without);
    }
    bodies
}

fn cut_long_bodies(draft: &mut Draft, nullable: &NontermSet) -> Done {
    let places = |body: &[Symbol]| {
        (0..body.len())
            .filter(|&at| nullable.has(body[at]))
            .collect::<Vec<_>>()
    };
    let mut cut: Vec<NontermId> = Vec::new();
    for id in draft.in_scope(None) {
        let mut bodies = draft.rule(id).to_vec();
        for body in bodies
            .iter_mut()
            .filter(|body| places(body).len() > MOST_NULLABLE)
        {
            let cuts: Vec<_> = places(body)
                .into_iter()
                .step_by(NULLABLE_IN_A_PIECE)
                .skip(1)
                .collect();
            let pieces: Vec<_> = cuts.iter().map(|_| draft.add_numbered(id)).collect();
            for (&at, &piece) in cuts.iter().zip(&pieces).rev() {
                draft.set(piece, vec![body.split_off(at)])?;
                body.push(piece.into());
            }
            cut.push(id);
        }
        draft.set(id, bodies)?;
    }
    cut.dedup();
    draft.commit(Kind::Epsilon, None, |draft| {
        format!(
            "Each nullable symbol doubles an alternative, so the long ones of {} are first cut into pieces.",
            draft.list(&cut)
        )
    });
    Ok(())
}
