//! Explanations are true, and remedies work.

use foresee::engine::budget::Monitor;
use foresee::engine::grammar::TermId;
use foresee::engine::lr::explain::{Example, WeakestMethod};
use foresee::engine::lr::{Action, CellId, LrMethod, Move, StateId, Table};
use foresee::engine::notation::{Context, ReadOptions};
use foresee::report::lr::why;

use crate::lr::{grammars, table, yacc_text};
use crate::support::random::{read, seeds};

/// Makes the example's moves, and checks that they take its action in the given state.
fn replay(table: &Table, example: &Example, state: StateId, text: &str) {
    let (automaton, grammar) = (&table.automaton, &table.rules().grammar);
    let mut stack = vec![StateId::START];
    for index in 0..=example.moves.len() {
        let top = stack[stack.len() - 1];
        let action = match example.moves.get(index) {
            None => automaton
                .accepts(top)
                .then_some(Action::Accept)
                .expect(text),
            Some(&Move::Shift(terminal)) => {
                stack.push(automaton.goto(top, terminal).expect(text));
                Action::Shift(stack[stack.len() - 1])
            }
            Some(&Move::Reduce(id)) => {
                assert!(automaton.reductions(top).contains(&id), "{text}");
                stack.truncate(stack.len() - grammar[id].body.len());
                stack.push(
                    automaton
                        .goto(stack[stack.len() - 1], grammar[id].head)
                        .expect(text),
                );
                Action::Reduce(id)
            }
        };
        assert!(
            index != example.at || (top, action) == (state, example.action),
            "{text}"
        );
    }
}

fn has_conflict_like(stronger: &Table, (state, terminal): CellId) -> bool {
    let is_alike = |it: &CellId| stronger.automaton.lr0_state(it.0) == state && it.1 == terminal;
    stronger.conflicts.iter().any(is_alike)
}

#[test]
fn examples_take_their_actions_and_the_cure_is_the_weakest_method_without_the_conflict() {
    let (mut ambiguities, mut merges) = (0, 0);
    for (text, document) in grammars(120) {
        let tables = LrMethod::ALL.map(|method| table(&document, method));
        for lr in &tables {
            for &place in lr.table.conflicts.iter().take(4) {
                let explanation = lr.explainer().conflict(
                    place,
                    &lr.table.cell(place.0, place.1).actions,
                    20_000,
                    &mut Monitor::default().budget(1 << 24),
                );
                let core = (lr.table.automaton.lr0_state(place.0), place.1);
                let stronger = tables
                    .iter()
                    .map(|it| &it.table)
                    .filter(|it| it.method > lr.table.method);
                let cure = stronger
                    .clone()
                    .find(|it| !has_conflict_like(it, core))
                    .map_or(WeakestMethod::None, |it| WeakestMethod::Method(it.method));
                assert_eq!(explanation.cure, cure, "{text}");
                merges += usize::from(cure == WeakestMethod::Method(LrMethod::Lr1));

                for example in &explanation.examples {
                    let example = example.as_ref().expect(&text);
                    replay(&lr.table, example, place.0, &text);
                    assert!(
                        example.lookahead() == place.1 || !lr.table.method.has_item_lookaheads(),
                        "{text}"
                    );
                }
                if let Some([left, right]) = &explanation.ambiguity {
                    replay(&lr.table, left, place.0, &text);
                    replay(&lr.table, right, place.0, &text);
                    assert!(
                        left.halves() == right.halves() && left.moves != right.moves,
                        "{text}"
                    );
                    assert_eq!(
                        (left.lookahead(), cure),
                        (place.1, WeakestMethod::None),
                        "{text}"
                    );
                    ambiguities += 1;
                }
            }
        }
    }
    assert!(ambiguities > 100 && merges > 10, "{ambiguities} {merges}");
}

#[test]
fn every_lookahead_is_traced_to_its_source() {
    for (text, document) in grammars(40) {
        let lr = table(&document, LrMethod::Lalr);
        let (rules, automaton) = (lr.rules(), &lr.table.automaton);
        for (state, item) in automaton
            .states()
            .flat_map(|state| automaton.items(state).map(move |it| (state, it)))
        {
            for terminal in lr.table.lookaheads(state, item).unwrap().iter() {
                let hops = lr
                    .lookahead_source((state, terminal), item, &Monitor::default())
                    .unwrap()
                    .expect(&text)
                    .hops;
                let arises = terminal == TermId::END
                    || rules
                        .sets
                        .begins_with(rules.rest(hops[0].1.advanced()), terminal);
                assert!(arises && hops.last() == Some(&(state, item)), "{text}");
            }
        }
    }
}

