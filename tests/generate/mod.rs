//! Generated parsers, compiled and run in all three languages.

mod agreement;
mod built;
mod command;
mod modules;
pub mod original;
mod pitfalls;
mod scanners;
