//! The files of tests/cases, and small helpers for stating expectations.

use foresee::engine::budget::Monitor;
use foresee::engine::grammar::{Grammar, NontermId, TermId, TermSet};
use foresee::engine::transform::Rewrite;
use foresee::workbench::parsing::{DEFAULT_MAX_ERRORS, Parsed, Parser, Recovery};
use foresee::workbench::{Analysis, Document, Transformed};
use toml::Value;

use crate::support::random::read;

const FILES: [&str; 5] = [
    include_str!("../cases/parsing.toml"),
    include_str!("../cases/worked.toml"),
    include_str!("../cases/pitfalls.toml"),
    include_str!("../cases/exercises.toml"),
    include_str!("../cases/languages.toml"),
];

pub fn all(kind: &str) -> Vec<Value> {
    let of_file = |text: &str| {
        text.parse::<Value>()
            .unwrap()
            .get(kind)
            .and_then(Value::as_array)
            .cloned()
    };
    let cases: Vec<_> = FILES.into_iter().filter_map(of_file).flatten().collect();
    assert!(!cases.is_empty(), "no [[{kind}]]");
    cases
}

pub fn text<'a>(case: &'a Value, key: &str) -> &'a str {
    case[key].as_str().unwrap()
}

pub fn pitfall(name: &str) -> Document {
    read(text(
        all("pitfall")
            .iter()
            .find(|case| text(case, "name") == name)
            .unwrap(),
        "grammar",
    ))
}

pub fn example(name: &str) -> Document {
    read(foresee::store::gallery::find(name).unwrap().text())
}

pub fn rule(grammar: &Grammar, name: &str) -> NontermId {
    grammar.find_nonterminal(name).unwrap()
}

pub fn terminal(grammar: &Grammar, name: &str) -> TermId {
    grammar.lexicon().find(name).unwrap()
}

/// Sorted, and joined by spaces.
pub fn names(grammar: &Grammar, set: &TermSet) -> String {
    let mut names: Vec<_> = set.iter().map(|id| grammar.name(id)).collect();
    names.sort();
    names.join(" ")
}

pub fn apply(document: &Document, plan: &str) -> std::sync::Arc<Transformed> {
    let plan: Vec<Rewrite> = plan.split(',').map(|it| it.parse().unwrap()).collect();
    document.transform(&plan, &Monitor::default())
}

pub fn with_parser<T>(
    document: &Document,
    analysis: &Analysis,
    recovery: Recovery,
    job: impl FnOnce(Parser) -> T,
) -> T {
    job(Parser {
        document,
        analysis,
        recovery,
        max_errors: DEFAULT_MAX_ERRORS,
        monitor: &Monitor::default(),
    })
}

pub fn parse(document: &Document, input: &str, recovery: Recovery) -> Parsed {
    with_parser(
        document,
        &apply(document, "ll1").analysis,
        recovery,
        |parser| parser.parse(input).unwrap(),
    )
}

/// Every string of the grammar's terminals up to a length.
pub fn strings(grammar: &Grammar, max: usize) -> Vec<Vec<TermId>> {
    let (mut strings, terminals) = (vec![Vec::new()], grammar.used_terminals());
    let mut next = 0;
    while let Some(string) = strings.get(next).filter(|it| it.len() < max).cloned() {
        strings.extend(terminals.iter().map(|&id| [&string[..], &[id]].concat()));
        next += 1;
    }
    strings
}
