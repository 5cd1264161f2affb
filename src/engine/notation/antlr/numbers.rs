//! A lexer command may give a token or a mode by its number, as in `type(1)` and `pushMode(2)`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::syntax::{Command, File, LexerRule, Name, Role};
use crate::engine::grammar::DEFAULT_MODE;
use crate::engine::notation::report::Report;
use crate::engine::notation::tree::Form;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Type {
    Named(String),
    Literal(String),
}

/// Puts names in place of the numbers.
pub fn resolve(file: &mut File, report: &mut Report) {
    let types = token_types(file);
    let modes = file.lexer_rules.iter().map(|it| it.mode.clone());
    let modes: Vec<_> = [DEFAULT_MODE.into()]
        .into_iter()
        .chain(modes)
        .unique()
        .collect();

    for rule in &mut file.lexer_rules {
        for command in &mut rule.commands {
            match command {
                Command::Mode(mode) | Command::PushMode(mode) => {
                    if let Some(name) = mode.parse().ok().and_then(|it: usize| modes.get(it)) {
                        mode.clone_from(name);
                    }
                }
                Command::Type(Name { text, span }) => match text.parse::<usize>() {
                    Err(_) => {}
                    // To ANTLR's lexer, 0 is a type that has not been set.
                    Ok(0) => text.clone_from(&rule.rule.name),
                    Ok(number) => match types.get(number - 1) {
                        Some(Type::Named(name)) => text.clone_from(name),
                        Some(Type::Literal(it)) => *command = Command::LiteralType(it.clone()),
                        None => {
                            let message = format!("no token has the number {number}");
                            report.warn("missing-rule", *span, message, "write the token's name");
                        }
                    },
                },
                _ => {}
            }
        }
    }
}

/// In the order in which ANTLR's lexer numbers them, from 1.
fn token_types(file: &File) -> Vec<Type> {
    let rules = || file.lexer_rules.iter().filter(|it| !it.is_fragment);
    let aliases = || rules().filter(|it| it.is_alias && it.literal.is_some());
    let aliased: FxHashSet<_> = aliases().filter_map(|it| it.literal.as_ref()).collect();

    let leaves = file.parser_rules.iter().flat_map(|it| it.rule.body.walk());
    let implicit = leaves.filter_map(|leaf| match &leaf.form {
        Form::Literal(text) if file.role == Role::Combined && !aliased.contains(text) => {
            Some(Type::Literal(text.clone()))
        }
        _ => None,
    });
    let has_own_type = |rule: &&LexerRule| {
        let changes_type = |it: &Command| matches!(it, Command::Type(_) | Command::More);
        !rule.commands.iter().any(changes_type)
    };
    let named = rules().filter(has_own_type).chain(aliases());

    let declared = file.lexer_tokens.iter().cloned().map(Type::Named);
    let named = named.map(|it| Type::Named(it.rule.name.clone()));
    declared.chain(implicit).chain(named).unique().collect()
}
