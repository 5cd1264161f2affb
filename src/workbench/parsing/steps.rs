//! What can be asked of the steps of a parse, whatever the method.

use std::ops::Range;

use crate::engine::grammar::{Grammar, ProdId, Span};
use crate::engine::parse::tree::Tree;
use crate::workbench::Document;

/// What is wrong at a step.
#[derive(Clone, Copy)]
pub enum StepError {
    /// With the index of its fault in the script, if it has one of its own.
    Syntax(Option<u32>),
    /// Text that is no token, by its index among the strays.
    Lexical(u32),
}

/// An index past the last step stands for the last.
pub trait Stepping {
    /// At least one.
    fn count(&self) -> usize;
    /// Whether the parser came to the end of the input, be it after repairs.
    fn reaches_end(&self) -> bool;
    /// The rules that the parser goes by.
    fn grammar(&self) -> &Grammar;
    /// The production that a step expands or reduces by.
    fn applied(&self, index: usize) -> Option<ProdId>;
    /// Where the user wrote a production of [`Self::grammar`].
    fn source_of(&self, production: ProdId, document: &Document) -> Option<Span>;
    fn error(&self, index: usize) -> Option<StepError>;
    /// The one tree that the steps make in [`Self::grammar`], as far as they get.
    fn own_tree(&self) -> Option<Tree>;
    /// The indices of the tokens that a step looks at. Those past the input stand for its end.
    fn tokens_in_view(&self, index: usize) -> Range<usize>;
}
