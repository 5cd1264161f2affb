//! The sentences of a grammar up to a length, by the most naive method: the tests' own truth.

use std::collections::BTreeSet;

use foresee::engine::grammar::{Grammar, Rules, Symbol, TermId};

pub type Strings = BTreeSet<Vec<TermId>>;

/// For each nonterminal, every string of at most `max` terminals that it derives.
pub fn derivable(grammar: &Grammar, max: usize) -> Vec<Strings> {
    let mut derived = vec![Strings::new(); grammar.nonterminal_count()];
    loop {
        let mut grew = false;
        for production in grammar.productions() {
            for string in strings_of(&production.body, &derived, max) {
                grew |= derived[production.head.index()].insert(string);
            }
        }
        if !grew {
            return derived;
        }
    }
}

pub fn strings_of(body: &[Symbol], derived: &[Strings], max: usize) -> Strings {
    let mut strings = Strings::from([Vec::new()]);
    for symbol in body {
        let mut endings = match symbol {
            Symbol::Term(id) => vec![std::slice::from_ref(id)],
            Symbol::Nonterm(id) => derived[id.index()].iter().map(Vec::as_slice).collect(),
        };
        endings.sort_by_key(|ending| ending.len());
        let mut longer = Strings::new();
        for string in &strings {
            let fitting = endings
                .iter()
                .take_while(|ending| string.len() + ending.len() <= max);
            longer.extend(fitting.map(|ending| [string, *ending].concat()));
        }
        strings = longer;
    }
    strings
}

pub fn sentences(grammar: &Grammar, max: usize) -> Strings {
    derivable(grammar, max).swap_remove(grammar.start().index())
}

/// By the terminals' text, so that grammars read from different files can be compared.
pub fn spelled(grammar: &Grammar, max: usize) -> BTreeSet<Vec<String>> {
    let spell = |sentence: &Vec<TermId>| {
        sentence
            .iter()
            .map(|&id| grammar[id].text().to_owned())
            .collect()
    };
    sentences(grammar, max).iter().map(spell).collect()
}
