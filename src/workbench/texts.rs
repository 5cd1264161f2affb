//! What can be asked of a grammar's text, whether or not it reads.

use std::ops::Range;

use crate::engine::grammar::Span;
use crate::engine::notation::{self, Class, CodeUse, Context, Dialect, Notation, ReadOptions};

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

/// What was set aside has the class of a comment.
pub fn classes_of_text(
    text: &str,
    notation: Notation,
    set_aside: &[Span],
) -> Vec<(Range<usize>, Class)> {
    notation::highlight_around(text, notation, set_aside)
}

/// The text with the user's choices in one `%dialect` line at its top, in place of any others.
pub fn with_dialect(text: &str, dialect: &Dialect) -> String {
    let (choices, rest) = (dialect.written(), notation::without_dialect(text));
    if choices.is_empty() {
        rest
    } else {
        format!("%dialect {choices}\n{rest}")
    }
}

/// The predicates and the lexer actions of an ANTLR grammar.
pub fn code_uses(text: &str, options: &ReadOptions, context: &Context) -> Vec<CodeUse> {
    notation::code_uses(text, options, context)
}

/// The syntax colours of one line on its own.
pub fn classes_of_line(line: &str, notation: Notation) -> Vec<(Range<usize>, Class)> {
    notation::highlight(line, notation)
}

/// A text that foresee wrote, with its notation declared if a file's extension would point to another.
pub fn unmistakable(text: String, options: &ReadOptions) -> String {
    let [meant, read] = [&ReadOptions::default(), options].map(|it| notation::read(&text, it));
    if (meant.notation, &meant.dialect) == (read.notation, &read.dialect) {
        text
    } else {
        format!("%notation {}\n{text}", meant.notation.name())
    }
}
