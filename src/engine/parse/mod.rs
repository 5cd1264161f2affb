//! From text to verdict, trace and tree.
//!
//! A [`scanner`] makes tokens. A [`Recognizer`] (predictive, or Earley's for any grammar) says
//! whether they go on to a sentence, and [`recover`] turns them into a script of edits that does.
//! The [`machine`] plays a script as steps; [`shift_reduce`] or a [`forest`] makes its tree.

pub mod derivation;
pub mod dotted;
pub mod earley;
pub mod forest;
pub mod machine;
pub mod predictor;
pub mod recover;
pub mod scanner;
pub mod shift_reduce;
pub mod tree;

use crate::engine::grammar::{TermId, TermSet};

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
