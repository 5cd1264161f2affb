//! The rules by which a message can name many expected tokens at once: "expected an expression".
//!
//! A rule is named where all of its FIRST set is expected. That goes by the tokens alone, so every
//! method, and a generated parser, gives the same words. Of rules with the same FIRST set, only one
//! that all the others can begin with is named, for it fits wherever any of them does.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::sets::Sets;
use super::useful;
use crate::engine::grammar::{Grammar, NontermId, Origin, Rules, TermSet};
use crate::engine::sort::StableSort;

/// A message lists this many tokens or edits. It names rules only where the tokens are more.
pub const LISTED: usize = 8;
/// A rule is named only in place of at least this many tokens.
pub const FEWEST_TOKENS: usize = 4;
/// Only so many of the largest sets are kept, which bounds the work on a huge grammar.
const MOST_PHRASES: usize = 200;

pub struct Phrase {
    /// The rule's name, with its article.
    pub words: String,
    pub first: TermSet,
}

/// The largest first.
pub fn of(grammar: &Grammar, sets: &Sets) -> Vec<Phrase> {
    let reachable = useful::reachable(grammar);
    let mut groups = FxHashMap::<&TermSet, Vec<NontermId>>::default();
    for id in reachable.iter() {
        if grammar[id].origin == Origin::Written && sets.first(id).len() >= FEWEST_TOKENS {
            groups.entry(sets.first(id)).or_default().push(id);
        }
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.stable_sort_by_cached_key(|(first, rules)| (Reverse(first.len()), rules[0]));
    groups.truncate(MOST_PHRASES);

    let left_corners = grammar.all_bodies().flat_map(|(head, body)| {
        let leading = sets.nullable.leading(body).iter();
        leading.filter_map(move |it| Some((it.nonterminal()?, head)))
    });
    let begun_by = Graph::new(grammar.nonterminal_count(), left_corners.collect());
    let components = begun_by.components();
    let phrase = |(first, rules): (&TermSet, Vec<NontermId>)| {
        let innermost = *rules
            .iter()
            .min_by_key(|&&it| Reverse(components.rank(it)))?;
        let outer = useful::spread(vec![innermost], &begun_by);
        let real = first.iter().filter(|&it| grammar[it].mistake().is_none());
        let fits_all = rules.iter().all(|&it| outer.contains(it));
        (fits_all && !sets.nullable.contains(innermost)).then(|| Phrase {
            words: with_article(&grammar.label(innermost)),
            first: real.collect(),
        })
    };
    groups.into_iter().filter_map(phrase).collect()
}

/// The phrases that stand for some of `expected`, and the tokens that they leave.
pub fn cover<'p>(phrases: &'p [Phrase], expected: &TermSet) -> (Vec<&'p str>, TermSet) {
    let (mut named, mut left) = (Vec::new(), expected.clone());
    for Phrase { words, first } in phrases {
        let fresh = first.iter().filter(|&it| left.contains(it)).count();
        let is_worth_naming = fresh >= FEWEST_TOKENS && 2 * fresh > first.len();
        if is_worth_naming && first.iter().all(|it| expected.contains(it)) {
            named.push(words.as_str());
            left = left.iter().filter(|&it| !first.contains(it)).collect();
        }
    }
    (named, left)
}

/// A letter such as `E`, and what looks like a plural, get none.
fn with_article(name: &str) -> String {
    let lower = name.to_lowercase();
    let is_plural = lower.ends_with('s') && !lower.ends_with("ss");
    let sounds_like_you = ["una", "uni", "ur", "us"]
        .iter()
        .any(|it| lower.starts_with(it));
    if name.chars().count() < 3 || is_plural {
        name.to_owned()
    } else if lower.starts_with(['a', 'e', 'i', 'o', 'u']) && !sounds_like_you {
        format!("an {name}")
    } else {
        format!("a {name}")
    }
}
