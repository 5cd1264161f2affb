//! What can be asked of a grammar's text, whether or not it reads.

use std::ops::Range;

use crate::engine::notation::{self, Class, Notation, ReadOptions};

pub fn notation_of(text: &str, options: &ReadOptions) -> Notation {
    notation::read(text, options).notation
}

/// The syntax colours of one line on its own.
pub fn classes_of_line(line: &str, notation: Notation) -> Vec<(Range<usize>, Class)> {
    notation::highlight(line, notation)
}

/// A text that foresee wrote, with its notation declared if a file's extension would point to another.
pub fn unmistakable(text: String, options: &ReadOptions) -> String {
    let meant = notation_of(&text, &ReadOptions::default());
    if notation_of(&text, options) == meant {
        text
    } else {
        format!("%notation {}\n{text}", meant.name())
    }
}
