//! The four ways to build an LR table.

/// Weakest first: a grammar in one class is in all the later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LrMethod {
    Lr0,
    Slr,
    Lalr,
    Lr1,
}

impl LrMethod {
    pub const ALL: [LrMethod; 4] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Lr1];

    pub fn name(self) -> &'static str {
        ["lr0", "slr", "lalr", "lr1"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }

    /// Whether each item has lookaheads of its own.
    pub fn has_item_lookaheads(self) -> bool {
        self >= Self::Lalr
    }
}