#[test]
fn a_lookahead_is_explained_hop_by_hop() {
    let lr = table(&read("S -> A ; | x y z\nA -> B\nB -> x y"), LrMethod::Lalr);
    let [semicolon, x, y] = [";", "x", "y"].map(|it| lr.grammar().lexicon().find(it).unwrap());
    let state = [x, y].iter().fold(StateId::START, |state, &it| {
        lr.table.automaton.goto(state, it).unwrap()
    });
    let prose = why::cell(&lr, state, semicolon.into(), &Monitor::default());
    let lines: Vec<_> = prose
        .lines
        .iter()
        .map(|it| it.text.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        lines[5..],
        [
            "state 0 S → · A ; ';' is in FIRST(;), so it can follow A",
            "state 0 A → · B closure gives it to each item of A",
            "state 0 B → · x y nothing need follow B in A, so closure hands it on",
            "state 6 B → x y · it stays with the item over x y",
            "As in x y «;»",
        ]
    );
}

/// The text after each remedy for the first conflict, and the conflicts then left.
fn effects(text: &str) -> Vec<(String, usize)> {
    let document = read(text);
    let (lr, source) = (
        table(&document, LrMethod::Lalr),
        (text, &ReadOptions::default(), &Context::default()),
    );
    let remedies = lr
        .table
        .conflicts
        .first()
        .map_or(Vec::new(), |&it| document.remedies(text, &lr, it));
    let effect = |remedy| {
        document
            .effect_of(remedy, source, &lr, &[], &Monitor::default())
            .expect(text)
    };
    remedies
        .iter()
        .map(effect)
        .map(|it| (it.text, it.conflicts_left))
        .collect()
}

#[test]
fn a_remedy_lowers_the_number_of_expected_conflicts() {
    let found = effects("%token I E X\n%expect 1\n%%\ns : I s | I s E s | X ;");
    assert!(found[0].0.contains("%expect 0\n"), "{found:?}");
}

#[test]
fn the_first_remedy_is_the_conventional_one() {
    let cases = [
        (
            "%token IF ELSE X\n%%\ns : IF s | IF s ELSE s | X ;",
            "%token IF ELSE X\n%precedence IF\n%precedence ELSE\n%%\ns : IF s | IF s ELSE s | X ;",
        ),
        ("E -> E ^ E | id", "%right ^\nE -> E ^ E | id"),
        (
            "E -> E * E | E - E | E + E | - E | id",
            "%left - +\n%left *\n%precedence UNARY\nE -> E * E | E - E | E + E | - E %prec UNARY | id",
        ),
        (
            "%left '*'\r\n%%\r\ne : e '*' e | e '+' 'x' | 'x' ;",
            "%precedence '+'\r\n%left '*'\r\n%%\r\ne : e '*' e | e '+' 'x' | 'x' ;",
        ),
        ("%precedence +\nE -> E + E | id", "%left +\nE -> E + E | id"),
        (
            "%%\ne : e e | 'x' ;",
            "%precedence END_OF_E\n%precedence 'x'\n%%\ne : e e %prec END_OF_E | 'x' ;",
        ),
    ];
    for (before, after) in cases {
        assert_eq!(effects(before)[0], (after.to_owned(), 0));
    }
}

#[test]
fn every_remedy_reads_back_and_settles_something() {
    let yacc = seeds(200).map(|seed| yacc_text(seed, false));
    let plain = grammars(100).map(|it| format!("%notation bnf\n{}", it.0));
    assert!(
        yacc.chain(plain)
            .map(|text| effects(&text).len())
            .sum::<usize>()
            > 100
    );
}

#[test]
fn a_declaration_goes_below_the_lexer_of_a_jison_file() {
    let lexer = "%lex\n%%\n[0-9]+ return 'N';\n[+] return '+';\n/lex\n";
    let rules = "%%\ne : e '+' e | N ;\n";
    let settled = (format!("{lexer}%left '+'\n{rules}"), 0);
    assert_eq!(effects(&format!("{lexer}{rules}"))[0], settled);
}
