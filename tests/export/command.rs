//! `foresee export`: its defaults and refusals.

use assert_cmd::cargo::cargo_bin_cmd;

fn export(arguments: &[&str]) -> (i32, String, String) {
    let output = cargo_bin_cmd!("foresee")
        .args(["export", "--example", "arithmetic"])
        .args(arguments)
        .output()
        .unwrap();
    let [out, messages] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), out, messages)
}

#[test]
fn each_part_shows_the_side_that_is_of_use_and_says_so() {
    let (_, sets, note) = export(&["--what", "sets"]);
    assert!(sets.contains("E'") && note.contains("--side original"));
    assert!(
        !export(&["--what", "sets", "--side", "original"])
            .1
            .contains("E'")
    );
    assert!(export(&["--what", "grammar"]).1.contains("E -> E + T | T"));
    assert!(
        export(&["--what", "grammar", "--apply", "left-recursion"])
            .1
            .contains("E -> T E'")
    );
    assert!(
        !export(&["--what", "tree", "--format", "dot", "--text", "a + b"])
            .1
            .contains("E'")
    );
}

#[test]
fn the_format_goes_by_name_or_by_extension() {
    assert!(
        export(&["--what", "table", "--format", "tex"])
            .1
            .starts_with(r"\documentclass")
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("homework.html");
    assert_eq!(
        export(&["-o", path.to_str().unwrap()]),
        (0, String::new(), String::new())
    );
    assert!(
        std::fs::read_to_string(path)
            .unwrap()
            .starts_with("<!DOCTYPE html>")
    );
}

#[test]
fn a_refusal_says_what_would_work() {
    let cases: [(&[&str], &str); 3] = [
        (&["--what", "tree", "--format", "csv"], "svg, dot, text"),
        (&["--what", "trace"], "--text"),
        (
            &["--what", "tree", "--text", "a +", "--recover", "none"],
            "expected",
        ),
    ];
    for (arguments, hint) in cases {
        let (status, out, message) = export(arguments);
        assert!(
            status == 2 && out.is_empty() && message.contains(hint),
            "{arguments:?}: {message}"
        );
    }
}

#[test]
fn the_solution_covers_the_grammar_as_written_and_a_reference() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("set.bnf");
    std::fs::write(&path, "E -> E + E | E * E | ( E ) | id").unwrap();
    let page = export(&["--reference", path.to_str().unwrap()]).1;
    let (written, rest) = page.split_once("## The answer").unwrap();
    assert!(
        written.contains("### Its FIRST and FOLLOW sets")
            && written.contains("E → E + E")
            && rest.contains("! E → E + T \\| T"),
        "{page}"
    );
    assert!(rest.contains("No difference up to length"), "{page}");
}
