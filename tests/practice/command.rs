//! `foresee mark` and `foresee exercise`.

use assert_cmd::Command;
use foresee::engine::exercise::Kind;
use serde_json::{Value, json};

use crate::practice::SUMS;

/// The exit status, the output and the errors.
pub fn run(arguments: &[&str], stdin: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_foresee"));
    let output = command.args(arguments).write_stdin(stdin).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

pub fn mark(grammar: &str, answers: &str, flags: &[&str]) -> (i32, String, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, grammar).unwrap();
    let arguments = ["mark", file.path().to_str().unwrap(), "-"];
    run(&[&arguments, flags].concat(), answers)
}

#[test]
fn marks_say_what_is_missing_and_extra() {
    let answers = "First(E')={+}\nFOLLOW(E) = ) #\nFOLLOW(T) = {+, *, x}\nM[F, id] = F -> ( E )";
    let (status, out, _) = mark(SUMS, answers, &["--format", "json"]);
    let value: Value = serde_json::from_str(&out).unwrap();
    let marks = value["marks"].as_array().unwrap().iter();
    let faults: Vec<_> = marks
        .map(|it| json!([it["missing"], it["extra"]]))
        .collect();

    assert_eq!(status, 1);
    assert_eq!(
        json!(faults),
        json!([
            [["ε"], []],
            [[], []],
            [[")", "$"], ["*", "x"]],
            [["F → id"], ["F → ( E )"]]
        ])
    );
    assert_eq!(mark(SUMS, "FOLLOW(E) = ) #", &[]).0, 0);
}

#[test]
fn an_unreadable_line_is_reported_with_its_place_and_the_rest_is_marked() {
    let (status, out, err) = mark(SUMS, "FIRST(F) = ( id\n\n  FIRST(G) = id\n", &[]);
    assert_eq!(status, 2);
    assert!(out.starts_with("right  FIRST(F)"), "{out}");
    assert!(
        err.starts_with("<stdin>:3:3: error: the grammar has no rule `G`"),
        "{err}"
    );
    assert_eq!(mark(SUMS, "# nothing yet\n", &[]).0, 2);
}

#[test]
fn what_an_exercise_asks_and_the_file_leaves_out_is_listed() {
    let exercise = |kind| format!("# Exercise {kind}, seed 1\nS -> a A\nA -> b | ε");
    let answers = "A is nullable\nFIRST(S) = a\nFOLLOW(A) = $";
    let (status, out, _) = mark(&exercise("sets"), answers, &[]);
    assert_eq!(status, 0);
    assert!(
        out.ends_with("2 questions not answered: FIRST(A) and FOLLOW(S).\n"),
        "{out}"
    );

    let (_, out, _) = mark(&exercise("table"), "M[A, b] = b", &["--format", "json"]);
    let value: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(value["unanswered"], json!(["M[S, a]", "M[A, $]"]));
}

#[test]
fn a_nonterminal_in_a_set_is_called_that() {
    let (_, out, _) = mark(SUMS, "FIRST(E) = T", &[]);
    assert!(out.contains("T is a nonterminal"), "{out}");
}

#[test]
fn an_exercise_names_the_task_that_a_grammar_is_marked_by() {
    let (_, exercise, _) = run(&["exercise", "--kind", "left-recursion", "--seed", "3"], "");
    let (_, solved, _) = run(&["transform", "-"], &exercise);
    assert_eq!(mark(&exercise, &solved, &[]).0, 0);
    assert_eq!(mark(&exercise, &exercise, &[]).0, 1);
    assert_eq!(mark(SUMS, SUMS, &["--task", "ll1"]).0, 0);
}

#[test]
fn a_sheet_and_its_key_have_the_same_exercises() {
    for kind in Kind::ALL {
        let arguments = [
            "exercise",
            "--kind",
            kind.name(),
            "--seed",
            "5",
            "--count",
            "3",
        ];
        let (_, sheet, _) = run(&arguments, "");
        let (status, key, _) = run(&[&arguments[..], &["--key"]].concat(), "");
        let grammars: Vec<_> = sheet.split("```").skip(1).step_by(2).collect();

        assert_eq!((status, grammars.len()), (0, 3));
        assert!(grammars.iter().all(|it| key.contains(it)) && 2 * key.len() > 3 * sheet.len());
    }
    assert_eq!(run(&["exercise", "--count", "1000"], "").0, 2);
    assert_eq!(run(&["exercise", "--format", "svg"], "").0, 2);
}

/// These answers have 4.5 million faults, which do not fit under the cap all at once.
#[cfg(target_os = "linux")]
#[test]
fn memory_does_not_grow_with_the_faults_of_all_answers_together() {
    const RULES: usize = 3_000;
    let rule = |i| format!("A{i} -> A{} x{i} | y{i}\n", i + 1);
    let grammar = (0..RULES).map(rule).collect::<String>() + &format!("A{RULES} -> z");
    let answers: String = (0..RULES).map(|i| format!("FIRST(A{i}) = z\n")).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, grammar).unwrap();

    let capped = "ulimit -d 200000; exec \"$0\" mark \"$1\" -";
    let mut shell = Command::new("sh");
    shell
        .args(["-c", capped, env!("CARGO_BIN_EXE_foresee")])
        .arg(file.path());
    let output = shell.write_stdin(answers).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stdout).contains("\n0 of 3,000 answers right."));
}

#[test]
fn a_long_chain_of_reasons_loses_its_middle() {
    let rules: String = (0..100).map(|i| format!("A{i} -> A{}\n", i + 1)).collect();
    let (_, out, _) = mark(&(rules + "A100 -> z"), "FIRST(A0) = {}", &[]);
    assert!(
        out.contains("… 61 more steps") && out.contains("A100 can begin with z"),
        "{out}"
    );
}
