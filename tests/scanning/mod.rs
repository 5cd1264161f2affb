//! What a scanner does beyond patterns: conditions, indentation, ANTLR's code and Lex files.

mod antlr_code;
pub mod conditions;
mod flex;
pub mod indentation;
mod lex;
mod python;

use foresee::engine::budget::Monitor;
use foresee::engine::notation::{Context, ReadOptions};
use foresee::workbench::{Document, Unreadable};

/// The names of the tokens, with `!` for each stray.
pub fn names(document: &Document, text: &str) -> String {
    let mut tokens = document.scanner().unwrap().tokens(text);
    let grammar = &document.original.grammar;
    let names = std::iter::repeat_with(|| {
        tokens
            .next_token()
            .map_or("!", |it| grammar.name(it.terminal))
    });
    Vec::from_iter(names.take_while(|it| *it != "$")).join(" ")
}

pub fn accepts(document: &Document, text: &str) -> bool {
    document.accepts(text, &Monitor::default()).unwrap()
}

pub fn with_lex(grammar: &str, lex: &str) -> Result<Document, Unreadable> {
    let context = Context {
        scanner: Some("scan.l".into()),
        files: [("scan.l".into(), lex.into())].into(),
        ..Context::default()
    };
    Document::read_with(grammar, &ReadOptions::default(), &context)
}

pub fn messages(document: &Document, code: &str) -> Vec<String> {
    let chosen = document.diagnostics.iter().filter(|it| it.code == code);
    chosen.map(|it| it.message.clone()).collect()
}

#[track_caller]
pub fn refusal(read: Result<Document, Unreadable>) -> String {
    let diagnostics = read.err().expect("it is refused").diagnostics;
    let errors = diagnostics
        .iter()
        .filter(|it| it.severity.name() == "error");
    errors.map(|it| it.message.clone() + "\n").collect()
}
