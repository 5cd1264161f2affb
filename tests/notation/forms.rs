//! Grammars as people type them are read as they were meant.

use foresee::engine::notation::{Notation, ReadOptions, read};

use crate::notation::{cases, codes, grammar, productions, reading, reading_as};
use crate::support::language;
use crate::support::tools::skip_without;

pub const FORMS: &str = include_str!("forms.toml");
pub const CONTRACT: &str = include_str!("../cases/notation.toml");
const TEXTBOOK: [&str; 2] = [
    include_str!("../cases/worked.toml"),
    include_str!("../cases/pitfalls.toml"),
];
const LENGTH: usize = 7;

fn is_read_as_meant(case: &toml::Value) -> bool {
    let meant = reading_as(Notation::Bnf, case["same_as"].as_str().unwrap())
        .grammar
        .unwrap();
    let meant = language::spelled(&meant, LENGTH);
    assert!(!meant.is_empty(), "{} compares nothing", case["name"]);
    reading(case["text"].as_str().unwrap())
        .grammar
        .is_some_and(|it| language::spelled(&it, LENGTH) == meant)
}

#[test]
fn every_form_has_the_language_that_was_meant() {
    let all = [cases(CONTRACT, "read"), cases(FORMS, "read")].concat();
    let misread: Vec<_> = all
        .iter()
        .filter(|it| !is_read_as_meant(it))
        .map(|it| it["name"].to_string())
        .collect();
    assert!(misread.is_empty(), "{misread:?}");
}

#[test]
fn every_guess_is_stated_and_nothing_else() {
    let mut wrong = Vec::new();
    for case in cases(FORMS, "read") {
        let reading = reading(case["text"].as_str().unwrap());
        let expected = case
            .get("codes")
            .into_iter()
            .flat_map(|it| it.as_array().unwrap());
        let expected: Vec<_> = expected.map(|it| it.as_str().unwrap()).collect();
        if Some(reading.notation.name()) != case["notation"].as_str() || codes(&reading) != expected
        {
            wrong.push(format!(
                "{}: {:?} {:?}",
                case["name"],
                reading.notation,
                codes(&reading)
            ));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn line_ends_make_no_difference() {
    for case in [cases(CONTRACT, "read"), cases(FORMS, "read")].concat() {
        let text = case["text"].as_str().unwrap();
        for line_end in ["\r\n", "\r", " \n"] {
            let other = text.replace('\n', line_end) + line_end;
            assert_eq!(
                productions(&grammar(&other)),
                productions(&grammar(text)),
                "{other:?}"
            );
            assert_eq!(codes(&reading(&other)), codes(&reading(text)), "{other:?}");
        }
    }
}

#[test]
fn textbook_grammars_are_bnf_without_remarks() {
    let mut texts = vec![include_str!("../../grammars/c-minus.bnf").to_owned()];
    for file in TEXTBOOK.map(|it| it.parse::<toml::Table>().unwrap()) {
        let cases = file.values().flat_map(|it| it.as_array().unwrap());
        let grammars = cases
            .flat_map(|case| [case.get("grammar"), case.get("expect")])
            .flatten();
        texts.extend(grammars.map(|it| it.as_str().unwrap().to_owned()));
    }
    assert!(texts.len() > 50);
    for text in texts {
        let reading = reading(&text);
        assert_eq!(
            (reading.notation, codes(&reading)),
            (Notation::Bnf, vec![]),
            "{text}"
        );
    }
}

#[test]
fn the_option_beats_the_directive_which_beats_the_extension() {
    let chosen = |text: &str, notation| {
        read(
            text,
            &ReadOptions {
                notation,
                extension: Some("EBNF".into()),
            },
        )
        .notation
    };
    assert_eq!(chosen("S -> ( a )", None), Notation::Ebnf);
    assert_eq!(chosen("%notation bnf\nS -> ( a )", None), Notation::Bnf);
    assert_eq!(
        chosen("%notation bnf\nS -> ( a )", Some(Notation::Compact)),
        Notation::Compact
    );
}

#[test]
fn the_other_reading_can_be_asked_for() {
    assert_eq!(
        productions(&grammar("%notation bnf\nS -> aSb | x*")),
        ["S → aSb", "S → x *"]
    );
    assert_eq!(
        productions(&grammar("%notation compact\nS -> if<=id")),
        ["S → i f < = id"]
    );
    assert_eq!(
        productions(&grammar("%notation ebnf\nS -> [ a ]")),
        ["S → S_opt", "S_opt → a", "S_opt → ε"]
    );
}

#[test]
fn the_line_after_counted_rules_is_the_input() {
    assert_eq!(reading("2\nSaS\nSb\naab\n").input.as_deref(), Some("aab"));
    assert_eq!(reading("2\nSaS\nSb\n").input, None);
}

#[test]
fn the_grammar_of_python_reads_where_it_is_installed() {
    let versions = std::fs::read_dir("/usr/lib")
        .into_iter()
        .flatten()
        .flatten();
    let mut texts = versions
        .filter_map(|it| std::fs::read_to_string(it.path().join("lib2to3/Grammar.txt")).ok());
    let Some(text) = texts.next() else {
        return skip_without("Python's lib2to3");
    };
    let reading = reading(&text);
    // The file does not say how INDENT and DEDENT are made.
    assert_eq!(
        (reading.notation, codes(&reading)),
        (Notation::Ebnf, vec!["missing-rule"])
    );
    let heads = text
        .lines()
        .filter(|it| it.starts_with(char::is_lowercase))
        .filter_map(|it| it.split_once(':'));
    let grammar = reading.grammar.unwrap();
    let written = grammar
        .nonterminals()
        .iter()
        .filter(|it| it.origin == foresee::engine::grammar::Origin::Written);
    assert!(
        written
            .map(|it| it.name.as_str())
            .eq(heads.map(|(head, _)| head))
    );
}
