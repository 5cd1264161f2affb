//! The distinct local FOLLOW sets, and the room that all token sets take.

use rustc_hash::FxHashMap;

use crate::engine::analysis::sets::Sets;
use crate::engine::generate::model::LocalFollow;
use crate::engine::generate::names::Namer;
use crate::engine::generate::too_large::{SET_ITEMS, TooLarge};
use crate::engine::grammar::{Symbol, TermId, TermSet};

/// A [`LocalFollow`] while it is worked out, from the end of an alternative backwards.
pub struct Suffix {
    pub first: TermSet,
    anywhere: TermSet,
    is_nullable: bool,
}

impl Suffix {
    pub fn nothing() -> Self {
        Self {
            first: TermSet::default(),
            anywhere: TermSet::default(),
            is_nullable: true,
        }
    }

    pub fn prepend(&mut self, symbol: Symbol, sets: &Sets) {
        if !sets.nullable.has(symbol) {
            self.first.clear();
            self.is_nullable = false;
        }
        sets.add_first(&[symbol], &mut self.first);
        self.anywhere.add_all(&self.first);
    }
}

pub struct LocalFollows {
    pub list: Vec<LocalFollow>,
    numbers: FxHashMap<(Vec<TermId>, Vec<TermId>, bool), usize>,
    namer: Namer,
    items: usize,
}

impl LocalFollows {
    pub fn new() -> Result<Self, TooLarge> {
        let mut local_follows = Self {
            list: Vec::new(),
            numbers: FxHashMap::default(),
            namer: Namer::default(),
            items: 0,
        };
        local_follows.number(&Suffix::nothing(), || "nothing".into())?;
        Ok(local_follows)
    }

    /// Those with the same sets are one, named by the `words` of the first of them.
    pub fn number(
        &mut self,
        suffix: &Suffix,
        words: impl FnOnce() -> String,
    ) -> Result<usize, TooLarge> {
        let first: Vec<_> = suffix.first.iter().collect();
        let is_later = |&id: &TermId| !suffix.first.contains(id);
        let later: Vec<_> = suffix.anywhere.iter().filter(is_later).collect();
        let key = (first.clone(), later.clone(), suffix.is_nullable);
        let number = *self.numbers.entry(key).or_insert(self.list.len());
        if number == self.list.len() {
            self.count(first.len() + later.len())?;
            self.list.push(LocalFollow {
                name: self.namer.name(&words()),
                first,
                later,
                is_nullable: suffix.is_nullable,
            });
        }
        Ok(number)
    }

    pub fn count(&mut self, members: usize) -> Result<(), TooLarge> {
        self.items += members;
        (self.items <= SET_ITEMS)
            .then_some(())
            .ok_or(TooLarge::Sets)
    }
}
