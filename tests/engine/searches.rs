use std::collections::{BTreeSet, HashSet};

use foresee::engine::analysis::ambiguity::{self, Proof, Verdict};
use foresee::engine::analysis::compare::compare;
use foresee::engine::analysis::coverage::{Depth, covering_sentences};
use foresee::engine::analysis::example::Examples;
use foresee::engine::analysis::lookahead::{self, Least};
use foresee::engine::analysis::sentences::{self as listing, Ending};
use foresee::engine::budget::{Budget, Monitor};
use foresee::engine::grammar::{Grammar, Rules, Symbol, TermId};
use foresee::engine::parse::machine::Action;
use foresee::store::gallery;
use foresee::workbench::effort;
use foresee::workbench::parsing::{ConflictChoices, Recovery};

use crate::engine::cases::{self, apply, text, with_parser};
use crate::engine::parsers::{is_tree_of, tree_count};
use crate::support::language::{derivable, sentences, spelled, strings_of};
use crate::support::random::{self, read};

fn budget() -> Budget {
    Budget::new(200_000)
}

#[test]
fn worked_ambiguities() {
    for case in cases::all("ambiguity") {
        let length = match ambiguity::search(
            &read(text(&case, "grammar")).original.grammar,
            &mut Budget::new(2_000_000),
        ) {
            Verdict::Ambiguous(witness) => {
                Some(witness.sentence.len() as i64).filter(|_| witness.is_shortest)
            }
            Verdict::NoneFound { .. } => Some(-1),
            Verdict::Unambiguous(_) => None,
        };
        assert_eq!(length, case["shortest"].as_integer());
    }
}

#[test]
fn ambiguity_verdicts_match_counting_trees() {
    for (text, document) in random::grammars(600) {
        let grammar = &document.original.grammar;
        let shortest = sentences(grammar, 5)
            .into_iter()
            .filter(|it| tree_count(grammar, it, 2) == 2)
            .map(|it| it.len())
            .min();
        match ambiguity::search(grammar, &mut budget()) {
            Verdict::Ambiguous(witness) => {
                assert!(
                    witness
                        .trees
                        .iter()
                        .all(|tree| is_tree_of(tree, grammar, &witness.sentence)),
                    "{text}"
                );
                assert_eq!(tree_count(grammar, &witness.sentence, 2), 2, "{text}");
                assert_eq!(
                    Some(witness.sentence.len()).filter(|&it| it <= 5),
                    shortest,
                    "{text}"
                );
            }
            _ => assert_eq!(shortest, None, "{text}"),
        }
    }
}

#[test]
fn a_deep_ambiguity_is_found_in_a_real_grammar() {
    let verdict = |name| {
        ambiguity::search(
            &cases::example(name).original.grammar,
            &mut Budget::new(effort::IN_PASSING),
        )
    };
    assert!(matches!(verdict("pascal"), Verdict::Ambiguous(_)));
    assert!(matches!(
        verdict("c-minus"),
        Verdict::NoneFound {
            checked_length: Some(5..)
        }
    ));
    assert!(matches!(
        ambiguity::search(&read("S -> a b | a c").original.grammar, &mut budget()),
        Verdict::Unambiguous(Proof::Lookahead(2))
    ));
}

#[test]
fn listed_random_and_covering_sentences_are_sentences() {
    for (text, document) in random::grammars(600) {
        let grammar = &document.original.grammar;
        let mut expected: Vec<_> = sentences(grammar, 5).into_iter().collect();
        expected.sort_by_key(Vec::len);
        let listed =
            listing::shortest_first(grammar, expected.len() + 1, &mut Budget::new(u64::MAX));
        assert_eq!(listed.sentences[..expected.len()], expected, "{text}");
        assert!(
            listed.ending == Ending::NoMore || listed.sentences[expected.len()].len() > 5,
            "{text}"
        );
        let drawn = listing::random(grammar, 5, 7, 6, &mut budget()).sentences;
        assert_eq!(
            drawn,
            listing::random(grammar, 5, 7, 6, &mut budget()).sentences
        );
        for sentence in drawn
            .iter()
            .chain(&covering_sentences(grammar, Depth::Descendant, &mut budget()).0)
            .filter(|it| it.len() < 10)
        {
            assert_eq!(tree_count(grammar, sentence, 1), 1, "{text}");
        }
    }
}

