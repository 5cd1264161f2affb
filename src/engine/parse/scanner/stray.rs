//! Text that is no token, and why.

use crate::engine::grammar::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stray {
    pub span: Span,
    pub cause: StrayCause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StrayCause {
    Unmatched,
    /// Its rule leaves a mode, and none was entered.
    PopsLastMode,
    /// It nests past the limit. The stray is all the rest of the text.
    TooDeep,
    /// It is an indentation that is less than the last, and equal to none that is open.
    NoOpenBlock,
    /// It is an indentation whose depth depends on the width of a tab.
    MixedTabs,
}
