use std::collections::HashMap;

use foresee::engine::budget::Budget;
use foresee::engine::grammar::{Grammar, Rules, Symbol, TermId};
use foresee::engine::parse::Recognizer;
use foresee::engine::parse::derivation::{Order, forms};
use foresee::engine::parse::earley::{Chart, Links};
use foresee::engine::parse::forest::Forest;
use foresee::engine::parse::machine::Action;
use foresee::engine::parse::scanner::Token;
use foresee::engine::parse::tree::{NodeKind, Tree, Visit};
use foresee::report::tree::Labels;
use foresee::workbench::Document;
use foresee::workbench::parsing::{ConflictChoices, Recovery};

use crate::engine::cases::{self, apply, strings, with_parser};
use crate::support::language::sentences;
use crate::support::random::{self, read};

/// It is made of the grammar's productions, and spells the sentence.
pub fn is_tree_of(tree: &Tree, grammar: &Grammar, sentence: &[TermId]) -> bool {
    let is_read = |kind| !matches!(kind, NodeKind::Skipped(_));
    let is_production = |visit| {
        let Visit::Leave(index) = visit else {
            return true;
        };
        let children: Vec<_> = tree.nodes[tree.nodes[index].children()]
            .iter()
            .filter(|it| is_read(it.kind))
            .map(|it| it.symbol())
            .collect();
        grammar
            .bodies(tree.nodes[index].symbol().nonterminal().unwrap())
            .any(|body| body == children)
    };
    let leaves = tree
        .leaves()
        .filter(|it| is_read(it.kind))
        .map(|it| it.symbol().terminal().unwrap());
    tree.nodes[tree.root].symbol() == grammar.start().into()
        && tree.walk().all(is_production)
        && leaves.eq(sentence.iter().copied())
}

/// How many trees the sentence has, up to `cap`.
pub fn tree_count(grammar: &Grammar, sentence: &[TermId], cap: usize) -> usize {
    type Counts = HashMap<(Symbol, usize, usize), usize>;
    fn ways(body: &[Symbol], from: usize, to: usize, counts: &Counts) -> usize {
        let Some((&first, rest)) = body.split_first() else {
            return usize::from(from == to);
        };
        (from..=to)
            .filter_map(|at| {
                Some(
                    counts.get(&(first, from, at)).filter(|&&it| it > 0)?
                        * ways(rest, at, to, counts),
                )
            })
            .sum()
    }
    let mut counts: Counts = sentence
        .iter()
        .enumerate()
        .map(|(at, &id)| ((id.into(), at, at + 1), 1))
        .collect();
    for length in 0..=sentence.len() {
        for from in 0..=sentence.len() - length {
            let mut grew = true;
            while std::mem::take(&mut grew) {
                for id in grammar.nonterminal_ids() {
                    let count = grammar
                        .bodies(id)
                        .map(|body| ways(body, from, from + length, &counts))
                        .sum::<usize>()
                        .min(cap);
                    grew |= counts.insert((id.into(), from, from + length), count) != Some(count);
                }
            }
        }
    }
    counts[&(grammar.start().into(), 0, sentence.len())]
}

#[test]
fn earley_finds_every_tree_of_every_sentence() {
    for (text, document) in random::grammars(600) {
        let grammar = &document.original.grammar;
        let (mut chart, budget) = (
            Chart::new(document.original.dotted(), Links::All),
            &mut Budget::new(u64::MAX),
        );
        let language = sentences(grammar, 4);
        for string in strings(grammar, 4) {
            assert_eq!(
                chart.read(&string, budget).unwrap(),
                language.contains(&string),
                "{text}{string:?}"
            );
            if language.contains(&string) {
                let tokens: Vec<_> = string.iter().map(|&id| Token::unplaced(id)).collect();
                let trees = Forest::new(&chart, &tokens).trees(6, budget).unwrap();
                assert_eq!(
                    trees.len(),
                    tree_count(grammar, &string, 6),
                    "{text}{string:?}"
                );
                assert!(
                    trees.iter().all(|tree| is_tree_of(tree, grammar, &string)),
                    "{text}{string:?}"
                );
            }
        }
    }
}

#[test]
fn all_parsers_agree_on_verdict_place_and_expected_tokens() {
    for (text, document) in random::solved_grammars(500) {
        let (grammar, solved) = (
            &document.original.grammar,
            &apply(&document, "ll1").analysis,
        );
        let language = sentences(grammar, 4);
        let mut chart = Chart::new(document.original.dotted(), Links::None);
        for string in strings(grammar, 4) {
            let input = document.spell(&string);
            chart.truncate(0);
            let read = string.iter().take_while(|&&id| chart.push(id)).count();
            with_parser(&document, solved, Recovery::None, |parser| {
                let parsed = parser.parse(&input).unwrap();
                assert_eq!(
                    parsed.is_accepted(),
                    language.contains(&string),
                    "{text}{input}"
                );
                assert_eq!(
                    solved.is_predictive()
                        && solved
                            .predictor()
                            .accepts(document.scanner().unwrap(), &input)
                            == Some(true),
                    parsed.is_accepted() && solved.is_predictive(),
                    "{text}{input}"
                );
                let (trace, _) = parser.trace(&parsed, &ConflictChoices::Automatic).unwrap();
                assert_eq!(
                    trace.steps.last().unwrap().action == Action::Accept,
                    parsed.is_accepted(),
                    "{text}{input}"
                );
                if let Some(fault) = parsed.script.faults.first() {
                    return assert_eq!(
                        (fault.token, &fault.expected),
                        (read, &chart.expected()),
                        "{text}{input}"
                    );
                }
                assert!(
                    is_tree_of(&trace.tree, &solved.grammar, &string),
                    "{text}{input}"
                );
                for rules in [solved, &document.original] {
                    let trees = parser.trees(&parsed, rules, 1).unwrap();
                    assert!(
                        is_tree_of(&trees[0], &rules.grammar, &string),
                        "{text}{input}"
                    );
                }
            });
        }
    }
}

