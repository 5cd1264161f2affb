//! The little in which the languages differ when they name a token, make a call or give an edge.

use super::model::{Call, Model};
use super::names::Name;
use super::states::State;
use crate::engine::grammar::TermId;
use crate::engine::parse::scanner::Lexeme;

pub struct Syntax {
    pub token: fn(&Name) -> String,
    /// A call of one of the parser's own functions, given its name and its arguments.
    pub call: fn(&str, &str) -> String,
    /// What stands before a constant, and before a function, to pass it as an argument.
    pub constant_prefix: &'static str,
    pub function_prefix: &'static str,
    /// What stands before a character to make it a byte.
    pub byte_prefix: &'static str,
    pub tuple: [char; 2],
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

    /// For a language that has it as a number.
    pub fn match_code(&self, state: &State) -> String {
        match state.accepts {
            None => "NO_MATCH".into(),
            Some(Lexeme::Skip) => "SKIP".into(),
            Some(Lexeme::Token(id)) => self.token(id),
        }
    }

    /// A byte is written as a character wherever that is easy to read.
    pub fn edges(&self, state: &State) -> Vec<String> {
        let Syntax {
            byte_prefix,
            tuple: [open, close],
            ..
        } = self.syntax;
        let byte = |byte: u8| match byte {
            b'"' => format!("{byte_prefix}'\"'"),
            b' '..=b'~' | b'\t' | b'\n' | b'\r' => {
                format!("{byte_prefix}'{}'", byte.escape_ascii())
            }
            _ => format!("0x{byte:02X}"),
        };
        state
            .edges
            .iter()
            .map(|it| {
                format!(
                    "{open}{}, {}, {}{close}",
                    byte(it.low),
                    byte(it.high),
                    it.to
                )
            })
            .collect()
    }
}
