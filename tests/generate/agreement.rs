//! Generated parsers against the workbench, on sentences and on mutations of them.

use fastrand::Rng;
use foresee::engine::analysis::sentences;
use foresee::engine::budget::{Budget, Monitor};
use foresee::engine::grammar::{LineIndex, TermId};
use foresee::store::gallery;
use foresee::workbench::Document;
use foresee::workbench::parsing::{DEFAULT_MAX_ERRORS, Parser, Recovery};

use crate::generate::built::{Built, Run, sources};
use crate::support::random::{self, read};

const SENTENCES: usize = 40;
const INTRUDERS: [&str; 9] = ["\n", "\r\n", "\r", "é", "\"", "😀", "\u{1}", "/*", "\u{a0}"];

pub fn inputs(document: &Document) -> Vec<String> {
    let (analysis, mut rng) = (&document.original, Rng::with_seed(7));
    let listing = sentences::random(
        &analysis.grammar,
        SENTENCES,
        7,
        40,
        &mut Budget::new(10_000_000),
    );
    let terminals = analysis.columns().iter().copied();
    let terminals: Vec<_> = terminals
        .filter(|&id| id != TermId::END && analysis.grammar[id].mistake().is_none())
        .collect();
    let mut inputs = vec![String::new()];
    for mut sentence in listing.sentences {
        let mut text = document.spell(&sentence);
        inputs.push(text.clone());
        for _ in 0..3 {
            let (at, removed) = (rng.usize(..=sentence.len()), rng.usize(..2));
            let added = rng
                .choice(&terminals)
                .copied()
                .filter(|_| removed == 0 || rng.bool());
            sentence.splice(at..sentence.len().min(at + removed), added);
            inputs.push(document.spell(&sentence));
            let place = rng
                .choice(text.char_indices().collect::<Vec<_>>())
                .map_or(0, |it| it.0);
            text.insert_str(place, INTRUDERS[rng.usize(..INTRUDERS.len())]);
            inputs.push(text.clone());
        }
    }
    inputs
}

pub fn hold_to_workbench(
    grammar: &str,
    document: &Document,
    given: impl IntoIterator<Item = String>,
) {
    hold_built_to_workbench(&Built::new(document), grammar, document, given);
}

/// The same verdict, the same place for the first error, and never two messages at one token.
/// Gives all the inputs, and what the parser made of them.
pub fn hold_built_to_workbench(
    built: &Built,
    grammar: &str,
    document: &Document,
    given: impl IntoIterator<Item = String>,
) -> (Vec<String>, Run) {
    let inputs: Vec<_> = given.into_iter().chain(inputs(document)).collect();
    let monitor = &Monitor::default();
    let analysis = &document.solved(monitor).analysis;
    let parser = Parser {
        document,
        analysis,
        recovery: Recovery::Panic,
        max_errors: DEFAULT_MAX_ERRORS,
        monitor,
    };
    let run = built.run(&inputs);
    assert!(
        run.errors.iter().any(Vec::is_empty) && !run.errors.iter().all(Vec::is_empty),
        "{grammar}"
    );
    for (input, errors) in inputs.iter().zip(&run.errors) {
        let first = parser
            .parse(input)
            .unwrap()
            .errors
            .first()
            .map(|error| error.span.start);
        let first = first.map(|offset| LineIndex::new(input).position(input, offset).to_string());
        let places: Vec<_> = errors
            .iter()
            .map(|error| error.split_once(": ").unwrap().0)
            .collect();
        assert_eq!(
            places.first().copied(),
            first.as_deref(),
            "{grammar}\n{input:?}\n{errors:?}"
        );
        // The tokens that indentation makes have no text, so several can stand in one place.
        let has_layout = analysis.grammar.lexicon().scanning.indentation.is_some();
        assert!(
            has_layout || places.windows(2).all(|pair| pair[0] != pair[1]),
            "{grammar}\n{input:?}\n{errors:?}"
        );
    }
    (inputs, run)
}

#[test]
fn the_gallery() {
    let examples = gallery::examples();
    let documents = Vec::from_iter(examples.iter().map(|it| read(it.text())));
    let built = Built::all(documents.iter().map(sources));
    for ((example, document), built) in examples.iter().zip(&documents).zip(built) {
        let given = example.inputs.iter().map(|it| it.text.clone());
        hold_built_to_workbench(&built, example.name(), document, given);
    }
}

#[test]
fn random_grammars() {
    let has_parser = |document: &Document| {
        let analysis = &document.solved(&Monitor::default()).analysis;
        !analysis.is_empty_language() && analysis.grammar.productions().len() > 4
    };
    let grammars: Vec<_> = random::solved_grammars(40)
        .filter(|it| has_parser(&it.1))
        .collect();
    assert!(grammars.len() >= 3);
    let built = Built::all(grammars.iter().map(|it| sources(&it.1)));
    for ((text, document), built) in grammars.iter().zip(built) {
        hold_built_to_workbench(&built, text, document, []);
    }
}

#[test]
fn symbols_that_mean_something_in_the_target_language() {
    hold_to_workbench(
        "odd symbols",
        &read(include_str!("../cases/odd-symbols.bnf")),
        [],
    );
}

#[test]
fn more_tokens_than_a_word_has_bits_and_more_branches_than_python_chains() {
    let branches: Vec<_> = (0..150)
        .map(|it| format!("k{it} item k{}", 149 - it))
        .collect();
    let grammar = format!(
        "list -> item list | ε\nitem -> id | {}",
        branches.join(" | ")
    );
    hold_to_workbench("150 keywords", &read(&grammar), []);
}

#[test]
fn patterns_that_overlap_back_up_and_end_early() {
    let grammar = "%skip /\\s+/\n%skip /<!.*?!>/\n%token REAL /[0-9]+\\.[0-9]+/\n%token INT /[0-9]+/\n\
                   %token WORD /\\p{Greek}+|[a-z]*/\ns -> INT '..' INT s | REAL s | WORD s | if '<' s | ε";
    let given = [
        "1..2",
        "1.2..3",
        "1.",
        "iff if< αβγ",
        "<! a !> 1..2 <! b !>",
        "if <! <",
    ];
    hold_to_workbench(grammar, &read(grammar), given.map(str::to_owned));
}

#[test]
fn the_empty_sentence_alone() {
    hold_to_workbench("S -> ε", &read("S -> ε"), []);
}