#[test]
fn every_conflict_example_is_a_sentence_that_reaches_its_cell() {
    for (text, document) in random::grammars(800) {
        let (analysis, grammar) = (&document.original, &document.original.grammar);
        let examples = Examples::new(grammar);
        for conflict in analysis
            .conflicts
            .iter()
            .map(|cell| analysis.conflict(cell))
        {
            let is_reduced = analysis.unproductive.is_empty() && analysis.unreachable.is_empty();
            let example = examples.of(&conflict);
            assert!(
                !is_reduced
                    || example
                        .as_ref()
                        .is_some_and(|it| it.sentences.iter().all(Option::is_some)),
                "{text}"
            );
            let Some(example) = example else { continue };
            for sentence in example.sentences.iter().flatten() {
                assert!(
                    sentence.starts_with(&example.prefix) && tree_count(grammar, sentence, 1) == 1,
                    "{text}"
                );
                assert_eq!(
                    sentence
                        .get(example.prefix.len())
                        .copied()
                        .unwrap_or(TermId::END),
                    conflict.terminal,
                    "{text}"
                );
            }
            if is_reduced && analysis.dangling().is_empty() {
                let (input, route) = (
                    document.spell(example.sentences[0].as_ref().unwrap()),
                    ConflictChoices::Route(examples.route(&example).unwrap()),
                );
                let trace = with_parser(&document, analysis, Recovery::None, |it| {
                    it.trace(&it.parse(&input).unwrap(), &route).unwrap().0
                });
                let last = *trace.steps.last().unwrap();
                assert_eq!(
                    (last.action, trace.stack(last).next(), last.piece as usize),
                    (
                        Action::Choose,
                        Some(conflict.nonterminal.into()),
                        example.prefix.len()
                    ),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn compare_agrees_with_listing_both_languages() {
    let documents: Vec<_> = random::solved_grammars(400).collect();
    for pair in documents.windows(2) {
        let grammars = [0, 1].map(|side| &pair[side].1.original.grammar);
        let [first, second] = grammars.map(|it| spelled(it, 4));
        let shortest = first.symmetric_difference(&second).map(Vec::len).min();
        let found = compare(grammars, &mut Budget::new(2_000_000)).difference;
        assert_eq!(
            found
                .as_ref()
                .map(|it| it.sentence.len())
                .filter(|&it| it <= 4),
            shortest,
            "{}\n{}",
            pair[0].0,
            pair[1].0
        );
        assert!(
            compare(
                [grammars[0], &apply(&pair[0].1, "ll1").analysis.grammar],
                &mut budget()
            )
            .difference
            .is_none(),
            "{}",
            pair[0].0
        );
    }
}

#[test]
fn compare_finds_any_one_dropped_alternative_of_c_minus() {
    let (original, solved) = (
        cases::example("c-minus"),
        apply(&cases::example("c-minus"), "ll1"),
    );
    let grammar = &solved.analysis.grammar;
    for dropped in grammar.productions() {
        let damaged = grammar.retaining(|it| !std::ptr::eq(it, dropped));
        let comparison = compare(
            [&original.original.grammar, &damaged],
            &mut Budget::new(2 * effort::IN_PASSING),
        );
        assert_eq!(
            comparison.difference.map(|it| it.only_in),
            Some(0),
            "{}",
            grammar.show_body(&dropped.body)
        );
    }
    let mistyped = gallery::find("c-minus").unwrap().text().replace(
        "factor -> ( expression )",
        "factor -> ( simple-expression )",
    );
    assert!(
        compare(
            [&read(&mistyped).original.grammar, grammar],
            &mut Budget::new(effort::LIVE_COMPARE)
        )
        .difference
        .is_some()
    );
}

/// By the definition, over all left-sentential forms whose shortest string fits in `max` tokens.
fn clashes_within(grammar: &Grammar, k: usize, max: usize) -> bool {
    let derived = derivable(grammar, max);
    let (mut seen, mut pending) = (HashSet::new(), vec![vec![Symbol::from(grammar.start())]]);
    while let Some(mut form) = pending.pop() {
        form.drain(..form.iter().take_while(|it| it.terminal().is_some()).count());
        let Some(head) = form
            .first()
            .and_then(|it| it.nonterminal())
            .filter(|_| form.len() <= max + 2 && seen.insert(form.clone()))
        else {
            continue;
        };
        let mut taken = BTreeSet::new();
        for next in grammar.bodies(head).map(|body| [body, &form[1..]].concat()) {
            let lookaheads: BTreeSet<_> = strings_of(&next, &derived, max)
                .into_iter()
                .map(|it| it[..k.min(it.len())].to_vec())
                .collect();
            if !taken.is_disjoint(&lookaheads) {
                return true;
            }
            pending.extend((!lookaheads.is_empty()).then_some(next));
            taken.extend(lookaheads);
        }
    }
    false
}

#[test]
fn lookahead_matches_the_definition() {
    let is_plain = |it: &foresee::workbench::Analysis| {
        it.left_recursive.is_empty() && it.unproductive.is_empty() && !it.conflicts.is_empty()
    };
    for (text, document) in random::grammars(1500).filter(|it| is_plain(&it.1.original)) {
        let grammar = &document.original.grammar;
        match lookahead::least(grammar, 3, &mut Budget::new(u64::MAX)) {
            Least::Found(found) => {
                assert!(!clashes_within(grammar, found.k, 6), "{text}");
                assert!(
                    found.k == 1 || (4..14).any(|max| clashes_within(grammar, found.k - 1, max)),
                    "{text}"
                );
            }
            _ => assert!((4..20).any(|max| clashes_within(grammar, 3, max)), "{text}"),
        }
    }
}

#[test]
fn ll2_need_not_be_strong() {
    let least = lookahead::least(
        &read("S -> a A a a | b A b a\nA -> b | ε").original.grammar,
        4,
        &mut budget(),
    );
    assert!(matches!(least, Least::Found(found) if found.k == 2 && !found.is_strong));
}

#[test]
fn error_productions_are_no_part_of_the_language() {
    let (with, without) = (read("S -> a ';' | a %error \"no ;\""), read("S -> a ';'"));
    assert_eq!(
        listing::shortest_first(&with.original.grammar, 5, &mut budget())
            .sentences
            .len(),
        1
    );
    assert!(
        compare(
            [&with.original.grammar, &without.original.grammar],
            &mut budget()
        )
        .is_exhaustive
    );
}

#[test]
fn a_cancelled_search_proves_nothing() {
    let (monitor, grammar) = (Monitor::default(), &read("S -> a S | ε").original.grammar);
    monitor.cancel();
    assert!(matches!(
        ambiguity::search(grammar, &mut monitor.budget(u64::MAX)),
        Verdict::NoneFound {
            checked_length: None
        }
    ));
    assert_eq!(
        compare([grammar, grammar], &mut monitor.budget(u64::MAX)).checked_length,
        None
    );
}
