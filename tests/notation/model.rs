//! What a reading holds: order, names, matchers and spans.

use foresee::engine::grammar::{Associativity, Matcher, Origin, Rules, Spelling};

use crate::notation::{at, codes, grammar, productions, reading};

#[test]
fn spans_point_into_the_text_as_given() {
    let text = "\u{feff}%token N /1/\r\nÉ → É '+'  N\r   | ε\r\nT -> aÉb";
    let grammar = grammar(text);
    let alternatives: Vec<_> = grammar
        .productions()
        .iter()
        .map(|it| at(text, it.span))
        .collect();
    assert_eq!(alternatives, ["É '+'  N", "ε", "aÉb"]);
    let heads: Vec<_> = grammar
        .nonterminals()
        .iter()
        .map(|it| at(text, it.span))
        .collect();
    assert_eq!(heads, ["É", "T"]);
    let terminals: Vec<_> = grammar.lexicon().terminals[1..]
        .iter()
        .map(|it| at(text, it.span))
        .collect();
    assert_eq!(terminals, ["N", "'+'", "a", "b"]);
}

#[test]
fn terminals_are_numbered_in_text_order_through_brackets() {
    let grammar = grammar("s = 'a' { 'b' [ 'c' ] } 'd'");
    let names: Vec<_> = grammar
        .lexicon()
        .terminals
        .iter()
        .map(|it| it.name.as_str())
        .collect();
    assert_eq!(names, ["$", "a", "b", "c", "d"]);
}

#[test]
fn each_terminal_gets_its_matcher() {
    let grammar = grammar(
        "%token PATH /a\\/[b/]/i\n%token PLUS '+'\nS -> PATH 'PATH' PLUS + ID 'num' '$' 'S' %error \"oops\"",
    );
    let terminals: Vec<_> = grammar.lexicon().terminals[1..]
        .iter()
        .map(|it| (&*it.name, it.matcher.clone()))
        .collect();
    let literal = |text: &str| Matcher::Literal(text.into());
    let expected = [
        ("PATH", Matcher::Pattern("(?i)a/[b/]".into())),
        ("+", literal("+")),
        ("'PATH'", literal("PATH")),
        ("ID", Matcher::Usual(Spelling::Identifier)),
        ("num", literal("num")),
        ("'$'", literal("$")),
        ("'S'", literal("S")),
        ("%error \"oops\"", Matcher::Mistake("oops".into())),
    ];
    assert_eq!(terminals, expected);
}

#[test]
fn later_levels_bind_tighter() {
    let grammar = grammar("%left + ||\n%right NEG\nE -> E + E | E || E | - E %prec NEG | n");
    let of = |name| {
        grammar[grammar.lexicon().find(name).unwrap()]
            .precedence
            .unwrap()
    };
    assert_eq!(of("+"), of("||"));
    assert!(of("NEG").level > of("+").level);
    assert_eq!(of("NEG").associativity, Associativity::Right);
    assert_eq!(
        grammar.productions()[2].precedence,
        grammar.lexicon().find("NEG")
    );
}

#[test]
fn constructs_become_right_recursive_helpers_with_free_names() {
    let text = "s: 'x'+ s_loop\ns_loop: 'y'";
    let grammar = grammar(text);
    assert_eq!(
        productions(&grammar),
        [
            "s → x s_loop2 s_loop",
            "s_loop2 → x s_loop2",
            "s_loop2 → ε",
            "s_loop → y"
        ]
    );
    let helper = &grammar.nonterminals()[1];
    assert_eq!(
        (helper.origin, at(text, helper.span)),
        (Origin::Inline, "'x'+")
    );
}

#[test]
fn the_end_marker_is_dropped_only_from_the_end_of_the_start_rule() {
    let read_as = |text| {
        (
            productions(&grammar(text)).join("; "),
            codes(&reading(text)),
        )
    };
    assert_eq!(read_as("S -> a $ | b"), ("S → a; S → b".into(), vec![]));
    assert_eq!(
        read_as("%start S\nA -> a\nS -> A EOF"),
        ("A → a; S → A".into(), vec![])
    );
    assert_eq!(
        read_as("S -> a S b | $"),
        ("S → a S b; S → ε".into(), vec!["end-marker"])
    );
    assert_eq!(
        read_as("S -> A\nA -> a $"),
        ("S → A; A → a '$'".into(), vec!["end-marker"])
    );
    assert_eq!(
        read_as("%token EOF /end/\nS -> a EOF"),
        ("S → a EOF".into(), vec![])
    );
}

#[test]
fn the_start_symbol_can_be_declared() {
    let grammar = grammar("A -> a\nB -> A\n%start B");
    assert_eq!(grammar.name(grammar.start()), "B");
}
