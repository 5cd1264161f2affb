//! Sets of terminals.
//!
//! The first terminals, which are all that most grammars have, are a plain bit set. The others lie
//! in blocks, which exist only where there is a member, and which sets share until one changes. So
//! the sets of a huge grammar take far less than rules × terminals.

use std::sync::Arc;

use super::TermId;

const WORD_BITS: usize = u64::BITS as usize;
const LOW_WORDS: usize = 8;
const BLOCK_WORDS: usize = 32;

type Block = [u64; BLOCK_WORDS];

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TermSet {
    low: [u64; LOW_WORDS],
    /// Sorted by number. None is empty.
    blocks: Vec<(usize, Arc<Block>)>,
}

fn bit(terminal: TermId) -> u64 {
    1 << (terminal.index() % WORD_BITS)
}

/// The number of a terminal's block and of its word there; `None` for a low one.
fn block_of(terminal: TermId) -> Option<(usize, usize)> {
    let word = (terminal.index() / WORD_BITS).checked_sub(LOW_WORDS)?;
    Some((word / BLOCK_WORDS, word % BLOCK_WORDS))
}

fn is_within(words: &[u64], others: &[u64]) -> bool {
    words
        .iter()
        .zip(others)
        .all(|(word, other)| word & !other == 0)
}

fn meet(words: &[u64], others: &[u64]) -> bool {
    words
        .iter()
        .zip(others)
        .any(|(word, other)| word & other != 0)
}

#[inline]
fn combine<const N: usize>(
    words: &mut [u64; N],
    others: &[u64; N],
    operation: impl Fn(u64, u64) -> u64,
) {
    for index in 0..N {
        words[index] = operation(words[index], others[index]);
    }
}

impl TermSet {
    fn position(&self, number: usize) -> Result<usize, usize> {
        self.blocks.binary_search_by_key(&number, |block| block.0)
    }

    fn block(&self, number: usize) -> Option<&Block> {
        Some(&self.blocks[self.position(number).ok()?].1)
    }

    pub fn insert(&mut self, terminal: TermId) {
        let Some((number, word)) = block_of(terminal) else {
            return self.low[terminal.index() / WORD_BITS] |= bit(terminal);
        };
        let position = self.position(number).unwrap_or_else(|position| {
            self.blocks.insert(position, (number, Arc::default()));
            position
        });
        let block = &mut self.blocks[position].1;
        if block[word] & bit(terminal) == 0 {
            Arc::make_mut(block)[word] |= bit(terminal);
        }
    }

    #[inline]
    pub fn contains(&self, terminal: TermId) -> bool {
        let word = match block_of(terminal) {
            None => self.low[terminal.index() / WORD_BITS],
            Some((number, word)) => self.block(number).map_or(0, |block| block[word]),
        };
        word & bit(terminal) != 0
    }

    pub fn clear(&mut self) {
        self.low = [0; LOW_WORDS];
        self.blocks.clear();
    }

    pub fn add_all(&mut self, other: &TermSet) {
        combine(&mut self.low, &other.low, |a, b| a | b);
        for (number, added) in &other.blocks {
            let own = match self.position(*number) {
                Ok(position) => &mut self.blocks[position].1,
                Err(position) => {
                    self.blocks.insert(position, (*number, added.clone()));
                    continue;
                }
            };
            if Arc::ptr_eq(own, added) || is_within(&own[..], &added[..]) {
                own.clone_from(added);
            } else if !is_within(&added[..], &own[..]) {
                combine(Arc::<Block>::make_mut(own), added, |a, b| a | b);
            }
        }
    }

    pub fn keep_only(&mut self, other: &TermSet) {
        combine(&mut self.low, &other.low, |a, b| a & b);
        self.blocks.retain_mut(|(number, own)| {
            let kept = other.block(*number).filter(|kept| meet(&own[..], *kept));
            if let Some(kept) = kept.filter(|kept| !is_within(&own[..], *kept)) {
                combine(Arc::<Block>::make_mut(own), kept, |a, b| a & b);
            }
            kept.is_some()
        });
    }

    pub fn overlaps(&self, other: &TermSet) -> bool {
        let is_met = |(number, block): &(usize, Arc<Block>)| {
            self.block(*number).is_some_and(|own| meet(own, &block[..]))
        };
        meet(&self.low, &other.low) || other.blocks.iter().any(is_met)
    }

    pub fn is_empty(&self) -> bool {
        self.low == [0; LOW_WORDS] && self.blocks.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words()
            .map(|(_, word)| word.count_ones() as usize)
            .sum()
    }

    fn words(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        let high = self.blocks.iter().flat_map(|(number, block)| {
            (LOW_WORDS + number * BLOCK_WORDS..).zip(block.iter().copied())
        });
        self.low.iter().copied().enumerate().chain(high)
    }

    /// In order of first mention, with the end of input last as textbooks have it.
    pub fn iter(&self) -> impl Iterator<Item = TermId> + '_ {
        let members = self.words().flat_map(|(index, mut word)| {
            std::iter::from_fn(move || {
                let lowest = word.trailing_zeros() as usize;
                word &= word.checked_sub(1)?;
                Some(TermId::new(index * WORD_BITS + lowest))
            })
        });
        let written = members.filter(|&id| id != TermId::END);
        written.chain(self.contains(TermId::END).then_some(TermId::END))
    }
}

impl FromIterator<TermId> for TermSet {
    fn from_iter<I: IntoIterator<Item = TermId>>(terminals: I) -> Self {
        let mut set = Self::default();
        set.extend(terminals);
        set
    }
}

impl Extend<TermId> for TermSet {
    fn extend<I: IntoIterator<Item = TermId>>(&mut self, terminals: I) {
        for terminal in terminals {
            match self.low.get_mut(terminal.index() / WORD_BITS) {
                Some(word) => *word |= bit(terminal),
                None => self.insert(terminal),
            }
        }
    }
}
