//! The shift-reduce parser: quickly to a tree, as a recognizer for recovery, and step by step.

mod guard;
mod machine;
pub mod play;
pub mod quick;
mod recognizer;
pub mod ties;
mod trace;
pub mod yacc_recovery;

pub use recognizer::Stacks;
pub use trace::{Entry, LrAction, Step, Trace};
