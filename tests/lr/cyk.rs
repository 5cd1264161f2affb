//! The normal forms, and CYK against the naive language.

use foresee::engine::budget::Monitor;
use foresee::engine::grammar::{Grammar, Rules, Symbol};
use foresee::engine::parse::cyk::Substring;
use foresee::engine::transform::{Kind, RewriteError};
use foresee::store::gallery;
use foresee::workbench::parsing::{ParseOptions, Stepping, Steps};
use foresee::workbench::{Document, Method};
use serde_json::json;

use crate::lr::command::{json, run};
use crate::lr::grammars;
use crate::lr::parsing::strings;
use crate::support::language::{derivable, sentences};
use crate::support::random::read;

fn has_form(grammar: &Grammar, kind: Kind) -> bool {
    let is_start_used = grammar
        .all_bodies()
        .any(|it| it.1.contains(&grammar.start().into()));
    grammar.all_bodies().all(|(head, body)| match (body, kind) {
        ([], _) => head == grammar.start() && !is_start_used,
        ([Symbol::Term(_)] | [Symbol::Nonterm(_), Symbol::Nonterm(_)], Kind::Chomsky) => true,
        ([Symbol::Term(_), rest @ ..], Kind::Greibach) => {
            rest.iter().all(|it| it.terminal().is_none())
        }
        _ => false,
    })
}

fn check_forms(text: &str, document: &Document, longest: usize) {
    for kind in [Kind::Chomsky, Kind::Greibach] {
        let form = document.transform(&[kind.into()], &Monitor::default());
        if let Some((_, RewriteError::EmptyLanguage(_))) = form.failure {
            continue;
        }
        assert_eq!(form.failure, None, "{kind:?}\n{text}");
        assert!(has_form(&form.analysis.grammar, kind), "{kind:?}\n{text}");
        assert_eq!(
            sentences(&form.analysis.grammar, longest),
            sentences(&document.original.grammar, longest),
            "{kind:?}\n{text}"
        );
    }
}

#[test]
fn both_forms_have_their_shape_and_keep_the_language() {
    for (text, document) in grammars(150) {
        check_forms(&text, &document, 4);
    }
    for name in [
        "arithmetic",
        "c-minus",
        "json",
        "pascal",
        "indirect-left-recursion",
    ] {
        check_forms(name, &read(gallery::find(name).unwrap().text()), 3);
    }
}

#[test]
fn each_cell_holds_the_rules_that_derive_its_tokens() {
    let monitor = &Monitor::default();
    for (text, document) in grammars(60) {
        let form = document.transform(&Method::Cyk.plan(&[]), monitor);
        let (grammar, language) = (
            &form.analysis.grammar,
            sentences(&document.original.grammar, 4),
        );
        let derived = derivable(grammar, 4);

        for string in strings(&document, 4).into_iter().step_by(3) {
            let options = ParseOptions {
                method: Method::Cyk,
                transformed: Some(&form),
                ..ParseOptions::default()
            };
            let input = document.spell(&string);
            let Ok(Steps::Cyk(parse)) = document.parse(&input, options, monitor).unwrap().steps()
            else {
                panic!("{text}{input}");
            };
            assert_eq!(
                parse.reaches_end(),
                language.contains(&string),
                "{text}{string:?}"
            );
            let leaves = parse.triangle.tree(grammar).map(|tree| {
                tree.leaves()
                    .filter_map(|it| it.symbol().terminal())
                    .collect()
            });
            assert_eq!(leaves.as_ref(), language.get(&string), "{text}");

            for substring @ Substring { start, length } in (0..)
                .map_while(|it| parse.triangle.substring(it))
                .filter(|_| form.failure.is_none())
            {
                let rules = grammar
                    .nonterminal_ids()
                    .filter(|id| derived[id.index()].contains(&string[start..start + length]));
                assert!(
                    rules.eq(parse.triangle.cell(substring).iter()),
                    "{text}{string:?}"
                );
            }
        }
    }
}

#[test]
fn the_command_gives_steps_and_refuses_a_long_input() {
    let grammar = "S -> up S down S | ε";
    for (input, status) in [
        ("", 0),
        ("up up down down up down", 0),
        ("down up", 1),
        ("up ? down", 1),
    ] {
        assert_eq!(
            run(grammar, &["parse", "--method", "cyk", "--text", input]).0,
            status,
            "{input}"
        );
    }
    let found = json(
        "S -> A B\nA -> a\nB -> b",
        &["parse", "--method", "cyk", "--trace", "--text", "a b"],
    )
    .1;
    assert_eq!(
        [
            &found["steps"][2]["nonterminals"],
            &found["steps"][3]["action"]
        ],
        [&json!(["S"]), &json!("accept")]
    );

    let (status, _, errors) = run(
        grammar,
        &[
            "parse",
            "--method",
            "cyk",
            "--text",
            &"up down ".repeat(251),
        ],
    );
    assert!(
        status == 2 && errors.contains("limited to 500 tokens"),
        "{errors}"
    );
}
