//! ANTLR's operators and lexer rules, and Bison on the Yacc export of the operators.

use std::process::Command;

use fastrand::Rng;
use foresee::engine::lr::LrMethod;
use foresee::engine::notation::Notation;
use foresee::workbench::Document;

use super::{Tally, inputs, pick, read, texts, tree};
use crate::export::yacc::exported;
use crate::lr::table;
use crate::support::oracles::{self, Case};
use crate::support::random::{self, seeds};
use crate::support::tools::is_installed;

/// Each `@` is the rule itself. No two that follow an operand begin with the same token.
const OPERATORS: [&str; 17] = [
    "@ '*' @",
    "@ op=('+' | '-') @",
    "@ (op=LT | '>' '=') @",
    "<assoc=right> @ '^' @",
    "<assoc=right> @ '?' @ ':' @",
    "@ 'if' @ 'else' @",
    "@ sign @",
    "@ 'not'? 'in' @",
    "@ 'is' 'not'? 'null'",
    "@ '!'",
    "@ '[' @ ']'",
    "@ '(' (@ (',' @)*)? ')'",
    "@ '.' 'x'",
    "'-' @",
    "('~' | '++') @",
    "'fun' 'x' '=>' @",
    "'{' 'x' '}' @",
];

fn rule(name: &str, operators: &[&str], operands: &str) -> String {
    format!("{name} : {} | {operands} ;\n", operators.join(" | ")).replace('@', name)
}

/// Two rules with operators in common, which one seed in four puts in different orders.
fn operator_case(seed: u64) -> Case {
    let (rng, mut operators) = (&mut Rng::with_seed(seed), OPERATORS);
    rng.shuffle(&mut operators);
    let operators = [&operators[..rng.usize(2..8)], &["@ '&' @"]].concat();
    let mut fewer = Vec::from_iter(
        operators
            .iter()
            .copied()
            .filter(|it| it.contains('&') || rng.bool()),
    );
    if seed.is_multiple_of(4) {
        rng.shuffle(&mut fewer);
    }

    let grammar = format!(
        "grammar G;\ns : (e | '#' f | sign) EOF ;\n{}{}sign : '%' | '/' ;\nLT : '<' ;\nWS : ' ' -> skip ;\n",
        rule("e", &operators, "'1' | '(' e ')'"),
        rule("f", &fewer, "'2'"),
    );
    let inputs = inputs(rng, &random::read(&grammar).original.grammar, 40);
    Case {
        grammar,
        inputs,
        lexer: None,
    }
}

fn bison_has_no_conflict(yacc: &str) -> bool {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), yacc).unwrap();
    let mut bison = Command::new("bison");
    bison.args(["-fsyntax-only", "-Werror", "g.y"]);
    bison
        .current_dir(&folder)
        .output()
        .unwrap()
        .status
        .success()
}

fn conflicts(document: &Document) -> usize {
    table(document, LrMethod::Lalr).table.conflicts.len()
}

#[test]
fn operators_group_as_in_antlr_with_no_conflict() {
    let cases = Vec::from_iter(seeds(24).map(operator_case));
    let Some(answers) = oracles::antlr(&cases).filter(|_| is_installed("bison")) else {
        return;
    };
    let mut tally = Tally::default();
    for (seed, (case, answer)) in cases.iter().zip(answers).enumerate() {
        let document = read(Notation::Antlr, case);
        assert_eq!(answer.refusal, None, "{}", case.grammar);
        assert_eq!(conflicts(&document), 0, "{}", case.grammar);
        tally.compare(case, &document, &answer.trees);

        // The export is read by Bison's rules, which other tests hold to Bison's tables.
        let yacc = exported(&case.grammar);
        let has_limit = yacc.contains("one precedence cannot say");
        assert!(!has_limit || seed.is_multiple_of(4), "{yacc}");
        assert_eq!(bison_has_no_conflict(&yacc), !has_limit, "{yacc}");
        let again = random::read(&yacc);
        let brackets = |it: &Document, input| tree(it, input).map(|it| without_helpers(&it));
        for input in case.inputs.iter().filter(|_| !has_limit) {
            assert_eq!(
                brackets(&again, input),
                brackets(&document, input),
                "{yacc}"
            );
        }
    }
    tally.conclude();
}

/// In Yacc a group or an option is a rule like any other, with `_` in its name.
fn without_helpers(tree: &str) -> String {
    let (mut open, mut kept) = (Vec::new(), String::new());
    for word in tree.split(' ') {
        let is_rule = word.starts_with('(') && word[1..].starts_with(char::is_alphabetic);
        let length = word[1..].trim_end_matches(')').len() + 1;
        let is_helper = is_rule && word.contains('_');
        open.extend(is_rule.then_some(is_helper));
        kept += if is_helper { "" } else { &word[..length] };
        for _ in length..word.len() {
            kept += if open.pop().unwrap() { "" } else { "⟩" };
        }
    }
    kept
}

