//! The readers of ANTLR, ABNF and W3C EBNF, and what the plain notation needs to say the same.

use foresee::engine::budget::Monitor;
use foresee::engine::grammar::Severity;
use foresee::engine::notation::{self, Class, Context, Notation, ReadOptions, highlight_text};
use foresee::store::companions;
use foresee::workbench::Document;
use toml::Value;

use crate::notation::{at, cases, reading};

pub const CASES: &str = include_str!("../cases/readers.toml");

fn text<'c>(case: &'c Value, key: &str) -> &'c str {
    case[key].as_str().unwrap()
}

fn texts<'c>(case: &'c Value, key: &str) -> Vec<&'c str> {
    let list = case.get(key).and_then(Value::as_array).into_iter();
    list.flatten().map(|it| it.as_str().unwrap()).collect()
}

fn options(case: &Value) -> ReadOptions {
    ReadOptions {
        notation: None,
        extension: text(case, "file").rsplit('.').next().map(String::from),
    }
}

fn document(case: &Value) -> Document {
    let files = case.get("files").cloned().map(Value::try_into);
    let context = Context {
        start: case.get("start").map(|_| text(case, "start").into()),
        files: files.transpose().unwrap().unwrap_or_default(),
        ..Context::default()
    };
    Document::read_with(text(case, "grammar"), &options(case), &context)
        .unwrap_or_else(|error| panic!("{}: {error:?}", text(case, "name")))
}

fn plain(text: &str) -> Document {
    Document::read(text, &ReadOptions::default()).unwrap_or_else(|it| panic!("{text}\n{it:?}"))
}

#[track_caller]
fn assert_verdicts(case: &Value, document: &Document) {
    for (key, expected) in [("accepts", true), ("rejects", false)] {
        for input in texts(case, key) {
            let verdict = document.accepts(input, &Monitor::default()).unwrap();
            assert_eq!(verdict, expected, "{}: {input:?}", text(case, "name"));
        }
    }
}

#[test]
fn each_grammar_gives_its_verdicts() {
    for case in cases(CASES, "verdict") {
        let document = document(&case);
        assert_verdicts(&case, &document);

        let is_about_rules = |code: &&str| ["unreachable", "hidden-token"].contains(code);
        let warnings = document.diagnostics.iter();
        let warnings = warnings.filter(|it| it.severity == Severity::Warning);
        let codes = warnings.map(|it| it.code).filter(|it| !is_about_rules(it));
        let name = text(&case, "name");
        assert_eq!(Vec::from_iter(codes), texts(&case, "warns"), "{name}");
    }
}

#[test]
fn the_text_as_read_gives_the_same_verdicts_and_is_written_the_same_again() {
    for case in cases(CASES, "verdict") {
        let as_read = document(&case).text_as_read();
        let again = plain(&as_read);
        assert!(again.notation.is_plain(), "{as_read}");
        assert_verdicts(&case, &again);

        let rules = |text: &str| {
            text.lines()
                .filter(|it| !it.starts_with("%notation"))
                .count()
        };
        assert_eq!(rules(&again.text_as_read()), rules(&as_read), "{as_read}");
    }
}

#[test]
fn the_notation_is_known_without_an_extension() {
    for case in cases(CASES, "verdict") {
        let (by_content, name) = (reading(text(&case, "grammar")), text(&case, "name"));
        assert_eq!(by_content.notation, document(&case).notation, "{name}");
    }
}

#[test]
fn mistakes_have_their_place() {
    for case in cases(CASES, "mistake") {
        let grammar = text(&case, "grammar");
        let diagnostics = notation::read(grammar, &options(&case)).diagnostics;
        let mut errors = diagnostics
            .iter()
            .filter(|it| it.severity == Severity::Error);
        let first = errors.next().unwrap_or_else(|| panic!("{grammar}"));
        assert_eq!(first.code, text(&case, "code"), "{grammar}");
        if case.get("place").is_some() {
            assert_eq!(at(grammar, first.span), text(&case, "place"), "{grammar}");
        }
    }
}

