//! The search for a sentence that only one of two grammars has. Terminals match by their text.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::coverage::{Depth, covering_sentences};
use super::sentences::{self, Walk};
use super::useful;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, TermId};
use crate::engine::parse::dotted::Dotted;
use crate::engine::parse::earley::{Chart, Links};
use crate::engine::sort::StableSort;

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    pub difference: Option<Difference>,
    /// The grammars agree on every sentence up to this length.
    pub checked_length: Option<usize>,
    /// Both languages are finite, and every sentence was tried.
    pub is_exhaustive: bool,
    /// How many covering and random sentences were tried as well.
    pub samples: usize,
    /// Every production was tried in each of its places.
    pub is_covered: bool,
}

#[derive(Clone, Debug)]
pub struct Difference {
    /// 0 or 1: the grammar that has the sentence, and whose terminals spell it.
    pub only_in: usize,
    pub sentence: Vec<TermId>,
}

/// Tells whether the other grammar has a sentence of this one.
struct MembershipTest<'a> {
    translation: Vec<Option<TermId>>,
    chart: Chart<'a>,
}

impl<'a> MembershipTest<'a> {
    fn new(from: &Grammar, to: &Grammar, rules: &'a Dotted) -> Self {
        let by_text: FxHashMap<_, _> = to
            .used_terminals()
            .into_iter()
            .map(|id| (to[id].text(), id))
            .collect();
        let translation = from
            .lexicon()
            .ids()
            .map(|id| by_text.get(from[id].text()).copied())
            .collect();
        Self {
            translation,
            chart: Chart::new(rules, Links::None),
        }
    }

    fn accepts(&mut self, sentence: &[TermId], budget: &mut Budget) -> Result<bool, Exhausted> {
        let translated: Option<Vec<_>> = sentence
            .iter()
            .map(|id| self.translation[id.index()])
            .collect();
        translated.map_or(Ok(false), |sentence| self.chart.read(&sentence, budget))
    }
}

pub fn compare(grammars: [&Grammar; 2], budget: &mut Budget) -> Comparison {
    let grammars = grammars.map(useful::language);
    let rules = grammars.each_ref().map(Dotted::new);
    let mut judges = [0, 1]
        .map(|side| MembershipTest::new(&grammars[side], &grammars[1 - side], &rules[1 - side]));
    let mut result = Comparison::default();
    let share = budget.remaining() / 4 * 3;
    _ = budget.portion(share, |budget| {
        try_samples(&grammars, &mut judges, &mut result, budget)
    });
    // Small grammars need little of the budget, and each further length costs several times more.
    let share = budget.remaining() / 3;
    _ = budget.portion(share, |budget| {
        try_all(&rules, &mut judges, &mut result, budget)
    });
    result
}

fn try_samples(
    grammars: &[Grammar; 2],
    judges: &mut [MembershipTest; 2],
    result: &mut Comparison,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let (mut covering, mut random, mut deep, mut is_whole) =
        (Vec::new(), Vec::new(), Vec::new(), true);
    let share = budget.remaining() / 16;
    for (side, grammar) in grammars.iter().enumerate() {
        let (sentences, outcome) = budget.portion(share, |budget| {
            covering_sentences(grammar, Depth::Child, budget)
        });
        is_whole &= outcome.is_ok();
        covering.extend(sentences.into_iter().map(|sentence| (side, sentence)));
        let (sentences, _) = budget.portion(share, |budget| {
            covering_sentences(grammar, Depth::Descendant, budget)
        });
        deep.extend(sentences.into_iter().map(|sentence| (side, sentence)));
        let listing = budget.portion(share, |budget| {
            sentences::random(grammar, 300, 1, sentences::DEFAULT_SLACK, budget)
        });
        random.extend(
            listing
                .sentences
                .into_iter()
                .map(|sentence| (side, sentence)),
        );
    }
    for mut samples in [covering, random, deep] {
        samples.stable_sort_by_key(|sample| sample.1.len());
        for (side, sentence) in samples {
            if !judges[side].accepts(&sentence, budget)? {
                result.difference = Some(Difference {
                    only_in: side,
                    sentence,
                });
                return Ok(());
            }
            result.samples += 1;
        }
        result.is_covered = is_whole;
    }
    Ok(())
}

fn try_all(
    rules: &[Dotted; 2],
    judges: &mut [MembershipTest; 2],
    result: &mut Comparison,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    /// Past this, a language with few sentences would spend the whole budget to learn nothing.
    const LONGEST: usize = 40;
    let mut walks = rules.each_ref().map(|rules| Walk::new(rules, Links::None));
    loop {
        let next = (0..2)
            .filter_map(|side| Some((walks[side].next_length()?, side)))
            .min();
        let Some((length, side)) = next else {
            result.is_exhaustive = true;
            return Ok(());
        };
        let known = result.difference.as_ref().map(|it| it.sentence.len());
        result.checked_length = known
            .map_or(length, |known| known.min(length))
            .checked_sub(1);
        if length >= known.unwrap_or(LONGEST + 1) {
            return Ok(());
        }
        let found = walks[side].visit_length(budget, |sentence, _, budget| {
            let agreed = judges[side].accepts(sentence, budget)?;
            Ok(if agreed {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(sentence.to_vec())
            })
        })?;
        if let Some(sentence) = found {
            result.difference = Some(Difference {
                only_in: side,
                sentence,
            });
            return Ok(());
        }
        result.checked_length = result.checked_length.max(
            walks
                .iter()
                .all(|it| it.next_length().is_none())
                .then_some(length),
        );
    }
}
