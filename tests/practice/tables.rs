//! Tables of answers: foresee's own exports, and those that people make.

use foresee::store::gallery;

use super::SUMS;
use super::command::{mark, run};
use super::reading::assert_read;
use crate::support::random::read;

/// Its terminals are signs of the answers, of CSV or of Markdown, and one cell is very wide.
const AWKWARD: &str = r#"%notation bnf
Rule -> State ',' M | '|' State | '"' | "'" M | '{' M '}' | '!' | '=' ';' | '-' | '@' | '$' | '#'
State -> '*' State '*' | '\\' | '<' '&' '>' | '`' | '_' | '->' | 'a  b' | '\n' | null | first | ε
M -> '+' M | '+' a_very_long_name_of_a_terminal and_another_one_that_is_as_long 'M' | '//' | 1 | 'ε' | "''" | ε"#;

#[test]
fn each_export_of_sets_or_a_table_marks_as_right() {
    let examples = ["arithmetic", "dangling-else", "json", "operators"];
    let examples = examples.map(|it| gallery::find(it).unwrap().text().to_string());
    let parts: [(&str, &[&str], &[&str]); 6] = [
        ("sets", &[], &["--transformed"]),
        ("sets", &["--side", "original"], &[]),
        ("table", &[], &[]),
        ("table", &["--side", "original"], &[]),
        ("table", &["--method", "lr0"], &["--method", "lr0"]),
        ("table", &["--method", "lalr"], &["--method", "lalr"]),
    ];
    for grammar in examples
        .iter()
        .map(String::as_str)
        .chain([AWKWARD, "S -> ',' | ',' S"])
    {
        for (what, export_flags, mark_flags) in parts {
            for format in ["text", "markdown", "csv"] {
                let arguments = ["export", "-", "--what", what, "--format", format];
                let (_, export, _) = run(&[&arguments, export_flags].concat(), grammar);
                let (status, out, err) = mark(grammar, &export, mark_flags);
                assert_eq!(status, 0, "{export}{out}{err}");
            }
        }
    }
}

#[test]
fn a_cell_that_is_wrong_or_wrongly_blank_is_found() {
    let table = "    id        +     $\nE   E → T E'  T E'\nE'                  ε\n";
    let (status, out, _) = mark(SUMS, table, &[]);
    let marks: Vec<_> = out.lines().filter(|it| it.contains("  M[")).collect();
    assert_eq!(status, 1);
    assert_eq!(
        marks,
        [
            "right  M[E, id] = E → T E'",
            "WRONG  M[E, '+'] = E → T E': extra E → T E'",
            "WRONG  M[E', '+'] = error: missing E' → + T E'",
            "right  M[E', $] = E' → ε",
        ]
    );
}

#[test]
fn spreadsheets_and_aligned_tables() {
    let row = "FIRST(F) = { '(', id }; FOLLOW(F) = { '+', $ }";
    #[rustfmt::skip]
    assert_read(SUMS, &[
        ("Nonterminal,FIRST,FOLLOW\nF,\"(, id\",\"+, $\"", row),
        ("sep=;\r\nSheet 3;;\r\n;;\r\nRule;First(X);Follow(X)\r\nF;(, id;'+, $\r\n;;\r\n", row),
        (",,,,\n,NT,FIRST,FOLLOW,Comment\n,F,\"(\nid\",+ $,good", row),
        ("\tFIRST\tFOLLOW\nF\t\"(, id\"\t\"+\", \"$\"", row),
        ("FIRST;FOLLOW;Rule\n( id;+ $;F", row),
        ("No., Rule, FIRST, FOLLOW\n1, F, \"(, id\", {+, $}", row),
        (",F\nFIRST,( id\nFOLLOW,+ $", row),
        ("Question,Answer\nFIRST(F),\"(, id\"\n\"FOLLOW(F) = {+, $}\"", row),
        ("     FIRST      FOLLOW\nF    { (, id }  { +, $ }", row),
        ("Symbol FIRST FOLLOW\nF      (, id +, $", row),
        ("NT FIRST FOLLOW\nF {(, id} {+, $}", row),
        ("| Rule | **FIRST** | **FOLLOW** |\n|:-|:-|:-|\n| **F** | `( id` | +, \\$ |", row),
        ("│ │ FIRST │ FOLLOW │\n├─┼─┼─┤\n│ F │ ( id │ + $ │", row),
    ]);
}

