//! Menhir's precedence, `%inline`, library and `EOF`, against `menhir --interpret`.

use std::process::Command;

use fastrand::Rng;
use foresee::engine::notation::Notation;

use super::{Tally, any_rules, inputs, pick, read, tree};
use crate::support::oracles::Case;
use crate::support::random::seeds;
use crate::support::tools::is_installed;

const ACTIONS: [&str; 6] = [
    "{ () }",
    r#"{ f '\000' '"' }"#,
    r#"{ f '\x7d' '"' '\'' }"#,
    r#"{ "}" (* } '"' *) }"#,
    "{ { a = '}' } }",
    "{}",
];

fn case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut ranked = ["P", "M", "T", "Q", "C", "BANG", "tight"];
    let mut grammar = String::from("%token N P M T Q C BANG L R K COMMA SEMI EOF\n");
    rng.shuffle(&mut ranked);
    for level in ranked.chunks(rng.usize(1..=2)) {
        let directive = pick(rng, &["left", "left", "right", "nonassoc"]);
        grammar += &format!("%{directive} {}\n", level.join(" "));
    }

    let main = pick(
        rng,
        &[
            "e EOF",
            "e stop",
            "e midrule(SEMI {} | EOF {})",
            "K line* EOF",
            "line K line EOF | K e stop",
        ],
    );
    grammar += &format!("%start <unit> main\n%%\nmain: {main} {{}}\n");
    grammar += "stop: SEMI {} | EOF {}\nline: e stop {}\n%inline op: M {} | T {}\ne: N {}";
    let mut bodies = [
        "a = e;; P; b = e",
        "e op e",
        "M e",
        "P e %prec tight",
        "e Q e C e",
        "e BANG",
        "L separated_list(COMMA, e) R",
        "R ioption(N) BANG? L",
        "COMMA delimited(L, N+, R)",
    ];
    rng.shuffle(&mut bodies);
    for body in &bodies[..rng.usize(2..7)] {
        grammar += &format!("\n | {body} {}", pick(rng, &ACTIONS));
    }
    let mut case = Case {
        grammar: grammar + "\n",
        ..Case::default()
    };
    case.inputs = inputs(rng, &read(Notation::Menhir, &case).original.grammar, 40);
    case
}

/// The tokens, and brackets around each rule with a name of one letter. Others may be named differently by the two.
fn operands(tree: &str) -> String {
    let spaced = tree.replace(['[', '('], " ( ").replace([']', ')'], " ) ");
    let (mut words, mut open, mut kept) = (spaced.split_whitespace(), Vec::new(), Vec::new());
    while let Some(word) = words.next() {
        let is_kept = match word {
            "(" => {
                open.push(
                    words
                        .next()
                        .is_some_and(|it| it.trim_end_matches(':').len() == 1),
                );
                open[open.len() - 1]
            }
            ")" => open.pop().unwrap(),
            _ => word != "EOF",
        };
        kept.extend(is_kept.then_some(word));
    }
    kept.join(" ")
}

/// `None` if the grammar has a conflict, which Menhir resolves in its own way.
fn by_menhir(case: &Case) -> Option<Vec<Option<String>>> {
    let folder = tempfile::tempdir().unwrap();
    let sentences = String::from_iter(case.inputs.iter().map(|it| format!("{it} EOF EOF EOF\n")));
    std::fs::write(folder.path().join("g.mly"), &case.grammar).unwrap();
    std::fs::write(folder.path().join("sentences"), sentences).unwrap();
    let mut menhir = Command::new("menhir");
    menhir.args(["--lalr", "--interpret", "--interpret-show-cst", "g.mly"]);
    menhir.stdin(std::fs::File::open(folder.path().join("sentences")).unwrap());
    let output = menhir.current_dir(&folder).output().unwrap();
    let [answers, warnings] =
        [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(output.status.success(), "{}{warnings}", case.grammar);

    // The name of an instance has brackets and commas of its own.
    let answers = answers.replace(']', " ]");
    let is_name = |word: &&str| word.ends_with(':') && word.contains('(');
    let plain = answers
        .split_whitespace()
        .map(|it| if is_name(&it) { "[instance:" } else { it });
    let marked = Vec::from_iter(plain)
        .join(" ")
        .replace("REJECT", "\n")
        .replace("OVERSHOOT", "\n")
        .replace("ACCEPT", "\n");
    let answer = |(tree, input): (&str, &String)| {
        // Menhir's parser stops at the end of its start rule, whatever follows.
        let is_whole = |it: &String| {
            it.split(' ')
                .filter(|it| !"()".contains(*it))
                .eq(input.split_whitespace())
        };
        (!tree.trim().is_empty())
            .then(|| operands(tree))
            .filter(is_whole)
    };
    let answers = marked.split('\n').skip(1).zip(&case.inputs).map(answer);
    (!warnings.contains("conflict")).then(|| answers.collect())
}

fn any_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let (levels, rules) = any_rules(rng);
    let rules = rules
        .iter()
        .map(|(head, bodies)| format!("{head}: {} {{}}\n", bodies.join(" {} | ")));
    let rules = String::from_iter(rules);
    let grammar =
        format!("%token A B C D EOF\n{levels}%start <unit> top\n%%\ntop: s EOF {{}}\n{rules}");
    let mut case = Case {
        grammar,
        ..Case::default()
    };
    case.inputs = inputs(rng, &read(Notation::Menhir, &case).original.grammar, 40);
    case
}

#[test]
fn operators_and_the_library_give_menhirs_trees() {
    compare(seeds(60).map(case));
}

#[test]
fn any_rules_give_menhirs_trees() {
    compare(seeds(100).map(any_case));
}

fn compare(cases: impl Iterator<Item = Case>) {
    if !is_installed("menhir") {
        return;
    }
    let mut tally = Tally::default();
    for case in cases {
        if let Some(trees) = by_menhir(&case) {
            let document = read(Notation::Menhir, &case);
            tally.compare_by(&case, &trees, |input| {
                tree(&document, input).map(|it| operands(&it))
            });
        }
    }
    tally.conclude();
}
