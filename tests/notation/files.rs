//! Files in the shapes that real ones have are read as they were meant, or the doubt is named.

use foresee::engine::grammar::Severity;
use foresee::engine::notation::{Notation, ReadOptions, Reading, read};

use crate::notation::{cases, reading_as};
use crate::support::language;

const FILES: [&str; 3] = [
    include_str!("../cases/dialects.toml"),
    include_str!("../cases/files.toml"),
    include_str!("files.toml"),
];
const LENGTH: usize = 7;

pub fn all(kind: &str) -> Vec<toml::Value> {
    let having = FILES
        .iter()
        .filter(|it| it.contains(&format!("\n[[{kind}]]")));
    having.flat_map(|it| cases(it, kind)).collect()
}

fn reading(case: &toml::Value, line_end: &str) -> Reading {
    let file = case.get("file").map_or("g.txt", |it| it.as_str().unwrap());
    let options = ReadOptions {
        notation: None,
        extension: file.rsplit_once('.').map(|it| it.1.to_owned()),
    };
    let text = case["text"].as_str().unwrap();
    read(&text.replace('\n', line_end), &options)
}

fn says(reading: &Reading, words: &toml::Value) -> bool {
    let serious = reading.diagnostics.iter();
    let serious = serious.filter(|it| it.severity != Severity::Note);
    let mut said = serious.flat_map(|it| it.hint.iter().chain([&it.message]));
    said.any(|it| it.contains(words.as_str().unwrap()))
}

fn holds(case: &toml::Value, reading: &Reading) -> bool {
    let meant = reading_as(Notation::Bnf, case["same_as"].as_str().unwrap());
    let meant = language::spelled(&meant.grammar.unwrap(), LENGTH);
    assert!(!meant.is_empty(), "{} compares nothing", case["name"]);
    let is_as_meant = (reading.grammar.iter()).any(|it| language::spelled(it, LENGTH) == meant);

    // Only the cases of dialects.toml allow another reading with a warning.
    let may_warn = FILES[0].contains(&format!("name = {}", case["name"]));
    let mut severities = reading.diagnostics.iter().map(|it| it.severity);
    match (case.get("or_warns_of"), case.get("warns_of")) {
        (Some(words), _) if reading.grammar.is_none() || may_warn => {
            is_as_meant || says(reading, words)
        }
        (_, Some(words)) => is_as_meant && says(reading, words),
        _ if case.get("clean").is_some() => {
            is_as_meant && severities.all(|it| it == Severity::Note)
        }
        _ => is_as_meant,
    }
}

#[test]
fn each_is_read_as_meant_whatever_ends_its_lines() {
    let mut wrong = Vec::new();
    for case in all("read") {
        let mut readings = ["\n", "\r\n"].into_iter().map(|it| reading(&case, it));
        if let Some(reading) = readings.find(|it| !holds(&case, it)) {
            let productions = reading.grammar.as_ref().map(crate::notation::productions);
            let said: Vec<_> = reading.diagnostics.iter().map(|it| &it.message).collect();
            wrong.push(format!("{}: {productions:?} {said:?}", case["name"]));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_refusal_names_its_cause() {
    for case in all("refuse") {
        let reading = reading(&case, "\n");
        assert!(
            reading.grammar.is_none() && says(&reading, &case["names"]),
            "{}: {:?}",
            case["name"],
            reading.diagnostics
        );
    }
}
