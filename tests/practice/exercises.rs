//! Every exercise has its feature and can be solved, and a seed always gives the same one.

use std::collections::BTreeSet;

use foresee::engine::analysis::ambiguity::Verdict;
use foresee::engine::budget::Monitor;
use foresee::engine::exercise::{Exercise, Kind};
use foresee::engine::grammar::Rules;
use foresee::engine::lr::LrMethod;
use foresee::workbench::Document;

use crate::support::random::{read, seeds};

fn has_feature(kind: Kind, document: &Document) -> bool {
    let (analysis, grammar) = (&document.original, &document.original.grammar);
    let begins_with_itself = |id| {
        grammar
            .bodies(id)
            .any(|body| body.first() == Some(&id.into()))
    };
    let recursive = || analysis.left_recursive.iter().copied();
    let has_common_prefix = |id| {
        let firsts: Vec<_> = grammar.bodies(id).filter_map(<[_]>::first).collect();
        BTreeSet::from_iter(&firsts).len() < firsts.len()
    };
    match kind {
        Kind::Sets | Kind::Table => analysis.is_ll1() && analysis.sets.nullable.iter().count() > 0,
        Kind::LeftRecursion => recursive().any(begins_with_itself),
        Kind::IndirectLeftRecursion => !recursive().all(begins_with_itself),
        Kind::Lr(method) => {
            let table = |it| analysis.bottom_up(it, &Monitor::default()).unwrap();
            LrMethod::ALL
                .into_iter()
                .find(|&it| table(it).table.is_uncontested())
                == Some(method)
        }
        Kind::Factoring => grammar.nonterminal_ids().any(has_common_prefix),
        Kind::Ambiguity => matches!(
            analysis.ambiguity(&Monitor::default()),
            Verdict::Ambiguous(_)
        ),
    }
}

#[test]
fn each_has_its_feature_and_no_useless_rule_and_is_solved() {
    for kind in Kind::ALL {
        let mut shapes = BTreeSet::new();
        for seed in seeds(20) {
            let exercise = Exercise::new(kind, seed);
            let (text, document) = (&exercise.text, read(&exercise.text));
            let analysis = &document.original;

            assert_eq!(document.diagnostics, [], "{text}");
            assert_eq!(Exercise::stated_in(text), Some((kind, seed)));
            assert!(has_feature(kind, &document), "{text}");
            assert!(analysis.unreachable.is_empty() && analysis.unproductive.is_empty());
            assert!(
                kind.method().is_some() || document.solved(&Monitor::default()).analysis.is_ll1(),
                "{text}"
            );
            assert!(
                shapes.insert(exercise.shape()) || seed >= 20,
                "again:\n{text}"
            );
        }
    }
}

/// Teachers hand out seeds, so this snapshot is a promise.
#[test]
fn a_seed_gives_the_same_exercise_everywhere() {
    let texts = Kind::ALL.map(|kind| Exercise::new(kind, 7).text);
    insta::assert_snapshot!(texts.join("\n"));
}
