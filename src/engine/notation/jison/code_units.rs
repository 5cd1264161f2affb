//! JavaScript's patterns read UTF-16, in which a character beyond U+FFFF is a pair of surrogates.
//! Ours read whole characters.

use std::ops::RangeInclusive;

use crate::engine::grammar::alphabet::CharSet;
use crate::engine::notation::tree::cursor::code_range;

const HIGH: RangeInclusive<u32> = 0xD800..=0xDBFF;
const LOW: RangeInclusive<u32> = 0xDC00..=0xDFFF;

/// Ranges of characters and surrogates.
#[derive(Clone, Default)]
pub struct CodeUnits(pub Vec<(u32, u32)>);

impl CodeUnits {
    /// The characters that it matches, by itself or twice in a row.
    pub fn characters(&self) -> CharSet {
        let whole = self.0.iter().filter_map(|it| code_range(it.0, it.1));
        whole.chain(self.followed_by(self)).collect()
    }

    /// The characters that it matches at least half of, which its negation cannot match.
    pub fn touched(&self) -> CharSet {
        let any = Self(vec![(*HIGH.start(), *LOW.end())]);
        let halves = [self.followed_by(&any), any.followed_by(self)];
        [self.characters(), halves.concat()].concat()
    }

    /// The characters whose high surrogate is one of these, and whose low one is of `next`.
    pub fn followed_by(&self, next: &Self) -> CharSet {
        let character = |high: u32, low: u32| 0x10000 + (high << 10) + low;
        let (lows, mut pairs) = (next.offsets_in(LOW), Vec::new());
        for (first, last) in self.offsets_in(HIGH) {
            for &(from, to) in &lows {
                if to - from == LOW.end() - LOW.start() {
                    pairs.push((character(first, from), character(last, to)));
                } else {
                    pairs.extend((first..=last).map(|it| (character(it, from), character(it, to))));
                }
            }
        }
        let pairs = pairs.into_iter();
        pairs.filter_map(|it| code_range(it.0, it.1)).collect()
    }

    pub fn is_all_high(&self) -> bool {
        let is_high = |it: &(u32, u32)| HIGH.contains(&it.0) && HIGH.contains(&it.1);
        !self.0.is_empty() && self.0.iter().all(is_high)
    }

    /// Its part of `block`, counted from the start of that, in the fewest ranges.
    fn offsets_in(&self, block: RangeInclusive<u32>) -> Vec<(u32, u32)> {
        let (start, end) = block.into_inner();
        let clipped = self.0.iter().map(|it| (it.0.max(start), it.1.min(end)));
        let mut ranges: Vec<_> = clipped.filter(|it| it.0 <= it.1).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
            touches
        });
        let offsets = ranges.into_iter().map(|it| (it.0 - start, it.1 - start));
        offsets.collect()
    }
}
