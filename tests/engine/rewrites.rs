use std::collections::BTreeSet;

use foresee::engine::analysis::recursion::Relation;
use foresee::engine::grammar::{Grammar, Rules, Symbol};
use foresee::engine::notation::write;
use foresee::engine::transform::{Kind, RewriteError};
use foresee::workbench::{Analysis, Document};

use crate::engine::cases::{self, apply, pitfall, text};
use crate::support::language::{sentences, spelled};
use crate::support::random::{self, read};

fn productions(grammar: &Grammar) -> BTreeSet<String> {
    grammar
        .production_ids()
        .map(|id| grammar.show_production(id))
        .collect()
}

fn printed(document: &Document, plan: &str) -> String {
    let result = apply(document, plan);
    assert_eq!(result.failure, None);
    let text = write(&result.analysis.grammar, result.style);
    text.lines()
        .filter(|line| !line.is_empty() && !line.starts_with('%'))
        .collect::<Vec<_>>()
        .join("; ")
}

#[test]
fn worked_transforms() {
    for case in cases::all("transform") {
        let result = apply(&read(text(&case, "grammar")), text(&case, "apply"));
        assert_eq!(
            productions(&result.analysis.grammar),
            productions(&read(text(&case, "expect")).original.grammar),
            "{}",
            case["name"]
        );
    }
}

fn has_no_epsilon_rule(grammar: &Grammar) -> bool {
    let is_start_used = grammar
        .all_bodies()
        .any(|(_, body)| body.contains(&grammar.start().into()));
    grammar
        .all_bodies()
        .all(|(head, body)| !body.is_empty() || (head == grammar.start() && !is_start_used))
}

fn achieves(kind: Kind, result: &Analysis) -> bool {
    let grammar = &result.grammar;
    let is_factored = |id| {
        grammar
            .bodies(id)
            .map(|body| body.first())
            .collect::<BTreeSet<_>>()
            .len()
            == grammar.alternatives(id).len()
    };
    match kind {
        Kind::Useless => result.unreachable.is_empty() && result.unproductive.is_empty(),
        Kind::Epsilon => has_no_epsilon_rule(grammar),
        Kind::Unit => {
            grammar.all_bodies().all(|(_, body)| !matches!(body, [Symbol::Nonterm(_)]))
                && Relation::Derives.groups(grammar, &result.sets.nullable).is_empty()
        }
        Kind::LeftRecursionNoEpsilon => result.left_recursive.is_empty() && has_no_epsilon_rule(grammar),
        Kind::LeftRecursion | Kind::LeftRecursionLoop | Kind::LeftCorner | Kind::Ll1 => {
            result.left_recursive.is_empty()
        }
        Kind::LeftFactor | Kind::LeftFactorGroups => grammar.nonterminal_ids().all(is_factored),
        Kind::Precedence => grammar
            .all_bodies()
            .all(|(head, body)| !matches!(*body, [first, .., last] if first == head.into() && last == first)),
        _ => true,
    }
}

