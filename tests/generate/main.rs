//! Generated parsers, compiled and run in all three languages.

mod agreement;
mod built;
mod command;
mod modules;
mod original;
mod pitfalls;
#[allow(dead_code)]
#[path = "../support/random.rs"]
mod random;
#[path = "../support/patterns.rs"]
mod random_patterns;
mod scanners;
