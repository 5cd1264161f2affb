//! Puts the alternatives of a nonterminal in the place of its uses.

use super::draft::Body;
use super::{Done, Draft, Kind, Scope};
use crate::engine::grammar::{NontermId, Rules, Symbol};

/// With `named`, substitutes those in the rules in scope. With none, substitutes the nonterminal in
/// scope everywhere; or, for the whole grammar, each one that can go at no cost.
pub fn apply(draft: &mut Draft, scope: Scope, named: &[NontermId]) -> Done {
    match (scope, named) {
        (None, []) => tidy(draft, &|_, _| true),
        (Some(id), []) => everywhere(draft, id),
        _ => named
            .iter()
            .try_for_each(|&id| nonterminal(draft, id, scope)),
    }
}

pub fn everywhere(draft: &mut Draft, id: NontermId) -> Done {
    nonterminal(draft, id, None)
}

fn nonterminal(draft: &mut Draft, id: NontermId, scope: Scope) -> Done {
    if !draft.is_live(id) {
        return Ok(());
    }
    for head in draft
        .in_scope(scope)
        .into_iter()
        .filter(|&head| head != id || scope.is_some())
    {
        in_rule(draft, head, id)?;
    }
    if id != draft.start
        && !draft
            .all_bodies()
            .any(|(head, body)| head != id && body.contains(&id.into()))
    {
        draft.set(id, Vec::new())?;
    }
    draft.commit(Kind::Substitute, scope.or(Some(id)), |draft| {
        format!(
            "Each use of {} gives way to each of its alternatives.",
            draft.list(&[id])
        )
    });
    Ok(())
}

/// Leaves the change for the caller to commit.
pub fn in_rule(draft: &mut Draft, head: NontermId, id: NontermId) -> Done {
    if !draft.bodies(head).any(|body| body.contains(&id.into())) {
        return Ok(());
    }
    let (inner, mut bodies) = (draft.rule(id), Vec::new());
    let longest = inner.iter().map(Vec::len).max().unwrap_or(0);
    for body in draft.bodies(head) {
        let mut variants = vec![Body::new()];
        for &symbol in body {
            if symbol == id.into() {
                let count = variants.len() * inner.len();
                draft.check_room(bodies.len() + count, count * (variants[0].len() + longest))?;
                variants = variants
                    .iter()
                    .flat_map(|start| inner.iter().map(move |it| [&start[..], it].concat()))
                    .collect();
            } else {
                for variant in &mut variants {
                    variant.push(symbol);
                }
            }
        }
        bodies.extend(variants);
    }
    draft.set(head, bodies)
}

/// Removes each nonterminal that `may_go` and only passes things on: it is used once, and either has
/// one alternative or is a whole alternative. This makes no new conflict.
pub fn tidy(draft: &mut Draft, may_go: &dyn Fn(&Draft, NontermId) -> bool) -> Done {
    /// Folding a long chain into one body would copy that body once for each link.
    const LARGEST: usize = 200;
    let mut users = vec![Vec::new(); draft.nonterminal_count()];
    for (head, body) in draft.all_bodies() {
        for id in body.iter().filter_map(|symbol| symbol.nonterminal()) {
            users[id.index()].push(head);
        }
    }
    let (mut gone, mut moved_to) = (Vec::new(), draft.nonterminal_ids().collect::<Vec<_>>());
    for id in draft.in_scope(None) {
        let [mut user] = users[id.index()][..] else {
            continue;
        };
        while moved_to[user.index()] != user {
            user = moved_to[user.index()];
        }
        let is_free =
            draft.rule(id).len() == 1 || draft.bodies(user).any(|body| body == [id.into()]);
        let is_small = |id| draft.bodies(id).map(|body| body.len() + 1).sum::<usize>() <= LARGEST;
        if user != id
            && id != draft.start
            && is_free
            && is_small(id)
            && is_small(user)
            && may_go(draft, id)
        {
            in_rule(draft, user, id)?;
            draft.set(id, Vec::new())?;
            moved_to[id.index()] = user;
            gone.push(id);
        }
    }
    // `A → B` alone, with B still needed elsewhere: B's rule can take A's name.
    let mut names: Vec<_> = draft.nonterminal_ids().collect();
    for id in draft.in_scope(None) {
        let rule = draft.rule(id);
        let [body] = &rule[..] else { continue };
        let [Symbol::Nonterm(inner)] = body[..] else {
            continue;
        };
        if inner != id
            && inner != draft.start
            && draft.is_live(inner)
            && may_go(draft, inner)
            && !may_go(draft, id)
        {
            draft.set(id, draft.rule(inner).to_vec())?;
            draft.set(inner, Vec::new())?;
            names[inner.index()] = id;
            gone.push(inner);
        }
    }
    draft.replace_uses(&|id| names[id.index()])?;
    draft.commit(Kind::Substitute, None, |draft| {
        format!(
            "The grammar is smaller without {}, which only passed things on.",
            draft.list(&gone)
        )
    });
    Ok(())
}
