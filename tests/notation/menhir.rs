//! ocamlyacc and Menhir files.

use std::collections::BTreeSet;
use std::process::Command;

use foresee::engine::grammar::{Grammar, Rules};
use foresee::engine::notation::{Class, Notation, highlight_text};

use crate::notation::{at, codes, grammar, productions, reading, reading_as};
use crate::support::language;
use crate::support::tools::is_installed;

pub const OLD_SYNTAX: &str = r#"%{ let closer = "%}" (* "*)" } *) %}
%token <int -> [> `A ]> N
%token PLUS "+" TIMES "*" LP RP COMMA "," SEMI EOF
%left "+"
%left TIMES
%nonassoc tight
%start <int list> main
%on_error_reduce list(e)
%%
main: items = separated_list(",", e) EOF { items }
e [@name e]:
  | n = N { '}' }
  | LP RP | LP SEMI+ RP { 0 }
  | a = e; f = op; b = e { f a b }
  | "+" e %prec tight { {|text|} }
  | LP twice(option, N { () } | SEMI SEMI { () }) LP { 1 }
%inline op: PLUS { ( + ) } | TIMES { ( * ) }
%public twice(F, X): F(X) COMMA F(X) { () };
%%
let trailer = '"'
"#;

pub const NEW_SYNTAX: &str = r#"%token A B C D EOF
%start <unit> top
%%
let top := ~ = listing(item); EOF; <>
let listing(X) == | (a, _) = pair(X, X?); { [a] } | D; xs = X*; D; <List.rev>
let item := A | preceded(B, C | A; A) | C; ioption(D); terminated(item, B); {}
"#;

#[test]
fn arguments_are_applied_and_inline_rules_written_out() {
    let reading = reading(OLD_SYNTAX);
    assert_eq!(
        (reading.notation, codes(&reading)),
        (Notation::Menhir, vec!["dropped"])
    );
    let grammar = reading.grammar.unwrap();
    let all = productions(&grammar);
    let expected = [
        "e → N",
        "e → LP RP",
        "e → LP nonempty_list_SEMI RP",
        "e → e + e",
        "e → e * e",
        "e → + e",
        "e → LP twice_option_group LP",
    ];
    assert_eq!(all[1..8], expected);
    let tight = grammar.lexicon().find("tight");
    assert_eq!(grammar.productions()[6].precedence, tight);
}

/// The grammar after Menhir's own expansion, which needs none of the features under test.
fn expanded_by_menhir(text: &str) -> Grammar {
    let file = tempfile::Builder::new().suffix(".mly").tempfile().unwrap();
    std::fs::write(&file, text).unwrap();
    let mut menhir = Command::new("menhir");
    let output = menhir.arg("--only-preprocess-u").arg(file.path()).output();
    let [text, errors] = output.map(|it| [it.stdout, it.stderr]).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(!text.is_empty(), "{}", String::from_utf8_lossy(&errors));
    reading_as(Notation::Menhir, &text).grammar.unwrap()
}

#[test]
fn the_language_is_the_one_that_menhir_expands_to() {
    if !is_installed("menhir") {
        return;
    }
    let library = "%token A B C\n%start <unit> s\n%%\ns: A one {} | B two {} | C three {}\n\
        one: boption(A) loption(B+) separated_pair(A, B, C) {}\n\
        two: delimited(A, rev(B*), C) midrule(A {}) endrule(B {} | C {}) {}\n\
        three: separated_nonempty_list(A, append(B?, flatten(C))) {}";
    for text in [OLD_SYNTAX, NEW_SYNTAX, library] {
        let theirs = expanded_by_menhir(text);
        let ours = grammar(text);
        // Menhir's output has the tokens' names in place of their aliases.
        let named = |it: &Vec<String>| {
            let sentence = it.join(" ").replace('+', "PLUS");
            sentence.replace('*', "TIMES").replace(',', "COMMA")
        };
        let sentences =
            |it| -> BTreeSet<_> { language::spelled(it, 7).iter().map(named).collect() };
        assert!(sentences(&ours).len() > 10);
        assert_eq!(sentences(&ours), sentences(&theirs), "{text}");
        assert_eq!(ours.size(), theirs.size(), "{text}");
    }
}

#[test]
fn mistakes_have_their_place() {
    let deep = format!("%% s: {}A{} {{}}", "list(".repeat(9999), ")".repeat(9999));
    let cases = [
        ("%tokn A\n%% s: A {}", "unknown-directive", "%tokn"),
        ("%left +\n%% s: A {}", "stray-character", "+"),
        ("%% s: A { (* } *)", "unbalanced-bracket", "{"),
        ("%% s: A {} (* (* *)", "unclosed-comment", "("),
        ("%% s: A + 'x' {}", "syntax", "'"),
        ("%% s: list(A, B) {}", "syntax", "list"),
        ("%% s: many(A) {}", "missing-rule", "many"),
        ("%% s: \"+\" {}", "missing-rule", "\"+\""),
        ("%% s: A rest {}", "missing-rule", "rest"),
        ("%% s: f(A) {} f(X): f(X?) {}", "too-large", ""),
        ("%% s: a {} %inline a: A a {}", "too-large", "a"),
        (&deep, "too-large", "("),
    ];
    for (text, code, place) in cases {
        let reading = reading_as(Notation::Menhir, text);
        let mut found = reading.diagnostics.iter().filter(|it| it.code != "dropped");
        let found = found.next().unwrap();
        assert_eq!(found.code, code, "{text}");
        assert!(place.is_empty() || at(text, found.span) == place, "{text}");
    }
}

#[test]
fn comments_of_several_lines_have_a_colour_and_code_has_none() {
    let text = "(* a\n b *) %%\ns: A { b }";
    let colours = highlight_text(text, Notation::Menhir).into_iter();
    let colours: Vec<_> = colours.map(|(range, it)| (&text[range], it)).collect();
    let expected = [
        ("(* a\n b *)", Class::Comment),
        ("%%", Class::Directive),
        ("s", Class::Name),
        (":", Class::Arrow),
        ("A", Class::Name),
    ];
    assert_eq!(colours, expected);
}
