//! Stage 2: the dialect under which the whole grammar is the most plausible.
//!
//! This is hill climbing from the textbook's dialect. Each setting that the reading offers is tried,
//! and one that makes the grammar less odd is kept, until none does. So only marks that the text has
//! are tried, and each in the light of the others. The rivals that lost narrowly go to [`doubt`].

use super::reader::{Bits, Offer};
use super::rule::Row;
use super::weigh::grammar::{Verdict, judge};
use super::{Attempt, doubt};
use crate::engine::grammar::Span;
use crate::engine::notation::dialect::{Dialect, OPERATORS, Setting};
use crate::engine::sort::StableSort;

/// Real files take about ten readings, and seldom more than sixty.
const MOST_READINGS: usize = 400;
/// That are read in all, so that a very long text is not read for minutes.
const MOST_BYTES: usize = 16 << 20;
/// Of two dialects that read alike, the one with fewer guesses wins.
const GUESS: Bits = 1.0 / 16.0;

/// Gives `None` once the text has been read too often.
type Read<'r, 't> = &'r mut dyn FnMut(Dialect) -> Option<Attempt<'t>>;

struct Candidate<'t> {
    /// As it was given: a reading fills in the arrow.
    dialect: Dialect,
    attempt: Attempt<'t>,
    verdict: Verdict,
    /// For each guess, the offer that would take it back.
    guesses: Vec<Offer>,
}

pub fn most_plausible<'t>(dialect: Dialect, read: impl Fn(Dialect) -> Attempt<'t>) -> Attempt<'t> {
    let attempt = read(dialect.clone());
    if attempt.reader.offers.is_empty() {
        return attempt;
    }
    let mut readings = 0..MOST_READINGS.min(MOST_BYTES / attempt.reader.text.len());
    let mut best = Candidate::new(dialect, attempt, Vec::new());
    let Some(mut rivals) = best.climb(&mut |it| readings.next().map(|_| read(it))) else {
        let message = "not every dialect was tried on a text this long, so it may be misread";
        let hint = "say what its marks mean with %notation or %dialect";
        (best.attempt.reader).doubt("notation-guess", Span::default(), message, hint);
        return best.attempt;
    };
    while let Some((closest, margin)) = rivals.iter().min_by(|a, b| a.1.total_cmp(&b.1)).cloned() {
        rivals.retain(|it| it.0.setting != closest.setting);
        let is_guess = best.guesses.has(|it| it.setting == closest.setting);
        doubt::rivals::name(&closest, margin, is_guess, &mut best.attempt.reader);
    }
    best.attempt
}

impl<'t> Candidate<'t> {
    fn new(dialect: Dialect, attempt: Attempt<'t>, guesses: Vec<Offer>) -> Self {
        let mut verdict = judge(&attempt);
        verdict.oddness += GUESS * guesses.len() as Bits;
        Self {
            dialect,
            attempt,
            verdict,
            guesses,
        }
    }

    fn with(&self, offer: &Offer, read: Read<'_, 't>) -> Option<Self> {
        let (mut dialect, mut guesses) = (self.dialect.clone(), self.guesses.clone());
        if !guesses.has(|it| it.setting == offer.setting) {
            let value = dialect[offer.setting].clone();
            guesses.push(Offer { value, ..*offer });
        }
        dialect.assume(offer.setting, offer.value.clone());
        let is_reset = |it| offer.setting == Setting::Operators && OPERATORS.has(|own| own.0 == it);
        guesses.retain(|it| dialect[it.setting] != it.value && !is_reset(it.setting));
        Some(Self::new(dialect.clone(), read(dialect)?, guesses))
    }

    fn may_guess(&self, offer: &Offer) -> bool {
        !self.attempt.reader.is_declared(offer.setting)
    }

    /// How much odder it is than the other.
    fn margin(&self, other: &Self) -> Bits {
        self.verdict.oddness - other.verdict.oddness
    }

    /// One habit may pay only with another that it brings to light: EBNF, with a bare `( E )`.
    fn with_further(mut self, tried: &[Offer], read: Read<'_, 't>) -> Option<Self> {
        for offer in self.attempt.reader.offers.clone() {
            if self.may_guess(&offer) && !tried.has(|it| it.setting == offer.setting) {
                let next = self.with(&offer, read)?;
                self = std::cmp::min_by(self, next, |a, b| a.margin(b).total_cmp(&0.0));
            }
        }
        Some(self)
    }

    /// Goes over the offers until it takes none. Then it gives those that would make another
    /// grammar, each with how much odder that is.
    fn climb(&mut self, read: Read<'_, 't>) -> Option<Vec<(Offer, Bits)>> {
        let mut offers = [&self.guesses[..], &self.attempt.reader.offers].concat();
        offers.retain(|it| it.setting != Setting::Operators || !self.dialect.is_iso());
        offers.stable_sort_by_key(|it| it.setting as usize);
        let (mut rivals, mut has_moved) = (Vec::new(), false);
        for offer in &offers {
            let differs = |it: &Self| it.verdict.digest != self.verdict.digest;
            let rival = |it: &Self| differs(it).then(|| (offer.clone(), it.margin(self)));
            let other = self.with(offer, read)?;
            rivals.extend(rival(&other));
            let other = other.with_further(&offers, read)?;
            rivals.extend(rival(&other));
            if other.margin(self) < 0.0 && self.may_guess(offer) {
                (*self, has_moved) = (other, true);
            }
        }
        if has_moved {
            self.climb(read)
        } else {
            Some(rivals)
        }
    }
}
