//! `%indent`, in worked cases and against Python's own tokenizer.

use std::process::Command;

use fastrand::Rng;
use foresee::engine::budget::Monitor;

use super::{accepts, messages, names};
use crate::support::random::{read, seeds};
use crate::support::tools::is_installed;

pub const DIRECTIVES: &str = "%indent NEWLINE INDENT DEDENT '(' ')'\n%token NAME /[a-z]+/\n%skip /\\s+|#[^\\r\\n]*|\\\\\\r?\\n/\n";
const BLOCKS: &str = "S -> line S | ε\nline -> NAME NEWLINE | NAME ':' NEWLINE INDENT line S DEDENT | '(' NAME NAME ')' NEWLINE";

/// For each text, the tokens up to its first error, by the tokenizer that Python's compiler uses.
const TOKENIZE: &str = r#"
import json, sys, tokenize
for text in json.load(open(sys.argv[1])):
    names = []
    try:
        for token in tokenize._generate_tokens_from_c_tokenizer(text.replace("\r\n", "\n")):
            names.append(token.string if token.string in ("(", ")") else tokenize.tok_name[token.type])
    except IndentationError:
        pass
    # At a mix of tabs and spaces it stops without a word.
    names += ["!"] * (names.count("NAME") < text.count("a") + text.count("b"))
    print(" ".join(names))
"#;

pub fn random_text(rng: &mut Rng) -> String {
    let blanks: &[&str] = if rng.bool() {
        &["", "  ", "    ", "      "]
    } else {
        &["", " ", "\t", "        ", "\t ", " \t", "\t\t", " \x0c"]
    };
    let lines = [
        "a",
        "a",
        "a b",
        "a # (",
        "",
        "# c",
        "a \\\n b",
        "(a\n  \tb\n)",
        "(\n# c\n\n (a) ) b",
    ];
    let line = |rng: &mut Rng| {
        [
            *rng.choice(blanks).unwrap(),
            rng.choice(lines).unwrap(),
            rng.choice(["\n", "\n", " \n", "\r\n"]).unwrap(),
        ]
        .concat()
    };
    let text: String = (0..rng.usize(..8)).map(|_| line(rng)).collect();
    text + rng.choice(["", "a", "  a", "  # c"]).unwrap()
}

#[test]
fn random_lines_give_the_tokens_of_python() {
    if !is_installed("python3") {
        return;
    }
    let texts = Vec::from_iter(seeds(2000).map(|seed| random_text(&mut Rng::with_seed(seed))));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, serde_json::to_string(&texts).unwrap()).unwrap();
    let output = Command::new("python3")
        .args(["-c", TOKENIZE])
        .arg(file.path())
        .output()
        .unwrap();
    let answers = String::from_utf8(output.stdout).unwrap();
    assert_eq!(
        answers.lines().count(),
        texts.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );

    let document = read(&format!("{DIRECTIVES}{BLOCKS}"));
    for (text, expected) in texts.iter().zip(answers.lines()) {
        let found = names(&document, text);
        assert_eq!(
            found.split_inclusive('!').next().unwrap_or_default(),
            expected,
            "{text:?}"
        );
    }
}

#[test]
fn comments_do_not_count_however_they_are_skipped() {
    let expected = "a NEWLINE INDENT a a NEWLINE a NEWLINE DEDENT";
    let text = "a # x\n# y\n  a /* \n */ a\n  /* \n*/ a";
    for skips in [
        r"/\s+/ /#.*/ /(?s)\/\*.*?\*\//",
        r"/#.*\n/ /(?s)\/\*.*?\*\//",
        r"/(\s|#.*)+/ /(?s)\/\*.*?\*\//",
    ] {
        let document = read(&format!(
            "%indent NEWLINE INDENT DEDENT\n%skip {skips}\nS -> a NEWLINE INDENT DEDENT"
        ));
        assert_eq!(names(&document, text), expected, "{skips}");
    }
}

