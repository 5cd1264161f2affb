//! Yacc and Bison files.

use foresee::engine::grammar::{Matcher, Rules, Severity};
use foresee::engine::notation::{Notation, ReadOptions, read};

use crate::{grammar, productions, reading};

pub const CALCULATOR: &str = r#"%{ char *s = "%%"; %}
%union { struct { int n; } pair; }
%define api.value.type {std::variant<int>}
%token <std::pair<int, int>> NUM 300 "number" LE "<=" KW_IF "if" EOL _("end of line")
%token END 0 "end of file"
%left "<=" '-'
%precedence NEG
%start input;
%%
exp[out]: exp[l] LE { mid('}'); } exp { $$ = "\"{"; /* } */ }
   | '-' exp %prec NEG
   | %?{ allowed } "if" "number" %dprec 1 %merge <pick>
   | '\'' '\0'
input: lines "end of file";
lines: %empty | lines exp "end of line" ; | lines '\n'
%%
int main(void) { return '"; }
"#;

#[test]
fn rules_are_kept_and_aliases_resolved() {
    let grammar = grammar(CALCULATOR);
    let expected = [
        "exp → exp <= exp",
        "exp → - exp",
        "exp → if NUM",
        "exp → \"'\" \\u{0}",
        "input → lines",
        "lines → ε",
        "lines → lines exp EOL",
        "lines → lines '\\n'",
    ];
    assert_eq!(productions(&grammar), expected);
    assert_eq!(grammar.name(grammar.start()), "input");
    let terminal = |name| &grammar[grammar.lexicon().find(name).unwrap()];
    assert!(matches!(terminal("NUM").matcher, Matcher::Usual(_)));
    assert!(terminal("<=").precedence.unwrap().level < terminal("NEG").precedence.unwrap().level);
    assert_eq!(
        grammar.productions()[1].precedence,
        grammar.lexicon().find("NEG")
    );
}

#[test]
fn what_is_dropped_is_reported() {
    let diagnostics = reading(CALCULATOR).diagnostics;
    let severities: Vec<_> = diagnostics
        .iter()
        .map(|it| (it.code, it.severity))
        .collect();
    assert_eq!(
        severities,
        [("dropped", Severity::Note), ("dropped", Severity::Warning)]
    );
    let expected =
        "left out of the grammar: 2 actions, 1 predicate, 2 GLR annotations, 4 blocks of code";
    assert_eq!(diagnostics[0].message, expected);
}

#[test]
fn the_extension_stands_in_for_the_section_mark() {
    let reading = read(
        "a : b { c } ;",
        &ReadOptions {
            notation: None,
            extension: Some("y".into()),
        },
    );
    assert_eq!(reading.notation, Notation::Yacc);
    assert_eq!(productions(&reading.grammar.unwrap()), ["a → b"]);
}
