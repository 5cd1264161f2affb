//! Turns a FIRST/FOLLOW conflict into one that factoring can settle, by pulling what follows a
//! nonterminal into its rule.

use std::ops::Range;
use std::sync::Arc;

use super::draft::Body;
use super::factor::{self, EarlierRules};
use super::{Done, Draft, Kind, RewriteError, Scope, redundant, share, useless};
use crate::engine::analysis::conflicts::ConflictCells;
use crate::engine::analysis::graph::{Graph, Grouped};
use crate::engine::analysis::sets::Sets;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};

/// A nonterminal in a body, and the symbols after it that can begin with the terminal in conflict.
#[derive(Clone, Debug)]
pub struct Site {
    pub head: NontermId,
    body: Body,
    symbols: Range<usize>,
}

impl Site {
    /// The same site, taking in the whole rest of the body; `None` if it already does.
    pub fn to_end(&self) -> Option<Site> {
        (self.symbols.end < self.body.len()).then(|| Site {
            symbols: self.symbols.start..self.body.len(),
            ..self.clone()
        })
    }
}

/// The places that put `terminal` in FOLLOW of `id`, the nearest first.
pub fn sites(draft: &Draft, sets: &Sets, id: NontermId, terminal: TermId) -> Vec<Site> {
    let (mut enders, mut sites) = (Vec::new(), Vec::new());
    for (head, body) in draft.all_bodies() {
        for (at, symbol) in body.iter().enumerate() {
            let (Symbol::Nonterm(used), rest) = (*symbol, &body[at + 1..]) else {
                continue;
            };
            enders.extend(sets.nullable.has_all(rest).then_some((used, head)));
            let leading = sets.nullable.leading(rest);
            if let Some(last) = leading
                .iter()
                .rposition(|&it| sets.symbol_begins_with(it, terminal))
            {
                sites.push((used, (head, body, at..at + last + 2)));
            }
        }
    }
    let sites = Grouped::new(draft.nonterminal_count(), sites);
    let owners = Graph::new(draft.nonterminal_count(), enders).reachable_from(id);
    let nearest = owners.into_iter().flat_map(|owner| sites.of(owner)).take(3);
    nearest
        .map(|(head, body, symbols)| Site {
            head: *head,
            body: body.to_vec(),
            symbols: symbols.clone(),
        })
        .collect()
}

/// Gives the site's symbols a rule of their own, wherever they stand together.
pub fn at_site(
    draft: &mut Draft,
    site: &Site,
    terminal: TermId,
    memory: &mut EarlierRules,
) -> Done {
    let symbols = &site.body[site.symbols.clone()];
    let (Symbol::Nonterm(inner), rest) = (symbols[0], &symbols[1..]) else {
        return Ok(());
    };
    let definition = vec![symbols.to_vec()];
    let known = memory.recall(draft, &definition);
    let joined = known.unwrap_or_else(|| draft.add_primed(inner));
    if known.is_none() || *draft.rule(joined) == definition {
        draft.set(
            joined,
            draft
                .bodies(inner)
                .map(|body| [body, rest].concat())
                .collect(),
        )?;
        memory.remember(joined, Arc::new(definition));
    }
    for id in draft.in_scope(None) {
        if draft
            .bodies(id)
            .any(|body| body.windows(symbols.len()).any(|it| it == symbols))
        {
            draft.set(
                id,
                draft
                    .bodies(id)
                    .map(|body| share::fold(body, symbols, joined))
                    .collect(),
            )?;
        }
    }
    useless::drop_unreachable(draft)?;
    draft.commit(Kind::Absorb, Some(inner), |draft| {
        let (inner, terminal) = (draft.list(&[inner]), draft.lexicon.mention(terminal));
        format!("With {terminal} next, a parser cannot tell whether {inner} is over, so {} now stands for \"{}\" as a whole.", draft.list(&[joined]), draft.show(symbols))
    });
    if let Symbol::Nonterm(tail) = rest[0] {
        redundant::idle_uses(draft, tail)?;
    }
    factor::rule(draft, joined, Some(memory))
}

/// Once for each rule in scope that has a FIRST/FOLLOW conflict.
pub fn apply(draft: &mut Draft, scope: Scope) -> Done {
    const MOST_RULES: usize = 50;
    let sets = Sets::new(draft);
    if sets.is_left_recursive {
        return Err(RewriteError::Unsuitable(
            "remove the left recursion first".into(),
        ));
    }
    let conflicts = ConflictCells::new(draft, &sets);
    let rows = conflicts
        .rows()
        .iter()
        .filter(|(id, _)| sets.nullable.contains(*id) && scope.is_none_or(|it| it == *id));
    for (id, terminals) in rows.take(MOST_RULES) {
        let (sets, mut attempt) = (Sets::new(draft), draft.clone());
        if let Some((site, terminal)) = terminals
            .iter()
            .find_map(|it| Some((sites(draft, &sets, *id, it).into_iter().next()?, it)))
        {
            at_site(&mut attempt, &site, terminal, &mut EarlierRules::default())?;
            if !Sets::new(&attempt).is_left_recursive {
                *draft = attempt;
            }
        }
    }
    Ok(())
}
