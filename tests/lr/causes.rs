//! Conflicts by cause.

use std::collections::BTreeSet;

use foresee::engine::budget::Monitor;
use foresee::engine::lr::LrMethod;
use foresee::engine::lr::causes::CauseKind;
use foresee::report::lr::causes::describe;
use foresee::report::lr::conflicts::{self, Depth};

use super::{roomy_text, table};
use crate::support::random;

const OPERATORS: &str = "E -> E + E | E - E | E * E | E / E | n";

#[test]
fn each_kind_of_cause_is_told_in_the_users_names() {
    for (text, cells, words) in [
        (
            OPERATORS,
            16,
            "E has operators that no precedence orders: '+', '-', '*' and '/'",
        ),
        ("S -> if S | if S else S | x", 1, "S has a dangling else"),
        (
            "S -> A a | a b\nA -> ε",
            1,
            "A may be empty here, or the parser may shift a",
        ),
        (
            "S -> A b c | a b d\nA -> a",
            1,
            "A may end after a, or the parser may shift b",
        ),
        (
            "S -> A T | B T\nA -> a\nB -> a\nT -> x | y | z",
            3,
            "A and B can each end with a",
        ),
    ] {
        let lr = table(&random::read(text), LrMethod::Lalr);
        let told = lr
            .causes()
            .iter()
            .map(|it| (it.cells.len(), describe(lr.rules(), it)));
        assert_eq!(Vec::from_iter(told), [(cells, words.to_owned())]);
    }
}

#[test]
fn every_conflict_has_one_cause_whose_productions_it_would_reduce_by() {
    for (seed, method) in
        random::seeds(200).zip([LrMethod::Lr0, LrMethod::Lalr].into_iter().cycle())
    {
        let text = roomy_text(seed);
        let lr = table(&random::read_bnf(&text), method);
        let mut cells = Vec::from_iter(lr.causes().iter().flat_map(|it| it.cells.clone()));
        cells.sort_by_key(|it| lr.table.conflicts.iter().position(|other| other == it));
        assert_eq!(cells, lr.table.conflicts, "{text}");
        assert!(
            lr.causes()
                .is_sorted_by(|a, b| a.cells.len() >= b.cells.len())
        );

        for cause in lr.causes() {
            let reductions = cause.cells.iter().map(|it| {
                let actions = lr.table.cell(it.0, it.1).actions;
                Vec::from_iter(actions.iter().filter_map(|it| it.reduction()))
            });
            let lists = BTreeSet::from_iter(reductions);
            let all = BTreeSet::from_iter(lists.iter().flatten().copied());
            assert_eq!(Vec::from_iter(all), cause.productions, "{text}");
            assert!(
                lists.len() == 1 || matches!(cause.kind, CauseKind::Operators(_)),
                "{text}"
            );
        }
        let kinds = lr
            .causes()
            .iter()
            .map(|it| (format!("{:?}", it.kind), &it.productions));
        assert_eq!(
            BTreeSet::from_iter(kinds).len(),
            lr.causes().len(),
            "{text}"
        );
    }
}

#[test]
fn one_cell_stands_for_a_large_group_unless_all_are_asked_for() {
    let lr = table(&random::read(OPERATORS), LrMethod::Lalr);
    let listed = |most| {
        let prose = conflicts::list(&lr, most, Depth::Actions, &Monitor::default());
        Vec::from_iter(prose.lines.into_iter().map(|it| it.text)).join("\n")
    };
    let summary = listed(20);
    assert_eq!(summary.matches("shift/reduce in state").count(), 1);
    assert!(
        summary.contains("(16 cells)") && summary.contains("and 15 more in states 7, 8, 9 and 10"),
        "{summary}"
    );
    assert_eq!(
        listed(usize::MAX).matches("shift/reduce in state").count(),
        16
    );
}
