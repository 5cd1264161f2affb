//! Every test, in one binary: each further binary would link the library and compile the helpers again.

#![allow(
    clippy::disallowed_methods,
    reason = "a naive version should share no code with the product"
)]

mod cli;
mod debugging;
mod docs;
mod engine;
mod export;
mod files;
mod generate;
mod layers;
mod lr;
#[cfg(target_os = "linux")]
mod memory;
mod notation;
mod practice;
mod scanning;
mod screen;
mod support;
mod trees;
