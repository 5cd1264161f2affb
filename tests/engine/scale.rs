//! Under the limits nothing overflows the stack or explodes. Tests run on a small stack.

use foresee::engine::analysis::example::Examples;
use foresee::engine::analysis::{ambiguity, sentences};
use foresee::engine::budget::{Budget, Monitor};
use foresee::engine::transform::RewriteError;
use foresee::report::json;
use foresee::report::tree::{Labels, outline};
use foresee::workbench::parsing::{ConflictChoices, ParseFailure, Recovery};

use crate::engine::cases::{self, apply, pitfall, with_parser};
use crate::support::random::read;

fn chain(length: usize, rule: impl Fn(usize) -> String, last: &str) -> String {
    (0..length)
        .map(|at| format!("R{at} -> {}\n", rule(at + 1)))
        .collect::<String>()
        + &format!("R{length} -> {last}")
}

#[test]
fn a_chain_of_thirty_thousand_rules() {
    for (text, input) in [
        (
            chain(30_000, |next| format!("R{next}"), "x | x y"),
            "x y".to_owned(),
        ),
        (
            chain(30_000, |next| format!("R{next} a"), "R0 b | x"),
            format!("x{}", " a".repeat(30_000)),
        ),
        (
            chain(30_000, |next| format!("R{} a | b R{next}", next - 1), "x"),
            format!("{}x a", "b ".repeat(30_000)),
        ),
    ] {
        let document = read(&text);
        assert!(document.original.findings(10).len() <= 10);
        assert!(document.accepts(&input, &Monitor::default()).unwrap());
        let conflict = document
            .original
            .conflict(document.original.conflicts.iter().last().unwrap());
        assert!(
            Examples::new(&document.original.grammar)
                .of(&conflict)
                .is_some()
        );
        ambiguity::search(&document.original.grammar, &mut Budget::new(1_000_000));
    }
}

#[test]
fn a_million_nested_brackets() {
    let (document, depth) = (pitfall("deep-nesting"), 1_000_000);
    let input = format!("{}n{}", "[".repeat(depth), "]".repeat(depth));
    with_parser(&document, &document.original, Recovery::Phrase, |parser| {
        assert!(document.accepts(&input, parser.monitor).unwrap());
        let tree = parser
            .tree_quickly(&input, &document.original)
            .unwrap()
            .unwrap();
        let mut bytes = Vec::new();
        json::tree(
            &mut bytes,
            &tree,
            &Labels {
                grammar: &document.original.grammar,
                text: Some(&input),
            },
        )
        .unwrap();
        assert!(bytes.len() > 80 * depth && bytes.ends_with(b"]}"));
        assert!(outline(&tree, |_| String::new()).all(|line| line.len() < 400));
        assert_eq!(
            parser
                .trace(&parser.parse(&input).unwrap(), &ConflictChoices::Automatic)
                .unwrap()
                .0
                .steps
                .len(),
            3 * depth + 3
        );
        assert_eq!(parser.parse(&input[..depth]).unwrap().errors.len(), 1);
    });
}

#[test]
fn forty_nullable_symbols_in_one_rule() {
    let names: Vec<_> = (0..40).map(|at| format!("N{at}")).collect();
    let rules: String = names
        .iter()
        .map(|name| format!("{name} -> t{name} | ε\n"))
        .collect();
    let result = apply(
        &read(&format!("S -> {}\n{rules}", names.join(" "))),
        "epsilon",
    );
    assert!(result.failure.is_none() && result.analysis.grammar.productions().len() < 400);
}

#[test]
fn a_rewrite_past_the_limit_is_refused() {
    let document = read(&format!("S -> {}\nA -> a | b", "A ".repeat(40)));
    assert_eq!(
        apply(&document, "substitute@A").failure,
        Some((0, RewriteError::TooLarge))
    );
}

#[test]
fn tangled_recursion_takes_the_left_corner() {
    let text = chain(
        24,
        |next| {
            format!(
                "R{0} a | R{0} b",
                next - 2 * usize::from(next > 1) + 23 * usize::from(next == 1)
            )
        },
        "R23 c | x",
    );
    let result = apply(
        &read(&format!(
            "%start R24\n{}",
            text.replace("R24 a | R24 b", "R24 a | R24 b | x")
        )),
        "left-recursion",
    );
    assert!(
        result.failure.is_none()
            && result.analysis.left_recursive.is_empty()
            && result.analysis.grammar.productions().len() < 120
    );
}

#[test]
fn rules_that_double_do_not_hang() {
    let huge = read(&chain(60, |next| format!("R{next} R{next}"), "x"));
    assert!(
        sentences::shortest_first(&huge.original.grammar, 1, &mut Budget::new(1_000_000))
            .sentences
            .is_empty()
    );
    assert_eq!(
        cases::parse(&huge, "x x x", Recovery::Phrase).errors.len(),
        1
    );
    let hollow = read(&chain(60, |next| format!("R{next} R{next}"), "ε"));
    with_parser(&hollow, &hollow.original, Recovery::Phrase, |parser| {
        let parsed = parser.parse("").unwrap();
        assert!(parsed.is_accepted());
        assert!(matches!(
            parser.trace(&parsed, &ConflictChoices::Automatic),
            Err(ParseFailure::Exhausted)
        ));
    });
}
