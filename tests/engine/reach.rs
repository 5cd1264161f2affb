//! How far a parser may have to look, held to the LL(k) test.

use foresee::engine::analysis::lookahead::{self, Least};
use foresee::engine::analysis::reach::{Distance, Reaches};
use foresee::engine::budget::{Budget, Monitor};
use foresee::report::reaches;
use foresee::workbench::Analysis;

use crate::engine::cases;
use crate::support::random::{self, read};

#[test]
fn distances_agree_with_the_least_k() {
    const BOUND: usize = 5;
    let mut exact = 0;
    for (text, document) in random::grammars(3000) {
        let Analysis {
            grammar,
            sets,
            conflicts,
            ..
        } = &*document.original;
        let original = &document.original;
        let faults = [
            &original.left_recursive,
            &original.unreachable,
            &original.unproductive,
        ];
        if conflicts.is_empty() || faults.iter().any(|it| !it.is_empty()) {
            continue;
        }
        let reaches = Reaches::new(grammar, sets);
        let found = conflicts
            .rows()
            .iter()
            .map(|row| reaches.of(row.0, &mut Budget::new(20_000)));
        let (mut least, mut is_exact) = (1, true);
        for reach in found {
            least = least.max(match reach.distance {
                Distance::Exactly(tokens) | Distance::AtLeast(tokens) if !reach.is_ambiguous => {
                    tokens
                }
                _ => usize::MAX,
            });
            is_exact &= matches!(reach.distance, Distance::Exactly(_));
        }

        match lookahead::least(grammar, BOUND, &mut Budget::new(1_000_000)) {
            Least::Found(it) if is_exact => {
                assert_eq!(least, it.k, "{text}");
                exact += 1;
            }
            Least::Found(it) => assert!(least <= it.k, "{text}"),
            Least::Not(_) => assert!(least > BOUND || !is_exact, "{text}"),
            Least::Undecided { .. } => {}
        }
    }
    assert!(exact > 30, "{exact}");
}

#[test]
fn each_kind_of_distance() {
    for (text, distance, is_ambiguous) in [
        ("S -> a b c | a b d", Distance::Exactly(3), false),
        (
            "T -> l S . | r S - .\nS -> - | ε",
            Distance::Exactly(2),
            false,
        ),
        (
            "S -> A x | B y\nA -> a A | ε\nB -> a B | ε",
            Distance::Unbounded,
            false,
        ),
        ("S -> E x | E y\nE -> ( E ) | n", Distance::Unbounded, false),
        (
            "S -> A | B\nA -> a A b | x\nB -> a B c | y",
            Distance::AtLeast(17),
            false,
        ),
        ("S -> A | a b\nA -> a b", Distance::Exactly(1), true),
    ] {
        let document = read(text);
        let Analysis { grammar, sets, .. } = &*document.original;
        let reach =
            Reaches::new(grammar, sets).of(cases::rule(grammar, "S"), &mut Budget::new(100_000));
        assert_eq!(
            (reach.distance, reach.is_ambiguous),
            (distance, is_ambiguous),
            "{text}"
        );
    }
}

#[test]
fn only_what_rewriting_leaves_is_listed() {
    let lines = |name: &str| {
        let document = cases::example(name);
        let looks = document.reaches(usize::MAX, &Monitor::default());
        reaches::prose(&document.original.grammar, &looks).lines
    };
    assert!(lines("arithmetic")[0].text.contains("only one token"));
    assert!(
        lines("lua")
            .iter()
            .any(|it| it.text.ends_with("any number of tokens"))
    );
}
