//! LR states, tables, conflicts and steps in words.

pub mod advice;
pub mod causes;
pub mod conflicts;
pub mod json;
pub mod readings;
pub mod states;
pub mod tables;
pub mod trace;
pub mod verdict;
pub mod why;
mod words;

pub use words::{action_name, cell_name, items_for, items_of_cell};
