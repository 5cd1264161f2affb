//! How a text was read: its doubts, its start rule, its other files, and its colours.

use std::fs;
use std::path::Path;
use std::process::Command;

use foresee::tui::Options;
use ratatui::style::Modifier;
use tempfile::TempDir;

use crate::screen::driver::Driver;

const PARSER: &str =
    "parser grammar P;\noptions { tokenVocab = L; }\nlist : WORD+ ;\npair : WORD WORD ;\n";
const LEXER: &str = "lexer grammar L;\nWORD : [a-z]+ ;\nWS : ' ' -> skip ;\n";

fn open(home: &TempDir, name: &str, text: &str, input: &str) -> Driver {
    let path = home.path().join(name);
    fs::write(&path, text).unwrap();
    Driver::at(
        home.path(),
        Options {
            file: Some(path),
            text: Some(input.into()),
            ..Options::default()
        },
    )
}

fn accepts(session: &Path, input: &str) -> Option<i32> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_foresee"));
    command
        .arg("parse")
        .arg(session)
        .args(["--quiet", "--text", input]);
    command.output().unwrap().status.code()
}

#[test]
fn a_warning_stands_beside_the_verdict_with_what_settles_it() {
    let mut driver = Driver::grammar("S -> a\nT -> b", "");
    driver
        .press("tab tab")
        .sees("· 1 warning")
        .sees("^D review");
    driver
        .resize(160, 40)
        .sees("1 warning, line 2: use it in another rule");
    driver
        .press("ctrl+d")
        .sees("T is unreachable")
        .press("enter")
        .sees("┏ Grammar")
        .sees(" 2:1 ");
}

#[test]
fn the_text_is_replaced_with_the_grammar_as_read() {
    let mut driver = Driver::grammar("S → aSb | λ", "");
    driver
        .press("ctrl+d")
        .sees("As compact: 1 nonterminal")
        .press("esc");
    driver
        .command("as it was read")
        .sees("S -> a S b | ε")
        .sees("read as BNF");
    driver.press("ctrl+z").sees("S → aSb | λ");
}

#[test]
fn rules_that_spell_words_are_made_tokens() {
    let letters = "abcdefghijklmnopqrstuvwxyz"
        .chars()
        .map(String::from)
        .collect::<Vec<_>>();
    let text = format!(
        "<s> ::= if <name> <name>\n<name> ::= <letter> | <name> <letter>\n<letter> ::= {}",
        letters.join(" | ")
    );
    let mut driver = Driver::grammar(&text, "if bif x");
    driver
        .press("shift+tab")
        .sees("rejected")
        .sees("^D make tokens");
    driver
        .press("ctrl+d")
        .sees("Add the line %lexical")
        .press("esc");
    driver
        .command("make tokens")
        .sees(" 1 %lexical")
        .press("shift+tab")
        .sees("accepted");
}

#[test]
fn the_start_rule_is_chosen_and_kept() {
    let home = TempDir::new().unwrap();
    let mut driver = open(&home, "g.bnf", "S -> a Tail\nTail -> b", "b");
    driver
        .command("start rule")
        .paste("Tail")
        .press("enter")
        .sees("g.bnf from Tail")
        .wait(2);
    drop(driver);
    assert_eq!(
        accepts(&home.path().join("sessions/g.foresee"), "b"),
        Some(0)
    );

    let mut driver = Driver::at(home.path(), Options::default());
    driver
        .press("shift+tab")
        .sees("accepted")
        .command("start rule")
        .press("enter")
        .sees("rejected");
}

#[test]
fn a_start_rule_that_the_text_lacks_can_be_taken_back() {
    let options = Options {
        start: Some("Nowhere".into()),
        ..crate::screen::driver::example("arithmetic")
    };
    let mut driver = Driver::new(options);
    driver
        .sees("has no rule")
        .command("start rule")
        .press("enter")
        .sees("LL(1) after rewriting");
}

