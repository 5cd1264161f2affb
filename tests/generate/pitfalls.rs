//! What generated parsers are known to get wrong: leftovers, recovery, depth and long lists.

use foresee::engine::generate::{MAX_DEPTH, MAX_ERRORS};
use foresee::store::gallery;
use foresee::workbench::Document;

use crate::generate::agreement::hold_to_workbench;
use crate::generate::built::Built;
use crate::support::random::read;

pub fn pitfall(name: &str) -> Document {
    let cases: toml::Table = include_str!("../cases/pitfalls.toml").parse().unwrap();
    let case = cases["pitfall"]
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["name"].as_str() == Some(name));
    read(case.unwrap()["grammar"].as_str().unwrap())
}

fn example(name: &str) -> Built {
    Built::new(&read(gallery::find(name).unwrap().text()))
}

#[test]
fn leftover_input_is_an_error_and_a_list_through_several_rules_has_no_limit() {
    let built = Built::new(&pitfall("trailing-input"));
    assert_eq!(
        built.errors("say word say word"),
        ["1:10: expected '.' or the end of input, found 'say'"]
    );
    assert!(built.errors("say word.".repeat(4 * MAX_DEPTH)).is_empty());
}

#[test]
fn recovery_ends_and_reports_each_mistake_once() {
    let built = Built::new(&pitfall("recovery-at-end"));
    assert_eq!(
        built.errors("go \n"),
        ["1:3: expected 'up' or 'down', found the end of input"]
    );
    let run = built.run(&["go . up up go down"]);
    let errors = [
        "1:4: expected 'up' or 'down', found '.'",
        "1:6: expected 'go' or the end of input, found 'up'",
        "1:19: expected '.', found the end of input",
    ];
    assert_eq!(run.errors[0], errors);
    let tree = "Prog\n  Cmd\n    'go'\n    ! missing Dir\n    '.'\n  ! skipped 'up'\n  ! skipped 'up'\n  \
                Cmd\n    'go'\n    Dir\n      'down'\n    ! missing '.'\n";
    assert_eq!(run.trees, tree);
    for mistake in ["go . ", "? "] {
        assert_eq!(
            built.errors(mistake.repeat(3 * MAX_ERRORS)).len(),
            MAX_ERRORS
        );
    }
    assert!(built.errors("go up.".repeat(4 * MAX_DEPTH)).is_empty());
    // A byte-order mark is no column, each kind of line end counts once, and a character is one column.
    assert_eq!(
        built.errors("\u{feff}é\r\ngo\rup\n\u{2003}.?"),
        ["1:1: no token matches 'é'", "4:3: no token matches '?'"]
    );
    assert_eq!(
        built.errors(b"go \xff\0 up."),
        ["1:4: no token matches '\u{fffd}\\x00'"]
    );
}

#[test]
fn an_unknown_word_is_one_error() {
    let errors = example("json").errors("[tru, nul]");
    assert_eq!(
        errors,
        ["1:2: no token matches 'tru'", "1:7: no token matches 'nul'"]
    );
}

#[test]
fn rules_named_after_keywords() {
    hold_to_workbench("keyword-rule-names", &pitfall("keyword-rule-names"), []);
}

#[test]
fn nesting_past_the_stated_depth_is_an_error() {
    let built = Built::new(&pitfall("deep-nesting"));
    let nested = |depth: usize| format!("{}n{}", "[".repeat(depth), "]".repeat(depth));
    assert!(built.errors(nested(MAX_DEPTH - 1)).is_empty());
    let refusal = format!(
        "1:{}: the input is nested more than {MAX_DEPTH} rules deep",
        MAX_DEPTH + 1
    );
    assert_eq!(built.errors(nested(1_000_000)), [refusal]);
}

#[test]
fn error_productions_give_their_own_messages() {
    let errors = example("known-mistakes").errors("a := 1\nb = a + 2;\nprint b;");
    assert_eq!(
        errors,
        [
            "2:1: a statement ends with a semicolon",
            "3:1: assignment is written :="
        ]
    );
}

#[test]
fn an_error_production_that_reads_nothing_cannot_loop() {
    let built = Built::new(&read(
        "list -> item list | ε\nitem -> a | '(' list ')' | %error \"no item\"",
    ));
    assert_eq!(built.errors("a ) a"), ["1:3: no item"]);
}

#[test]
fn a_dangling_else_goes_to_the_nearest_if() {
    let run = example("dangling-else").run(&["if a then if b then print x else print y"]);
    let depths = |word| {
        run.trees
            .lines()
            .filter_map(|line| line.find(word))
            .collect::<Vec<_>>()
    };
    assert!(
        run.errors[0].is_empty() && depths("'else'")[0] > depths("'if'")[1],
        "{}",
        run.trees
    );
}

#[test]
fn rules_that_double_are_not_expanded_where_they_read_nothing() {
    let doubling: String = (0..40)
        .map(|it| format!("a{it} -> a{0} a{0}\n", it + 1))
        .collect();
    assert!(
        Built::new(&read(&format!("s -> a0 x\n{doubling}a40 -> ε")))
            .errors("x")
            .is_empty()
    );
    assert_eq!(
        Built::new(&read(&format!("{doubling}a40 -> x")))
            .errors("x x x")
            .len(),
        1
    );
}
