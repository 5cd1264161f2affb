//! States, lookaheads, cells and classes.

use std::collections::BTreeSet;

use foresee::engine::analysis::ambiguity::{Proof, Verdict};
use foresee::engine::budget::Monitor;
use foresee::engine::lr::{Action, LrMethod, StateId, Table, TooLarge};
use foresee::report::lr::tables::parse_table;
use foresee::store::gallery;
use toml::Value;

use crate::lr::naive::{self, Naive};
use crate::lr::{grammars, table};
use crate::support::random::read;

#[test]
fn the_cases_have_their_states_and_conflicts() {
    let cases: Value = include_str!("../cases/lr.toml").parse().unwrap();
    for case in cases["lr"].as_array().unwrap() {
        let document = read(case["grammar"].as_str().unwrap());
        for method in LrMethod::ALL {
            let table = &table(&document, method).table;
            let found = [table.automaton.state_count(), table.conflicts.len()].map(|it| it as i64);
            assert_eq!(
                Value::from(found.to_vec()),
                case[method.name()],
                "{} {method:?}",
                case["name"]
            );
        }
    }
}

#[test]
fn states_are_numbered_as_in_the_textbook() {
    let document = read("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id");
    let rows = parse_table(&table(&document, LrMethod::Slr).table).rows;
    assert_eq!(rows[0].join(","), "0,,,s4,,s5,,1,2,3");
    assert_eq!(rows[8].join(","), "8,s6,,,s11,,,,,");
    assert_eq!(rows[9].join(","), "9,r1,s7,,r1,,r1,,,");
}

fn items(table: &Table, state: StateId) -> naive::State {
    let rules = table.rules();
    let singly = |item| {
        let lookaheads = table
            .lookaheads(state, item)
            .map_or(vec![None], |it| it.iter().map(Some).collect());
        lookaheads
            .into_iter()
            .map(move |it| (rules.production(item).index(), rules.dot(item), it))
    };
    table.automaton.items(state).flat_map(singly).collect()
}

/// Returns whether any cell has a conflict.
fn compare(naive: &Naive, table: &Table, text: &str) -> bool {
    let (method, theirs) = (table.method, naive.collection(table.method));
    let ours: Vec<_> = table
        .automaton
        .states()
        .map(|it| items(table, it))
        .collect();
    assert_eq!(ours.len(), theirs.states.len(), "{method:?}\n{text}");
    let number = |state: StateId| {
        theirs
            .states
            .iter()
            .position(|it| *it == ours[state.index()])
            .expect(text)
    };

    let (mut conflicts, mut transitions) = (BTreeSet::new(), 0);
    for state in table.automaton.states() {
        for (symbol, target) in table.automaton.transitions(state) {
            assert_eq!(
                theirs.transitions[&(number(state), symbol)],
                number(target),
                "{method:?}\n{text}"
            );
            transitions += 1;
        }
        for &terminal in &naive.terminals {
            let plain = |action| match action {
                Action::Shift(_) => naive::Action::Shift,
                Action::Accept => naive::Action::Accept,
                Action::Reduce(id) => naive::Action::Reduce(id.index()),
            };
            let cell =
                BTreeSet::from_iter(table.cell(state, terminal).actions.into_iter().map(plain));
            assert_eq!(
                cell,
                naive.cell(method, &ours[state.index()], terminal),
                "{method:?}\n{text}"
            );
            conflicts.extend((cell.len() > 1).then_some((state, terminal)));
        }
    }
    assert_eq!(transitions, theirs.transitions.len(), "{method:?}\n{text}");
    assert_eq!(
        conflicts,
        table.conflicts.iter().copied().collect(),
        "{method:?}\n{text}"
    );
    !conflicts.is_empty()
}

#[test]
fn all_four_methods_and_the_classes_agree_with_the_naive_constructions() {
    let mut weakest = BTreeSet::new();
    for (text, document) in grammars(400) {
        let classes = document
            .original
            .classes(&Monitor::default())
            .lr
            .map(|it| it.is_member().unwrap());
        let Some(naive) = Naive::new(&document.original.grammar) else {
            assert_eq!(classes, [false; 4], "{text}");
            continue;
        };
        let members =
            LrMethod::ALL.map(|method| !compare(&naive, &table(&document, method).table, &text));
        assert_eq!(classes, members, "{text}");
        weakest.insert(members.iter().position(|&it| it));
    }
    assert_eq!(
        weakest.len(),
        5,
        "each class, and none, is the weakest of some grammar"
    );
}

#[test]
fn a_table_with_no_contested_cell_proves_a_grammar_unambiguous() {
    let verdict = |text: &str| read(text).original.ambiguity(&Monitor::default());
    let arithmetic = gallery::find("arithmetic").unwrap().text();
    assert!(matches!(
        verdict(arithmetic),
        Verdict::Unambiguous(Proof::Table(LrMethod::Slr))
    ));
    assert!(matches!(
        verdict("%left +\nE -> E + E | id"),
        Verdict::Ambiguous(_)
    ));
    assert!(matches!(
        verdict("S -> a S a | b S b | ε"),
        Verdict::NoneFound { .. }
    ));
}

#[test]
fn an_exponential_automaton_is_refused_by_its_limit() {
    let others = |own| {
        (0..20)
            .filter(move |&it| it != own)
            .map(move |it| format!("a{it} X{own} | "))
    };
    let rules = (0..20).map(|own| {
        format!(
            "S -> X{own}\nX{own} -> {}b{own}\n",
            String::from_iter(others(own))
        )
    });
    let document = read(&String::from_iter(rules));
    let refusal = document
        .original
        .bottom_up(LrMethod::Lalr, &Monitor::default())
        .err();
    assert!(matches!(refusal, Some(TooLarge::States | TooLarge::Items)));
    assert_eq!(
        document
            .original
            .classes(&Monitor::default())
            .lr
            .map(|it| it.is_member()),
        [None; 4]
    );
}
