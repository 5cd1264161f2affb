//! Which alternatives are used, and inputs for the rest, against the trees of all short sentences.

use std::collections::BTreeSet;

use foresee::engine::budget::Monitor;
use foresee::engine::grammar::{ProdId, TermId};
use foresee::workbench::Document;
use foresee::workbench::coverage::Coverage;
use foresee::workbench::parsing::ParseOptions;

use super::walk::ebnf_text;
use crate::support::language::sentences;
use crate::support::random::{read, seeds};

fn used_by<'a>(
    document: &Document,
    sentences: impl IntoIterator<Item = &'a Vec<TermId>>,
) -> BTreeSet<ProdId> {
    let used = |sentence: &Vec<TermId>| {
        let (text, monitor) = (document.spell(sentence), Monitor::default());
        let parse = document
            .parse(&text, ParseOptions::default(), &monitor)
            .unwrap();
        assert!(parse.verdict().unwrap(), "{text}");
        parse.used_productions().unwrap()
    };
    sentences.into_iter().flat_map(used).collect()
}

#[test]
fn the_covering_sentences_use_every_alternative_that_a_short_sentence_uses() {
    for text in seeds(150).map(ebnf_text) {
        let document = read(&text);
        let grammar = &document.original.grammar;
        let mut coverage = Coverage::new(grammar);
        let made = document.covering_sentences(&mut coverage, &Monitor::default());
        assert!(made.sentences.len() <= coverage.alternative_count());

        let mut counted_again = Coverage::new(grammar);
        counted_again.add(&Vec::from_iter(used_by(&document, &made.sentences)));
        assert_eq!(coverage.unused().count(), counted_again.unused().count());

        let usable = used_by(&document, &sentences(grammar, 3));
        for &id in coverage.unused().flat_map(|it| &it.productions) {
            assert!(
                !usable.contains(&id),
                "{text}{}",
                grammar.show_production(id)
            );
        }
    }
}

#[test]
fn an_alternative_is_one_that_the_user_wrote() {
    for (text, count) in [
        ("S -> a | b | ε", 3),
        ("%notation ebnf\nS -> a? b* ( c d )+", 1),
        ("%notation ebnf\nS -> ( a | b )* [ c | d | e ]", 6),
        ("%%\ns : 'a' | error ';' ;", 1),
    ] {
        let coverage = Coverage::new(&read(text).original.grammar);
        assert_eq!(coverage.alternative_count(), count, "{text}");
    }
}
