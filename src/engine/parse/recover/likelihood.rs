//! How likely a repair is, by a noisy channel: the chance of the repaired tokens, times the chance
//! of the slip that made the input of them.
//!
//! The chance of tokens comes from a trigram model of the input around the error. It backs off to
//! pairs, to single tokens, and at last to how often the grammar mentions each terminal.
//!
//! Generated parsers do the same sums in the same order, so that they round alike.

use crate::engine::grammar::{Grammar, Rules, TermId};
use crate::engine::parse::scanner::Token;

/// The tokens on each side of the error that are counted.
pub const SAMPLE: usize = 2000;
/// How many sightings the shorter context is worth.
pub const SMOOTHING: usize = 4;
/// How much likelier it is to leave a token out than to make any other slip.
pub const SLIP_ODDS: usize = 32;
const TERMINAL_BITS: usize = 21;

/// By terminal: one more than the number of its mentions in the rules.
pub fn prior_counts(grammar: &Grammar) -> Vec<u32> {
    let mut counts = vec![1; grammar.terminal_count()];
    let symbols = grammar.productions().iter().flat_map(|it| &it.body);
    for terminal in symbols.filter_map(|it| it.terminal()) {
        counts[terminal.index()] += u32::from(Some(terminal) != grammar.error_token());
    }
    counts
}

pub struct Trigrams<'a> {
    tokens: &'a [Token],
    /// Sorted, so those with a given beginning are a range.
    keys: Vec<u64>,
    prior_counts: &'a [u32],
    total: f64,
}

fn key(terminals: &[TermId]) -> u64 {
    let append = |key: u64, it: &TermId| (key << TERMINAL_BITS) + it.index() as u64;
    terminals.iter().fold(0, append)
}

impl<'a> Trigrams<'a> {
    /// Leaves out the trigrams that touch the tokens from `first` to `last`, which may be wrong.
    pub fn around(tokens: &'a [Token], first: usize, last: usize, prior_counts: &'a [u32]) -> Self {
        let before = &tokens[first.saturating_sub(SAMPLE)..first];
        let after = &tokens[last + 1..tokens.len().min(last + 1 + SAMPLE)];
        let trigrams = before.windows(3).chain(after.windows(3));
        let mut keys: Vec<_> = trigrams
            .map(|it| key(&[0, 1, 2].map(|at| it[at].terminal)))
            .collect();
        keys.sort_unstable();
        Self {
            total: keys.len() as f64 + f64::from(prior_counts.iter().sum::<u32>()),
            tokens,
            keys,
            prior_counts,
        }
    }

    fn count(&self, beginning: &[TermId]) -> f64 {
        let (key, shift) = (key(beginning), TERMINAL_BITS * (3 - beginning.len()));
        let below = |key: u64| self.keys.partition_point(|&it| it >> shift < key);
        (below(key + 1) - below(key)) as f64
    }

    fn frequency(&self, terminal: TermId) -> f64 {
        (self.count(&[terminal]) + f64::from(self.prior_counts[terminal.index()])) / self.total
    }

    /// Of `middle` and the two tokens from `end` on, after the two before `start`.
    fn chance(&self, start: usize, middle: &[TermId], end: usize) -> f64 {
        let terminal = |at: usize| self.tokens.get(at).map_or(TermId::END, |it| it.terminal);
        let before = [2, 1].map(|back| terminal(start.wrapping_sub(back)));
        let run = [&before, middle, &[terminal(end), terminal(end + 1)]].concat();
        let last_after_others = |three: &[TermId]| {
            let refine = |chance: f64, seen: &[TermId]| {
                let context = &seen[..seen.len() - 1];
                (self.count(seen) + SMOOTHING as f64 * chance)
                    / (self.count(context) + SMOOTHING as f64)
            };
            refine(refine(self.frequency(three[2]), &three[1..]), three)
        };
        run.windows(3).map(last_after_others).product()
    }

    /// How much likelier it is that `meant` was to stand for the tokens from `start` to `end`.
    pub fn odds(&self, start: usize, meant: &[TermId], end: usize) -> f64 {
        let typed = Vec::from_iter(self.tokens[start..end].iter().map(|it| it.terminal));
        let slip = match typed[..] {
            [] => 1.0,
            [wrong] => self.frequency(wrong) / SLIP_ODDS as f64,
            _ => 1.0 / SLIP_ODDS as f64,
        };
        slip * self.chance(start, meant, end) / self.chance(start, &typed, end)
    }
}
