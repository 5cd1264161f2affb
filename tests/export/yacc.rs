//! The Yacc export is the same grammar to foresee, to Bison and to Berkeley Yacc.

use std::collections::BTreeMap;

use foresee::engine::budget::Monitor;
use foresee::engine::grammar::{Grammar, ProdId, Rules, Symbol};
use foresee::engine::lr::LrMethod;
use foresee::report::export::{Format, What};
use foresee::store::gallery;
use foresee::workbench::Side;

use crate::export::consumers::consume;
use crate::export::{ODD, export_side};
use crate::support::random::read;

const AWKWARD: [&str; 6] = [
    "%token error /e+/\n%token a /x*\\//\n%skip / /\n%left end_if a\n\
     s' -> end_if 'number' 'EOF' 'end of line' a 'a' error 'error' '\\x00' s' %prec a | ε",
    "s -> id ';' | id %error \"a */ is \\\"missing\\\"\" | '\\n'\n%skip /\\s/",
    "%token PLUS EOF a STAR \"*\" END_IF \"end_if\"\n%%\n\
     s : s PLUS | error ';' | \"error\" EOF | a 'a' \"a\" STAR '*' END_IF | %empty ;",
    "%token <\"signed-number\"> /-?[0-9]+/\n<a list> ::= { <signed number> ',' }",
    "%ignorecase\n%skip none\nline -> 'go' ' ' line | '\\n'",
    "%pattern D /[0-9]/\n%scan NUM /(?&D)+/\n%scan '<' push TAG\n%scan / +/ skip\n%scan EOF end\n\
     %mode TAG\n%scan <\"tag-end\"> /[a-z]*>/ pop\ns -> NUM s | '<' <\"tag-end\"> s | EOF",
];

pub fn exported(text: &str) -> String {
    export_side(&read(text), Side::Original, "", What::Grammar, Format::Yacc).unwrap()
}

fn grammars() -> impl Iterator<Item = &'static str> {
    let gallery = gallery::examples().into_iter().map(|it| it.text());
    gallery.chain([ODD]).chain(AWKWARD)
}

/// Everything but the places in the text.
fn meaning(grammar: &Grammar) -> String {
    let terminals = grammar.lexicon().terminals.iter();
    let terminals = terminals.map(|it| (&it.name, (&it.matcher, it.precedence)));
    let production = |&id: &ProdId| {
        let precedence = grammar[id].precedence.map(|it| grammar.name(it));
        (grammar.show_production(id), precedence)
    };
    let mut skips = grammar.lexicon().skips.clone();
    skips.extend(skips.is_empty().then(|| r"\s+".into()));
    let scanning = grammar
        .lexicon()
        .scanning
        .map_terminals(|&id| grammar.name(id));
    let own = scanning
        .rules
        .iter()
        .map(|it| (&it.mode, &it.text, it.lexeme, &it.moves, it.cut));
    let scanner = (
        own.collect::<Vec<_>>(),
        scanning.parts.len(),
        scanning.skips_nothing,
        scanning.ignores_case,
    );
    let rules = grammar.nonterminal_ids();
    let productions = rules.flat_map(|it| grammar.alternatives(it));
    format!(
        "{} {:?} {:?} {:#?} {:#?}",
        grammar.name(grammar.start()),
        skips,
        scanner,
        terminals.collect::<BTreeMap<_, _>>(),
        productions.map(production).collect::<Vec<_>>()
    )
}

#[test]
fn foresee_reads_it_back_with_its_names_and_scanner() {
    for text in grammars() {
        let yacc = exported(text);
        let [before, after] = [text, &yacc].map(|it| meaning(&read(it).original.grammar));
        assert!(before == after, "{yacc}\n{before}\n{after}");
    }
}

/// The bodies, with each symbol numbered by its first mention.
fn shape<'s>(bodies: impl Iterator<Item = Vec<&'s str>>) -> Vec<Vec<usize>> {
    let mut numbers = BTreeMap::new();
    let mut number = |symbol| {
        let next = numbers.len();
        *numbers.entry(symbol).or_insert(next)
    };
    bodies
        .map(|body| body.into_iter().map(&mut number).collect())
        .collect()
}

#[test]
fn berkeley_yacc_reads_the_same_rules_and_bison_has_no_complaint() {
    for text in grammars() {
        let yacc = exported(text);
        // A reduce/reduce conflict can leave a rule unused, which Bison counts among its other warnings.
        let lr = read(text)
            .original
            .bottom_up(LrMethod::Lalr, &Monitor::default())
            .unwrap();
        let errors = if lr.table.conflicts.len() > lr.table.shift_reduce_count() {
            "-Wnone"
        } else {
            "-Werror=other"
        };
        consume(&["bison", errors], "grammar.y", &yacc);
        if consume(&["byacc"], "grammar.y", &yacc).is_none() {
            continue;
        }

        let script = ["sh", "-c", r#"byacc -v "$0" && cat y.output"#];
        let report = consume(&script, "grammar.y", &yacc).unwrap();
        let listing = report
            .split('\x0c')
            .next()
            .unwrap()
            .replace(" ' '", " space");
        let rules = listing.lines().filter_map(|it| it.split_once([':', '|']));
        let theirs = rules.skip(1).map(|it| it.1.split_whitespace().collect());

        let document = read(text);
        let grammar = &document.original.grammar;
        let name = |&symbol: &Symbol| match grammar.name(symbol) {
            mistake if mistake.starts_with("%error ") => "%error ",
            name => name,
        };
        let ours = grammar
            .all_bodies()
            .map(|it| it.1.iter().map(name).collect());
        assert_eq!(shape(theirs), shape(ours), "{yacc}");
    }
}

#[test]
fn only_yaccs_own_error_token_is_exported_as_that() {
    let from_yacc = exported("%token PLUS\n%%\ns : PLUS | error ';' ;");
    assert!(from_yacc.contains(": PLUS\n  | error ';'"), "{from_yacc}");
    let keyword = exported("s -> error ;;");
    assert!(keyword.contains("%token TOK_ERROR \"error\""), "{keyword}");
}

#[test]
fn precedence_settles_bisons_conflicts() {
    let yacc = exported(
        "%left + -\n%left *\n%right NEG\nE -> E + E | E - E | E * E | - E %prec NEG | num",
    );
    assert!(
        yacc.contains("%left '+' '-'\n%left '*'\n") && yacc.contains("'-' E %prec"),
        "{yacc}"
    );
    consume(&["bison", "-Werror=conflicts-sr"], "grammar.y", &yacc);
}

#[test]
fn precedence_without_associativity_is_kept_where_it_matters() {
    assert!(
        exported("%precedence if\n%precedence else\nS -> if S | if S else S | x")
            .contains("%nonassoc")
    );
    assert!(exported("%precedence +\nE -> E + E | id").contains("%precedence '+'"));
}
