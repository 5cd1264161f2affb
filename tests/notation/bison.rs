//! The examples that come with Bison are read as Bison itself reads them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

use foresee::engine::grammar::{Associativity, Rules, Symbol, TermId};

use crate::support::tools::{is_installed, skip_without};
use crate::support::yacc_files::{EXAMPLES, between, yacc_files};

fn report_of(example: &Path) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut bison = Command::new("bison");
    bison
        .current_dir(&folder)
        .args(["--xml=report.xml", "-Wnone"])
        .arg(example);
    // Some C examples name their header, which Bison refuses unless it is asked to write one.
    if example.starts_with(Path::new(EXAMPLES).join("c")) {
        bison.arg("-d");
    }
    assert!(bison.status().unwrap().success(), "{example:?}");
    std::fs::read_to_string(folder.path().join("report.xml")).unwrap()
}

fn compare(example: &Path) {
    let (xml, grammar) = (
        report_of(example),
        crate::notation::grammar(&std::fs::read_to_string(example).unwrap()),
    );
    let is_action = |name: &str| name.starts_with("$@") || name.starts_with('@');
    let mut rules = between(between(&xml, "<rules>", "</rules>")[0], "<rule ", "</rule>");
    assert_eq!(
        between(rules.remove(0), "<symbol>", "<")[0],
        grammar.name(grammar.start()),
        "{example:?}"
    );
    rules.retain(|rule| !is_action(between(rule, "<lhs>", "<")[0]));
    assert_eq!(rules.len(), grammar.productions().len(), "{example:?}");

    // Bison calls a token by its alias, so the terminals need only correspond one to one.
    let mut pairs: BTreeSet<(&str, TermId)> = BTreeSet::new();
    for (rule, production) in rules.iter().zip(grammar.productions()) {
        assert_eq!(
            between(rule, "<lhs>", "<")[0],
            grammar.name(production.head),
            "{example:?}"
        );
        let body: Vec<_> = between(rule, "<symbol>", "<")
            .into_iter()
            .filter(|it| !is_action(it))
            .collect();
        assert_eq!(body.len(), production.body.len(), "{example:?} {rule}");
        for (name, &symbol) in body.into_iter().zip(&production.body) {
            match symbol {
                Symbol::Nonterm(_) => assert_eq!(name, grammar.name(symbol), "{example:?}"),
                Symbol::Term(id) => drop(pairs.insert((name, id))),
            }
        }
        let precedence = between(rule, "percent_prec=\"", "\"");
        assert_eq!(
            precedence.len(),
            production.precedence.iter().len(),
            "{example:?} {rule}"
        );
        pairs.extend(precedence.into_iter().zip(production.precedence));
    }
    let ours: BTreeMap<_, _> = pairs.iter().copied().collect();
    let distinct: BTreeSet<_> = ours.values().collect();
    assert_eq!(
        (ours.len(), distinct.len()),
        (pairs.len(), pairs.len()),
        "{example:?} {pairs:?}"
    );

    for terminal in between(&xml, "<terminal ", "/>") {
        let attribute = |name: &str| between(terminal, &format!(" {name}=\""), "\"").pop();
        let Some(&id) = ours.get(attribute("name").unwrap()) else {
            continue;
        };
        let associativity = match attribute("assoc") {
            Some("left") => Associativity::Left,
            Some("right") => Associativity::Right,
            Some("precedence") => Associativity::Unstated,
            _ => Associativity::None,
        };
        let theirs = attribute("prec").map(|level| (level.parse().unwrap(), associativity));
        assert_eq!(
            grammar[id]
                .precedence
                .map(|it| (it.level, it.associativity)),
            theirs,
            "{example:?} {terminal}"
        );
    }
}

#[test]
fn rules_start_and_precedence_agree_with_bison() {
    let examples = yacc_files(Path::new(EXAMPLES));
    if examples.is_empty() || !is_installed("bison") {
        return skip_without("Bison's examples");
    }
    for example in &examples {
        compare(example);
    }
}

/// `None` if Bison is not installed.
pub fn accepts(text: &str) -> Option<bool> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("grammar.y"), text).unwrap();
    let mut bison = Command::new("bison");
    let Ok(output) = bison.current_dir(&folder).arg("grammar.y").output() else {
        skip_without("bison");
        return None;
    };
    Some(output.status.success())
}

#[test]
fn tokens_are_one_or_apart_as_for_bison() {
    let texts = [
        "%token a\n%left 'a'\n%right \"a\"\n%%\ns : a | 'a' | \"a\" | '\\141' ;",
        "%token STAR \"*\" EOF\n%left '*'\n%%\ns : STAR '*' \"*\" EOF | EOF ;",
        "%token number NUM \"number\" N2 \"NUM\"\n%%\ns : number NUM \"number\" N2 \"NUM\" ;",
        "%token if KW_IF \"if\"\n%%\ns : if KW_IF \"if\" error \"error\" ;",
        "%left \"<=\"\n%token LE \"<=\" 'x' \"ex\"\n%%\ns : s LE s | s \"<=\" | 'x' \"ex\" ;",
        "%{ char *s = \"%}\"; /* %} */ %}\n%%\ns[ all ] : 'a'[ one ] <int>{ } s | ;",
    ];
    if accepts(texts[0]).is_none() {
        return;
    }
    let file = tempfile::Builder::new().suffix(".y").tempfile().unwrap();
    for text in texts {
        std::fs::write(&file, text).unwrap();
        compare(file.path());
    }
}