#[test]
fn an_answer_is_no_header_and_a_rule_no_row() {
    let grammar = "%notation bnf\nS -> M = b\nM -> a | b | c | first";
    assert_read(
        grammar,
        &[
            ("FIRST\nM = a b", "FIRST(M) = { a, b }"),
            ("  FIRST(M) = a b c first", "FIRST(M) = { a, b, c, first }"),
            ("Rule | FIRST\nM | first", "FIRST(M) = { first }"),
            (
                "Rule\tFIRST\n| M | a |\nnullable\t= S",
                "FIRST(M) = { a }; nullable = { S }",
            ),
            ("  FIRST\nM\t=\ta", "FIRST(M) = { a }"),
        ],
    );
    let rewritten = "F -> id\n   | ( id )\nT  -> F\nE -> T\n     id  +\nE'   -> id";
    assert_eq!(super::answers(&read(SUMS), rewritten).answers, []);
}

#[test]
fn emphasis_is_no_part_of_an_answer() {
    let first = "FIRST(T') = { '*', ε }";
    #[rustfmt::skip]
    assert_read(SUMS, &[
        ("**FIRST(T')** = { *, ε }", first),
        ("- **FIRST(T'):** \\*, ε", first),
        ("> **FIRST(T') = {*, ε}**", first),
        ("*FIRST*(T') = * ε", first),
        ("`FIRST(T')` = `{ *, ε }`", first),
        ("FIRST(T') = **{ *, ε }**", first),
        ("## FIRST\n__T'__ = * ε", first),
    ]);
}

#[test]
fn no_row_or_column_is_passed_over() {
    let document = read(SUMS);
    let cases = [
        ("Rule,FIRST,FOLLOW\nG,id,$", "no rule `G`"),
        (
            "Rule,FIRST,FOLLOW\nF,(, id,$",
            "outside the table's 3 columns",
        ),
        ("Rule,Nullable,FIRST,FOLOW\nF,no,id,$", "the column `FOLOW`"),
        (
            "Rule,Nullable\nF,maybe",
            "nullable(F): the answer is yes or no",
        ),
        (",id,+,num\nF,id,,num", "the column `num`"),
        ("State,id,$\n0,s1,", "name its --method"),
        ("  id  +  $", "not an answer"),
        ("F,id,$\nRule,FIRST,FOLLOW\nT,id,$", "not an answer"),
        (
            "Rule  FIRST  FOLLOW\nF  id  $\nI ran out of time",
            "not an answer",
        ),
    ];
    for (text, words) in cases {
        let errors = super::answers(&document, text).unreadable;
        assert!(
            matches!(&errors[..], [it] if it.message.contains(words)),
            "{text}\n{errors:?}"
        );
    }
}

#[test]
fn the_limit_is_on_answers_and_not_on_lines_or_cells() {
    let document = read(SUMS);
    let full = "FIRST(F) = ( id\n".repeat(10_000);
    let table = format!("Rule,FIRST,FOLLOW\n{}", "F,id,$\n".repeat(5_001));
    for (text, answers, errors) in [
        (format!("{full}\r\n# the end\n"), 10_000, 0),
        (format!("{full}FIRST(T) = id\n"), 10_000, 1),
        (table, 10_002, 0),
    ] {
        let file = super::answers(&document, &text);
        assert_eq!(
            (file.answers.len(), file.unreadable.len()),
            (answers, errors)
        );
    }
}

#[test]
fn a_cyk_table_is_refused_by_name() {
    let arguments = [
        "export", "-", "--what", "table", "--method", "cyk", "--text", "id + id",
    ];
    let (status, _, err) = mark(SUMS, &run(&arguments, SUMS).1, &[]);
    assert_eq!(status, 2);
    assert!(err.contains("is a CYK table"), "{err}");
}
