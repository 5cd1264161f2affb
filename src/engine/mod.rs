//! The grammar algorithms. Pure: no terminal, no files, no clock, no printing.
//!
//! Nothing here recurses on the depth of a grammar, an input or a tree, and every search is
//! bounded by a [`budget::Budget`] of counted work.

pub mod analysis;
pub mod budget;
pub mod exercise;
pub mod generate;
pub mod grammar;
pub mod limits;
pub mod lr;
pub mod notation;
pub mod parse;
pub mod practice;
pub mod sort;
pub mod transform;
pub mod words;