#[test]
fn each_rewrite_achieves_its_aim_keeps_the_language_and_reads_back() {
    for (text, document) in random::solved_grammars(400) {
        let expected = sentences(&document.original.grammar, 5);
        for kind in Kind::all().filter(|&kind| kind != Kind::Rename) {
            let after_recursion =
                matches!(kind, Kind::LeftFactorDeep | Kind::Absorb | Kind::Narrow);
            let is_normal_form = matches!(kind, Kind::Chomsky | Kind::Greibach);
            for scope in &["", "@S", "@A"][..if is_normal_form { 1 } else { 3 }] {
                let plan = format!(
                    "{}{}{scope}",
                    if after_recursion {
                        "left-recursion,"
                    } else {
                        ""
                    },
                    kind.name()
                );
                let result = apply(&document, &plan);
                match &result.failure {
                    Some((_, RewriteError::EmptyLanguage(_))) => {
                        assert!(document.original.is_empty_language());
                    }
                    Some((_, RewriteError::NoSuchRule(_))) => assert_ne!(*scope, ""),
                    Some((_, RewriteError::TooLarge)) => assert_eq!(kind, Kind::Greibach),
                    Some((_, error)) => panic!("{plan}: {error}\n{text}"),
                    None => {
                        let printed = write(&result.analysis.grammar, result.style);
                        assert_eq!(
                            sentences(&result.analysis.grammar, 5),
                            expected,
                            "{plan}\n{text}\n{printed}"
                        );
                        assert!(
                            !scope.is_empty() || achieves(kind, &result.analysis),
                            "{plan}\n{text}\n{printed}"
                        );
                        assert_eq!(
                            spelled(&read(&printed).original.grammar, 3),
                            spelled(&document.original.grammar, 3),
                            "{plan}\n{text}\n{printed}"
                        );
                        assert!(
                            result
                                .steps
                                .iter()
                                .all(|step| step.before != step.after && step.reason.ends_with('.')),
                            "{plan}\n{text}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn layering_random_operators_keeps_the_language_and_reaches_ll1() {
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut signs = ["p", "q", "r", "s"];
        rng.shuffle(&mut signs);
        let declare = |sign: &&str| {
            rng.choice(["%left", "%right", "%nonassoc", "#"])
                .map(|it| format!("{it} {sign}\n"))
        };
        let declarations: String = signs.iter().filter_map(declare).collect();
        let bodies = ["p", "q", "r", "s"].map(|sign| {
            rng.choice(["E _ E", "E _ E", "_ E", "E _"])
                .unwrap()
                .replace('_', sign)
        });
        let text = format!("{declarations}E -> {} | x", bodies.join(" | "));
        let document = random::read_bnf(&text);
        let result = apply(&document, "precedence,left-recursion,left-factor");
        assert!(result.analysis.is_ll1(), "{text}");
        assert_eq!(
            sentences(&result.analysis.grammar, 6),
            sentences(&document.original.grammar, 6),
            "{text}"
        );
    }
}

#[test]
fn layering_says_what_it_assumed() {
    for (text, assumed, layers) in [
        (
            "E -> E * E | E + E | id",
            "the usual arithmetic order",
            "E -> E + E1 | E1; E1 -> E1 * id | id",
        ),
        (
            "%right *\n%left +\nE -> E * E | E + E | id",
            "the declared precedence",
            "E -> E1 * E | E1; E1 -> E1 + id | id",
        ),
        (
            "E -> E p E | E q E | id",
            "the order written",
            "E -> E p E1 | E1; E1 -> E1 q id | id",
        ),
    ] {
        assert!(
            apply(&read(text), "precedence").steps[0]
                .reason
                .contains(assumed),
            "{text}"
        );
        assert_eq!(printed(&read(text), "precedence"), layers);
    }
}

#[test]
fn pitfalls_of_rewrites() {
    assert_eq!(
        printed(&pitfall("prefix-behind-rule"), "ll1"),
        "Top -> w Top' | z; Top' -> ε | v"
    );
    assert_eq!(
        printed(&pitfall("prefix-behind-rule"), "left-factor-deep"),
        "Top -> w Top' | z; Top' -> ε | v"
    );
    assert_eq!(
        printed(&pitfall("epsilon-only-rules"), "epsilon"),
        "Top -> p q | q p"
    );
    assert_eq!(
        printed(&pitfall("epsilon-cascade"), "epsilon"),
        "Top -> Word; Word -> p q r"
    );
    assert!(
        printed(&pitfall("empty-word-lost"), "epsilon")
            .starts_with("Nest' -> Nest | ε; Nest -> open Nest close Nest")
    );
    assert!(
        apply(&pitfall("hidden-left-recursion"), "left-recursion")
            .analysis
            .left_recursive
            .is_empty()
    );
    let quotes = apply(&pitfall("quotes-lost-on-print"), "ll1");
    assert_eq!(
        productions(
            &read(&write(&quotes.analysis.grammar, quotes.style))
                .original
                .grammar
        ),
        productions(&quotes.analysis.grammar)
    );
    for kind in Kind::all().filter(|&kind| kind != Kind::Rename) {
        assert_eq!(
            spelled(
                &apply(&pitfall("unit-cycle"), kind.name()).analysis.grammar,
                3
            )
            .len(),
            1
        );
        let empty = apply(&pitfall("no-base-case"), kind.name());
        assert_eq!(
            empty.failure,
            Some((0, RewriteError::EmptyLanguage("Loop".into())))
        );
        assert_eq!(empty.analysis.grammar.nonterminal_count(), 1);
    }
}

#[test]
fn rewrites_take_a_rule_an_order_or_a_name() {
    let two = read("E -> E + T | T\nT -> T * id | id");
    assert_eq!(
        printed(&two, "left-recursion@T"),
        "E -> E + T | T; T -> id T'; T' -> * id T' | ε"
    );
    assert_eq!(
        printed(&two, "left-recursion@T,rename@T'=More"),
        "E -> E + T | T; T -> id More; More -> * id More | ε"
    );
    assert_eq!(
        printed(&two, "left-recursion-loop"),
        "E -> T { '+' T }; T -> id { '*' id }"
    );
    assert!(matches!(
        apply(&two, "rename@T=E").failure,
        Some((0, RewriteError::Unsuitable(_)))
    ));
    assert!(matches!(
        apply(&two, "unit,unit@Q").failure,
        Some((1, RewriteError::NoSuchRule(_)))
    ));
    assert_eq!(
        printed(&read("S -> A f | b\nA -> S d | e"), "left-recursion=A/S"),
        "S -> e f S' | b S'; S' -> d f S' | ε; A -> S d | e"
    );
    assert_eq!(
        printed(&read("S -> a b | a c d"), "left-factor-groups"),
        "S -> a ( b | c d )"
    );
    assert_eq!(
        printed(&read("S -> A x A\nA -> a | b"), "substitute@A"),
        "S -> a x a | a x b | b x a | b x b"
    );
    assert_eq!(
        printed(&read("S -> A B\nA -> a A | b\nB -> a B | b"), "merge"),
        "S -> A A; A -> a A | b"
    );
    assert_eq!(
        printed(&read("S -> L O\nL -> a L | ε\nO -> b | ε"), "ebnf"),
        "S -> L O; L -> { a }; O -> [ b ]"
    );
    assert!(!printed(&read("S = a { ',' a }"), "left-recursion-loop,bnf").contains('{'));
}

#[test]
fn error_productions_survive_every_rewrite() {
    let document = cases::example("known-mistakes");
    for kind in Kind::all().filter(|&kind| kind != Kind::Rename) {
        let result = apply(&document, &format!("left-recursion,{}", kind.name()));
        let reread = read(&write(&result.analysis.grammar, result.style));
        let parsed = cases::parse(&reread, "a := 1 b = 2;", Default::default());
        let messages: Vec<_> = parsed.errors.iter().map(|it| it.message.as_str()).collect();
        assert_eq!(
            messages,
            [
                "a statement ends with a semicolon",
                "assignment is written :="
            ],
            "{}",
            kind.name()
        );
    }
}

/// Plain random grammars seldom have nestings that share a closer, or open-ended rules.
#[test]
fn simplifying_nestings_and_open_ends_keeps_the_language() {
    let for_s = [
        "a S b", "a S b b", "c S T", "S b", "S T", "S S", "a S", "c A", "A T", "A b", "a T", "T",
        "b", "a b", "ε",
    ];
    let for_a = ["a S", "c S T", "c T", "a A", "b", "A T", "ε"];
    let for_t = ["b T", "b", "b b", "T T", "b S", "b A T", "ε", "ε"];
    let mut changed = [("redundant", 0), ("commute", 0), ("ll1", 0)];
    for seed in 0..1000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut rule = |bodies: &[&'static str], count| {
            rng.choose_multiple(bodies.iter().copied(), count)
                .join(" | ")
        };
        let text = format!(
            "S -> {}\nA -> {}\nT -> {}",
            rule(&for_s, 3),
            rule(&for_a, 2),
            rule(&for_t, 2)
        );
        let document = random::read_bnf(&text);
        let expected = sentences(&document.original.grammar, 7);
        for (plan, count) in changed.iter_mut().filter(|it| it.0 != "ll1" || seed < 200) {
            let result = apply(&document, plan);
            assert_eq!(
                sentences(&result.analysis.grammar, 7),
                expected,
                "{plan}\n{text}"
            );
            *count += usize::from(
                result
                    .steps
                    .iter()
                    .any(|it| matches!(it.kind, Kind::Redundant | Kind::Commute)),
            );
        }
    }
    assert!(changed.iter().all(|it| it.1 >= 10), "{changed:?}");
}

#[test]
fn what_adds_no_sentence_goes_and_extra_closers_move() {
    assert_eq!(
        printed(&read("S -> S S | ( S ) | ( ) | ε"), "redundant"),
        "S -> S S | ( S ) | ε"
    );
    assert_eq!(
        printed(&read("E -> id R | - E R\nR -> + E | ε"), "redundant"),
        "E -> id R | - E; R -> + E | ε"
    );
    assert_eq!(
        printed(&read("S -> a S b | S b | c"), "commute"),
        "S -> S1 S2; S1 -> a S1 b | c; S2 -> b S2 | ε"
    );
}

#[test]
fn a_grammar_with_nothing_redundant_gets_no_step_for_its_unreachable_rule() {
    assert!(
        apply(&read("S -> a T\nT -> b | ε\nLost -> c"), "redundant")
            .steps
            .is_empty()
    );
}

#[test]
fn commuting_thousands_of_nestings_ends_at_its_budget() {
    let text: String = (0..5000)
        .map(|it| format!("N{it} -> a N{it} b | N{}\n", it + 1))
        .collect();
    assert_eq!(
        apply(&read(&(text + "N5000 -> c")), "commute").failure,
        Some((0, RewriteError::Exhausted))
    );
}
