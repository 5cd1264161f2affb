//! Stage 2: for each setting of the dialect, the value under which the grammar is the most plausible.
//!
//! Most functions give a [`Guess`](super::reader::Guess), or `None` for the default.

pub mod arrow;
pub mod empty;
pub mod layout;
pub mod letters;
pub mod marks;
pub mod names;
pub mod operators;
