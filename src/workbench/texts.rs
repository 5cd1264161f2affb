//! What can be asked of a grammar's text, whether or not it reads.

use std::ops::Range;

use crate::engine::notation::{self, Class, Notation, ReadOptions};

pub fn notation_of(text: &str, options: &ReadOptions) -> Notation {
    notation::read(text, options).notation
}

/// The notation that a text is really in, even if a file's extension has it read as another.
pub fn written_in(text: &str, options: &ReadOptions) -> Notation {
    let reading = notation::read(text, options);
    let has_plain_arrow = ["->", "→", "::="].iter().any(|arrow| text.contains(arrow));
    if reading.grammar.is_some() || !has_plain_arrow {
        return reading.notation;
    }
    let unguided = notation::read(text, &ReadOptions::default());
    unguided
        .grammar
        .map_or(reading.notation, |_| unguided.notation)
}

pub fn classes_of_text(text: &str, notation: Notation) -> Vec<(Range<usize>, Class)> {
    notation::highlight_text(text, notation)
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
