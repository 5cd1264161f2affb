//! Results as text, JSON and other formats. The command line prints them; the screen shows them.

pub mod classes;
pub mod cyk;
pub mod diagnostics;
pub mod diagram;
pub mod dialect;
pub mod explain;
pub mod export;
pub mod grid;
pub mod input;
pub mod json;
mod looks;
pub mod lr;
pub mod practice;
pub mod prose;
pub mod railroad;
pub mod reaches;
pub mod repair;
pub mod searches;
pub mod steps;
pub mod tables;
pub mod ties;
pub mod tokens;
pub mod trace;
pub mod tree;
pub mod verdict;
pub mod walk;
