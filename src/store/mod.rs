//! Everything that touches the disk.

pub mod encoding;
pub mod file;
pub mod gallery;
pub mod library;
pub mod session;
pub mod settings;
