//! The flags, exit statuses and JSON keys of the bottom-up methods.

use assert_cmd::Command;
use serde_json::{Value, json};

const POINTERS: &str = "S -> L = R | R\nL -> * R | id\nR -> L";

/// The exit status, and both outputs.
pub fn run(grammar: &str, arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_foresee"));
    let output = command
        .arg(arguments[0])
        .arg("-")
        .args(&arguments[1..])
        .write_stdin(grammar)
        .output()
        .unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), out, errors)
}

pub fn json(grammar: &str, arguments: &[&str]) -> (i32, Value) {
    let (status, out, _) = run(grammar, &[arguments, &["--format", "json"]].concat());
    (status, serde_json::from_str(&out).unwrap())
}

#[test]
fn check_lists_states_and_explained_conflicts() {
    let (status, found) = json(POINTERS, &["check", "--method", "slr", "--explain"]);
    let conflict = &found["conflicts"][0];
    assert_eq!((status, found["states"].as_array().unwrap().len()), (1, 10));
    assert_eq!(
        [&conflict["state"], &conflict["terminal"], &conflict["kind"]],
        [&json!(2), &json!("="), &json!("shift/reduce")]
    );
    assert_eq!(conflict["sentences"], json!([["id", "=", "id"], ["id"]]));
    assert_eq!(conflict["absent_from"], "lalr");
    assert_eq!(found["causes"][0]["kind"], "end-or-go-on");
    assert_eq!(found["causes"][0]["conflicts"], json!([0]));
    assert_eq!(run(POINTERS, &["check", "--method", "lalr"]).0, 0);
}

#[test]
fn the_causes_share_out_all_conflicts_even_those_at_the_end_of_input() {
    let grammar = "S -> A T | B T\nA -> a\nB -> a\nT -> x | y | ε";
    let found = json(grammar, &["check", "--method", "lalr"]).1;
    assert_eq!(found["causes"][0]["conflicts"], json!([0, 1, 2]));
}

#[test]
fn a_settled_cell_is_no_conflict_but_keeps_a_grammar_out_of_the_class() {
    let grammar = "%left +\nE -> E + E | id";
    let (status, found) = json(grammar, &["check", "--method", "lalr"]);
    assert_eq!(
        (
            status,
            &found["conflicts"],
            &found["settled"][0]["chosen"]["action"]
        ),
        (0, &json!([]), &json!("reduce"))
    );
    assert_eq!(json(grammar, &["classify"]).1["classes"]["lr1"], false);
}

#[test]
fn classify_names_each_class() {
    let classes = json!({ "ll1": false, "lr0": false, "slr": false, "lalr": true, "lr1": true });
    let (status, found) = json(POINTERS, &["classify"]);
    assert_eq!((status, &found["classes"]), (0, &classes));
}

