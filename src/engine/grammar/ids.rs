//! Indices into a grammar, each its own type, and sets of terminals.

use fixedbitset::FixedBitSet;

macro_rules! index_type {
    ($name:ident) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type!(TermId);
index_type!(NontermId);
index_type!(ProdId);

impl TermId {
    /// The end of input, `$`.
    pub const END: TermId = TermId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Term(TermId),
    Nonterm(NontermId),
}

impl Symbol {
    pub fn terminal(self) -> Option<TermId> {
        match self {
            Symbol::Term(id) => Some(id),
            Symbol::Nonterm(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<NontermId> {
        match self {
            Symbol::Term(_) => None,
            Symbol::Nonterm(id) => Some(id),
        }
    }
}

impl From<TermId> for Symbol {
    fn from(id: TermId) -> Self {
        Symbol::Term(id)
    }
}

impl From<NontermId> for Symbol {
    fn from(id: NontermId) -> Self {
        Symbol::Nonterm(id)
    }
}

#[derive(Clone, Debug, Default)]
pub struct TermSet(FixedBitSet);

impl PartialEq for TermSet {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0) && other.0.is_subset(&self.0)
    }
}

impl Eq for TermSet {}

impl TermSet {
    /// With very many terminals most sets stay small, so past a cache line they grow as needed.
    pub fn new(terminal_count: usize) -> Self {
        Self(FixedBitSet::with_capacity(terminal_count.min(512)))
    }

    pub fn insert(&mut self, terminal: TermId) {
        self.0.grow_and_insert(terminal.index());
    }

    pub fn contains(&self, terminal: TermId) -> bool {
        self.0.contains(terminal.index())
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn add_all(&mut self, other: &TermSet) {
        self.0.union_with(&other.0);
    }

    pub fn keep_only(&mut self, other: &TermSet) {
        self.0.intersect_with(&other.0);
    }

    pub fn overlaps(&self, other: &TermSet) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    /// In order of first mention, with the end of input last as textbooks have it.
    pub fn iter(&self) -> impl Iterator<Item = TermId> + '_ {
        let written = self
            .0
            .ones()
            .map(TermId::new)
            .filter(|&id| id != TermId::END);
        written.chain(self.contains(TermId::END).then_some(TermId::END))
    }
}

impl Extend<TermId> for TermSet {
    fn extend<I: IntoIterator<Item = TermId>>(&mut self, terminals: I) {
        for terminal in terminals {
            self.insert(terminal);
        }
    }
}
