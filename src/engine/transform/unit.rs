//! Removes unit rules, `A → B`, and with them all cycles.

use super::{Done, Draft, Kind, Scope, cycles, useless};
use crate::engine::analysis::graph::Graph;
use crate::engine::analysis::recursion::Relation;
use crate::engine::analysis::useful::NontermSet;
use crate::engine::grammar::{NontermId, Rules, Symbol};

fn target(body: &[Symbol]) -> Option<NontermId> {
    if let [only] = body {
        only.nonterminal()
    } else {
        None
    }
}

pub fn remove(draft: &mut Draft, scope: Scope) -> Done {
    useless::remove_unproductive(draft)?;
    let existing = draft.nonterminal_count();
    let cyclic: NontermSet = cycles::groups(draft, Relation::Derives, &|id| {
        scope.is_none_or(|it| it == id)
    })
    .into_iter()
    .flatten()
    .collect();
    cycles::prepare(draft, &|id| cyclic.contains(id) || id.index() >= existing)?;
    let edges = draft
        .all_bodies()
        .filter_map(|(head, body)| Some((head, target(body)?)));
    let graph = Graph::new(draft.nonterminal_count(), edges.collect());
    // Lowest first, so that each rule finds those it names already done.
    let heads = scope.map_or_else(
        || graph.components().iter().flatten().copied().collect(),
        |id| vec![id],
    );
    for head in heads.into_iter().filter(|&head| !graph.of(head).is_empty()) {
        let (mut bodies, mut seen) = (Vec::new(), NontermSet::from_iter([head]));
        let mut pending = vec![draft.bodies(head)];
        while let Some(rule) = pending.last_mut() {
            match rule.next().map(|body| (body, target(body))) {
                Some((body, None)) => bodies.push(body.to_vec()),
                Some((_, Some(id))) if seen.insert(id) => pending.push(draft.bodies(id)),
                Some(_) => {}
                None => _ = pending.pop(),
            }
        }
        drop(pending);
        draft.set(head, bodies)?;
    }
    draft.commit(Kind::Unit, scope, |_| {
        "An alternative that is one nonterminal gives way to that nonterminal's own alternatives.".into()
    });
    Ok(())
}
