//! Generated parsers, compiled and run in all three languages.

mod agreement;
pub mod built;
mod command;
mod modules;
pub mod original;
mod pitfalls;
mod programs;
mod repairs;
mod scanners;
mod views;
