//! Seeded random grammars: small, and full of ε-rules, cycles and useless symbols.

use std::sync::{Arc, OnceLock};

use fastrand::Rng;
use foresee::engine::notation::{Notation, ReadOptions};
use foresee::workbench::Document;

pub fn read(text: &str) -> Document {
    Document::read(text, &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{text}\n{error:?}"))
}

pub fn read_bnf(text: &str) -> Document {
    let options = ReadOptions {
        notation: Some(Notation::Bnf),
        extension: None,
    };
    Document::read(text, &options).unwrap_or_else(|error| panic!("{text}\n{error:?}"))
}

pub fn grammar_text(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (heads, terminals) = (
        &["S", "A", "B", "C"][..rng.usize(1..=4)],
        &["a", "b", "c"][..rng.usize(1..=3)],
    );
    let density = rng.u32(25..65);
    let mut text = String::new();
    for head in heads {
        let bodies: Vec<_> = (0..rng.usize(1..=3))
            .map(|_| {
                let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..9)];
                let mut symbol = || {
                    if rng.u32(..100) < density {
                        rng.choice(heads)
                    } else {
                        rng.choice(terminals)
                    }
                };
                (0..length)
                    .filter_map(|_| symbol().copied())
                    .collect::<Vec<_>>()
                    .join(" ")
            })
            .map(|body| if body.is_empty() { "ε".into() } else { body })
            .collect();
        text += &format!("{head} -> {}\n", bodies.join(" | "));
    }
    text
}

/// `FORESEE_SEEDS=10` gives ten times as many.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("FORESEE_SEEDS").map_or(1, |it| it.parse().unwrap());
    0..count * factor
}

pub fn grammars(count: u64) -> impl Iterator<Item = (String, Document)> {
    seeds(count).map(grammar_text).map(|text| {
        let document = read_bnf(&text);
        (text, document)
    })
}

/// The same grammars, for tests that run the solver. It takes most of their time, so they share the
/// first documents, each of which keeps its solution.
pub fn solved_grammars(count: u64) -> impl Iterator<Item = (String, Arc<Document>)> {
    static SHARED: [OnceLock<Arc<Document>>; 500] = [const { OnceLock::new() }; _];
    seeds(count).map(|seed| {
        let text = grammar_text(seed);
        let read = || Arc::new(read_bnf(&text));
        let shared = SHARED.get(seed as usize);
        let document = shared.map_or_else(read, |it| it.get_or_init(read).clone());
        (text, document)
    })
}
