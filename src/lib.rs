//! foresee is a program, not a library. These modules are public only for its own tests and
//! benchmarks, and may change in any release.
#![doc(hidden)]

pub mod cli;
pub mod engine;
pub mod report;
pub mod store;
pub mod tui;
pub mod workbench;
