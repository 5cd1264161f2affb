//! Chomsky normal form: every body is one terminal or two nonterminals. Only a start symbol that no
//! body uses may have ε.

use rustc_hash::FxHashMap;

use super::draft::Body;
use super::{Done, Draft, Kind, RewriteError, Scope, epsilon, unit, useless};
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};

pub fn apply(draft: &mut Draft, scope: Scope) -> Done {
    simplify(draft, scope)?;
    name_terminals(draft, |body| usize::from(body.len() == 1))?;
    draft.commit(Kind::Chomsky, None, |_| {
        "A terminal may only stand alone, so in a longer alternative a new rule stands in for it.".into()
    });

    cut_into_pairs(draft)?;
    draft.commit(Kind::Chomsky, None, |_| {
        "An alternative may have only two symbols, so all but its first become a new rule, until two are left.".into()
    });
    Ok(())
}

/// What both normal forms begin with: no ε-rule, no unit rule and nothing useless.
pub fn simplify(draft: &mut Draft, scope: Scope) -> Done {
    if scope.is_some() {
        return Err(RewriteError::Unsuitable(
            "a normal form is for the whole grammar".into(),
        ));
    }
    useless::remove(draft, None)?;
    epsilon::remove(draft, None)?;
    unit::remove(draft, None)?;
    useless::remove(draft, None)
}

/// Puts a nonterminal in the place of each terminal, but for the first `spared` symbols of a body.
pub fn name_terminals(draft: &mut Draft, spared: impl Fn(&[Symbol]) -> usize) -> Done {
    let mut stand_ins = FxHashMap::default();
    for id in draft.in_scope(None) {
        let mut bodies = draft.rule(id).to_vec();
        for body in &mut bodies {
            let spared = spared(body);
            for symbol in body.iter_mut().skip(spared) {
                let Symbol::Term(terminal) = *symbol else {
                    continue;
                };
                if !stand_ins.contains_key(&terminal) {
                    let stand_in = add_stand_in(draft, id, terminal, stand_ins.len() + 1)?;
                    stand_ins.insert(terminal, stand_in);
                }
                *symbol = stand_ins[&terminal].into();
            }
        }
        draft.set(id, bodies)?;
    }
    Ok(())
}

/// `T_a` for `a`, and with a number for a terminal that is no word.
fn add_stand_in(
    draft: &mut Draft,
    user: NontermId,
    terminal: TermId,
    number: usize,
) -> Result<NontermId, RewriteError> {
    let word = &draft.lexicon[terminal].name;
    let is_word = word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let mut name = if is_word {
        format!("T_{word}")
    } else {
        format!("T_{number}")
    };
    while !draft.is_free_name(&name) {
        name.push('\'');
    }

    let id = draft.add_named(user, name);
    draft.set(id, vec![vec![terminal.into()]])?;
    Ok(id)
}

/// Bodies that end alike share their new rules.
fn cut_into_pairs(draft: &mut Draft) -> Done {
    let mut pairs: FxHashMap<Body, NontermId> = FxHashMap::default();
    for id in draft.in_scope(None) {
        if draft.bodies(id).all(|body| body.len() <= 2) {
            continue;
        }
        let mut bodies = draft.rule(id).to_vec();
        for body in &mut bodies {
            while body.len() > 2 {
                let pair = body.split_off(body.len() - 2);
                if !pairs.contains_key(&pair) {
                    let rule = draft.add_numbered(id);
                    draft.set(rule, vec![pair.clone()])?;
                    pairs.insert(pair.clone(), rule);
                }
                body.push(pairs[&pair].into());
            }
        }
        draft.set(id, bodies)?;
    }
    Ok(())
}
