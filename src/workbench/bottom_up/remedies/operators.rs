//! Ranks all the operators of a rule at once, in the order that the rewrites assume.

use itertools::Itertools;

use super::Remedy;
use super::edit::{Editor, Rank};
use crate::engine::analysis::operators::{self, Fixity, Operator};
use crate::engine::grammar::{Associativity, ProdId, TermId};
use crate::engine::lr::Augmented;
use crate::engine::sort::StableSort;

/// `None` unless the conflict is between two of several operators, none of which is declared.
pub fn remedy(
    editor: &Editor,
    rules: &Augmented,
    production: ProdId,
    terminal: TermId,
) -> Option<Remedy> {
    let (grammar, head) = (editor.grammar, editor.grammar[production].head);
    let mut operators = operators::operators(grammar, grammar.lexicon(), head, |_| None);
    operators.retain(|it| {
        it.sign()
            .first()
            .is_some_and(|sign| sign.terminal().is_some())
    });
    // Where a prefix has the sign of an infix operator, the sign speaks for the latter.
    operators.stable_sort_by_key(|it| it.fixity == Fixity::Prefix);

    // The usual order has nothing to say of a dangling else.
    let is_dangling =
        |(a, b): (&Operator, &Operator)| a.body.starts_with(&b.body) || b.body.starts_with(&a.body);
    if operators.iter().tuple_combinations().any(is_dangling) {
        return None;
    }

    let (mut declared, mut members, mut precs) = (Vec::new(), Vec::new(), Vec::new());
    let mut covers_production = false;
    for operator in &operators {
        let &own = rules
            .alternatives(head)
            .iter()
            .find(|&&id| grammar[id].body == operator.body)?;
        let coming = operator.sign()[0]
            .terminal()
            .filter(|_| operator.fixity != Fixity::Prefix);
        let read = rules
            .deciding_terminal(own)
            .filter(|_| operator.fixity != Fixity::Postfix);
        let associativity = if operator.fixity == Fixity::Infix {
            operator.associativity
        } else {
            Associativity::Unstated
        };
        covers_production |= own == production;

        for sign in coming.into_iter().chain(read).dedup() {
            let name = if grammar[sign].precedence.is_some() {
                return None;
            } else if !declared.contains(&sign) {
                declared.push(sign);
                editor.spelling(sign)?
            } else if operator.fixity == Fixity::Prefix {
                let name = editor.fresh_name(&format!("UNARY{}", "_".repeat(precs.len())));
                precs.push(editor.add_prec(
                    grammar[own].span?,
                    &grammar.show_production(own),
                    &name,
                ));
                name
            } else {
                continue;
            };
            members.push((operator.level, associativity, name));
        }
    }

    if operators.len() < 2 || !covers_production || !declared.contains(&terminal) {
        return None;
    }
    members.stable_sort_by_key(|it| it.0);
    let lines = members.chunk_by(|a, b| a.0 == b.0).map(|level| {
        let names: Vec<_> = level.iter().map(|it| it.2.as_str()).collect();
        editor.add_level(Rank::Tightest, level[0].1, &names)
    });
    let edits = lines
        .chain(precs.into_iter().map(Some))
        .collect::<Option<_>>()?;
    Some(Remedy {
        winner: None,
        shares_level: false,
        edits,
    })
}
