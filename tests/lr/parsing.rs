//! Verdicts, trees, expected tokens and endless reductions.

use std::collections::BTreeSet;

use foresee::engine::grammar::TermId;
use foresee::engine::lr::parse::{LrAction, Stacks};
use foresee::engine::lr::{Action, LrMethod};
use foresee::engine::parse::Recognizer;
use foresee::engine::parse::earley::{Chart, Links};
use foresee::engine::parse::tree::{Tree, Visit};
use foresee::workbench::Document;
use foresee::workbench::parsing::Recovery;
use itertools::iproduct;

use crate::lr::{grammars, table, with_parser};
use crate::support::language::sentences;
use crate::support::random::read;

pub fn strings(document: &Document, longest: usize) -> Vec<Vec<TermId>> {
    let (mut strings, terminals) = (vec![Vec::new()], document.original.grammar.used_terminals());
    let mut next = 0;
    while let Some(string) = strings.get(next).filter(|it| it.len() < longest).cloned() {
        strings.extend(terminals.iter().map(|&id| [&string[..], &[id]].concat()));
        next += 1;
    }
    strings
}

#[test]
fn a_table_accepts_only_sentences_and_without_conflicts_all() {
    for (text, document) in grammars(60) {
        let language = sentences(&document.original.grammar, 3);
        for (method, string) in LrMethod::ALL.into_iter().cycle().zip(strings(&document, 3)) {
            with_parser(&document, method, Recovery::Phrase, |parser| {
                let input = document.spell(&string);
                let (parse, tree) = (
                    parser.parse(&input).unwrap(),
                    parser.tree_quickly(&input).unwrap(),
                );
                assert_eq!(parse.parsed.is_accepted(), tree.is_some(), "{text}{input}");
                assert!(
                    tree.is_none() || tree == parser.tree(&parse.parsed, &parse.trace),
                    "{text}{input}"
                );

                let is_exact = parser.lr.table.is_deterministic();
                assert!(
                    tree.is_some() == language.contains(&string) || (tree.is_none() && !is_exact),
                    "{text}{input}"
                );
                let repaired = parse.parsed.repaired.as_ref().map(|it| document.spell(it));
                assert!(
                    repaired.is_none_or(|it| parser.accepts(&it).unwrap()),
                    "{text}{input}"
                );
                assert!(
                    !is_exact || parser.tree(&parse.parsed, &parse.trace).is_some(),
                    "{text}{input}"
                );
            });
        }
    }
}

#[test]
fn the_expected_tokens_are_those_of_earleys_parser_whatever_the_method() {
    for (text, document) in grammars(200) {
        let tables = LrMethod::ALL.map(|method| table(&document, method));
        for lr in tables.iter().filter(|it| it.table.is_deterministic()) {
            let (mut ours, mut theirs) = (
                Stacks::new(&lr.table),
                Chart::new(document.original.dotted(), Links::None),
            );
            for step in 0..8 {
                let expected = Vec::from_iter(theirs.expected().iter());
                assert_eq!(Vec::from_iter(ours.expected().iter()), expected, "{text}");
                assert_eq!(
                    ours.completion().map(|it| it.len()),
                    theirs.completion().map(|it| it.len()),
                    "{text}"
                );
                let next = expected[step % expected.len()];
                assert!(ours.push(next) && theirs.push(next), "{text}");
            }
        }
    }
}

fn brackets(tree: &Tree, text: &str) -> String {
    let piece = |visit| match visit {
        Visit::Enter(index) if tree.nodes[index].children().len() > 1 => "[",
        Visit::Leave(index) if tree.nodes[index].children().len() > 1 => "]",
        Visit::Enter(index) => &text[tree.nodes[index].span().range()],
        Visit::Leave(_) => "",
    };
    tree.walk().map(piece).collect()
}

