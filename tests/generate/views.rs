//! What a tree in the rules as written offers: parts by name, walking, layout, places, and given tokens.

use std::path::Path;
use std::process::Command;

use foresee::engine::generate::Language;
use foresee::workbench::Side;
use foresee::workbench::generating::ParserRecovery;

use crate::generate::agreement::inputs;
use crate::generate::built::{outputs_of_users, sources_of, sources_with, succeed};
use crate::support::random::read;
use crate::support::tools::is_installed;

const GRAMMAR: &str = r"grammar G;
file : statement* EOF ;
statement : 'for' first=e? ';' test=e? ';' step=e? 'do' statement # Loop
          | ID '(' (items+=e (',' items+=e)*)? ')' type=ID? '.' # Call ;
e : left=e op=('*' | '/') right=e # Product | '(' e ')' # Group | ID # Name ;
ID : [a-zé]+ ;
SPACE : ([ \r\n]+ | '#' ~[\n]*) -> skip ;";

/// Each prints the parts of a sentence, and then every node and error of each file of `inputs`.
const PROBES: [&str; 3] = [
    include_str!("probes/views.rs"),
    include_str!("probes/views.c"),
    include_str!("probes/views.py"),
];

const PARTS: &str = "\
test b / c, left b, op /, right c
items x|y * z|(w), type t
given: 0 errors, 1 statement
1:3: unclosed string '( '
1:5: the scanner gave a token out of order or outside the text, at ') .'
";

#[test]
fn the_languages_agree_on_parts_places_and_layout_after_errors_too() {
    let document = &read(GRAMMAR);
    let given = [
        "\u{feff} # é\r\nfor é;;\rdo f(a b) . # end",
        " # nothing\n",
        ") f() .",
        "for ; ; a * do",
    ];
    let texts = Vec::from_iter(
        inputs(document)
            .into_iter()
            .step_by(2)
            .chain(given.map(str::to_owned)),
    );
    for recovery in ParserRecovery::ALL {
        let folder = sources_with(document, Side::Original, recovery);
        std::fs::write(folder.path().join("inputs"), texts.join("\0")).unwrap();
        let [rust, c, python] = outputs_of_users(folder.path(), PROBES);
        assert_eq!(&rust[..PARTS.len()], PARTS);
        for other in [&c, &python] {
            assert_eq!(
                rust.lines().zip(other.lines()).find(|it| it.0 != it.1),
                None,
                "{recovery:?}"
            );
            assert_eq!(rust.len(), other.len());
        }
        let copies = rust
            .split("<<")
            .skip(1)
            .map(|it| it.split_once(">>").unwrap().0);
        assert_eq!(Vec::from_iter(copies), texts);
        assert!(rust.contains("node 14..16 at 2:5 to 2:6"));
        if recovery == ParserRecovery::Phrase && is_installed("mypy") {
            succeed(folder.path(), "mypy", &["--strict", "user.py"]);
        }
    }
}

fn complaints(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(!output.status.success());
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn a_renamed_part_is_found_before_the_program_runs() {
    let folder = sources_of(&read(&GRAMMAR.replace("left=", "first=")), Side::Original);
    let folder = folder.path();
    std::fs::write(folder.join("user.rs"), PROBES[0]).unwrap();
    std::fs::write(folder.join("user.py"), PROBES[2]).unwrap();
    let arguments = ["--edition=2024", "--emit=metadata", "user.rs"];
    assert!(complaints(folder, "rustc", &arguments).contains("no method named `left`"));
    if is_installed("mypy") {
        assert!(
            complaints(folder, "mypy", &["--strict", "user.py"]).contains("no attribute \"left\"")
        );
    }
    let visitor = "import grammar\nclass V(grammar.Visitor):\n def visit_sum(self, node): pass";
    assert!(
        complaints(folder, "python3", &["-c", visitor]).contains("no rule or label of that name")
    );
}

fn source(grammar: &str, language: Language) -> String {
    let folder = sources_of(&read(grammar), Side::Original);
    std::fs::read_to_string(
        folder
            .path()
            .join(format!("grammar.{}", language.extension())),
    )
    .unwrap()
}

#[test]
fn a_part_is_one_optional_or_many_as_the_grammar_implies() {
    let grammar = "%notation ebnf\nS -> A B? C* D D (A | B) %as either (E | F)+ %as rest [ 'x' %as if ]\n\
                   A -> a\nB -> b\nC -> c\nD -> d\nE -> e | e F\nF -> f";
    let python = source(grammar, Language::Python);
    let parts = [
        "a: Many[ANode]",
        "b: Many[BNode]",
        "c: Many[CNode]",
        "d: Many[DNode]",
        "either: One[Node]",
        "rest: Many[Node]",
        "if_: Maybe[Node]",
        "e_token: One[Node]",
        "f: Maybe[FNode]",
    ];
    for part in parts {
        assert!(python.contains(part), "{part}");
    }
}

#[test]
fn comments_quote_the_rules_as_written() {
    let rust = source(GRAMMAR, Language::Rust);
    assert!(rust.contains("ID '(' (items+=e (',' items+=e)*)? ')' type=ID? '.'"));
    let mut comments = rust.lines().filter_map(|it| Some(it.split_once("// ")?.1));
    let made_up = [
        "_group",
        "_loop",
        "_opt",
        "_after_",
        "_operators",
        "_operand",
    ];
    assert_eq!(
        comments.find(|it| made_up.iter().any(|name| it.contains(name))),
        None
    );
}

#[test]
fn labels_are_written_back() {
    let output = assert_cmd::cargo::cargo_bin_cmd!("foresee")
        .args(["export", "-", "--what", "grammar"])
        .write_stdin(GRAMMAR)
        .output()
        .unwrap();
    let python = source(&String::from_utf8(output.stdout).unwrap(), Language::Python);
    assert!(python.contains("left: One[ENode]") && python.contains("items: Many[ENode]"));
}
