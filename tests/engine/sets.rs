use std::collections::BTreeSet;

use foresee::engine::analysis::conflicts::ConflictKind;
use foresee::engine::analysis::rounds::{SetKind, rounds};
use foresee::engine::analysis::why::{self, Link};
use foresee::engine::analysis::{begins_with, table};
use foresee::engine::budget::Budget;
use foresee::engine::grammar::{Grammar, Rules, Symbol, TermId};
use foresee::engine::parse::machine::Action;
use foresee::workbench::Document;
use foresee::workbench::parsing::{ConflictChoices, Recovery};

use crate::engine::cases::{self, names, pitfall, rule, terminal, text};
use crate::support::random::{self, read};

/// `None` stands for ε.
type Set = BTreeSet<Option<TermId>>;

fn first_of(body: &[Symbol], first: &[Set]) -> Set {
    let mut set = Set::from([None]);
    for symbol in body {
        if set.remove(&None) {
            set.extend(
                symbol
                    .nonterminal()
                    .map_or(Set::from([symbol.terminal()]), |id| {
                        first[id.index()].clone()
                    }),
            );
        }
    }
    set
}

fn then(mut set: Set, follow: &Set) -> Set {
    if set.remove(&None) {
        set.extend(follow);
    }
    set
}

fn naive_sets(grammar: &Grammar) -> [Vec<Set>; 2] {
    let mut sets = [0, 1].map(|_| vec![Set::new(); grammar.nonterminal_count()]);
    sets[1][grammar.start().index()].insert(Some(TermId::END));
    loop {
        let [first, follow] = sets.clone();
        for (head, body) in grammar.all_bodies() {
            sets[0][head.index()].extend(first_of(body, &first));
            for (at, id) in body
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some((at, it.nonterminal()?)))
            {
                sets[1][id.index()].extend(then(
                    first_of(&body[at + 1..], &first),
                    &follow[head.index()],
                ));
            }
        }
        if sets == [first, follow] {
            return sets;
        }
    }
}

#[test]
fn sets_table_and_conflicts_match_a_naive_fixed_point() {
    for (text, document) in random::grammars(2000) {
        let analysis = document.original;
        let (grammar, sets) = (&analysis.grammar, &analysis.sets);
        let [first, follow] = naive_sets(grammar);
        for id in grammar.nonterminal_ids() {
            let epsilon = sets.nullable.contains(id).then_some(None);
            assert_eq!(
                &sets
                    .first(id)
                    .iter()
                    .map(Some)
                    .chain(epsilon)
                    .collect::<Set>(),
                &first[id.index()],
                "{text}"
            );
            assert_eq!(
                &sets.follow(id).iter().map(Some).collect::<Set>(),
                &follow[id.index()],
                "{text}"
            );
            for column in grammar.lexicon().ids() {
                let fits = |&it: &foresee::engine::grammar::ProdId| {
                    then(first_of(&grammar[it].body, &first), &follow[id.index()])
                        .contains(&Some(column))
                };
                let cell: Vec<_> = grammar
                    .alternatives(id)
                    .iter()
                    .copied()
                    .filter(fits)
                    .collect();
                assert_eq!(analysis.conflicts.contains(id, column), cell.len() > 1);
                assert_eq!(
                    &table::row(grammar, sets, id)
                        .into_iter()
                        .find(|it| it.0 == column)
                        .unwrap_or((column, vec![]))
                        .1,
                    &cell
                );
                assert_eq!(table::cell(grammar, sets, id, column), cell);
            }
        }
    }
}

#[test]
fn rounds_matrix_and_chains_agree_with_the_sets() {
    for (text, document) in random::grammars(500) {
        let (grammar, sets) = (&document.original.grammar, &document.original.sets);
        let rounds = rounds(grammar, &mut Budget::new(u64::MAX)).unwrap();
        for id in grammar.nonterminal_ids() {
            let matrix = begins_with::row(grammar, &sets.nullable, id);
            assert_eq!(
                matrix.contains_key(&id.into()),
                document.original.left_recursive.contains(&id),
                "{text}"
            );
            assert_eq!(
                why::nullable(grammar, id).is_empty(),
                !sets.nullable.contains(id),
                "{text}"
            );
            for member in grammar.lexicon().ids() {
                let added = |kind| {
                    rounds
                        .iter()
                        .filter(|it| it.kind == kind)
                        .flat_map(|it| &it.additions)
                        .any(|it| it.to == id && it.terminals.contains(&member))
                };
                let (in_first, in_follow) = (
                    sets.first(id).contains(member),
                    sets.follow(id).contains(member),
                );
                assert_eq!(
                    [
                        added(SetKind::First),
                        added(SetKind::Follow),
                        matrix.contains_key(&member.into())
                    ],
                    [in_first, in_follow, in_first],
                    "{text}"
                );
                for (chain, is_member) in [
                    (why::first(grammar, sets, id, member), in_first),
                    (why::follow(grammar, sets, id, member), in_follow),
                ] {
                    let last = chain.last().map(|link| match *link {
                        Link::Begins { production, at }
                        | Link::Precedes {
                            production,
                            next: at,
                            ..
                        } => grammar[production].body[at],
                        _ => TermId::END.into(),
                    });
                    assert_eq!(last, is_member.then_some(member.into()), "{text}");
                }
            }
        }
    }
}

#[test]
fn a_chain_is_the_shortest() {
    let analysis = read("S -> A | B\nA -> C\nC -> x\nB -> x y").original;
    let grammar = &analysis.grammar;
    assert_eq!(
        why::first(
            grammar,
            &analysis.sets,
            rule(grammar, "S"),
            terminal(grammar, "x")
        )
        .len(),
        2
    );
}

