//! Answers as people type them. A name of the grammar always means itself; only what is left is
//! taken for a separator, or for a spelling of ε or the end of input.

mod cells;
mod file;
mod headings;
mod markdown;
mod productions;
mod questions;
mod states;
mod table;
mod values;
mod words;

pub use file::{AnswerFile, read_file};
pub use values::answer;
pub use words::Vocabulary;
