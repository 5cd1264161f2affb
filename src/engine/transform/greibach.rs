//! Greibach normal form: every body is one terminal and then only nonterminals. Only a start symbol
//! that no body uses may have ε.

use super::left_recursion::{self, Method};
use super::{Done, Draft, Kind, Scope, chomsky, epsilon, useless};
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::sort::StableSort;

pub fn apply(draft: &mut Draft, scope: Scope) -> Done {
    chomsky::simplify(draft, scope)?;

    // The textbook's way can square the grammar at each rule; the left-corner transform cannot.
    let mut by_the_book = draft.clone();
    if lead_with_terminals(&mut by_the_book, Method::NoEpsilon).is_ok() {
        *draft = by_the_book;
    } else {
        lead_with_terminals(draft, Method::LeftCorner)?;
    }

    useless::remove(draft, None)?;
    chomsky::name_terminals(draft, |_| 1)?;
    draft.commit(Kind::Greibach, None, |_| {
        "A terminal may only stand first, so further on a new rule stands in for it.".into()
    });
    Ok(())
}

fn lead_with_terminals(draft: &mut Draft, method: Method) -> Done {
    left_recursion::remove(draft, None, &[], method)?;
    epsilon::remove(draft, None)?;

    let edges = draft
        .all_bodies()
        .filter_map(|(head, body)| Some((head, body.first()?.nonterminal()?)));
    let graph = Graph::new(draft.nonterminal_count(), edges.collect());
    // Lowest first, so that each rule finds those that it begins with already done.
    for &head in graph.components().iter().flatten() {
        let mut leaders = graph.of(head).to_vec();
        leaders.stable_sort();
        leaders.dedup();
        substitute_leaders(draft, head)?;
        draft.commit(Kind::Greibach, Some(head), |draft| {
            format!(
                "Every alternative of {} begins with a terminal by now, \
                 and takes its place at the front.",
                draft.list(&leaders)
            )
        });
    }
    Ok(())
}

fn substitute_leaders(draft: &mut Draft, head: NontermId) -> Done {
    let (mut bodies, mut symbols) = (Vec::new(), 0);
    for body in draft.bodies(head) {
        let [Symbol::Nonterm(leader), rest @ ..] = body else {
            bodies.push(body.to_vec());
            continue;
        };
        for opening in draft.bodies(*leader) {
            symbols += opening.len() + rest.len();
            draft.check_room(bodies.len(), symbols)?;
            bodies.push([opening, rest].concat());
        }
    }
    draft.set(head, bodies)
}
