//! Everything that touches the disk.

pub mod encoding;
pub mod file;
