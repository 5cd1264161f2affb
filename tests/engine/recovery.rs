use std::collections::HashSet;

use fastrand::Rng;
use foresee::engine::analysis::sentences;
use foresee::engine::budget::{Budget, Monitor};
use foresee::engine::grammar::TermId;
use foresee::engine::parse::machine::Action;
use foresee::engine::parse::recover::{Edit, global};
use foresee::engine::parse::tree::NodeKind;
use foresee::store::gallery;
use foresee::workbench::parsing::{ConflictChoices, ParseFailure, Parser, Recovery};

use crate::engine::cases::{self, apply, parse, strings, with_parser};
use crate::engine::parsers::{is_tree_of, tree_count};
use crate::support::language::sentences as language;
use crate::support::random::{self, read};

const MODES: [Recovery; 3] = [Recovery::Panic, Recovery::Phrase, Recovery::Global];

fn one_edit_away(string: &[TermId], terminals: &[TermId]) -> Vec<Vec<TermId>> {
    let splice = |from: usize, to: usize, middle: &[TermId]| {
        Some([&string[..from], middle, string.get(to..)?].concat())
    };
    let mut edited = Vec::new();
    for at in 0..=string.len() {
        edited.extend(splice(at, at + 1, &[]));
        edited.extend(
            terminals
                .iter()
                .flat_map(|&id| [splice(at, at, &[id]), splice(at, at + 1, &[id])])
                .flatten(),
        );
        edited.extend(
            string
                .get(at..at + 2)
                .and_then(|pair| splice(at, at + 2, &[pair[1], pair[0]])),
        );
    }
    edited
}

#[test]
fn global_recovery_makes_the_fewest_edits() {
    for (text, document) in
        random::solved_grammars(250).filter(|it| !it.1.original.is_empty_language())
    {
        let (grammar, solved) = (&document.original.grammar, apply(&document, "ll1"));
        let (sentences, terminals) = (language(grammar, 6), grammar.used_terminals());
        for string in strings(grammar, 4).into_iter().step_by(3) {
            let mut near = HashSet::from([string.clone()]);
            let fewest = (0..=2).find(|&edits| {
                if edits > 0 {
                    near = near
                        .iter()
                        .flat_map(|it| one_edit_away(it, &terminals))
                        .collect();
                }
                near.iter().any(|it| sentences.contains(it))
            });
            let tokens = document
                .scanner()
                .unwrap()
                .scan(&document.spell(&string), 1)
                .tokens;
            let pieces = global::pieces(
                solved.analysis.dotted(),
                &tokens,
                &mut Budget::new(u64::MAX),
            )
            .unwrap();
            assert_eq!(
                pieces
                    .iter()
                    .filter(|it| it.edit != Edit::Keep)
                    .count()
                    .min(3),
                fewest.unwrap_or(3),
                "{text}{string:?}"
            );
        }
    }
}

