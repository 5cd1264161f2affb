//! `foresee generate`: its refusals, and the way from a grammar to a running parser.

use std::process::Output;

use assert_cmd::cargo::cargo_bin_cmd;
use foresee::engine::generate::Language;

use crate::generate::built::succeed;

fn refusal(grammar: &str) -> (Option<i32>, String) {
    let Output {
        status,
        stdout,
        stderr,
    } = cargo_bin_cmd!("foresee")
        .args(["generate", "-", "--lang", "c"])
        .write_stdin(grammar)
        .output()
        .unwrap();
    assert!(stdout.is_empty());
    (status.code(), String::from_utf8(stderr).unwrap())
}

#[test]
fn a_refusal_names_what_stands_in_the_way() {
    let cases = [
        ("Loop -> Loop p | Loop q", 1, "Loop derives no sentence"),
        ("%token W /[ab]*a[ab]{30}/\nS -> W", 2, "/[ab]*a[ab]{30}/"),
    ];
    for (grammar, status, named) in cases {
        let (code, message) = refusal(grammar);
        assert!(
            code == Some(status) && message.contains(named),
            "{grammar}: {code:?} {message}"
        );
    }
}

#[cfg(unix)]
#[test]
fn the_hint_builds_and_runs_the_saved_parser() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("INPUT"), "a + b").unwrap();
    for language in Language::ALL {
        let file = format!("it's my.parser.{}", language.extension());
        let arguments = ["generate", "--example", "arithmetic", "-o", &file];
        cargo_bin_cmd!("foresee")
            .args(arguments)
            .current_dir(&folder)
            .assert()
            .success()
            .stdout("");
        assert!(
            succeed(
                folder.path(),
                "sh",
                &["-c", &language.run_hint(&file, "INPUT")]
            )
            .contains("id 'b'")
        );
    }
}

#[test]
fn the_grammar_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g"), "S -> a").unwrap();
    let arguments = ["generate", "g", "--lang", "c", "-o", "./g"];
    cargo_bin_cmd!("foresee")
        .args(arguments)
        .current_dir(&folder)
        .assert()
        .code(2);
    assert_eq!(
        std::fs::read_to_string(folder.path().join("g")).unwrap(),
        "S -> a"
    );
}

#[test]
fn the_notes_name_operators_and_the_file_repeats_the_readers_warnings() {
    let grammar = "grammar G;\ne : e ('*' | '/') e | e ('+' | '-') e | {ok()}? N ;\nN : [0-9]+ ;";
    let arguments = ["generate", "-", "--lang", "c", "--tree", "original"];
    let output = cargo_bin_cmd!("foresee")
        .args(arguments)
        .write_stdin(grammar)
        .output()
        .unwrap();
    let [source, notes] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(notes.contains("+ - (left), then * / (left)"), "{notes}");
    assert!(source.contains("Warning: the parser's predicates"));
}
