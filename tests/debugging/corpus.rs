//! `test` on folders, `sentences --cover` and `parse --own-rules`.

use std::fs;

use assert_cmd::Command;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::project;

/// The exit status, and both outputs.
fn run(folder: &TempDir, arguments: &str) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_foresee"))
        .current_dir(folder.path())
        .args(arguments.split(' '))
        .output()
        .unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), out, errors)
}

fn json(folder: &TempDir, arguments: &str) -> (i32, Value) {
    let (status, out, _) = run(folder, &format!("{arguments} --format json"));
    (status, serde_json::from_str(&out).unwrap())
}

fn write(folder: &TempDir, path: &str, text: impl AsRef<[u8]>) {
    fs::write(folder.path().join(path), text).unwrap();
}

#[test]
fn every_file_below_a_folder_is_listed_in_the_order_of_the_paths() {
    let folder = project();
    write(&folder, "examples/bad.tiny", "x =\n;");
    write(&folder, "examples/else.tiny", "if (a) if (b) c; else d;");
    let (status, found) = json(&folder, "test Tiny.g4 examples");
    let facts = |it: &Value| json!([it["path"], it["accepted"], it["ambiguous"]]);
    assert_eq!(
        Value::from_iter(found["inputs"].as_array().unwrap().iter().map(facts)),
        json!([
            ["examples/bad.tiny", false, false],
            ["examples/else.tiny", true, true],
            ["examples/more/if.tiny", true, false],
            ["examples/sum.tiny", true, false],
        ])
    );
    assert_eq!(status, 1);

    let (_, out, errors) = run(&folder, "test Tiny.g4 examples");
    assert!(out.contains("examples/bad.tiny:2:1: expected"), "{out}");
    assert!(
        out.contains("examples/else.tiny") && !out.contains("sum.tiny"),
        "{out}"
    );
    assert_eq!(errors, "", "progress is for a terminal");
}

#[test]
fn a_file_to_reject_passes_only_if_it_is_rejected() {
    let folder = project();
    write(&folder, "examples/bad.tiny", "x = ;");
    let status = |arguments| run(&folder, &format!("test Tiny.g4 {arguments}")).0;
    assert_eq!(status("examples --reject examples/bad.tiny"), 0);
    assert_eq!(status("--reject examples/bad.tiny"), 0);
    assert_eq!(status("--reject examples/sum.tiny"), 1);
    assert_eq!(status("examples/sum.tiny --method lalr"), 0);
}

#[test]
fn a_path_that_gives_no_input_is_an_error() {
    let folder = project();
    fs::create_dir(folder.path().join("empty")).unwrap();
    for grammar in ["Tiny.g4", "./Tiny.g4"] {
        let (status, _, errors) = run(&folder, &format!("test {grammar}"));
        assert!(status == 2 && errors.contains("name the files"), "{errors}");
    }
    fs::write(folder.path().join("old.bak"), "version = 3\n[grammar\n").unwrap();
    let (status, _, errors) = run(&folder, "test ./old.bak");
    assert!(status == 2 && errors.contains("is damaged"), "{errors}");
    for path in ["nowhere", "empty", "examples/*.none"] {
        let (status, _, errors) = run(&folder, &format!("test Tiny.g4 {path}"));
        assert!(status == 2 && errors.contains(path), "{status}: {errors}");
    }
}

#[test]
fn a_file_that_is_no_text_fails_without_hiding_the_others() {
    let folder = project();
    write(
        &folder,
        "examples/picture.png",
        b"\x89PNG\r\n\x1a\n\0\0\0\r",
    );
    let (status, out, _) = run(&folder, "test Tiny.g4 examples");
    assert!(
        status != 0 && out.contains("picture.png") && out.contains("2 of 3"),
        "{out}"
    );
}

#[test]
fn the_covering_sentences_use_what_the_corpus_leaves() {
    let folder = project();
    let (status, found) = json(&folder, "test Tiny.g4 examples --coverage");
    let unused = json!([
        { "rule": "statement", "line": 8 },
        { "rule": "expr", "line": 12 },
        { "rule": "atom", "line": 13 },
    ]);
    assert_eq!((status, &found["unused"]), (0, &unused));

    let (_, sentences, _) = run(&folder, "sentences Tiny.g4 --cover --beyond examples");
    assert!(sentences.lines().count() <= 3, "{sentences}");
    for (index, sentence) in sentences.lines().enumerate() {
        write(&folder, &format!("examples/{index}"), sentence);
    }
    let (status, found) = json(&folder, "test Tiny.g4 examples --coverage");
    assert_eq!((status, &found["unused"]), (0, &json!([])));
}

#[test]
fn a_trace_in_the_rules_as_written_says_how_far_the_parser_looked() {
    let (_, out, _) = run(
        &project(),
        "parse Tiny.g4 examples/sum.tiny --trace --own-rules",
    );
    let reason = "it takes `NAME '=' expr ';'` after a look at 2 tokens: '=' rules out `expr ';'`";
    assert!(out.contains(reason) && !out.contains("_loop"), "{out}");
}