#[test]
fn a_grammars_other_files_are_followed_and_kept() {
    let home = TempDir::new().unwrap();
    let lexer = home.path().join("L.g4");
    fs::write(&lexer, LEXER).unwrap();
    let mut driver = open(&home, "P.g4", PARSER, "one 2");
    driver.press("shift+tab").sees("rejected").wait(2);

    fs::write(&lexer, LEXER.replace("a-z", "a-z0-9")).unwrap();
    driver.wait(2).sees("accepted").wait(2);
    drop(driver);

    fs::remove_file(&lexer).unwrap();
    assert_eq!(
        accepts(&home.path().join("sessions/P.foresee"), "x 1"),
        Some(0)
    );
    Driver::at(home.path(), Options::default()).sees("accepted");
}

#[test]
fn a_file_that_foresee_cannot_write_keeps_its_notation() {
    let files = [
        ("g.g4", "grammar g;\ns : s 'x' | 'y' ;\n"),
        ("g.abnf", "s = s \"x\" / \"y\"\n"),
        (
            "g.mly",
            "%token X Y\n%start s\n%%\ns : s X { () } | Y { () }\n",
        ),
        ("g.ebnf", "s ::= s #x20 | [a-z]\n"),
    ];
    for (name, text) in files {
        let home = TempDir::new().unwrap();
        let path = home.path().join(name);
        let mut driver = open(&home, name, text, "");
        driver.press("ctrl+s").sees("Saved");
        driver
            .command("as it was read")
            .press("ctrl+s")
            .sees("file and this text is not");
        driver
            .paste(&path.to_string_lossy())
            .press("enter down enter")
            .sees("file and this text is not");
        driver
            .press("esc ctrl+a")
            .paste("S -> a")
            .press("ctrl+s")
            .sees("file and this text is not");
        assert_eq!(fs::read_to_string(path).unwrap(), text);
    }
}

#[test]
fn an_export_never_replaces_the_grammars_own_file() {
    let (home, text) = (TempDir::new().unwrap(), "%%\ns : 'x' { act(); } ;\n");
    let path = home.path().join("g.y");
    let mut driver = open(&home, "g.y", text, "");
    driver
        .press("ctrl+e enter enter enter")
        .paste(&path.to_string_lossy());
    driver
        .press("enter down enter")
        .sees("the grammar's own file");
    assert_eq!(fs::read_to_string(path).unwrap(), text);
}

#[test]
fn comments_are_coloured_as_comments_in_every_notation() {
    let files = [
        ("g.y", "%%\n/* first\n   second */\ns : 'x' ;"),
        (
            "code.y",
            "%{ /* first */ %}\n%%\ns : 'x' { f(\"/*\"); // second\n} ;",
        ),
        (
            "g.mly",
            "%token X\n%start s\n%%\n(* first\n second *)\ns : X { () }",
        ),
        ("g.g4", "grammar g;\n/* first\n second */\ns : 'x' ;"),
        ("g.abnf", "; first\ns = \"x\" ; second"),
        ("g.ebnf", "/* first\n second */\ns ::= #x20 [a-z]"),
        ("g.bnf", "(* first\n second *)\ns -> x"),
    ];
    for (name, text) in files {
        let dim = open(&TempDir::new().unwrap(), name, text, "").text_with(Modifier::DIM);
        assert!(
            dim.contains("first") && dim.contains("second") && !dim.contains(");"),
            "{name}: {dim}"
        );
    }
}

#[test]
fn a_saved_parser_comes_with_the_readers_warnings() {
    let home = TempDir::new().unwrap();
    let mut driver = open(&home, "g.g4", "grammar g;\ns : {ready()}? 'x' ;\n", "");
    driver
        .press("ctrl+g enter enter")
        .paste(&home.path().join("g.rs").to_string_lossy());
    driver
        .press("enter")
        .sees("with these warnings")
        .sees("line 2:")
        .sees("To run it");
}

