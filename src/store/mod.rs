//! Everything that touches the disk.

pub mod companions;
pub mod corpus;
pub mod encoding;
pub mod file;
pub mod gallery;
mod inputs;
pub mod library;
pub mod practice;
mod replace;
pub mod session;
pub mod settings;
mod utf16;