#[test]
fn parse_has_shifts_and_reductions_and_warns_of_conflicts() {
    let (status, found) = json(
        POINTERS,
        &["parse", "--method", "lalr", "--trace", "--text", "x"],
    );
    let actions: Vec<_> = found["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["action"])
        .collect();
    assert_eq!(
        (status, json!(actions)),
        (0, json!(["shift", "reduce", "reduce", "reduce", "accept"]))
    );
    assert_eq!(found["tree"]["symbol"], "S");

    let (status, _, errors) = run(
        "S -> A a b | a c\nA -> ε",
        &["parse", "--method", "lalr", "--text", "a b"],
    );
    assert!(
        status == 1
            && errors.contains("warning: the LALR(1) table has 1 conflict")
            && errors.contains("the rules do derive"),
        "{errors}"
    );
}

#[test]
fn a_mid_rule_action_counts_for_the_lr_methods_only() {
    let grammar = "%%\ns : 'a' { one(); } 'b' 'c' | 'a' 'b' 'd' ;";
    assert_eq!(
        json(grammar, &["check", "--method", "lalr"]).1["conflicts"][0]["terminal"],
        "b"
    );
    assert_eq!(
        json(grammar, &["check"]).1["productions"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
}

#[test]
fn why_explains_a_cell_and_an_ambiguity_is_bracketed() {
    let (status, out, _) = run(POINTERS, &["why", "--method", "slr", "--cell", "2", "="]);
    assert!(
        status == 0
            && out.contains("ACTION[2, =] = !s6/r5")
            && out.contains("is in FOLLOW(R) because"),
        "{out}"
    );
    assert_eq!(
        run(POINTERS, &["why", "--method", "slr", "--cell", "10", "="]).0,
        2
    );

    let out = run(
        "E -> E + E | id",
        &["check", "--method", "lalr", "--explain"],
    )
    .1;
    assert!(
        out.contains("as in  id + ⟨id «+» id⟩") && out.contains("as in  ⟨id + id⟩ «+» id"),
        "{out}"
    );
}

#[test]
fn readings_with_the_same_brackets_are_told_apart_by_name() {
    let grammar = "S -> A x | B x\nA -> a b\nB -> a b";
    let out = run(grammar, &["check", "--method", "lalr", "--explain"]).1;
    assert!(
        out.contains("as in  ⟨A: a b⟩ «x»") && out.contains("as in  ⟨B: a b⟩ «x»"),
        "{out}"
    );
}

#[test]
fn settings_that_change_what_bison_makes_of_conflicts_are_named() {
    for (setting, line) in [
        (
            "%expect 1",
            "%expect 1 matches the 1 shift/reduce conflict.",
        ),
        ("%expect 2", "%expect 2 does not match the 1 shift/reduce"),
        (
            "%define lr.type canonical-lr",
            "only the conflicts of LR(1)",
        ),
        ("%glr-parser", "tries every action"),
    ] {
        let grammar = format!("{setting}\n%%\ne : e '+' e | 'n' ;");
        let (status, out, _) = run(&grammar, &["check", "--method", "lalr"]);
        assert!(status == 1 && out.contains(line), "{out}");
    }
}

#[test]
fn the_advice_fits_the_conflict() {
    for (grammar, advice) in [
        (
            "%token NUM EQ OR\n%%\ne : e '=' e | e OR e | e EQ e | NUM ;",
            "add `%right '='`, `%left OR` and `%left EQ`.",
        ),
        (
            "E -> E + E | E - E | id",
            "To reduce, with both on one level, add",
        ),
        (
            "S -> A x | B x\nA -> a\nB -> a",
            "drop or narrow A → a or B → a",
        ),
        (
            "S -> A x y | B x z\nA -> a\nB -> a",
            "write A → a and B → a out",
        ),
        (
            "%token A B C\n%%\ns : A { f(); } B C | A B B ;",
            "$@1 is a mid-rule action",
        ),
        (
            "l = '[' 'n' { ',' 'n' } [ ',' ] ']' ;",
            "A left-recursive rule in its place",
        ),
        (
            "s = 'if' s [ 'else' s ] | 'x' ;",
            "Write its alternatives, the empty one too",
        ),
        (
            "S -> A x y | a x z\nA -> a",
            "but loses any sentence that needs the other action",
        ),
    ] {
        let out = run(grammar, &["check", "--method", "lalr", "--explain"]).1;
        assert!(out.contains(advice), "{out}");
    }
}

#[test]
fn no_declaration_is_offered_where_a_stronger_method_will_do() {
    let out = run(POINTERS, &["check", "--method", "slr", "--explain"]).1;
    assert!(
        out.contains("LALR(1) does not have") && !out.contains("%prec"),
        "{out}"
    );
}

#[test]
fn a_grammar_that_comes_augmented_is_told_so() {
    for (start, shown) in [("S -> E $", "S → E"), ("E' -> E", "E' → E")] {
        let out = run(
            &format!("{start}\nE -> E + n | n"),
            &["check", "--method", "lr0"],
        )
        .1;
        assert!(
            out.contains(&format!("If {shown} is there to augment")),
            "{out}"
        );
    }
    assert_eq!(run("E -> E + n | n", &["check", "--method", "lr0"]).0, 0);
}

#[test]
fn reductions_before_an_error_stay_unless_the_repair_needs_others() {
    for (input, wanted) in [
        ("( n", "shift shift reduce error insert shift reduce accept"),
        ("n ) )", "shift reduce error delete delete accept"),
        (
            "n )",
            "shift reduce error back insert shift shift reduce shift reduce accept",
        ),
        (
            "n ) n )",
            "shift reduce error back replace shift shift reduce shift reduce accept",
        ),
    ] {
        let arguments = ["parse", "--method", "slr", "--trace", "--text", input];
        let found = json("E -> ( E ) | n ( E ) | n", &arguments).1;
        let steps = found["steps"].as_array().unwrap().iter();
        let actions = Vec::from_iter(steps.map(|it| it["action"].as_str().unwrap()));
        assert_eq!(actions.join(" "), wanted, "{input}");
    }
}

#[test]
fn a_repair_before_the_error_says_so() {
    let arguments = ["parse", "--method", "slr", "--text", "id id )"];
    let errors = run("E -> E + F | F\nF -> ( E ) | id", &arguments).2;
    assert!(
        errors.contains("replaced the earlier id with '('"),
        "{errors}"
    );
}

#[test]
fn a_swap_across_a_deletion_keeps_the_earlier_token_in_the_input() {
    for method in ["ll1", "lr0"] {
        let flags = ["--method", method, "--recover", "global", "--trace"];
        let arguments = [&["parse", "--text", "a b c"], &flags[..]].concat();
        let out = run("S -> b | c a | a a S S", &arguments).1;
        let swap = out.lines().find(|it| it.contains("swap c")).unwrap();
        assert!(swap.contains("a b c $"), "{out}");
    }
}

#[test]
fn two_trees_that_look_alike_are_accounted_for() {
    let out = run(
        "%token A B\n%%\ns : A { f(); } B | A { g(); } B ;",
        &["ambiguity"],
    )
    .1;
    assert!(out.contains("the same alternative twice"), "{out}");
}

#[test]
fn a_long_nullable_body_and_a_deep_chain_are_explained_briefly() {
    let chain = String::from_iter((0..2000).map(|it| format!("A{it} -> A{0} x | A{0}\n", it + 1)));
    for grammar in [format!("S -> {}x\nN -> a | ε", "N ".repeat(1000)), chain] {
        let (status, out, _) = run(&grammar, &["check", "--method", "lalr", "--explain"]);
        assert!(status == 1 && out.len() < 2_000_000, "{}", out.len());
    }
}