#[test]
fn worked_sets() {
    for case in cases::all("sets") {
        let document = read(text(&case, "grammar"));
        let (grammar, sets) = (&document.original.grammar, &document.original.sets);
        assert_eq!(document.original.is_ll1(), case["ll1"].as_bool().unwrap());
        let nullable: Vec<_> = case["nullable"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| rule(grammar, it.as_str().unwrap()))
            .collect();
        assert_eq!(sets.nullable.iter().collect::<Vec<_>>(), nullable);
        for id in grammar.nonterminal_ids() {
            assert_eq!(
                names(grammar, sets.first(id)),
                text(&case["first"], grammar.name(id))
            );
            assert_eq!(
                names(grammar, sets.follow(id)),
                text(&case["follow"], grammar.name(id))
            );
        }
        let Some(expansions) = case.get("expansions").and_then(|it| it.as_array()) else {
            continue;
        };
        let trace = cases::with_parser(&document, &document.original, Recovery::None, |parser| {
            parser
                .trace(
                    &parser.parse(text(&case, "input")).unwrap(),
                    &ConflictChoices::Automatic,
                )
                .unwrap()
                .0
        });
        let expanded = trace.steps.iter().filter_map(|step| {
            if let Action::Expand(id) = step.action {
                Some(grammar.show_production(id))
            } else {
                None
            }
        });
        let expanded: Vec<_> = expanded
            .map(|it| it.replace('→', "->").replace(" ε", ""))
            .collect();
        assert_eq!(
            expanded,
            expansions
                .iter()
                .map(|it| it.as_str().unwrap())
                .collect::<Vec<_>>()
        );
    }
}

fn cell(document: &Document, row: &str, column: &str) -> Vec<String> {
    let grammar = &document.original.grammar;
    table::cell(
        grammar,
        &document.original.sets,
        rule(grammar, row),
        terminal(grammar, column),
    )
    .iter()
    .map(|&id| grammar.show_production(id))
    .collect()
}

fn follow(document: &Document, name: &str) -> String {
    let grammar = &document.original.grammar;
    names(grammar, document.original.sets.follow(rule(grammar, name)))
}

fn findings(document: &Document) -> Vec<String> {
    document
        .original
        .findings(10)
        .into_iter()
        .map(|it| it.message)
        .collect()
}

#[test]
fn pitfalls_of_tables() {
    let unit = pitfall("nullable-unit-cell");
    assert_eq!(
        [cell(&unit, "Top", "k"), cell(&unit, "Top", "$")],
        [["Top → Opt"]; 2]
    );
    assert!(cases::parse(&unit, "", Recovery::None).is_accepted());

    let sequence = pitfall("nullable-sequence-cell");
    assert_eq!(cell(&sequence, "Top", "$"), ["Top → P Q R"]);
    assert_eq!(follow(&sequence, "Top"), "$ z");
    assert_eq!(findings(&sequence), ["Lost is unreachable from Top"]);

    let two = pitfall("two-nullable-alternatives");
    assert_eq!(cell(&two, "Pick", "k"), ["Pick → One", "Pick → Two"]);
    assert_eq!(
        two.original
            .conflicts
            .iter()
            .map(|it| two.original.conflict(it).kind)
            .collect::<Vec<_>>(),
        [ConflictKind::FollowFollow]
    );

    let empty = pitfall("no-base-case").original;
    assert!(empty.conflicts.is_empty() && empty.is_empty_language() && !empty.is_ll1());
}

#[test]
fn pitfalls_of_sets() {
    let run = pitfall("first-of-nullable-leftrec");
    let (grammar, sets) = (&run.original.grammar, &run.original.sets);
    assert_eq!(
        (
            names(grammar, sets.first(rule(grammar, "Run"))),
            sets.nullable.contains(rule(grammar, "Run"))
        ),
        ("m".into(), true)
    );
    assert_eq!(follow(&run, "Run"), "m t");

    let mutual = pitfall("follow-mutual");
    assert_eq!(
        [follow(&mutual, "More"), follow(&mutual, "Item")],
        [";", ";"]
    );

    let comma = pitfall("comma-in-sets").original;
    assert_eq!(
        comma.grammar.lexicon().show_set(
            comma.sets.follow(rule(&comma.grammar, "Mark")).iter(),
            false
        ),
        "{ ')', ',' }"
    );
}

#[test]
fn recursion_is_shown_with_its_path() {
    assert_eq!(
        findings(&pitfall("unit-cycle"))[0],
        "Top derives itself, a cycle: Top ⇒ Mid ⇒ Top"
    );
    assert_eq!(
        findings(&pitfall("hidden-left-recursion")),
        [
            "Top is left-recursive behind the nullable Pad: Top ⇒ Inner ⇒ Pad Top m ⇒ Top m",
            "Inner is left-recursive behind the nullable Pad: Inner ⇒ Pad Top m ⇒ Top m ⇒ Inner m"
        ]
    );
    assert_eq!(
        findings(&read("S -> A f | b\nA -> S d"))[0],
        "S is indirectly left-recursive: S ⇒ A f ⇒ S d f"
    );
}

#[test]
fn c_minus_has_its_known_figures() {
    let analysis = cases::example("c-minus").original;
    assert_eq!(
        (
            analysis.grammar.nonterminal_count(),
            analysis.grammar.productions().len(),
            analysis.conflicts.len()
        ),
        (31, 62, 39)
    );
}