#[test]
fn the_order_of_alternatives_holds_under_every_lr_method() {
    let grammar = "grammar G; e : e '*' e | e '+' e | N ; N : [0-9] ;";
    let document = random::read(grammar);
    for method in [LrMethod::Slr, LrMethod::Lalr, LrMethod::Lr1] {
        assert!(table(&document, method).table.is_deterministic());
    }
    for document in [random::read(&document.text_as_read()), document] {
        assert_eq!(
            tree(&document, "1*2+3").unwrap(),
            "(e (e (e 1) * (e 2)) + (e 3))"
        );
    }
    assert!(
        exported(grammar).contains("%left TOK_E_2 '+'\n%left TOK_E_1 '*'\n"),
        "{}",
        exported(grammar)
    );
}

#[test]
fn a_conflict_stays_where_the_order_does_not_decide() {
    let undecided = [
        "grammar G; e : e '<' '<' e | e '<' e | 'x' ;",
        "grammar G; s : e | 'x' '+' e '+' '!' ; e : e '+' e | 'x' | 'if' e | 'if' e 'else' e ;",
        "%left P\n%%\ne : e '+' e %prec P | 'x' ;",
    ];
    for text in undecided {
        assert!(conflicts(&random::read(text)) > 0, "{text}");
    }
}

fn element(rng: &mut Rng, depth: usize) -> String {
    const ATOMS: [&str; 14] = [
        "'a'",
        "'b'",
        "'ab'",
        "'A'",
        "[ab]",
        "[a-c]",
        "~'a'",
        "~[b\\n]",
        "'a'..'c'",
        ".",
        "F",
        "'\\uD83D\\uDE00'",
        "[\\u{1F600}\\u00E9]",
        "[\\p{Lu}\\uD800-\\uDFFF]",
    ];
    let part = |rng: &mut Rng| element(rng, depth - 1);
    match if depth == 0 { 0 } else { rng.u8(..6) } {
        0 | 1 => pick(rng, &ATOMS).into(),
        2 => format!("({} | {})", part(rng), part(rng)),
        3 => {
            let repeat = pick(rng, &["*", "+", "?", "*?", "+?", "??"]);
            format!("{} ({}){repeat}", part(rng), part(rng))
        }
        _ => format!("{} {}", part(rng), part(rng)),
    }
}

/// Each token has a parser rule of its own, so that the tree names it.
fn lexer_case(seed: u64) -> Case {
    let (rng, has_modes) = (&mut Rng::with_seed(seed), seed.is_multiple_of(2));
    let mut commands = vec![
        "skip",
        "more",
        "channel(HIDDEN)",
        "type(T0)",
        "type(1)",
        "type(2)",
        "type(3)",
    ];
    if has_modes {
        commands.extend([
            "pushMode(M)",
            "pushMode(1)",
            "popMode",
            "mode(0)",
            "skip, mode(M)",
        ]);
    }
    let mut rules = format!(
        "fragment F : 'c' ({} | 'b' F 'a') ;\n",
        pick(rng, &["'c'", "[ab]"])
    );
    for index in 0..6 {
        rules += if has_modes && index == 4 {
            "mode M;\n"
        } else {
            ""
        };
        let command = match index {
            1..3 | 5 if rng.u8(..4) > 0 => format!(" -> {}", pick(rng, &commands)),
            _ => String::new(),
        };
        let body = if index == 3 {
            "[a-cA]".into()
        } else {
            element(rng, 2)
        };
        rules += &format!("T{index} : {body}{command} ;\n");
    }

    let options = if rng.u8(..4) == 0 {
        "options { caseInsensitive = true; }\n"
    } else {
        ""
    };
    let literal = if has_modes { "" } else { "| 'ba'" };
    let parser = format!(
        "s : (t0 | t1 | t2 | t3 | t4 | t5 {literal})* EOF ;\n{}",
        String::from_iter((0..6).map(|it| format!("t{it} : T{it} ;\n")))
    );
    let (grammar, lexer) = if has_modes {
        let grammar = format!("parser grammar G;\noptions {{ tokenVocab = GLexer; }}\n{parser}");
        (
            grammar,
            Some(format!("lexer grammar GLexer;\n{options}{rules}")),
        )
    } else {
        (format!("grammar G;\n{options}{parser}{rules}"), None)
    };
    let inputs = texts(
        rng,
        &["a", "a", "b", "b", "c", "A", "B", "é", "😀", "\n"],
        60,
    );
    Case {
        grammar,
        lexer,
        inputs,
    }
}

#[test]
fn lexer_rules_give_antlrs_tokens() {
    let cases = Vec::from_iter(seeds(40).map(lexer_case));
    let Some(answers) = oracles::antlr(&cases) else {
        return;
    };
    let mut tally = Tally::default();
    for (case, answer) in cases
        .iter()
        .zip(answers)
        .filter(|it| it.1.refusal.is_none())
    {
        tally.compare(case, &read(Notation::Antlr, case), &answer.trees);
    }
    tally.conclude();
}
