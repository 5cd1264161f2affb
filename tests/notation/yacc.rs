//! Yacc and Bison files.

use foresee::engine::grammar::{Matcher, Rules, Severity};
use foresee::engine::notation::{Notation, ReadOptions, read};

use crate::notation::{at, codes, grammar, productions, reading};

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
    let expected = "passed over, and kept in your file: 2 actions, 1 predicate, 2 GLR annotations, 4 blocks of code";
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

#[track_caller]
fn refusal(text: &str) -> (&'static str, &str) {
    let reading = reading(text);
    assert!(reading.grammar.is_none(), "{text}");
    let mut errors = reading.diagnostics.iter();
    let first = errors.find(|it| it.severity == Severity::Error).unwrap();
    (first.code, at(text, first.span))
}

#[test]
fn nothing_that_bison_refuses_is_dropped_in_silence() {
    let cases = [
        ("%lfet '+'\n%%\ne : 'n' ;", "unknown-directive", "%lfet"),
        ("%%\ne : 'a' %perc 'b' 'c' ;", "unknown-directive", "%perc"),
        ("%%\ne : e % e | 'n' ;", "stray-character", "%"),
        ("% left '+'\n%%\ne : 'n' ;", "missing-arrow", "%"),
        ("%left + -\n%%\ne : 'n' ;", "stray-character", "+"),
        ("%%\ne : e < e > e | 'n' ;", "stray-character", "< e >"),
        ("%%\ne : 'a' %dprec 'b' ;", "bad-directive", "%dprec"),
        ("%%\ne : 'a' %debug 'b' ;", "bad-directive", "%debug"),
        ("%%\ne : 'a' ; %prec 'b'", "bad-directive", "%prec"),
    ];
    for (text, code, place) in cases {
        assert_eq!(refusal(text), (code, place), "{text}");
        assert_ne!(crate::notation::bison::accepts(text), Some(true), "{text}");
    }
    let hint = reading(cases[0].0).diagnostics.remove(0).hint;
    assert_eq!(hint.as_deref(), Some("did you mean %left?"));
}

#[test]
fn every_escape_of_bison_is_read() {
    let text = r#"%%
s : '\a' '\b' '\f' '\v' '\?' '\"' '\101' '\x0042' '\u0043' '\U00000044' "\303\251\1011" '\351' ;"#;
    let grammar = grammar(text);
    let body = grammar.productions()[0].body.iter();
    let texts: Vec<_> = body.map(|&it| grammar.name(it)).collect();
    let expected = "\x07 \x08 \x0c \x0b ? \" A B C D éA1 é";
    assert_eq!(texts.join(" "), expected);
    assert_eq!(codes(&reading(r"%% s : '\+' ;")), ["bad-escape"]);
}

#[test]
fn tokens_that_would_be_typed_alike_keep_their_quotes() {
    let text = "%token a EOF STAR \"*\"\n%%\ns : a 'a' \"a\" STAR \"*\" '*' EOF ;";
    let expected = r#"s → a 'a' "a" STAR STAR * EOF"#;
    assert_eq!(productions(&grammar(text)), [expected]);
    assert_eq!(codes(&reading(text)), ["tokens-apart"; 2]);
}

#[test]
fn a_remark_gives_a_token_its_pattern() {
    let grammar = grammar("%token PLUS \"+\"\n// foresee: %token PLUS /plus|\\+/\n%%\ns : \"+\" ;");
    let plus = grammar.lexicon().find("PLUS").unwrap();
    assert_eq!(grammar[plus].matcher, Matcher::Pattern(r"plus|\+".into()));
    assert_eq!(productions(&grammar), ["s → PLUS"]);
}

#[test]
fn a_macro_that_is_not_followed_is_named_once() {
    use Severity::{Note, Warning};
    let cases = [
        (
            "'a' { YYABORT; } | 'b' { YYABORT; }",
            Some(("YYABORT", Warning)),
        ),
        ("'a' { if (bad) { YYERROR; } }", Some(("YYERROR", Note))),
        (
            "'a' { if (bad) f(); yyclearin; }",
            Some(("yyclearin", Warning)),
        ),
        ("error { if (sure) yyerrok; }", Some(("yyerrok", Note))),
        ("error { yyclearin; yyerrok; }", None),
        (
            "'a' { /* YYABORT */ f(\"YYERROR\", MY_YYACCEPT, é); }",
            None,
        ),
    ];
    for (bodies, expected) in cases {
        let text = format!("%%\ns : {bodies} ;");
        let diagnostics = reading(&text).diagnostics;
        let found = diagnostics
            .iter()
            .map(|it| (at(&text, it.span), it.severity));
        let found = found.filter(|it| it.0.to_lowercase().starts_with("yy"));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{text}");
    }
}
