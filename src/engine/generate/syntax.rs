//! The little in which the languages differ when they name a token or make a call.

use super::model::{Call, Model};
use super::names::Name;
use crate::engine::grammar::TermId;

pub struct Syntax {
    pub token: fn(&Name) -> String,
    /// A call of one of the parser's own functions, given its name and its arguments.
    pub call: fn(&str, &str) -> String,
    /// What stands before a constant, and before a function, to pass it as an argument.
    pub constant_prefix: &'static str,
    pub function_prefix: &'static str,
}

pub struct Speller<'a> {
    pub model: &'a Model,
    pub syntax: Syntax,
}

impl Speller<'_> {
    pub fn token(&self, id: TermId) -> String {
        (self.syntax.token)(&self.model.tokens[id.index()].name)
    }

    pub fn tokens(&self, ids: &[TermId]) -> Vec<String> {
        ids.iter().map(|&id| self.token(id)).collect()
    }

    pub fn call(&self, call: Call) -> String {
        let Syntax {
            call: spell,
            constant_prefix,
            function_prefix,
            ..
        } = self.syntax;
        let name =
            |function: usize| format!("parse_{}", self.model.functions[function].name.snake());
        let then = |rest: usize| {
            format!(
                "{constant_prefix}THEN_{}",
                self.model.rests[rest].name.upper()
            )
        };
        match call {
            Call::Take(token) => spell("take", &self.token(token)),
            Call::Expect { token, rest } => {
                spell("expect", &format!("{}, {}", self.token(token), then(rest)))
            }
            Call::Parse { function, rest } => spell(&name(function), &then(rest)),
            Call::ContinueWith { function } => spell(
                "continue_with",
                &format!("{function_prefix}{}", name(function)),
            ),
        }
    }
}
