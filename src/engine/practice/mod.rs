//! Questions about a grammar, and the marking of a student's answers.
//!
//! Glossary: every [`Answer`] is a set of [`Member`]s, be they terminals, productions or items. A
//! [`Fault`] is a member that is missing or extra. A fault *follows from* another answer if it is
//! what the student had to get, given what they wrote there.

mod beliefs;
pub mod bottom_up;
mod goal;
mod mark;
mod question;
mod quiz;
pub mod reading;
pub mod slip;

pub use goal::{Flaw, Goal, Judgement, Standing};
pub use mark::{Fault, FaultKind, Mark};
pub use question::{Answer, DottedItem, Member, Question};
pub use quiz::Quiz;
