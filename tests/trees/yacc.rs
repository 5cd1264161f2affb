//! The tree of the LALR(1) table, which `tests/lr` holds to Bison's, by every way to a tree.

use fastrand::Rng;
use foresee::engine::budget::Monitor;
use foresee::engine::generate::Language;
use foresee::workbench::{Document, Method, Side};

use super::{tree, tree_and_ties};
use crate::generate::original::hold_trees_to_workbench;
use crate::lr::tools::{inputs, pick};
use crate::support::random::{read, seeds};

const WORKED: [(&str, &str, &str, &str); 4] = [
    (
        "%left '+'\n%right '^'",
        "e : e '+' e | e power | 'n' ;\npower : '^' e ;",
        "n ^ n + n",
        "(e (e (e n) (power ^ (e n))) + (e n))",
    ),
    (
        "%left '+'\n%left NEG",
        "e : e '+' e | '-' arg | 'n' ;\narg : e %prec NEG ;",
        "- n + n",
        "(e (e - (arg (e n))) + (e n))",
    ),
    (
        "%right '='\n%left '.'",
        "e : v '=' e | v ;\nv : 'x' | e '.' 'x' ;",
        "x = x . x = x",
        "(e (v x) = (e (v (e (v x)) . x) = (e (v x))))",
    ),
    (
        "%left '-'\n%left '*'",
        "e : '-' e | e '-' e | e '*' e | 'n' ;",
        "- n * n",
        "(e - (e (e n) * (e n)))",
    ),
];

fn generated(document: &Document, side: Side) -> (Option<String>, String) {
    let solved = document.solved(&Monitor::default());
    let parser = document
        .generate_with(
            &solved,
            Language::C,
            "g",
            side,
            foresee::workbench::generating::ParserRecovery::Panic,
        )
        .unwrap();
    (parser.warning, parser.notes.join("\n"))
}

#[test]
fn precedence_holds_through_helper_rules() {
    for (levels, rules, input, expected) in WORKED {
        let document = read(&format!("{levels}\n%%\n{rules}"));
        let (tree, ties) = tree_and_ties(&document, Method::Ll1, input).unwrap();
        assert_eq!((&tree[..], ties.found.len()), (expected, 0));

        assert_eq!(generated(&document, Side::Original).0, None);
        let (warning, notes) = generated(&document, Side::Transformed);
        assert!(
            warning.is_some_and(|it| it.contains("may group \"")) && !notes.contains("declared"),
            "{rules}"
        );
    }
    for (levels, rules, input, expected) in &WORKED[..3] {
        let plain = format!(
            "%notation bnf\n{levels}\n{}",
            rules.replace(" :", " ->").replace(" ;", "")
        );
        assert_eq!(tree(&read(&plain), input).as_deref(), Some(*expected));
    }
}

#[test]
fn plain_operators_need_no_table() {
    let document = read("%left '+'\n%right '^'\n%%\ne : e '+' e | e '^' e | 'n' ;");
    assert!(
        document
            .tree_table(&Monitor::default())
            .unwrap()
            .doubtful
            .is_empty()
    );
    assert_eq!(generated(&document, Side::Transformed).0, None);
}

/// The levels and the rules. Each `#` is for a number that keeps the grammar's symbols to itself.
fn helper_grammar(rng: &mut Rng) -> (String, String) {
    const FORMS: [(&str, &str); 12] = [
        ("e# @ e#", ""),
        ("e# @ e#", ""),
        ("@ e#", ""),
        ("e# @", ""),
        ("e# H", "@ e#"),
        ("@ H", "e# %prec @"),
        ("H e#", "e# @"),
        ("H", "e# @ e#"),
        ("e# H e#", "@ | @"),
        ("H @ e#", "'n' | e# @ 'n'"),
        ("@ e# H", "%empty | @ e#"),
        ("e# @ { } e# %prec @", ""),
    ];
    let mut signs = ["'a#'", "'b#'", "'c#'", "'d#'", "'f#'"].map(|it| it.trim_matches('\''));
    rng.shuffle(&mut signs);
    let mut levels = format!("%token {}\n", signs.join(" "));
    for level in signs[..rng.usize(3..=5)].chunks(rng.usize(1..=2)) {
        levels += &format!(
            "%{} {}\n",
            pick(rng, &["left", "left", "right", "nonassoc"]),
            level.join(" ")
        );
    }

    let (mut bodies, mut helpers) = (vec!["'n'".to_owned()], String::new());
    // A few have only the plain forms, on which the top-down parser is trusted.
    let forms = &FORMS[..if rng.u8(..3) == 0 { 4 } else { FORMS.len() }];
    for index in 0..rng.usize(2..5) {
        let (body, helper) = forms[rng.usize(..forms.len())];
        let mut signed = |text: &str| {
            let parts = text.split('@').map(str::to_owned);
            parts
                .reduce(|left, right| left + pick(rng, &signs) + &right)
                .unwrap()
        };
        bodies.push(signed(body).replace('H', &format!("h{index}_#")));
        if !helper.is_empty() {
            helpers += &format!("h{index}_# : {} ;\n", signed(helper));
        }
    }
    (levels, format!("e# : {} ;\n{helpers}", bodies.join(" | ")))
}

fn alone(seed: u64) -> (String, Document, Vec<String>) {
    let rng = &mut Rng::with_seed(seed);
    let (levels, rules) = helper_grammar(rng);
    let text = format!("{levels}%%\n{rules}").replace('#', &seed.to_string());
    let document = read(&text);
    let mut inputs = inputs(rng, &document.original.grammar, 20);
    inputs.retain(|it| it.len() < 60);
    (text, document, inputs)
}

#[test]
fn parse_gives_the_tables_tree_and_needs_the_table_wherever_it_is_said_to() {
    let monitor = &Monitor::default();
    let (mut compared, mut trusted) = (0, 0);
    for (text, document, inputs) in seeds(150).map(alone) {
        let table = document.tree_table(monitor);
        for input in &inputs {
            let Some((expected, _)) = tree_and_ties(&document, Method::Lalr, input) else {
                continue;
            };
            assert_eq!(tree(&document, input), Some(expected), "{text}{input}");
            compared += 1;
            if let Some(table) = table.filter(|it| it.doubtful.is_empty()) {
                let tokens = document.scanner().unwrap().scan(input, 0).tokens;
                let sentence =
                    Vec::from_iter(tokens[..tokens.len() - 1].iter().map(|it| it.terminal));
                assert!(
                    !document.top_down_departs_from(&table.lr, &sentence, monitor),
                    "{text}{input}"
                );
                trusted += 1;
            }
        }
    }
    assert!(compared > 1000 && trusted > 100, "{compared} {trusted}");
}

#[test]
fn generated_parsers_give_the_tables_tree() {
    let (mut levels, mut rules, mut starts, mut texts) =
        (String::new(), String::new(), Vec::new(), Vec::new());
    for seed in seeds(12) {
        let (text, _, inputs) = alone(seed);
        let (own_levels, own_rules) = text.split_once("%%").unwrap();
        levels += &format!("%token g{seed}\n{own_levels}");
        rules += own_rules;
        starts.push(format!("g{seed} e{seed}"));
        texts.extend(inputs.iter().map(|it| format!("g{seed} {it}")));
    }
    let document = read(&format!(
        "{levels}%%\nall : {} ;{rules}",
        starts.join(" | ")
    ));
    hold_trees_to_workbench(&document, &texts);
}
