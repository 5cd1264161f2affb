//! Each mistake is named, at its place.

use foresee::engine::grammar::Severity::{self, Error, Note, Warning};

use crate::notation::{at, codes, grammar, reading};

/// The text, and the severity, code and place of its only diagnostic.
const CASES: &[(&str, Severity, &str, &str)] = &[
    ("", Error, "no-rules", ""),
    ("# nothing yet\n", Error, "no-rules", ""),
    ("S -> a S\nS a b", Error, "missing-arrow", "S"),
    (
        "A -> B\nB -> C\nC -> D\nD -> E\nE -> a\n\nA x y z",
        Error,
        "missing-arrow",
        "A",
    ),
    (
        "A = B ;\nB = C ;\nC = D ;\nD = E ;\nE = a ;\nF a B ;",
        Error,
        "missing-arrow",
        "F",
    ),
    ("S -> A\nA - a | b", Error, "missing-arrow", "A"),
    ("| a\nS -> b", Error, "missing-head", "|"),
    ("S -> b\na S -> b", Error, "bad-head", "a S "),
    ("list[0] = bit, bit\nbit = x", Error, "bad-head", "list[0] "),
    ("S -> aSB | aB\naB -> ab\nB -> b", Warning, "bad-head", "aB"),
    ("S -> 'a b\nT -> c", Error, "unclosed-quote", "'"),
    ("S -> a\n/* b", Error, "unclosed-comment", "/*"),
    ("S -> a \u{1b}", Error, "stray-character", "\u{1b}"),
    ("%notation ebnf\nS -> ( a", Error, "unbalanced-bracket", "("),
    (
        "%notation ebnf\nS -> [ a )",
        Error,
        "unbalanced-bracket",
        ")",
    ),
    ("s = '(' ( 'a' | 'b' ')'", Error, "unbalanced-bracket", "("),
    ("%notation ebnf\nS -> * a", Error, "missing-operand", "*"),
    (
        "s = { letter - 'x' }, 'y' ;",
        Warning,
        "unsupported",
        "letter - 'x'",
    ),
    ("%notation ebnf\nS -> a = b", Note, "bare-punctuation", "="),
    (
        "s = 'a', ? any tab ? ;",
        Warning,
        "special-sequence",
        "? any tab ?",
    ),
    (
        "s ::= 'a' w\nw ::= /a(b]+\\d/",
        Warning,
        "described-token",
        "w",
    ),
    ("s ::= 'a' pair(s) | 'b'*", Warning, "macro-call", "pair"),
    (
        "%dialect square=round\nS -> a",
        Error,
        "bad-directive",
        "%dialect square=round",
    ),
    ("S -> one | ... | ten", Warning, "bad-range", "..."),
    ("%strat S\nS -> a", Error, "unknown-directive", "%strat"),
    (
        "%notation peg\nS -> a",
        Error,
        "bad-directive",
        "%notation peg",
    ),
    ("S -> a %error", Error, "bad-directive", "%error"),
    ("%start T\nS -> a", Error, "unknown-start", "T"),
    ("%token S /s/\nS -> a", Error, "token-has-rule", "S"),
    (
        "%token a /a/\n%token a /b/\nS -> a",
        Error,
        "duplicate-declaration",
        "a",
    ),
    ("%left S\nS -> a", Error, "bad-precedence", "S"),
    ("S -> a %prec b", Warning, "bad-precedence", "b"),
    ("%token a /é[z-a]/\nS -> a", Error, "bad-pattern", "z-a"),
    ("%token a /x(/i\nS -> a", Error, "bad-pattern", "("),
    ("%skip /x\nS -> a", Error, "bad-pattern", "/x"),
    (
        "%skip /\\s*/\nS -> a",
        Warning,
        "pattern-matches-empty",
        "/\\s*/",
    ),
    (
        "%token a /x[^\\s\\S]/\nS -> a",
        Warning,
        "pattern-matches-nothing",
        "/x[^\\s\\S]/",
    ),
    ("3\nSaS\nSb", Error, "wrong-count", "3"),
    ("1\nSaS\nSb", Warning, "wrong-count", "Sb"),
    ("Expr -> n + Epxr | n", Warning, "probable-typo", "Epxr"),
    (
        "%token NUMERAL /1/\nsum -> NUMERL",
        Warning,
        "probable-typo",
        "NUMERL",
    ),
    (
        "Sum -> n + TermRest\nTerm -> n\nRest -> n",
        Warning,
        "probable-typo",
        "TermRest",
    ),
    ("<a> ::= <b> x", Warning, "missing-rule", "<b>"),
    ("S -> a B", Warning, "missing-rule", "B"),
    (
        "S -> a b | c | a  b",
        Warning,
        "duplicate-alternative",
        "a  b",
    ),
    ("S -> A # A\nA -> a", Warning, "comment-or-terminal", "# A"),
    (
        "S -> A B\nA -> a A | epsilon\nB -> b B | #",
        Warning,
        "empty-or-terminal",
        "#",
    ),
    ("type -> type -> type | int", Warning, "arrow-in-body", "->"),
    ("S -> a||b", Warning, "double-bar", "||"),
    (
        "sum -> sum-term | term\nterm -> n",
        Warning,
        "hyphen",
        "sum-term",
    ),
    ("s = a, b ;\na = x ;\nb = y ;", Warning, "iso-commas", ","),
    ("S -> a b\n     c", Warning, "line-break", "c"),
    ("stmt -> id = num ;", Warning, "terminator", ";"),
    ("%%\na : error ;", Note, "error-token", "error"),
    ("%%\na : b { c ;", Error, "unbalanced-bracket", "{"),
    ("%%\na : b + c ;", Error, "stray-character", "+"),
];

#[test]
fn each_mistake_has_its_code_and_place() {
    let mut wrong = Vec::new();
    for &(text, severity, code, place) in CASES {
        let reading = reading(text);
        let found = reading
            .diagnostics
            .iter()
            .filter(|it| it.code != "notation-guess");
        let found: Vec<_> = found
            .map(|it| (it.severity, it.code, at(text, it.span)))
            .collect();
        if found != [(severity, code, place)] || reading.grammar.is_none() != (severity == Error) {
            wrong.push(format!("{text:?}: {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_manual_lists_every_code() {
    let manual = include_str!("../../docs/notation.md");
    for (_, _, code, _) in CASES {
        assert!(manual.contains(&format!("| `{code}` |")), "{code}");
    }
}

#[test]
fn several_errors_come_at_once_in_text_order_and_capped() {
    assert_eq!(
        codes(&reading("S -> S a\nS b\n%x\nT -> 'c")),
        ["missing-arrow", "unknown-directive", "unclosed-quote"]
    );
    assert_eq!(reading(&"S -> 'a\n".repeat(500)).diagnostics.len(), 100);
}

#[test]
fn related_names_are_not_typos() {
    for text in [
        "items -> item items | ε",
        "Print -> print id",
        "select -> SELECT id",
        "exp1 -> exp2",
        "term -> team",
    ] {
        assert_eq!(codes(&reading(text)), [""; 0], "{text}");
    }
}

#[test]
fn a_duplicate_alternative_is_kept() {
    assert_eq!(grammar("S -> a | a").productions().len(), 2);
}
