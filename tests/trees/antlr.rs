//! ANTLR's tree, held to its interpreter.

use fastrand::Rng;

use super::tree;
use crate::generate::original::hold_trees_to_workbench;
use crate::lr::tools::{inputs, pick};
use crate::support::oracles::{self, Case};
use crate::support::random::{read, seeds};

const LEXER: &str = "ID : [x-z] ;\nN : [0-9] ;\nWS : ' ' -> skip ;\n";
const TOKENS: [&str; 3] = ["'a'", "'b'", "'c'"];
const RULES: [&str; 4] = ["p", "q", "r", "e"];

#[test]
fn worked_cases() {
    for (rules, input, expected) in [
        (
            "s : (c '!' | b | c) EOF ; b : ID ; c : ID ;",
            "x",
            "(s (b x))",
        ),
        (
            "s : 'select' ID from? EOF ; from : ('from' ID)? ;",
            "select x",
            "(s select x (from))",
        ),
        (
            "e : e '&' e | n | N ; n : '!' e ;",
            "!1&2",
            "(e (n ! (e (e 1) & (e 2))))",
        ),
        ("s : a 'y' | a ; a : 'x' 'y'? ;", "x y", "(s (a x) y)"),
        ("s : ( | a)? b ; a : N ; b : N? ;", "1", "(s (b 1))"),
        (
            "e : '-' (e) | e '+' e | N ;",
            "-1+2",
            "(e - (e (e 1) + (e 2)))",
        ),
        (
            "e : e '*' (e) | e '+' e | N ;",
            "1*2+3",
            "(e (e 1) * (e (e 2) + (e 3)))",
        ),
    ] {
        let document = read(&format!("grammar G;\n{rules}\n{LEXER}"));
        assert_eq!(tree(&document, input).as_deref(), Some(expected), "{rules}");
    }
}

/// A rule at the start of an alternative is one of `leading`, so that no recursion is indirect.
fn sequence(rng: &mut Rng, leading: &[&str], depth: usize) -> String {
    let (mut elements, mut rules) = (Vec::new(), leading);
    for _ in 0..[0, 1, 1, 1, 2, 2, 2, 3][rng.usize(..8)] {
        let choice = rng.u8(..10);
        let atom = match choice {
            0..3 if !rules.is_empty() => pick(rng, rules).into(),
            3..5 if depth > 0 => format!("({})", alternatives(rng, rules, depth - 1).join(" | ")),
            _ => pick(rng, &TOKENS).into(),
        };
        // ANTLR refuses a loop that can go round on nothing.
        let is_token = atom.starts_with('\'');
        let body = if is_token {
            atom.clone()
        } else {
            format!("({} {})", atom, pick(rng, &TOKENS))
        };
        match rng.u8(..10) {
            0 | 1 => elements.push(atom + pick(rng, &["?", "?", "??"])),
            2 | 3 => elements.push(body + pick(rng, &["*", "*", "+", "*?", "+?"])),
            _ => {
                rules = if is_token { &RULES } else { rules };
                elements.push(atom);
            }
        }
    }
    elements.join(" ")
}

fn alternatives(rng: &mut Rng, leading: &[&str], depth: usize) -> Vec<String> {
    (0..rng.usize(1..=3))
        .map(|_| sequence(rng, leading, depth))
        .collect()
}

fn operator(rng: &mut Rng) -> String {
    const FORMS: [&str; 12] = [
        "e @ e",
        "e @ e",
        "<assoc=right> e @ e",
        "e @",
        "@ e",
        "e @ @? e",
        "e e",
        "e @ e @ e",
        "e @ e @",
        "@ e (@ e)?",
        "e @ p",
        "@ (e)",
    ];
    let parts = pick(rng, &FORMS).split('@').map(str::to_owned);
    parts
        .reduce(|left, right| left + pick(rng, &TOKENS) + &right)
        .unwrap()
}

pub fn ambiguous_grammar(rng: &mut Rng, has_operators: bool) -> String {
    let mut text = format!(
        "grammar G;\ns : ({}) EOF ;\n",
        ["p", "p+? q", "p | q", "e | p"][rng.usize(..4)].replace("p+?", "(p 'a')+?")
    );
    for (index, name) in RULES[..3].iter().enumerate() {
        let mut bodies = alternatives(rng, &RULES[index + 1..], 2);
        bodies.insert(rng.usize(..=bodies.len()), pick(rng, &TOKENS).into());
        text += &format!("{name} : {} ;\n", bodies.join(" | "));
    }
    let count = if has_operators { rng.usize(1..6) } else { 0 };
    let mut bodies = Vec::from_iter((0..count).map(|_| operator(rng)));
    bodies.extend(["N".to_owned(), pick(rng, &TOKENS).into()]);
    rng.shuffle(&mut bodies);
    text + &format!("e : {} ;\n{LEXER}", bodies.join(" | "))
}

fn case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let grammar = ambiguous_grammar(rng, !seed.is_multiple_of(3));
    let mut inputs = inputs(rng, &read(&grammar).original.grammar, 30);
    inputs.retain(|it| it.len() < 30);
    Case {
        grammar,
        inputs,
        lexer: None,
    }
}

#[test]
fn random_ambiguous_grammars_give_the_interpreters_tree() {
    let cases = Vec::from_iter(seeds(60).map(case));
    let Some(answers) = oracles::antlr(&cases) else {
        return;
    };
    let (mut compared, mut differences) = (0, Vec::new());
    for (case, answer) in cases.iter().zip(answers) {
        let document = read(&case.grammar);
        for (input, theirs) in case
            .inputs
            .iter()
            .zip(answer.trees)
            .filter(|it| it.1.is_some())
        {
            let ours = tree(&document, input);
            compared += 1;
            if ours != theirs {
                differences.push(format!(
                    "{}{input}\nours:   {ours:?}\nANTLR's: {theirs:?}",
                    case.grammar
                ));
            }
        }
    }
    differences.sort_by_key(String::len);
    eprintln!("{} of {compared} trees differ", differences.len());
    assert!(
        compared > 10 * cases.len() && differences.is_empty(),
        "{}",
        differences[..differences.len().min(3)].join("\n\n")
    );
}

#[test]
fn generated_parsers_give_the_same_tree() {
    // Several grammars in one, each behind a keyword, take one compilation.
    let cases = Vec::from_iter(seeds(12).map(case));
    let starts = Vec::from_iter((0..cases.len()).map(|it| format!("'G{it}' s{it}")));
    let (mut grammar, mut texts) = (
        format!("grammar G;\nall : {} ;\n", starts.join(" | ")),
        Vec::new(),
    );
    for (index, case) in cases.iter().enumerate() {
        let rules = &case.grammar["grammar G;".len()..case.grammar.len() - LEXER.len()];
        for word in rules.split_inclusive(|c: char| !c.is_alphanumeric() && c != '\'') {
            let name = word.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '\'');
            let is_rule = name == "s" || RULES.contains(&name);
            grammar += &if is_rule {
                format!("{name}{index}{}", &word[1..])
            } else {
                word.into()
            };
        }
        texts.extend(case.inputs.iter().map(|it| format!("G{index} {it}")));
    }
    hold_trees_to_workbench(&read(&(grammar + LEXER)), &texts);
}
