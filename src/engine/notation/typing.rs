//! How people type symbols, for texts that speak about a grammar.

pub use super::chars::{
    arrow_length, is_invisible, is_line_end, is_name_char, is_weak_arrow, plain_name,
};
pub use super::quoted::unquote;
use super::{chars, text};

/// Whether a word that is no symbol of the grammar is some course's way to write ε.
pub fn spells_empty(word: &str) -> bool {
    const OTHERS: [&str; 10] = [
        "e",
        "€",
        "^",
        "@",
        "~",
        "&",
        "_",
        "null",
        "nil",
        "varepsilon",
    ];

    let word = word
        .trim_start_matches(['\\', '%', '<'])
        .trim_end_matches('>');
    chars::is_epsilon(word)
        || chars::is_epsilon_when_alone(word)
        || text::is_word_for_empty(word)
        || OTHERS.iter().any(|it| it.eq_ignore_ascii_case(word))
}
