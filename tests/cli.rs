//! The contract of the command line: exit statuses, JSON keys, and where messages go.

use std::process::Stdio;

use assert_cmd::Command;
use foresee::store::gallery;
use serde_json::{Value, json};

const PROGRAM: &str = env!("CARGO_BIN_EXE_foresee");
const SUMS: &str = "E -> E + T | T\nT -> id";

struct Ran {
    status: i32,
    out: String,
    err: String,
}

fn run(arguments: &[&str], stdin: impl Into<Vec<u8>>) -> Ran {
    let output = Command::new(PROGRAM)
        .args(arguments)
        .write_stdin(stdin)
        .output()
        .unwrap();
    Ran {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn json_of(arguments: &[&str], stdin: &str, status: i32) -> Value {
    let ran = run(&[arguments, &["--format", "json"]].concat(), stdin);
    assert_eq!(ran.status, status, "{}", ran.err);
    serde_json::from_str(&ran.out).unwrap()
}

#[track_caller]
fn assert_has(value: &Value, expected: Value) {
    for (key, expected) in expected.as_object().unwrap() {
        assert_eq!(value.get(key), Some(expected), "{key}");
    }
}

#[test]
fn check_gives_every_key() {
    let value = json_of(
        &["check", "-", "--explain"],
        "S -> A a | '$' 'A'\nA -> a | ε\nLost -> Lost",
        1,
    );
    assert_has(
        &value,
        json!({
            "notation": "bnf", "start": "S", "terminals": ["a", "'$'", "'A'"], "nonterminals": ["S", "A", "Lost"],
            "nullable": ["A"], "first": { "S": ["a", "'$'"], "A": ["a"], "Lost": [] }, "follow": { "S": ["$"], "A": ["a"], "Lost": [] },
            "table": { "S": { "a": [0], "'$'": [1] }, "A": { "a": [2, 3] }, "Lost": {} },
            "left_recursive": ["Lost"], "unreachable": ["Lost"], "unproductive": ["Lost"], "ll1": false,
        }),
    );
    assert_eq!(value["productions"][3], json!({ "head": "A", "body": [] }));
    let conflict = json!({ "nonterminal": "A", "terminal": "a", "kind": "FIRST/FOLLOW", "productions": [2, 3], "prefix": [], "sentences": [["a", "a"], ["a"]] });
    assert_has(&value["conflicts"][0], conflict);
    assert_has(
        &value["diagnostics"][0],
        json!({ "code": "unproductive", "line": 3, "column": 1 }),
    );
}

#[test]
fn check_answers_for_k() {
    let grammar = "S -> a a b | a a c";
    assert_eq!(
        [1, 2, 3].map(|k| run(&["check", "-", "--k", &k.to_string()], grammar).status),
        [1, 1, 0]
    );
    assert_has(
        &json_of(&["check", "-", "--k", "4"], grammar, 0),
        json!({ "ll1": false, "llk": true, "least_k": 3, "strong": true }),
    );
}

#[test]
fn a_large_grammar_gets_a_summary_unless_all_is_asked() {
    let grammar: String = (0..60)
        .map(|at| format!("R{at} -> a R{} | a\n", at + 1))
        .collect();
    let (brief, whole) = (
        run(&["check", "-"], &*grammar).out,
        run(&["check", "-", "--all"], &*grammar).out,
    );
    assert!(
        brief.lines().count() < 50
            && brief.contains("and 50 more conflicts")
            && brief.contains("60 conflicting cells")
    );
    assert!(whole.contains("[R59, a]") && whole.contains("FOLLOW"));
}

#[test]
fn errors_have_their_place_source_and_hint() {
    let ran = run(&["check", "-"], "S -> a\nT -> 'b \x1b[2J\n%nonsense");
    assert_eq!((ran.status, ran.out.as_str()), (2, ""));
    assert!(
        ran.err.starts_with("<stdin>:2:6: error: ")
            && ran.err.contains("2 | T -> 'b")
            && ran.err.contains("hint: "),
        "{}",
        ran.err
    );
    assert!(ran.err.contains("<stdin>:3:1: error: ") && !ran.err.contains('\x1b'));
}

#[test]
fn bad_usage_exits_with_2() {
    for arguments in [
        &["check"][..],
        &["check", "/no/such/file"],
        &["check", "--example", "none"],
        &["transform", "-", "--apply", "x"],
        &["transform", "-", "--apply", "unit@Q"],
        &["parse", "-", "-"],
        &["compare", "-"],
    ] {
        let ran = run(arguments, SUMS);
        assert!(
            ran.status == 2 && ran.out.is_empty() && !ran.err.is_empty(),
            "{arguments:?}"
        );
    }
    let bare = run(&[], "");
    assert!(
        bare.status == 2
            && bare.err.contains("needs a terminal")
            && bare.err.contains("foresee check")
    );
}

#[test]
fn transform_prints_a_grammar_whatever_its_status() {
    let solved = run(&["transform", "-", "--steps"], SUMS);
    assert_eq!(
        (solved.status, run(&["check", "-"], solved.out).status),
        (0, 0)
    );
    assert_eq!(
        json_of(&["transform", "-"], SUMS, 0)["steps"][0]["after"],
        json!(["E → T E'", "E' → + T E' | ε"])
    );
    assert!(
        run(&["transform", "-", "--to", "ebnf"], SUMS)
            .out
            .contains("T { '+' T }")
    );
    let stuck = run(&["transform", "-"], "Q -> 0 Q 0 | 1 Q 1 | ε");
    assert!(stuck.status == 1 && stuck.out.contains("Q ->") && stuck.err.contains("no proof"));
    let empty = run(&["transform", "-"], "L -> L p");
    assert!(empty.status == 1 && empty.err.contains("the language is empty"));
}

#[test]
fn parse_gives_tree_steps_and_errors() {
    let leaf = |symbol, text| json!({ "symbol": symbol, "text": text });
    let value = json_of(&["parse", "-", "--text", "x", "--trace"], SUMS, 0);
    assert_has(
        &value,
        json!({ "accepted": true, "errors": [], "tree": { "symbol": "E", "children": [{ "symbol": "T", "children": [leaf("id", "x")] }] } }),
    );
    let actions: Vec<_> = value["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(|step| step["action"].as_str().unwrap())
        .collect();
    assert_eq!(actions, ["expand", "expand", "match", "expand", "accept"]);
    assert_eq!(
        value["steps"][0]["production"],
        json!({ "head": "E", "body": ["T", "E'"] })
    );
    assert_eq!(
        json_of(
            &["parse", "-", "--text", "x", "--tree", "transformed"],
            SUMS,
            0
        )["tree"]["children"][1]["symbol"],
        "E'"
    );

    let wrong = json_of(&["parse", "-", "--text", "x +\n + y"], SUMS, 1);
    assert_has(
        &wrong,
        json!({ "accepted": false, "repaired": ["id", "+", "id", "+", "id"] }),
    );
    assert_has(
        &wrong["errors"][0],
        json!({ "line": 2, "column": 2, "expected": ["id"] }),
    );
}

#[test]
fn parse_says_when_it_looks_further_or_binds_an_else() {
    let ran = run(&["parse", "-", "--text", "0110"], "Q -> 0 Q 0 | 1 Q 1 | ε");
    assert!(ran.status == 0 && ran.err.contains("as far ahead as it must"));
    assert!(
        run(
            &["parse", "--example", "dangling-else", "--text", "print x"],
            ""
        )
        .err
        .contains("nearest")
    );
}

#[test]
fn real_json_is_accepted_and_a_missing_comma_is_placed() {
    let metadata = std::process::Command::new(env!("CARGO"))
        .args([
            "metadata",
            "--format-version",
            "1",
            "--no-deps",
            "--offline",
        ])
        .output()
        .unwrap();
    let mut text = String::from_utf8(metadata.stdout).unwrap();
    let ran = run(&["parse", "--example", "json", "--quiet"], &*text);
    assert_eq!(
        (ran.status, ran.out, ran.err),
        (0, String::new(), String::new())
    );
    let comma = text.rfind(",\"").unwrap();
    text.remove(comma);
    let errors = &json_of(&["parse", "--example", "json", "-", "--quiet"], &text, 1)["errors"];
    assert_eq!(
        (errors.as_array().unwrap().len(), &errors[0]["column"]),
        (1, &json!(text[..comma].chars().count() + 1))
    );
}

#[test]
fn parser_input_is_decoded_like_a_grammar() {
    let utf16: Vec<_> = "\u{feff}[1,\r\"é\" 2]"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    assert!(
        run(&["parse", "--example", "json"], utf16)
            .err
            .starts_with("<stdin>:2:5: error")
    );
}

#[test]
fn searches_exit_by_their_verdict() {
    let ambiguous = json_of(&["ambiguity", "-"], "S -> S S | a", 1);
    assert!(
        ambiguous["sentence"] == json!(["a", "a", "a"])
            && ambiguous["trees"][0] != ambiguous["trees"][1]
    );
    assert_has(
        &json_of(&["ambiguity", "-"], "S -> a S | b", 0),
        json!({ "sentence": null, "k": 1 }),
    );
    assert_has(
        &json_of(&["compare", "--example", "arithmetic", "-"], SUMS, 1),
        json!({ "sentence": ["(", "id", ")"], "checked_length": 2 }),
    );
    assert_eq!(
        json_of(&["sentences", "-", "-n", "2"], SUMS, 0)["sentences"],
        json!([["id"], ["id", "+", "id"]])
    );
    let draw = |seed| {
        run(
            &[
                "sentences",
                "--example",
                "c-minus",
                "--random",
                "--seed",
                seed,
            ],
            "",
        )
        .out
    };
    assert!(draw("1") == draw("1") && draw("1") != draw("2"));
    assert_eq!(
        [
            ["--first", "E", "id"],
            ["--first", "E", "+"],
            ["--first", "X", "+"]
        ]
        .map(|it| run(&[&["why", "-"], &it[..]].concat(), SUMS).status),
        [0, 1, 2]
    );
}

#[test]
fn the_gallery_is_whole_and_its_inputs_do_as_marked() {
    let examples = gallery::examples();
    assert_eq!(
        std::fs::read_dir("grammars").unwrap().count(),
        examples.len() + 1
    );
    for example in examples {
        let ran = run(&["test", "--example", example.name()], "");
        assert_eq!(
            (ran.status, ran.out.matches("ok ").count(), ran.err.as_str()),
            (0, example.inputs.len(), ""),
            "{}",
            example.name()
        );
    }
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let mut command = std::process::Command::new(PROGRAM);
    let mut child = command
        .args(["sentences", "--example", "json", "-n", "20000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn completions_and_the_man_page_know_the_subcommands() {
    assert!(
        run(&["completions", "bash"], "")
            .out
            .contains("--derivation")
    );
    assert!(run(&["man"], "").out.contains(".SH FORESEE TRANSFORM"));
}

#[test]
fn a_session_stands_for_its_grammar() {
    let session = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/fixtures/version-1.foresee"
    );
    let text = foresee::store::session::Session::load(session.as_ref())
        .unwrap()
        .grammar
        .text;
    assert_eq!(
        run(&["transform", session], "").out,
        run(&["transform", "-"], text).out
    );
    assert_eq!(run(&["transform", session], "").status, 0);
}

#[test]
fn a_repair_is_shown_as_a_pair_of_lines_for_each_place() {
    let input = format!("(a,,{}b c)", "a,".repeat(10));
    let ran = run(
        &["parse", "--example", "nested-lists", "--text", &input],
        "",
    );
    let diff = ran.out.split_once("repaired:\n").unwrap().1;
    assert_eq!(
        diff,
        "- ( a , , a , a , a , …\n+ ( a , «id» , a , a , a , …\n- … , a , a , b c )\n+ … , a , a , b «,» c )\nrejected: 2 errors\n"
    );
    let ran = run(
        &["parse", "--example", "known-mistakes", "--text", "a = 1;"],
        "",
    );
    assert!(
        ran.status == 1 && !ran.out.contains("repaired"),
        "{}",
        ran.out
    );
    let ran = run(&["parse", "-", "--text", "b a c d"], "S -> a b c d");
    assert!(
        ran.out.contains("- b «a» c d\n+ «a» b c d\n"),
        "{}",
        ran.out
    );
}

#[test]
fn an_unknown_token_is_one_error_in_every_mode() {
    for (text, mode) in itertools::iproduct!(
        ["go xyz the shop", "go tom the shop", "go to 12 shop"],
        ["none", "panic", "phrase", "global"]
    ) {
        let ran = run(
            &["parse", "-", "--quiet", "--text", text, "--recover", mode],
            "S -> go to the shop | go home",
        );
        assert_eq!(ran.err.matches("error:").count(), 1, "{}", ran.err);
    }
}

#[test]
fn parse_says_that_a_language_is_empty() {
    let ran = run(&["parse", "-", "--text", "a a", "--trace"], "S -> S a");
    assert!(ran.status == 1 && ran.err.contains("error: the language is empty"));
    assert!(ran.err.matches("error:").count() == 1 && !ran.out.contains("delete"));
}

#[test]
fn the_caret_of_an_empty_input_is_in_its_first_column() {
    for text in ["", "   ", "\n\n"] {
        let ran = run(&["parse", "--example", "arithmetic", "--text", text], "");
        assert!(ran.err.ends_with("\n  1 |\n    | ^\n"), "{}", ran.err);
    }
}

#[test]
fn check_says_how_far_the_parser_may_look() {
    let grammar = "P -> a P a | b P b | ε";
    let ran = run(&["check", "-"], grammar);
    assert!(ran.status == 1 && ran.out.contains("P on a or b: any number of tokens"));
    let ran = run(&["check", "-", "--format", "json"], grammar);
    let report: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_has(
        &report["looks"][0],
        json!({ "nonterminal": "P", "bound": "none", "tokens": null }),
    );
}

/// The exit statuses of `parse` for an input as a file, on standard input and with `--text`.
fn statuses(grammar: &str, input: &str) -> [i32; 3] {
    let folder = tempfile::tempdir().unwrap();
    let [rules, file] = [("rules", grammar), ("input", input)].map(|(name, text)| {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path.to_string_lossy().into_owned()
    });
    [&[&file[..]][..], &["-"], &["--text", input]]
        .map(|source| run(&[&["parse", &rules], source].concat(), input).status)
}

#[test]
fn an_input_is_parsed_as_it_is_given() {
    let [json, lua] = ["json", "lua"].map(|it| gallery::find(it).unwrap().text());
    let counts = "%token WORD /[a-z]+/\nS -> WORD '=' NUM";
    for (grammar, input) in [
        (json, r"[\n]"),
        (json, r"[1,\t2]"),
        (json, "[1]$"),
        (lua, r"x = 1\ny = 2"),
        (lua, "x = 1 $\n"),
        (counts, "a = NUM"),
    ] {
        assert_eq!(statuses(grammar, input), [1; 3], "{input}");
    }
    assert_eq!(statuses(counts, "a = 12"), [0; 3]);
    assert_eq!(statuses("S -> id '=' NUM", "a = NUM $"), [0; 3]);
}

#[test]
fn only_text_reads_an_escape_and_only_for_a_token() {
    let lines = "%token STRING /\"[^\"]*\"/\nS -> STRING '\\n' STRING";
    assert_eq!(statuses(lines, r#""a"\n"b""#), [1, 1, 0]);
    assert_eq!(statuses(lines, r#""a"\n\t"b""#), [1; 3]);
    assert_eq!(statuses(r"S -> a '\\' n | '\n' b", r"\nb"), [1; 3]);

    let value = json_of(&["parse", "-", "--text", r#""\n"\n"b""#], lines, 0);
    assert_eq!(value["tree"]["children"][0]["text"], r#""\n""#);
}

#[test]
fn parse_and_export_give_the_same_tree_under_every_method() {
    let grammar = "S -> S S | a";
    for (method, side) in [
        ("ll1", "original"),
        ("ll1", "transformed"),
        ("lalr", "original"),
        ("cyk", "original"),
        ("cyk", "transformed"),
    ] {
        let common = ["-", "--text", "a a a", "--method", method];
        let parsed = run(&[&["parse", "--tree", side], &common[..]].concat(), grammar);
        let export = [
            "export", "--what", "tree", "--format", "text", "--side", side,
        ];
        let exported = run(&[&export[..], &common].concat(), grammar);
        assert_eq!(parsed.out, exported.out + "accepted\n", "{method} {side}");
    }
}

const LEXER: &str = "lexer grammar L;\nIF : 'if' ;\nID : [a-zé]+ ;\nWS : [ \\n]+ -> skip ;";

#[test]
fn tokens_are_listed_by_a_lexer_alone_without_what_is_skipped() {
    let value = json_of(&["parse", "-", "--tokens", "--text", "é if\n x"], LEXER, 0);
    let token = |terminal, text, line, column, rule| json!({ "terminal": terminal, "text": text, "line": line, "column": column, "mode": "DEFAULT_MODE", "rule": rule });
    let tokens = [
        token("ID", "é", 1, 1, "ID"),
        token("if", "if", 1, 3, "IF"),
        token("ID", "x", 2, 2, "ID"),
    ];
    assert_eq!(value, json!({ "tokens": tokens, "errors": [] }));

    let refused = run(&["parse", "-", "--text", "if"], LEXER);
    assert!(refused.status == 2 && refused.err.contains("parse --tokens"));
}

#[test]
fn tokens_go_on_after_an_error_and_say_more_on_request() {
    let scan = ["parse", "-", "--tokens", "--text", "? if"];
    let value = json_of(
        &[&scan[..], &["--skipped", "--why", "1:4"]].concat(),
        LEXER,
        1,
    );
    assert_has(
        &value["errors"][0],
        json!({ "line": 1, "column": 1, "message": "no token matches '?'" }),
    );
    assert_has(&value["skipped"][0], json!({ "text": " ", "rule": "WS" }));
    assert_has(&value["rivals"][0], json!({ "rule": "ID", "text": "if" }));
    assert_eq!(value["tokens"][0]["column"], 3);

    for place in ["1:5", "2:1", "0:1", "1"] {
        let ran = run(&[&scan[..], &["--why", place]].concat(), LEXER);
        assert!(ran.status == 2 && ran.err.contains(place), "{}", ran.err);
    }
    assert_eq!(
        run(&["parse", "-", "--tokens", "--text", "+ +"], SUMS).status,
        0
    );
}

#[test]
fn railroad_diagrams_are_svg_unless_asked_otherwise_and_never_of_a_rewrite() {
    let export = ["export", "-", "--what", "railroad"];
    let ran = run(&export, SUMS);
    assert!(ran.status == 0 && ran.out.starts_with("<svg") && ran.err.is_empty());
    assert!(!ran.out.contains("E'"));

    let ran = run(&[&export[..], &["--side", "transformed"]].concat(), SUMS);
    assert!(ran.status == 2 && ran.err.contains("of the rules as written"));
}

#[test]
fn check_shows_the_dialect_and_the_flag_sets_it() {
    let text = "s ::= a [ s ] | #";
    let guessed = json_of(&["check", "-"], text, 0);
    assert_has(
        &guessed["dialect"],
        json!({ "arrow": "::=", "empty": "#", "square": "terminal" }),
    );
    let set = json_of(
        &["check", "-", "--dialect", "square=option empty=ε"],
        text,
        0,
    );
    assert_has(&set["dialect"], json!({ "empty": "ε", "square": "option" }));
    assert_has(&set, json!({ "notation": "ebnf", "terminals": ["a", "#"] }));
    assert_eq!(
        json_of(&["check", "-"], "s = 'a' ( '('", 2)["dialect"]["round"],
        "group"
    );

    assert!(
        run(&["check", "-"], text)
            .out
            .contains("dialect: arrow=::= empty=# round=terminal")
    );
    assert!(!run(&["check", "-"], SUMS).out.contains("dialect"));
    let refused = run(&["check", "-", "--dialect", "square=round"], text);
    assert!(
        refused.status == 2 && refused.err.contains("square=option"),
        "{}",
        refused.err
    );
}