#[test]
fn every_mode_ends_with_a_sentence_and_its_tree() {
    for (text, document) in
        random::solved_grammars(400).filter(|it| !it.1.original.is_empty_language())
    {
        let (grammar, solved) = (&document.original.grammar, apply(&document, "ll1"));
        let mut rng = Rng::with_seed(1);
        for (length, mode) in (0..9).flat_map(|length| MODES.map(|mode| (length, mode))) {
            let words = grammar
                .used_terminals()
                .into_iter()
                .map(|id| grammar.name(id))
                .chain(["?"])
                .collect::<Vec<_>>();
            let input = (0..length)
                .map(|_| *rng.choice(&words).unwrap())
                .collect::<Vec<_>>()
                .join(" ");
            with_parser(&document, &solved.analysis, mode, |parser| {
                let parsed = parser.parse(&input).unwrap();
                assert_eq!(
                    parsed.repaired.is_none(),
                    parsed.is_accepted(),
                    "{text}{input} {mode:?}"
                );
                let Some(repaired) = &parsed.repaired else {
                    return;
                };
                assert_eq!(
                    tree_count(grammar, repaired, 1),
                    1,
                    "{text}{input} {mode:?}"
                );
                assert!(
                    parsed.script.faults.is_sorted_by(|a, b| a.token < b.token),
                    "{text}{input} {mode:?}"
                );
                let tree = parser
                    .trees(&parsed, &document.original, 1)
                    .unwrap()
                    .remove(0);
                assert!(
                    is_tree_of(&tree, grammar, repaired),
                    "{text}{input} {mode:?}"
                );
                assert!(
                    tree.leaves()
                        .any(|it| !matches!(it.kind, NodeKind::Token(_))),
                    "{text}{input} {mode:?}"
                );
                assert!(
                    tree.leaves()
                        .filter(|it| !it.span().range().is_empty())
                        .map(|it| &input[it.span().range()])
                        .eq(input.split_whitespace()),
                    "{text}{input} {mode:?}"
                );
                assert_eq!(
                    parser
                        .trace(&parsed, &ConflictChoices::Automatic)
                        .unwrap()
                        .0
                        .steps
                        .last()
                        .unwrap()
                        .action,
                    Action::Accept,
                    "{text}{input} {mode:?}"
                );
            });
        }
    }
}

/// docs/recovery.md gives the figures that this prints with `--nocapture`.
#[test]
fn one_mistake_gives_about_one_message() {
    let document = cases::example("c-minus");
    let (grammar, monitor) = (&document.original.grammar, Monitor::default());
    let mut programs =
        sentences::random(grammar, 200, 1, 150, &mut Budget::new(u64::MAX)).sentences;
    programs.retain(|it| it.len() >= 30);
    let sample = document
        .scanner()
        .unwrap()
        .scan(&gallery::find("c-minus").unwrap().inputs[0].text, 1)
        .tokens;
    let sample: Vec<_> = sample[..sample.len() - 1]
        .iter()
        .map(|it| it.terminal)
        .collect();
    let (mut rng, terminals) = (Rng::with_seed(1), grammar.used_terminals());
    let mut mistake = |program: &[TermId]| loop {
        let (mut tokens, at) = (program.to_vec(), rng.usize(..program.len() - 1));
        match (rng.u32(..4), *rng.choice(&terminals).unwrap()) {
            (0, _) => _ = tokens.remove(at),
            (1, terminal) => tokens.insert(at, terminal),
            (2, terminal) => tokens[at] = terminal,
            _ => tokens.swap(at, at + 1),
        }
        let input = document.spell(&tokens);
        if !document.accepts(&input, &monitor).unwrap() {
            return input;
        }
    };
    let inputs: Vec<_> = programs
        .iter()
        .cycle()
        .take(500)
        .chain([&sample; 500])
        .map(|it| mistake(it))
        .collect();
    for (mode, most) in MODES.into_iter().zip([2.0, 1.15, 1.0]) {
        let results: Vec<_> = inputs
            .iter()
            .map(|input| parse(&document, input, mode))
            .collect();
        assert!(results.iter().all(|it| {
            document
                .accepts(&document.spell(it.repaired.as_ref().unwrap()), &monitor)
                .unwrap()
        }));
        let average =
            results.iter().map(|it| it.errors.len()).sum::<usize>() as f64 / inputs.len() as f64;
        println!("{}: {average:.3} messages for one mistake", mode.name());
        assert!(average <= most, "{mode:?}: {average}");
    }
}

#[test]
fn recovery_ends_at_the_end_of_input() {
    let document = cases::pitfall("recovery-at-end");
    for mode in MODES {
        let parsed = parse(&document, "go", mode);
        assert!(
            parsed.errors.len() == 1 && parsed.script.is_complete,
            "{mode:?}"
        );
    }
}

