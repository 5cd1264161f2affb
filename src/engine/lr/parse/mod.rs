//! The shift-reduce parser: quickly to a tree, as a recognizer for recovery, and step by step.

mod guard;
pub mod machine;
pub mod quick;
mod recognizer;
mod trace;
pub mod yacc_recovery;

pub use recognizer::Stacks;
pub use trace::{Deed, Entry, Step, Trace};
