//! Rules about characters. A character is one token, so the classes are cut into the fewest pieces
//! that do not overlap: each piece is a terminal, and a class is a choice of pieces.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::lowering::{Lowering, Symbol, literal, name};
use super::patterns::{class, single_characters};
use super::{Expr, Form, Rule};
use crate::engine::grammar::alphabet::{Alphabet, CharSet, class_of, ranges_of};
use crate::engine::grammar::{Lexeme, Matched, ScanRule, Span};
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::words::clipped;

const LONGEST_NAME: usize = 32;

/// Makes each literal a sequence of its characters, and each choice of characters one class.
pub fn spell_out(rules: &mut [Rule]) {
    let change = &mut |expr: &mut Expr| {
        let span = expr.span;
        if let Some(set) = single_characters(expr) {
            expr.form = Form::Class(set);
        } else if let Form::Literal(text) = &expr.form {
            let character = |c| Expr::new(Form::Class(vec![(c, c)]), span);
            expr.form = Form::Sequence(text.chars().map(character).collect());
        }
    };
    for rule in rules {
        rule.body.rewrite(change);
    }
}

/// Adds the rules to a draft that has its other tokens already. A name that is neither a rule nor
/// one of those tokens is warned of, and matches nothing.
pub fn lower(rules: &[Rule], mut draft: Draft<'static>, report: &mut Report) -> Draft<'static> {
    let leaves = || rules.iter().flat_map(|it| it.body.walk());
    let sets = leaves().filter(|it| it.children().is_empty());
    let sets: Vec<_> = sets.filter_map(single_characters).unique().collect();
    let alphabet = Alphabet::new(&sets);
    let members = alphabet.members();

    let tokens = draft.tokens.iter().map(|it| it.name.text.to_string());
    let mut known: FxHashSet<_> = tokens
        .chain(rules.iter().map(|it| it.name.clone()))
        .collect();
    let mut atoms: Vec<Option<Symbol>> = vec![None; members.len()];
    for leaf in leaves() {
        match &leaf.form {
            Form::Name(text) if known.insert(text.clone()) => {
                let message = format!("{} has no rule, so it matches nothing", shown(text));
                report.warn("missing-rule", leaf.span, message, "give it a rule");
                declare_unmatched(name(text, leaf.span), &mut draft);
            }
            Form::Class(set) if set.is_empty() && known.insert(class(set)) => {
                declare_unmatched(name(&class(set), leaf.span), &mut draft);
            }
            Form::Class(set) => {
                for atom in alphabet.atoms_of(set) {
                    let make = || terminal(&members[atom], leaf.span, &mut known, &mut draft);
                    atoms[atom].get_or_insert_with(make);
                }
            }
            _ => {}
        }
    }

    let mut lowering = Lowering::new(draft, |leaf: &Expr| match &leaf.form {
        Form::Class(set) if set.is_empty() => vec![name(&class(set), leaf.span)],
        Form::Class(set) => {
            let symbols = alphabet
                .atoms_of(set)
                .into_iter()
                .flat_map(|it| atoms[it].clone());
            let span = leaf.span;
            symbols.map(|it| Symbol { span, ..it }).collect()
        }
        Form::Literal(text) => vec![literal(text, leaf.span)],
        _ => vec![name(leaf.name().unwrap_or_default(), leaf.span)],
    });
    lowering.rules(rules);
    lowering.finish(report)
}

pub fn declare_unmatched(name: Symbol, draft: &mut Draft<'static>) {
    let (lexeme, span) = (Lexeme::Token(name.clone()), Some(name.span));
    draft
        .scanning
        .rules
        .push(ScanRule::new(Matched::Nothing, lexeme, span));
    draft.tokens.push(Declared::plain(name));
}

fn terminal(
    set: &CharSet,
    span: Span,
    known: &mut FxHashSet<String>,
    draft: &mut Draft<'static>,
) -> Symbol {
    let set = ranges_of(&class_of(set));
    if let [(first, last)] = set[..]
        && first == last
    {
        return literal(&first.to_string(), span);
    }

    let pattern = class(&set);
    let mut text = clipped(&pattern, LONGEST_NAME).into_owned();
    while !known.insert(text.clone()) {
        text.push('\'');
    }
    let (name, pattern) = (name(&text, span), Some(pattern));
    draft.tokens.push(Declared {
        name: name.clone(),
        pattern,
    });
    name
}
