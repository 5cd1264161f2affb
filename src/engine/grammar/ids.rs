//! Indices into a grammar, each its own type.

/// Any index type, for what works alike with all of them.
pub trait Id: Copy + Ord {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::engine::grammar::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self::new(index)
            }

            #[inline]
            fn index(self) -> usize {
                self.index()
            }
        }
    };
}

pub(crate) use index_type;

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
