//! A tie is told exactly where an input has two trees.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::oracles::bracketed;
use fastrand::Rng;
use foresee::engine::budget::{Budget, Monitor};
use foresee::engine::grammar::{Grammar, LineIndex, NontermId, Origin, Rules, Symbol, TermId};
use foresee::engine::parse::top_down::{Inline, tree};
use foresee::report::ties::TieNarrator;
use foresee::workbench::parsing::ParseOptions;
use foresee::workbench::{Document, Method};

use super::antlr::ambiguous_grammar;
use super::tree_and_ties;
use crate::lr::tools::inputs;
use crate::support::random::{self, read, seeds};

/// Whether a sentence has two trees: up to two are grown for each rule and substring, until no more come.
fn is_ambiguous(grammar: &Grammar, sentence: &[TermId]) -> bool {
    let mut trees: BTreeMap<(NontermId, usize), BTreeSet<(usize, String)>> = BTreeMap::new();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for start in (0..=sentence.len()).rev() {
            for production in grammar.productions() {
                let mut ways = BTreeSet::from([(start, String::new())]);
                for &symbol in &production.body {
                    let longer = ways.iter().flat_map(|(at, before)| {
                        let next = match symbol {
                            Symbol::Term(id) => Vec::from_iter(
                                (sentence.get(*at) == Some(&id)).then(|| (at + 1, ".".to_owned())),
                            ),
                            Symbol::Nonterm(id) => {
                                Vec::from_iter(trees.get(&(id, *at)).into_iter().flatten().cloned())
                            }
                        };
                        next.into_iter()
                            .map(move |(end, text)| (end, format!("{before}{text}")))
                    });
                    ways = longer.collect();
                }
                let (head, known) = (
                    &grammar[production.head],
                    trees.entry((production.head, start)).or_default(),
                );
                for (end, text) in ways {
                    let text = if head.origin == Origin::Inline {
                        text
                    } else {
                        format!("({}{text})", head.name)
                    };
                    has_grown |= known.iter().filter(|it| it.0 == end).count() < 2
                        && known.insert((end, text));
                }
            }
        }
    }
    let whole = trees.get(&(grammar.start(), 0)).into_iter().flatten();
    whole.filter(|it| it.0 == sentence.len()).count() > 1
}

/// Gives how many inputs had one tree, and how many more.
fn hold_to_naive(text: &str, document: &Document, seed: u64) -> [usize; 2] {
    let (grammar, mut counts) = (&document.original.grammar, [0; 2]);
    for input in BTreeSet::from_iter(inputs(&mut Rng::with_seed(seed), grammar, 12)) {
        let tokens = document.scanner().unwrap().scan(&input, 0).tokens;
        if tokens.is_empty() || tokens.len() > 7 {
            continue;
        }
        let sentence = Vec::from_iter(tokens[..tokens.len() - 1].iter().map(|it| it.terminal));
        let expected = is_ambiguous(grammar, &sentence);
        for method in [Method::Ll1, Method::Lalr] {
            let Some((_, ties)) = tree_and_ties(document, method, &input) else {
                continue;
            };
            if !ties.is_cut_short || !document.notation.is_like_yacc() {
                assert_eq!(
                    !ties.found.is_empty(),
                    expected,
                    "{method:?}\n{text}{input}"
                );
                counts[usize::from(expected)] += 1;
            }
        }
    }
    counts
}

#[test]
fn ties_are_found_in_random_grammars() {
    let plain = random::grammars(300).filter(|it| !it.1.original.is_empty_language());
    let ordered = seeds(60).map(|seed| ambiguous_grammar(&mut Rng::with_seed(seed), false));
    let ordered = ordered.map(|text| (text.clone(), read(&text)));
    // In a Yacc file the search is the table's own.
    let yacc = random::grammars(300)
        .filter(|it| !it.1.original.is_empty_language())
        .map(|(text, _)| {
            let rules = text
                .replace("->", ":")
                .replace('ε', "%empty")
                .replace('\n', " ;\n");
            format!("%token a b c\n%%\n{rules}")
        });
    let ordered = ordered.chain(yacc.map(|text| (text.clone(), read(&text))));
    let mut totals = [0; 2];
    for (seed, (text, document)) in (0..).zip(plain.chain(ordered)) {
        let counts = hold_to_naive(&text, &document, seed);
        totals = [0, 1].map(|it| totals[it] + counts[it]);
    }
    assert!(totals.iter().all(|&it| it > 200), "{totals:?}");
}

fn told(grammar: &str, method: Method, text: &str) -> String {
    let document = read(grammar);
    let (_, ties) = tree_and_ties(&document, method, text).unwrap();
    let (grammar, lines) = (&document.original.grammar, &LineIndex::new(text));
    let notes = TieNarrator {
        grammar,
        text,
        lines,
    }
    .notes(&ties)
    .join("\n");
    notes.replace("the input has more than one tree: ", "")
}

#[test]
fn a_tie_is_told_with_its_place_and_both_alternatives() {
    let dangling = "S -> if c S | if c S else S | x";
    let sums = "E -> E + E | E * E | n";
    for (grammar, method, input, expected) in [
        (
            "grammar G; s : 'k' (c '!' | b | c) ; b : 'x' ; c : 'x' ;",
            Method::Ll1,
            "kx",
            "at 1:2 this one has s → k b, and another has s → k c",
        ),
        (
            dangling,
            Method::Ll1,
            "if c if c x else x",
            "at 1:6 this one has S → if c S, and another has S → if c S else S",
        ),
        (
            dangling,
            Method::Lalr,
            "if c if c x else x",
            "at 1:6 this one has S → if c S, and another has S → if c S else S",
        ),
        (dangling, Method::Ll1, "if c x else x", ""),
        (
            sums,
            Method::Ll1,
            "n + n * n",
            "at 1:7 this one has E → E + E, and another has E → E * E",
        ),
        (
            sums,
            Method::Ll1,
            "n + n + n",
            "at 1:7 E → E + E can be grouped in two ways",
        ),
        (
            &format!("%left +\n%left *\n{sums}"),
            Method::Ll1,
            "n + n * n + n",
            "",
        ),
        (
            "S -> A A\nA -> a | a a",
            Method::Cyk,
            "a a a",
            "at 1:3 this one has A → a a, and another has A → a",
        ),
        ("grammar G; s : 'a'* 'a'* ;", Method::Ll1, "aa", ""),
        (
            "grammar G; e : e '*' e | e '+' e | 'n' ;",
            Method::Ll1,
            "n+n*n+n",
            "",
        ),
    ] {
        assert_eq!(told(grammar, method, input), expected, "{grammar}");
    }
}

#[test]
fn a_tree_that_was_too_much_work_to_rank_says_so() {
    let document = read("grammar G; s : e* EOF ; e : '<' (e* '>')? ;");
    let text = "<".repeat(60) + &">".repeat(30);
    let (monitor, grammar) = (Monitor::default(), &document.original.grammar);
    let parse = document
        .parse(&text, ParseOptions::default(), &monitor)
        .unwrap();
    let tokens = || parse.errors().unwrap().scanned.tokens.iter().copied();
    let top_down = document.original.top_down_for_trees(Inline::Spliced);

    let trees = (10..30).map(|power| tree::build(top_down, tokens, &mut Budget::new(1 << power)));
    let mut trees = trees.flatten();
    let first = trees.next().unwrap();
    assert!(first.is_unranked && trees.any(|it| !it.is_unranked));
    assert_eq!(bracketed(&first, grammar, &text).matches("(e").count(), 60);
    assert!(parse.ties(&first).unwrap().is_unranked);
}
