//! Jison's precedence, `%ebnf` and lexer.

use fastrand::Rng;
use foresee::engine::notation::Notation;

use super::{Tally, any_rules, inputs, pick, read, texts};
use crate::support::oracles::{self, Case};
use crate::support::random::seeds;

/// Without `may_have_conflicts`, a grammar in which Jison reports one is left out.
fn compare(cases: &[Case], may_have_conflicts: bool) {
    let Some(answers) = oracles::jison(cases) else {
        return;
    };
    let mut tally = Tally::default();
    for (case, answer) in cases.iter().zip(answers) {
        // Jison itself fails on a state whose only cell %nonassoc has emptied.
        if answer.refusal.is_none() && (may_have_conflicts || answer.conflicts == 0) {
            tally.compare(case, &read(Notation::Jison, case), &answer.trees);
        }
    }
    tally.conclude();
}

fn with_words(rng: &mut Rng, words: &[&str], rest: &str) -> Case {
    let rules = String::from_iter(words.iter().map(|it| format!("\"{it}\" return '{it}'\n")));
    let grammar = format!("%lex\n%%\n\\s+ /* */\n{rules}<<EOF>> return 'EOF'\n/lex\n{rest}");
    let mut case = Case {
        grammar,
        ..Case::default()
    };
    case.inputs = inputs(rng, &read(Notation::Jison, &case).original.grammar, 40);
    case
}

fn operator_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut words = ["IS", "NOT", "+", "*", "-", "?", ":", "!", "[", "]", "TIGHT"];
    rng.shuffle(&mut words);
    let mut text = String::new();
    for level in words[..rng.usize(4..=words.len())].chunks(rng.usize(1..=2)) {
        let directive = pick(rng, &["left", "left", "right", "nonassoc"]);
        text += &format!("%{directive} '{}'\n", level.join("' '"));
    }
    if rng.u8(..4) == 0 {
        text += &format!("%right '{}'\n", words[0]);
    }

    let mut bodies = [
        "e IS NOT e",
        "e '+' e",
        "e '*' e",
        "e '-' e",
        "'-' e",
        "e '?' e ':' e",
        "e '!'",
        "e '[' e ']'",
        "'[' ']' e",
    ];
    rng.shuffle(&mut bodies);
    text += "%%\ns : e EOF ;\ne : N";
    for body in &bodies[..rng.usize(2..7)] {
        text += &format!(
            " | {body}{}",
            pick(rng, &["", "", "", " %prec TIGHT", " %prec '+'"])
        );
    }
    with_words(rng, &[&words[..], &["N"]].concat(), &(text + " ;\n"))
}

#[test]
fn operators_group_as_in_jison() {
    compare(&Vec::from_iter(seeds(60).map(operator_case)), true);
}

fn ebnf_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut body = |symbols: &[&str]| {
        let piece = |_| {
            let (one, other) = (pick(rng, symbols), pick(rng, &["A", "B", "C"]));
            let atom = [
                one.into(),
                one.into(),
                format!("({one} {other})"),
                format!("({one} | D)"),
            ];
            rng.choice(atom).unwrap() + pick(rng, &["", "", "*", "+", "?"])
        };
        [0; 3].map(piece).join(" ")
    };
    let (top, inner) = (body(&["A", "B", "t"]), body(&["A", "B", "C"]));
    let text =
        format!("%ebnf\n%%\ns : {top} end ;\nt : C {inner} D | E ;\nend : ';' EOF | EOF ;\n");
    with_words(rng, &["A", "B", "C", "D", "E", ";"], &text)
}

#[test]
fn ebnf_that_jison_parses_without_a_conflict_gives_its_trees() {
    compare(&Vec::from_iter(seeds(80).map(ebnf_case)), false);
}

