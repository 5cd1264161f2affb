//! Jison's precedence, `%ebnf` and lexer.

use fastrand::Rng;
use foresee::engine::notation::Notation;

use super::{Tally, inputs, pick, read, texts};
use crate::support::oracles::{self, Case};
use crate::support::random::seeds;

/// Where Jison reports a conflict that it `may_have`, the two must still resolve it alike.
fn compare(cases: &[Case], may_have_conflicts: bool) {
    let Some(answers) = oracles::jison(cases) else {
        return;
    };
    let mut tally = Tally::default();
    for (case, answer) in cases.iter().zip(answers) {
        assert_eq!(answer.refusal, None, "{}", case.grammar);
        if may_have_conflicts || answer.conflicts == 0 {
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
