//! Syntax colours.

use foresee::engine::notation::Class::{self, *};
use foresee::engine::notation::{Notation, highlight};

fn coloured(line: &str, notation: Notation) -> Vec<(&str, Class)> {
    highlight(line, notation)
        .into_iter()
        .map(|(range, class)| (&line[range], class))
        .collect()
}

#[test]
fn a_rule_has_names_one_arrow_and_a_comment() {
    let expected = [
        ("E'", Name),
        ("→", Arrow),
        ("'+'", Quoted),
        ("|", Operator),
        ("ε", Empty),
        ("# sum", Comment),
    ];
    assert_eq!(coloured("E' → '+' = | ε # sum", Notation::Bnf), expected);
}

#[test]
fn brackets_are_operators_only_in_ebnf() {
    assert_eq!(coloured("(a)", Notation::Bnf), [("a", Name)]);
    assert_eq!(
        coloured("(a)", Notation::Ebnf),
        [("(", Operator), ("a", Name), (")", Operator)]
    );
}

#[test]
fn what_is_still_open_runs_to_the_end_of_the_line() {
    assert_eq!(
        coloured("%skip /a #", Notation::Bnf),
        [("%skip", Directive), ("/a #", Pattern)]
    );
    assert_eq!(coloured("'a | b", Notation::Bnf), [("'a | b", Quoted)]);
}
