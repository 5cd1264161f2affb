//! Reading and writing grammar text.

mod bison;
mod diagnostics;
mod dialects;
mod documents;
mod exact;
mod files;
mod forms;
mod habits;
mod highlighting;
mod jison;
mod limits;
mod menhir;
mod model;
mod mutation;
mod round_trip;
mod yacc;

use foresee::engine::grammar::{Grammar, Span};
use foresee::engine::notation::{Notation, ReadOptions, Reading, read};

fn reading(text: &str) -> Reading {
    read(text, &ReadOptions::default())
}

fn reading_as(notation: Notation, text: &str) -> Reading {
    read(
        text,
        &ReadOptions {
            notation: Some(notation),
            extension: None,
        },
    )
}

#[track_caller]
fn grammar(text: &str) -> Grammar {
    let Reading {
        grammar,
        diagnostics,
        ..
    } = reading(text);
    grammar.unwrap_or_else(|| panic!("{text}\n{diagnostics:#?}"))
}

fn codes(reading: &Reading) -> Vec<&'static str> {
    reading.diagnostics.iter().map(|it| it.code).collect()
}

fn productions(grammar: &Grammar) -> Vec<String> {
    grammar
        .production_ids()
        .map(|id| grammar.show_production(id))
        .collect()
}

fn at(text: &str, span: Option<Span>) -> &str {
    &text[span.expect("a span").range()]
}

/// The tables called `kind` in a TOML text.
fn cases(toml: &str, kind: &str) -> Vec<toml::Value> {
    toml.parse::<toml::Table>().unwrap()[kind]
        .as_array()
        .unwrap()
        .clone()
}