#[test]
fn precedence_shapes_the_tree_and_nonassoc_forbids() {
    let document = read(
        "%nonassoc <\n%left + -\n%precedence NEG\n%right ^\nE -> E < E | E + E | E - E | E ^ E | - E %prec NEG | id",
    );
    for method in LrMethod::ALL {
        with_parser(&document, method, Recovery::None, |parser| {
            let tree = |text| {
                parser
                    .tree_quickly(text)
                    .unwrap()
                    .map(|it| brackets(&it, text))
            };
            assert_eq!(tree("a-b+c<-d^e^f").unwrap(), "[[[a-b]+c]<[-[d^[e^f]]]]");
            assert_eq!(tree("a<b<c"), None);

            let error = &parser.parse("a<b<c").unwrap().parsed.errors[0];
            let expected = BTreeSet::from_iter(
                error
                    .expected
                    .iter()
                    .map(|&it| parser.lr.grammar().name(it)),
            );
            assert_eq!(expected, BTreeSet::from(["+", "-", "^", "$"]));
        });
    }
}

#[test]
fn every_step_agrees_with_its_cell_and_an_error_is_met_in_an_empty_one() {
    let mut errors = 0;
    for (text, document) in grammars(60) {
        let inputs = strings(&document, 3)
            .into_iter()
            .map(|it| document.spell(&it));
        let methods = [LrMethod::Lr0, LrMethod::Lalr];
        for (input, method, recovery) in
            iproduct!(inputs, methods, [Recovery::Phrase, Recovery::Global])
        {
            let lr = table(&document, method);
            if !lr.table.is_uncontested() {
                continue;
            }
            let parse = with_parser(&document, method, recovery, |it| it.parse(&input)).unwrap();
            for &step in &parse.trace.steps {
                let wanted = match step.action {
                    LrAction::Shift(target) => Some(Action::Shift(target)),
                    LrAction::Reduce(production) => Some(Action::Reduce(production)),
                    // Global repair may blame a token that still fits.
                    LrAction::Error(_) if recovery == Recovery::Phrase => None,
                    _ => continue,
                };
                errors += usize::from(wanted.is_none());
                let found = lr.table.action(parse.trace.state(step), step.lookahead);
                assert_eq!(found, wanted, "{text}\n{input} {method:?} {recovery:?}");
            }
            let last = parse.trace.steps.last().unwrap().action;
            assert_eq!(
                last == LrAction::Accept,
                parse.parsed.script.is_complete,
                "{text}\n{input}"
            );
        }
    }
    assert!(errors > 200, "{errors}");
}

#[test]
fn endless_reductions_are_stopped_and_explained() {
    let cases = [
        ("%start S\nA -> B | x\nB -> A\nS -> C\nC -> A", "x", "B → A"),
        ("%start S\nN -> ε\nS -> N S a | M b\nM -> ε", "b", "N → ε"),
        (
            "%start s\n%%\nn : ;\ns : n s 'a' | m 'b' | error ;\nm : ;",
            "b",
            "n → ε",
        ),
    ];
    for (grammar, input, culprit) in cases {
        for recovery in Recovery::ALL {
            let parse = with_parser(&read(grammar), LrMethod::Lalr, recovery, |it| {
                it.parse(input).unwrap()
            });
            let (message, steps) = (&parse.parsed.errors[0].message, &parse.trace.steps);
            assert!(
                message.contains("for ever") && message.contains(culprit),
                "{message}"
            );
            assert!(
                steps.len() < 10 && matches!(steps[steps.len() - 1].action, LrAction::Endless(_))
            );
        }
    }
}

#[test]
fn a_deep_input_needs_no_recursion() {
    let (document, depth) = (read("S -> ( S ) | x"), 200_000);
    let input = format!("{}x{}", "(".repeat(depth), ")".repeat(depth - 1));
    with_parser(&document, LrMethod::Lalr, Recovery::Phrase, |parser| {
        let parse = parser.parse(&input).unwrap();
        assert_eq!(parse.parsed.errors.len(), 1);
        assert_eq!(
            parser
                .tree(&parse.parsed, &parse.trace)
                .unwrap()
                .leaves()
                .count(),
            2 * depth + 1
        );
    });
}