#[test]
fn the_tokens_have_the_users_names_and_conditions_see_a_line_end() {
    let document = read(
        "%indent EOL OPEN CLOSE\n%scan LABEL /[a-z]+/ if after start EOL\n%scan WORD /[a-z]+/\nS -> LABEL WORD EOL OPEN CLOSE",
    );
    assert_eq!(
        names(&document, "a b\r c d"),
        "LABEL WORD EOL OPEN LABEL WORD EOL CLOSE"
    );
    let without_line_ends = read("%indent EOL OPEN CLOSE\nS -> a OPEN a a CLOSE");
    assert!(accepts(&without_line_ends, "a\n  a\n  a\n"));
}

#[test]
fn a_wrong_indentation_is_one_error_with_its_place() {
    let grammar = tempfile::NamedTempFile::with_suffix(".bnf").unwrap();
    std::fs::write(&grammar, format!("{DIRECTIVES}{BLOCKS}")).unwrap();
    for method in ["ll1", "lalr"] {
        for (text, error) in [
            (
                "a:\n    b\n  c\n  d\ne",
                "3:1: error: no open block has the indentation '  '",
            ),
            (
                "a:\n\tb\n        c",
                "3:1: error: tabs and spaces are mixed unclearly",
            ),
            ("a\n  b", "2:3: error: expected"),
        ] {
            let mut parse = Command::new(env!("CARGO_BIN_EXE_foresee"));
            let output = parse
                .arg("parse")
                .arg(grammar.path())
                .args(["--method", method, "--recover", "phrase", "--text", text])
                .output()
                .unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            assert!(
                said.contains(error) && output.status.code() == Some(1),
                "{said}"
            );
            assert!(
                error.ends_with("expected") || said.matches("error:").count() == 1,
                "{said}"
            );
        }
    }
}

#[test]
fn made_up_sentences_are_indented_and_scan_back() {
    let document = read(&format!("{DIRECTIVES}{BLOCKS}"));
    let listing = document
        .original
        .random_sentences(40, 1, 30, &Monitor::default());
    let texts = Vec::from_iter(
        listing
            .sentences
            .iter()
            .map(|it| document.spell_for_print(it)),
    );
    assert!(texts.iter().all(|it| accepts(&document, it)), "{texts:?}");
    assert!(
        texts.iter().any(|it| it.contains(":\n        x")),
        "{texts:?}"
    );
}

#[test]
fn the_sentences_of_ambiguity_and_compare_are_shown_indented() {
    let folder = tempfile::TempDir::new().unwrap();
    let rules = |body: &str| {
        format!("{DIRECTIVES}S -> 'do' NEWLINE INDENT {body} DEDENT\nL -> NAME NEWLINE")
    };
    std::fs::write(folder.path().join("two.bnf"), rules("L? L? L")).unwrap();
    std::fs::write(folder.path().join("one.bnf"), rules("L")).unwrap();
    for arguments in [
        &["ambiguity", "two.bnf"][..],
        &["compare", "one.bnf", "two.bnf"],
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_foresee"));
        let output = command
            .args(arguments)
            .current_dir(&folder)
            .output()
            .unwrap();
        let shown = String::from_utf8(output.stdout).unwrap();
        assert!(
            shown.contains("sentence is:\ndo\n    x\n    x\n"),
            "{shown}"
        );
    }
}

#[test]
fn a_grammar_with_tokens_for_indentation_is_offered_the_directive() {
    let grammar = format!("%token NAME /[a-z]+/\n{BLOCKS}");
    let document = read(&grammar);
    let line = document
        .diagnostics
        .iter()
        .find_map(|it| it.line_to_add())
        .unwrap();
    assert_eq!(line, "%indent NEWLINE INDENT DEDENT '(' ')'");
    let mended = read(&format!("{line}\n{grammar}"));
    assert!(messages(&mended, "missing-rule").is_empty());
    assert!(accepts(&read(&mended.text_as_read()), "a:\n  (b\nc)\nd"));
}