#[test]
fn an_action_in_another_files_lexer_rule_is_named_with_its_place() {
    let lexer = "lexer grammar L;\nA : 'a' ;\nNOTE : '--' { rest(); } -> skip ;";
    let context = Context {
        files: [("L.g4".into(), lexer.into())].into(),
        ..Context::default()
    };
    let text = "parser grammar P; options { tokenVocab = L; } s : A ;";
    let reading = notation::read_with(text, &ReadOptions::default(), &context);
    let mut messages = reading.diagnostics.iter().map(|it| &*it.message);
    assert!(messages.any(|it| it.ends_with("(in NOTE, L.g4:3:13)")));
}

#[test]
fn deep_brackets_are_refused_by_name() {
    let nested = |inside: &str| format!("{}{inside}{}", "(".repeat(99_999), ")".repeat(99_999));
    let grammars = [
        (Notation::Antlr, format!("grammar G; s : {} ;", nested("A"))),
        (Notation::Abnf, format!("s = {}", nested("%x41"))),
        (Notation::W3c, format!("s ::= {}", nested("#x41"))),
    ];
    for (notation, text) in grammars {
        let reading = crate::notation::reading_as(notation, &text);
        assert_eq!(
            crate::notation::codes(&reading),
            ["too-large"],
            "{notation:?}"
        );
    }
}

#[test]
fn a_class_is_a_few_terminals_however_many_characters_it_has() {
    let document = plain("text = *(%x20-10FFFF) DQUOTE 1*ALPHA");
    assert_eq!(document.original.grammar.used_terminals().len(), 3);
}

#[test]
fn rules_that_spell_words_are_offered_as_tokens() {
    let text = "test -> if name number\nname -> letter | name letter\n\
        number -> digit | digit number\nletter -> b | f | i\ndigit -> 0 | 1 | 2\n";
    let line = plain(text).lexical_line().unwrap();
    assert_eq!(line, "%lexical name number");

    let with_tokens = plain(&format!("{line}\n{text}"));
    assert!(
        with_tokens
            .accepts("if bif 12", &Monitor::default())
            .unwrap()
    );
    assert_eq!(with_tokens.lexical_line(), None);
    assert_eq!(plain("S -> a S | b | c | d").lexical_line(), None);
}

#[test]
fn each_notation_has_its_colours() {
    let samples = [
        (
            Notation::Antlr,
            "grammar G; /* a\nb */ s : 'x' { y } ;",
            "/* a\nb */",
            "'x'",
        ),
        (Notation::Abnf, "s = \"x\" ; why", "; why", "\"x\""),
        (Notation::W3c, "s ::= 'x' /* why */", "/* why */", "'x'"),
    ];
    for (notation, text, comment, literal) in samples {
        let colours = highlight_text(text, notation);
        let of = |class| {
            colours
                .iter()
                .find(|it| it.1 == class)
                .map(|it| &text[it.0.clone()])
        };
        assert_eq!(
            [of(Class::Comment), of(Class::Quoted)],
            [Some(comment), Some(literal)]
        );
    }
}

#[test]
fn one_import_too_many_is_refused_for_the_limit() {
    let folder = tempfile::tempdir().unwrap();
    for number in 1..=65 {
        let text = format!("parser grammar P{number}; r{number} : 'x' ;");
        std::fs::write(folder.path().join(format!("P{number}.g4")), text).unwrap();
    }
    for (count, expected) in [(64, None), (65, Some("too-large"))] {
        let names = Vec::from_iter((1..=count).map(|it| format!("P{it}"))).join(", ");
        let (text, options) = (
            format!("grammar G; import {names}; s : r1 ;"),
            ReadOptions::default(),
        );
        let files = companions::load(&folder.path().join("G.g4"), &text, &options);
        let reading = notation::read_with(
            &text,
            &options,
            &Context {
                files,
                ..Context::default()
            },
        );
        let error = reading
            .diagnostics
            .iter()
            .find(|it| it.severity == Severity::Error);
        assert_eq!(error.map(|it| it.code), expected);
    }
}
