use foresee::engine::budget::Monitor;
use foresee::engine::grammar::{Grammar, Rules};
use foresee::engine::notation::{Style, write};
use foresee::engine::transform::{Kind, Outcome};
use foresee::report::verdict;
use foresee::store::session::Session;
use foresee::workbench::{Document, Transformed, offers};

use crate::engine::cases::{self, apply, text};
use crate::support::language::sentences;
use crate::support::random::{self, read};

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

#[test]
fn languages_of_courses_are_solved_a_tenth_smaller_than_at_first() {
    let (mut before, mut now) = (0, 0);
    for case in cases::all("language") {
        let document = read(text(&case, "grammar"));
        let (result, monitor) = (apply(&document, "ll1"), &Monitor::default());
        let comparison = result
            .analysis
            .compare(&document.original, 20_000_000, monitor);
        assert!(
            result.analysis.is_ll1() && comparison.difference.is_none(),
            "{}",
            case["name"]
        );
        assert_plain_names(&result.analysis.grammar);

        if let Some(size) = case.get("productions_in_0_1") {
            before += size.as_integer().unwrap() as usize;
            now += result.analysis.grammar.productions().len();
        }
    }
    assert!(10 * now <= 9 * before, "{now} of {before}");
}

/// No three primes, and no number without the one before it.
#[track_caller]
fn assert_plain_names(grammar: &Grammar) {
    for name in grammar.nonterminals().iter().map(|it| &it.name) {
        let unprimed = name.trim_end_matches('\'');
        let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
        let earlier = match unprimed[stem.len()..].parse::<usize>() {
            Ok(number @ 2..) => Some(format!("{stem}{}", number - 1)),
            _ => name
                .strip_suffix('\'')
                .filter(|it| it.ends_with('\''))
                .map(str::to_owned),
        };
        let has_gap = earlier.is_some_and(|it| grammar.find_nonterminal(&it).is_none());
        assert!(
            !name.ends_with("'''") && !has_gap,
            "{name} in\n{}",
            write(grammar, Style::Bnf)
        );
    }
}

/// Layers of operators over atoms that end in an operand, hold a list, or use an operator as a
/// separator. Only some of them allow narrowing.
fn open_ended(seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    for (head, sign, next) in [("E", "a", "T"), ("T", "b", "F")] {
        let forms = [
            "H s N",
            "H s N",
            "N s H",
            "N s N",
            "H s H",
            "H s N | p H",
            "H s H | H q H s H",
        ];
        let form = rng
            .choice(forms)
            .unwrap()
            .replace('H', head)
            .replace('N', next)
            .replace('s', sign);
        text += &format!("{head} -> {form} | {next}\n");
    }
    let atoms = ["p E", "p T", "q E a E", "q T p", "q L q", "p E b", "q E"];
    let [one, other] = [(); 2].map(|()| rng.choice(atoms).unwrap());
    text + &format!("F -> x | {one} | {other}\nL -> L a E | E")
}

#[test]
fn narrowing_and_polish_keep_the_language_and_give_plain_names() {
    let mut narrowed = 0;
    for text in random::seeds(120).map(open_ended) {
        let document = random::read_bnf(&text);
        let expected = sentences(&document.original.grammar, 8);
        for plan in ["ll1", "precedence,left-recursion,narrow"] {
            let result = apply(&document, plan);
            assert!(
                sentences(&result.analysis.grammar, 8) == expected,
                "{plan}\n{text}"
            );
            narrowed += usize::from(result.steps.iter().any(|it| it.kind == Kind::Narrow));
        }
        assert_plain_names(&apply(&document, "ll1").analysis.grammar);
    }
    assert!(narrowed > 30, "{narrowed}");
}

#[test]
fn a_plan_from_the_first_release_still_finds_the_solver_s_rules() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/fixtures/version-1-solver.foresee"
    );
    let stored = Session::load(path.as_ref()).unwrap();
    let document = read(&stored.grammar.text);
    let printed = |result: &Transformed| write(&result.analysis.grammar, result.style);
    let expected = include_str!("../fixtures/version-1-solver.bnf");

    let saved_again = Session::from_text(&stored.to_text(), path).unwrap();
    for session in [stored, saved_again] {
        assert_eq!(
            printed(&document.transform(&session.rewrites, &Monitor::default())),
            expected
        );
    }
    assert_eq!(
        printed(&apply(&document, "ll1,rename@S'''=Tail,rename@S1=Rest")),
        expected
    );
}