#[test]
fn earley_is_linear_on_lists() {
    for text in [
        "L -> L x | x",
        "L -> x L | x",
        "L -> x L | ε",
        "L -> x R\nR -> L | ε",
        "L -> I R\nI -> x\nR -> I R | ε",
    ] {
        let document = read(text);
        let work = |length| {
            let mut chart = Chart::new(document.original.dotted(), Links::All);
            for _ in 0..length {
                assert!(chart.push(cases::terminal(&document.original.grammar, "x")));
            }
            chart.take_work()
        };
        assert!(work(4000) <= 4 * work(1000) + 100, "{text}");
    }
}

pub fn bracketed(document: &Document, tree: &Tree, input: &str) -> String {
    let labels = Labels {
        grammar: &document.original.grammar,
        text: Some(input),
    };
    let is_wide = |index: usize| tree.nodes[index].children().len() > 1;
    let word = |visit| match visit {
        Visit::Enter(index) if is_wide(index) => "[",
        Visit::Leave(index) if is_wide(index) => "]",
        Visit::Enter(index) => labels.text_of(tree.nodes[index]),
        Visit::Leave(_) => "",
    };
    tree.walk().map(word).collect()
}

#[test]
fn trees_are_in_the_users_rules_and_lean_the_right_way() {
    let operators = "%left + -\n%left *\n%right ^\nE -> E + E | E - E | E * E | E ^ E | - E | id";
    for (text, input, expected) in [
        ("E -> E - T | T\nT -> id", "a - b - c", "[[a-b]-c]"),
        (operators, "a - b + c * d * e", "[[a-b]+[[c*d]*e]]"),
        (operators, "-a ^ b ^ c * d", "[[-[a^[b^c]]]*d]"),
        ("S -> i S | i S e S | x", "i i x e x", "[i[ixex]]"),
        ("S -> i S R | x\nR -> e S | ε", "i i x e x", "[i[ix[ex]]]"),
        ("L = id { ',' id }", "a, b, c", "[a,b,c]"),
    ] {
        let document = read(text);
        let (original, solved) = (&document.original, apply(&document, "ll1"));
        let quick = with_parser(&document, &solved.analysis, Recovery::None, |parser| {
            parser.tree_quickly(input, original).unwrap().unwrap()
        });
        assert_eq!(bracketed(&document, &quick, input), expected);

        let (mut chart, budget) = (
            Chart::new(original.dotted(), Links::All),
            &mut Budget::new(u64::MAX),
        );
        let mut tokens = document.scanner().unwrap().scan(input, 1).tokens;
        tokens.pop();
        assert!(tokens.iter().all(|token| chart.push(token.terminal)));
        let general = Forest::new(&chart, &tokens)
            .trees(1, budget)
            .unwrap()
            .remove(0)
            .without_inline(&original.grammar);
        assert_eq!(bracketed(&document, &general, input), expected);
    }
    let document = read("E -> E op E | id\nop -> + | *");
    let tree = with_parser(
        &document,
        &apply(&document, "ll1").analysis,
        Recovery::None,
        |parser| parser.tree_quickly("a+b*c+d", &document.original),
    );
    assert_eq!(
        bracketed(&document, &tree.unwrap().unwrap(), "a+b*c+d"),
        "[[a+[b*c]]+d]"
    );
}

#[test]
fn derivations_replace_the_outermost_symbol() {
    let document = read("S -> A B\nA -> a\nB -> b | ε");
    let grammar = &document.original.grammar;
    let tree = with_parser(&document, &document.original, Recovery::None, |parser| {
        parser
            .tree_quickly("a", &document.original)
            .unwrap()
            .unwrap()
    });
    let shown = |order| {
        forms(&tree, order)
            .map(|form| (grammar.show_body(&form.symbols), form.replaced))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        shown(Order::Leftmost),
        [
            ("S".into(), Some(0)),
            ("A B".into(), Some(0)),
            ("a B".into(), Some(1)),
            ("a".into(), None)
        ]
    );
    assert_eq!(
        shown(Order::Rightmost),
        [
            ("S".into(), Some(0)),
            ("A B".into(), Some(1)),
            ("A".into(), Some(0)),
            ("a".into(), None)
        ]
    );
}

#[test]
fn leftover_input_is_an_error() {
    let parsed = cases::parse(
        &cases::pitfall("trailing-input"),
        "say word say word",
        Recovery::None,
    );
    assert_eq!(
        parsed.errors[0].message,
        "expected '.' or the end of input, found 'say'"
    );
}
