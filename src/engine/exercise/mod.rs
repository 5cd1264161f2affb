//! Fresh exercises: a small language is put together at random, until one has the asked feature.
//!
//! Invariant: the text depends on the kind and the seed alone. Nothing here may use a hash order,
//! the width of `usize`, or a random generator that another crate could change.

mod asked;
mod contexts;
mod fitness;
mod kind;
mod language;
mod rng;
mod themes;

pub use kind::Kind;
use rng::SeededRng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{Grammar, Rules, Symbol};
use super::notation::{self, ReadOptions};

const HEADING: &str = "# Exercise ";

#[derive(Clone, Debug)]
pub struct Exercise {
    pub kind: Kind,
    pub seed: u64,
    /// A grammar file, with the question in a comment.
    pub text: String,
    pub grammar: Grammar,
}

impl Exercise {
    pub fn new(kind: Kind, seed: u64) -> Self {
        let mut rng = SeededRng::new(seed, kind.name());
        // About one draw in a hundred fits, or more, whatever the kind.
        loop {
            let rules = language::draw(kind, &mut rng);
            let text = file(kind, seed, &rules);
            let reading = notation::read(&text, &ReadOptions::default());
            let is_as_meant = |grammar: &Grammar| {
                let meant = rules.iter().flat_map(|it| &it.1).cloned();
                let read = grammar.all_bodies().map(|it| grammar.show_body(it.1));
                reading.diagnostics.is_empty() && read.eq(meant)
            };
            let grammar = reading.grammar.as_ref().filter(|it| is_as_meant(it));
            if let Some(grammar) = grammar.filter(|it| fitness::fits(kind, it)).cloned() {
                return Self {
                    kind,
                    seed,
                    text,
                    grammar,
                };
            }
        }
    }

    /// From `seed` upwards, passing over any that differs from an earlier one only in its names.
    pub fn series(kind: Kind, seed: u64) -> impl Iterator<Item = Self> {
        let mut shapes = FxHashSet::default();
        let all = (0..).map(move |step| Self::new(kind, seed.wrapping_add(step)));
        all.filter(move |it| shapes.insert(it.shape()))
    }

    /// The kind and the seed that a text names, if it was made here.
    pub fn stated_in(text: &str) -> Option<(Kind, u64)> {
        let heading = text.lines().next()?.strip_prefix(HEADING)?;
        let (kind, seed) = heading.trim_end().split_once(", seed ")?;
        let kind = Kind::ALL.into_iter().find(|it| it.name() == kind)?;
        Some((kind, seed.parse().ok()?))
    }

    /// The productions, with each symbol as the number of its first mention.
    pub fn shape(&self) -> Vec<Vec<usize>> {
        let mut numbers = FxHashMap::default();
        let mut number = |symbol: Symbol| {
            let fresh = numbers.len();
            *numbers.entry(symbol).or_insert(fresh)
        };
        let production = |(head, body): (_, &[Symbol])| {
            let symbols = [Symbol::Nonterm(head)]
                .into_iter()
                .chain(body.iter().copied());
            symbols.map(&mut number).collect()
        };
        self.grammar.all_bodies().map(production).collect()
    }
}

fn file(kind: Kind, seed: u64, rules: &[language::Rule]) -> String {
    let mut text = format!("{HEADING}{}, seed {seed}\n", kind.name());
    text.extend(kind.question().iter().map(|it| format!("# {it}\n")));
    text.push('\n');

    let width = rules.iter().map(|it| it.0.len()).max().unwrap_or(0);
    for (head, alternatives) in rules {
        text += &format!("{head:width$} -> {}\n", alternatives.join(" | "));
    }
    text
}