#[test]
fn the_lex_file_beside_a_grammar_is_offered_followed_and_kept() {
    let home = TempDir::new().unwrap();
    let scanner = home.path().join("scan.l");
    fs::write(&scanner, "%%\n[a-z]+ return WORD;\n").unwrap();
    let mut driver = open(
        &home,
        "list.y",
        "%token WORD\n%%\nlist : WORD | list WORD ;\n",
        "ab 12",
    );
    driver.resize(160, 48);
    driver
        .sees("scan.l lies beside")
        .press("ctrl+d")
        .sees("Take the scanner from scan.l");
    driver
        .press("enter")
        .sees("The scanner is now scan.l")
        .sees("accepted")
        .lacks("lies beside");

    driver.wait(2);
    fs::write(
        &scanner,
        "%%\n[a-z]+ return WORD;\n[0-9] return yytext[0];\n; REJECT;\n",
    )
    .unwrap();
    driver.wait(2).lacks("accepted").sees("in scan.l:4:3");

    let session = home.path().join("kept.foresee");
    driver
        .command("Save the session under")
        .type_in(session.to_str().unwrap())
        .press("enter");
    fs::remove_file(&scanner).unwrap();
    assert_eq!(
        [accepts(&session, "ab cd"), accepts(&session, "ab 1")],
        [Some(0), Some(1)]
    );
    driver
        .command("Choose a Lex file")
        .type_in("without")
        .press("enter")
        .sees("no longer the scanner");
}

#[test]
fn the_code_of_an_antlr_grammar_is_listed_and_settled_by_remarks() {
    let home = TempDir::new().unwrap();
    let lexer = "lexer grammar L;\nNO : 'ab' {this.isOdd()}? ;\nWORD : [a-z]+ ;\nWS : '#' {eat();} -> skip ;\n";
    fs::write(home.path().join("L.g4"), lexer).unwrap();
    let mut driver = open(&home, "P.g4", PARSER, "ab");
    driver
        .resize(160, 48)
        .lacks("accepted")
        .press("ctrl+d")
        .sees("Predicate isOdd")
        .sees("Action eat");
    driver
        .click_on("Predicate isOdd")
        .press("enter")
        .click_on("Make it false")
        .press("enter");
    driver
        .sees("// foresee: %predicate isOdd false")
        .sees("accepted");

    driver
        .command("Say what the predicates")
        .type_in("isOdd")
        .press("enter")
        .click_on("Give it a condition")
        .press("enter");
    driver
        .type_in("if behind WORD")
        .press("enter")
        .sees("does not have the arguments");
    driver
        .press("ctrl+a")
        .type_in("if after WORD")
        .press("enter");
    driver
        .sees("%predicate isOdd if after WORD")
        .lacks("isOdd false")
        .sees("accepted");

    driver
        .command("Say what the predicates")
        .type_in("eat")
        .press("enter")
        .click_on("Replace the pattern")
        .press("enter");
    driver
        .type_in("/#.*/")
        .press("enter")
        .sees("// foresee: %token WS /#.*/");
    driver.press("ctrl+z").lacks("foresee: %token WS");
}

#[test]
fn the_dialect_is_changed_with_a_key_and_kept_in_the_text() {
    let mut driver = Driver::grammar("s -> a [ s ] | b", "a b");
    driver.press("ctrl+d").sees("square=terminal").press("esc");
    driver
        .command("Change the dialect")
        .sees("s -> a '[' s ']' | b");
    driver
        .press("down down down down down down down right")
        .sees("optional  (set)")
        .sees("s -> a [ s ] | b");
    driver
        .press("esc")
        .sees("%dialect square=option")
        .sees("s_opt");
    driver
        .command("Change the dialect")
        .press("down down enter")
        .type_in("b")
        .press("enter")
        .sees("s -> a [ s ] | ε");
    driver.press("delete esc").lacks("empty=b");
    driver
        .press("ctrl+z")
        .sees("%dialect empty=b square=option");
}

#[test]
fn enter_takes_the_likelier_start_rule() {
    let mut driver = Driver::grammar(
        "bit -> 0 | 1\npair -> bit bit\nframe -> pair pair",
        "0 1 1 0",
    );
    driver.sees("--start frame").press("ctrl+d enter");
    driver.sees("from frame").lacks("warning");
}
