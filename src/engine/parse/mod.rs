//! From text to verdict, trace and tree.
//!
//! A [`scanner`] makes tokens. A [`Recognizer`] (predictive, with [`lookahead`], or Earley's) says
//! whether they go on to a sentence, and [`recover`] turns them into an edit script that does. The
//! [`machine`] plays a script as steps. The grammar's [`top_down`] form gives the tree, and a
//! [`forest`] the others.
//!
//! Glossary:
//! - A *stray* is text that no token matches: a lexical error.
//! - An *edit script* says of each token whether it is kept, deleted or replaced, and what is
//!   inserted. Each of its *pieces* is one such operation, and a *fault* is a detected error.
//! - The *top-down form* of a grammar has no left recursion and no ambiguous operator rule. Its
//!   *marks* are semantic actions, which build the tree in the rules as written.
//! - A *grammar slot* is a production with a dot in it, as GLL parsing calls it.
//! - A *thread* is one way to go on at a conflict: a slot and a stack. The stacks of all threads are
//!   one graph-structured stack, whose nodes are *calls*.
//! - A *route* lists the productions that a thread took at conflicts.
//! - A *look* is the running of threads from a conflict until one is left. The productions that were
//!   not taken are its *rivals*.
//! - A *tie* is a place where an input has two trees, and no declared precedence chooses.

pub mod cyk;
pub mod derivation;
pub mod dotted;
pub mod earley;
pub mod forest;
pub mod lookahead;
pub mod machine;
pub mod predictor;
pub mod recover;
pub mod scanner;
pub mod tie;
pub mod top_down;
pub mod tree;
pub mod walk;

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