#[test]
fn an_unclosed_bracket_points_at_its_opener() {
    let document = cases::example("json");
    for mode in Recovery::ALL {
        assert_eq!(
            parse(&document, r#"[1, {"a": [2], "b": 3]"#, mode).errors[0]
                .opener
                .map(|it| it.start),
            Some(4),
            "{mode:?}"
        );
        assert_eq!(
            parse(&document, "[1, 2 3]", mode).errors[0].opener,
            None,
            "{mode:?}"
        );
    }
}

#[test]
fn errors_stop_at_the_limit() {
    let document = read("S -> a ';' S | ε");
    for (input, mode) in ["a a ; a ; a ; ", "a ; ? "]
        .into_iter()
        .flat_map(|it| MODES.map(|mode| (it.repeat(10), mode)))
    {
        let parsed = with_parser(&document, &document.original, mode, |parser| {
            Parser {
                max_errors: 3,
                ..parser
            }
            .parse(&input)
            .unwrap()
        });
        assert!(
            parsed.errors.len() == 3 && parsed.is_cut_short,
            "{input} {mode:?}"
        );
    }
}

#[test]
fn global_recovery_refuses_past_its_size() {
    let document = read("S -> a S | b");
    let result = with_parser(&document, &document.original, Recovery::Global, |parser| {
        parser.parse(&"a ".repeat(501))
    });
    assert!(matches!(
        result,
        Err(ParseFailure::TooLongForGlobal {
            tokens: 501,
            limit: 500
        })
    ));
}

#[test]
fn an_error_production_reports_its_message_in_every_mode() {
    let document = cases::example("known-mistakes");
    for mode in Recovery::ALL {
        let parsed = parse(&document, "a := 1 print a;", mode);
        assert_eq!(
            parsed
                .errors
                .iter()
                .map(|it| it.message.as_str())
                .collect::<Vec<_>>(),
            ["a statement ends with a semicolon"]
        );
        assert_eq!(
            document.spell(&parsed.repaired.unwrap()),
            "id := num ; print id ;"
        );
    }
}

fn messages(document: &foresee::workbench::Document, input: &str) -> Vec<String> {
    let errors = parse(document, input, Recovery::Phrase).errors;
    errors.into_iter().map(|it| it.message).collect()
}

#[test]
fn a_rule_stands_for_tokens_that_are_too_many_to_list() {
    let lua = cases::example("lua");
    let error = parse(&lua, "x = 1 + ;", Recovery::None).errors.remove(0);
    assert_eq!(error.message, "expected an expression, found ';'");
    assert_eq!(error.expected.len(), 14);
    assert!(messages(&lua, "f(;")[0].starts_with("expected an expression or ')', found"));
    assert!(messages(&lua, "do ) end")[0].starts_with("expected a statement, "));
}

#[test]
fn of_two_rules_that_begin_alike_neither_is_named_where_the_other_is_meant() {
    let document = read(
        "S -> one parameter | two local\nparameter -> type id | final type id\n\
         local -> type id = id | final type id = id\ntype -> a | b | c | d | e | f | g | h | i | j",
    );
    for input in ["one", "two"] {
        assert!(messages(&document, input)[0].starts_with("expected a type or 'final', found"));
    }
}

#[test]
fn of_repairs_that_go_equally_far_the_one_that_is_usual_in_the_input_is_taken() {
    let document = read("S -> id sign S | ε\nsign -> + | ; | ,");
    for sign in ["+", ";", ","] {
        let input = format!("{}a a {sign}", format!("a {sign} ").repeat(9));
        let message = &messages(&document, &input)[0];
        assert!(
            message.ends_with(&format!("inserted '{sign}'")),
            "{message}"
        );
    }
}

#[test]
fn a_long_stretch_of_nonsense_is_one_error() {
    let input = "d ".repeat(20_000);
    assert_eq!(messages(&read("S -> a b c d S | ε"), &input).len(), 1);
}

#[test]
fn a_missing_opener_is_supplied_long_before_the_error_shows() {
    let input = "f(x)\n  local y = g(x, 1, 2)\n  return y + h(y)\nend\nprint(1) print(2) print(3)";
    assert_eq!(messages(&cases::example("lua"), input).len(), 1);
}
