//! From text to verdict, trace and tree.
//!
//! A [`scanner`] makes tokens. A [`Recognizer`] (predictive, with [`lookahead`], or Earley's) says
//! whether they go on to a sentence, and [`recover`] turns them into a script of edits that does.
//! The [`machine`] plays a script as steps. A [`descent`] makes its conventional tree, and a
//! [`forest`] the others.

pub mod cyk;
pub mod derivation;
pub mod descent;
pub mod dotted;
pub mod earley;
pub mod forest;
pub mod lookahead;
pub mod machine;
pub mod predictor;
pub mod recover;
pub mod scanner;
pub mod tree;

use crate::engine::analysis::sets::Sets;
use crate::engine::grammar::{Symbol, TermId, TermSet};

/// Reads a prefix of a sentence token by token, and can take tokens back.
pub trait Recognizer {
    /// False, with nothing changed, if no sentence goes on with `terminal`. The end of input is
    /// only tested, never kept.
    fn push(&mut self, terminal: TermId) -> bool;
    fn tokens_read(&self) -> usize;
    fn truncate(&mut self, tokens: usize);
    /// Exactly the terminals that `push` would take.
    fn expected(&mut self) -> TermSet;
    /// A shortest way to end the sentence; `None` if there is none within the limit.
    fn completion(&mut self) -> Option<Vec<TermId>>;
    /// The work done since the last call, to charge to a budget.
    fn take_work(&mut self) -> usize;
}

/// A recognizer with a stack of symbols, which panic mode needs.
pub trait StackRecognizer<'a>: Recognizer {
    fn sets(&self) -> &'a Sets;
    /// From the top down to the end of input.
    fn symbols(&self) -> impl Iterator<Item = Symbol>;
    fn pop(&mut self);
}
