use foresee::engine::budget::Monitor;
use foresee::engine::grammar::Rules;
use foresee::engine::notation::write;
use foresee::engine::transform::Outcome;
use foresee::report::verdict;
use foresee::workbench::{Document, offers};

use crate::cases::{self, apply, text};
use crate::language::sentences;
use crate::random::{self, read};

fn assert_same_language(document: &Document, length: usize) {
    let result = apply(document, "ll1");
    let printed = write(&result.analysis.grammar, result.style);
    assert!(
        sentences(&result.analysis.grammar, length)
            == sentences(&document.original.grammar, length),
        "{printed}"
    );
}

#[test]
fn worked_cases() {
    for case in cases::all("solve") {
        let document = read(text(&case, "grammar"));
        let result = apply(&document, "ll1");
        assert_eq!(
            result.analysis.is_ll1(),
            case["ll1"].as_bool().unwrap(),
            "{}",
            case["name"]
        );
        assert_same_language(
            &document,
            if document.original.grammar.terminal_count() > 8 {
                5
            } else {
                8
            },
        );
        if !result.analysis.is_ll1() {
            assert!(
                result.analysis.grammar.size() <= 2 * document.original.grammar.size(),
                "{}",
                case["name"]
            );
            assert!(
                verdict::obstacles(&result, 5, &Monitor::default())
                    .lines
                    .iter()
                    .any(|line| line.text.contains("FIRST/"))
            );
        }
    }
}

#[test]
fn course_exercises() {
    let mut wrong = Vec::new();
    for case in cases::all("exercise") {
        let document = read(text(&case, "grammar"));
        assert!(!document.original.is_ll1(), "{}", case["name"]);
        let result = apply(&document, "ll1");
        let reach = if result.analysis.is_ll1() {
            "ll1"
        } else if result.analysis.is_predictive() {
            "dangling"
        } else {
            "missed"
        };
        if reach != text(&case, "reach") {
            wrong.push(format!(
                "{}: {reach}\n{}",
                case["name"],
                write(&result.analysis.grammar, result.style)
            ));
        }
        assert_same_language(
            &document,
            if document.original.grammar.terminal_count() > 6 {
                6
            } else {
                8
            },
        );
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn c_minus_needs_no_more_productions_than_the_solution_by_hand() {
    let document = cases::example("c-minus");
    let result = apply(&document, "ll1");
    assert!(result.analysis.is_ll1() && result.analysis.grammar.productions().len() <= 76);
    assert_same_language(&document, 7);
}

#[test]
fn an_ll1_grammar_is_left_alone() {
    for (text, document) in random::grammars(1000).filter(|it| it.1.original.is_ll1()) {
        assert!(apply(&document, "ll1").steps.is_empty(), "{text}");
    }
}

/// Rules refer downwards anywhere, and within their own pair only at one end.
fn not_self_embedding(seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    for (level, pair) in [["S", "A"], ["B", "C"]].iter().enumerate() {
        let (is_left, lower) = (rng.bool(), &["a", "b", "c", "B", "C"][..5 - 2 * level]);
        for head in pair {
            let mut bodies = Vec::new();
            for alternative in 0..rng.usize(1..=3) {
                let mut body: Vec<_> = (0..rng.usize(..3))
                    .map(|_| *rng.choice(lower).unwrap())
                    .collect();
                if alternative > 0 && rng.u32(..4) > 0 {
                    body.insert(
                        if is_left { 0 } else { body.len() },
                        rng.choice(pair).unwrap(),
                    );
                }
                bodies.push(if body.is_empty() {
                    "ε".into()
                } else {
                    body.join(" ")
                });
            }
            text += &format!("{head} -> {}\n", bodies.join(" | "));
        }
    }
    text
}

#[test]
fn a_grammar_that_is_not_self_embedding_is_always_solved() {
    for text in (0..400).map(not_self_embedding) {
        let document = random::read_bnf(&text);
        assert_eq!(
            apply(&document, "ll1").outcome,
            Some(Outcome::Solved),
            "{text}"
        );
        assert_same_language(&document, 5);
    }
}

#[test]
fn following_hints_reaches_ll1() {
    let monitor = Monitor::default();
    for case in cases::all("solve")
        .iter()
        .filter(|case| case["ll1"].as_bool().unwrap())
    {
        let (document, mut plan) = (read(text(case, "grammar")), Vec::new());
        while let Some(hint) = offers::hint(&document.transform(&plan, &monitor).analysis, &monitor)
        {
            plan.push(hint.rewrite);
            assert!(plan.len() < 40, "{}: {plan:?}", case["name"]);
        }
        assert!(
            document.transform(&plan, &monitor).analysis.is_ll1(),
            "{}",
            case["name"]
        );
    }
}
