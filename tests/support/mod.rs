//! What several groups of tests share.

pub mod language;
pub mod node;
pub mod oracles;
pub mod patterns;
pub mod random;
pub mod tools;
pub mod yacc_files;
