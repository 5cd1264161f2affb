//! The bottom-up methods against worked cases, naive constructions and Bison.

mod bison;
mod causes;
mod command;
mod conflicts;
mod cyk;
mod naive;
mod parsing;
mod tables;
pub mod tools;
mod yacc_recovery;

use std::sync::Arc;

use fastrand::Rng;
use foresee::engine::budget::Monitor;
use foresee::engine::lr::LrMethod;
use foresee::workbench::Document;
use foresee::workbench::bottom_up::BottomUp;
use foresee::workbench::parsing::{DEFAULT_MAX_ERRORS, LrParser, Parser, Recovery};

use crate::support::random;

fn table(document: &Document, method: LrMethod) -> Arc<BottomUp> {
    document
        .original
        .bottom_up(method, &Monitor::default())
        .unwrap()
}

fn with_parser<T>(
    document: &Document,
    method: LrMethod,
    recovery: Recovery,
    job: impl FnOnce(LrParser) -> T,
) -> T {
    let (analysis, monitor) = (&*document.original, &Monitor::default());
    let parser = Parser {
        document,
        analysis,
        recovery,
        max_errors: DEFAULT_MAX_ERRORS,
        monitor,
    };
    job(LrParser {
        parser,
        lr: &table(document, method),
    })
}

/// Larger than the shared random grammars, so that the methods differ more often.
fn roomy_text(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let symbols = ["A", "B", "C", "A", "B", "a", "b", "c", "d", "a", "b"];
    let mut rule = |head: &str, bodies: usize, lengths: std::ops::Range<usize>| {
        let mut body = |_| {
            let words: Vec<_> = (0..rng.usize(lengths.clone()))
                .map(|_| symbols[rng.usize(..symbols.len())])
                .collect();
            if words.is_empty() {
                "ε".into()
            } else {
                words.join(" ")
            }
        };
        format!(
            "{head} -> {}\n",
            (0..bodies).map(&mut body).collect::<Vec<_>>().join(" | ")
        )
    };
    let crossed = if seed.is_multiple_of(3) {
        "S -> a A c | b B c | a B d | b A d\nA -> e\nB -> e\n"
    } else {
        ""
    };
    [
        rule("S", 3, 2..4),
        rule("A", 1, 1..3),
        rule("B", 1, 1..3),
        rule("C", 2, 0..3),
        crossed.into(),
    ]
    .concat()
}

fn grammars(count: u64) -> impl Iterator<Item = (String, Document)> {
    let roomy = random::seeds(count).map(roomy_text).map(|text| {
        let document = random::read_bnf(&text);
        (text, document)
    });
    random::grammars(count).chain(roomy)
}

/// A Yacc file with every kind of precedence, mid-rule actions, and on request `error` rules.
fn yacc_text(seed: u64, has_error_rules: bool) -> String {
    let mut rng = Rng::with_seed(seed);
    let (mut terminals, mut text) = (["'a'", "'b'", "'c'", "'d'"], String::new());
    rng.shuffle(&mut terminals);
    for level in terminals[..rng.usize(..=4)].chunks(rng.usize(1..=2)) {
        let directive = ["left", "right", "nonassoc", "precedence"][rng.usize(..4)];
        text += &format!("%{directive} {}\n", level.join(" "));
    }

    text += "%%\ns : 'a' ;\n";
    for head in ["s", "t", "u"] {
        for _ in 0..rng.usize(1..=3) {
            let symbol = |_| match rng.usize(..20) {
                0 => "{ }",
                1..4 if has_error_rules => "error",
                1..11 => terminals[rng.usize(..4)],
                _ => ["s", "s", "t", "u"][rng.usize(..4)],
            };
            let body: Vec<_> = (0..(seed as usize + text.len()) % 4).map(symbol).collect();
            let prec = if rng.usize(..6) == 0 {
                format!("%prec {}", terminals[0])
            } else {
                String::new()
            };
            text += &format!("{head} : {} {prec} ;\n", body.join(" "));
        }
    }
    text
}