/// It matches no empty text, on which Jison would go round for ever, and no half of a character.
fn pattern(rng: &mut Rng, depth: usize) -> String {
    const ATOMS: [&str; 24] = [
        "\"a\"",
        "'b'",
        "\"ab\"",
        "a",
        "[ab]",
        "[a-b\\-]",
        "\\101",
        "[\\101-\\102]",
        "\\x41",
        "\\u00E9",
        "\\d",
        "\\w",
        "\\s",
        "\\cJ",
        "\\-",
        "\"-\"",
        "{D}",
        "\\uD83D\\uDE00",
        "\"\\uD83D\\uDE00\"",
        "\"😀\"",
        "[\\uD800-\\uDBFF][\\uDC00-\\uDFFF]",
        "[^\\u0080-\\uFFFFa]",
        "[\\u00C0-\\uFFFF]+\"-\"",
        "[^a\\-]+\"-\"",
    ];
    let part = |rng: &mut Rng| pattern(rng, depth - 1);
    match if depth == 0 { 0 } else { rng.u8(..7) } {
        0..3 => pick(rng, &ATOMS).into(),
        3 => format!("({}|{})", part(rng), part(rng)),
        4 => format!("({}){}", part(rng), pick(rng, &["+", "+?", "{1,2}", "\\b"])),
        5 => format!(
            "{}({}){}",
            part(rng),
            part(rng),
            pick(rng, &["*", "?", "*?"])
        ),
        _ => format!("({}){}", part(rng), part(rng)),
    }
}

fn lexer_case(seed: u64) -> Case {
    const MOVES: [&str; 8] = [
        "",
        "",
        "",
        "this.begin('x');",
        "this.pushState('s');",
        "this.begin('INITIAL');",
        "this.popState();",
        "this.popState(); this.popState();",
    ];
    let rng = &mut Rng::with_seed(seed);
    let options = pick(
        rng,
        &["", "", "%options flex\n", "%options case-insensitive\n"],
    );
    let mut grammar = format!("%lex\n{options}D [0-9]\n%x x\n%s s\n%%\n");
    for _ in 0..7 {
        let condition = pick(rng, &["", "", "", "<x>", "<s>", "<*>", "<x,INITIAL>"]);
        let result = pick(rng, &["return 'T0'", "return 'T1'", "return 'T2'", "/* */"]);
        grammar += &format!(
            "{condition}{} {} {result}\n",
            pattern(rng, 2),
            pick(rng, &MOVES)
        );
    }
    grammar += "<*>[\\u00C0-\\uFFFF]+ return 'T0'\n<*>[ab\\s] return 'T3'\n/lex\n%%\n";
    grammar += "s : | s t0 | s t1 | s t2 | s T3 ;\nt0 : T0 ;\nt1 : T1 ;\nt2 : T2 ;\n";

    let pieces = [
        "a", "a", "b", "b", "A", "1", "-", " ", "\n", "é", "😀", "\u{feff}",
    ];
    Case {
        grammar,
        inputs: texts(rng, &pieces, 60),
        lexer: None,
    }
}

#[test]
fn lexer_rules_give_jisons_tokens() {
    compare(&Vec::from_iter(seeds(60).map(lexer_case)), false);
}

fn any_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let (levels, rules) = any_rules(rng);
    let rules = rules
        .iter()
        .map(|(head, bodies)| format!("{head} : {} ;\n", bodies.join(" | ")));
    let text = format!("{levels}%%\ntop : s EOF ;\n{}", String::from_iter(rules));
    with_words(rng, &["A", "B", "C", "D"], &text)
}

#[test]
fn any_rules_give_jisons_trees() {
    compare(&Vec::from_iter(seeds(100).map(any_case)), false);
}

#[test]
fn of_two_reductions_the_longer_is_made() {
    let rules = "%%\ntop : s EOF ;\ns : A t | t B A | B ;\nt : u D | t D B ;\nu : C | A C ;\n";
    let case = |seed| with_words(&mut Rng::with_seed(seed), &["A", "B", "C", "D"], rules);
    compare(&Vec::from_iter((0..8).map(case)), true);
}
