//! `\b`, `^`, `$` and their kin, which test the characters on both sides of a place.

use regex_syntax::hir::{Class, HirKind, Look};

use crate::engine::grammar::alphabet::{CharSet, ranges_of};

/// All that such a test can ask about a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Other,
    /// There is none: the text starts or ends here.
    Edge,
    LineFeed,
    Return,
    AsciiWord,
    OtherWord,
}

impl Side {
    pub const COUNT: usize = 6;
    pub const ALL: [Side; Self::COUNT] = [
        Side::Other,
        Side::Edge,
        Side::LineFeed,
        Side::Return,
        Side::AsciiWord,
        Side::OtherWord,
    ];

    pub fn of(c: Option<char>) -> Self {
        match c {
            None => Side::Edge,
            Some('\n') => Side::LineFeed,
            Some('\r') => Side::Return,
            Some(c) if c.is_ascii_alphanumeric() || c == '_' => Side::AsciiWord,
            Some(c) if c.is_ascii() || !regex_syntax::is_word_character(c) => Side::Other,
            Some(_) => Side::OtherWord,
        }
    }
}

pub fn holds(look: Look, before: Side, after: Side) -> bool {
    let splits_crlf = before == Side::Return && after == Side::LineFeed;
    let ends_line = |side| matches!(side, Side::Edge | Side::LineFeed | Side::Return);
    let is_word = |side| side == Side::AsciiWord || (side == Side::OtherWord && is_unicode(look));
    let (was_word, is_word) = (is_word(before), is_word(after));
    match look {
        Look::Start => before == Side::Edge,
        Look::End => after == Side::Edge,
        // As everywhere in foresee, LF, CRLF and CR all end a line.
        Look::StartLF | Look::StartCRLF => ends_line(before) && !splits_crlf,
        Look::EndLF | Look::EndCRLF => ends_line(after) && !splits_crlf,
        Look::WordAscii | Look::WordUnicode => was_word != is_word,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => was_word == is_word,
        Look::WordStartAscii | Look::WordStartUnicode => !was_word && is_word,
        Look::WordEndAscii | Look::WordEndUnicode => was_word && !is_word,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !was_word,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !is_word,
    }
}

/// The sets of characters that the test tells apart.
pub fn sets_of(look: Look) -> Vec<CharSet> {
    let word = |source| match regex_syntax::parse(source).map(|it| it.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => ranges_of(&class),
        _ => unreachable!("{source} is a class"),
    };
    match look {
        Look::Start | Look::End => Vec::new(),
        Look::StartLF | Look::StartCRLF | Look::EndLF | Look::EndCRLF => {
            vec![vec![('\n', '\n')], vec![('\r', '\r')]]
        }
        _ if is_unicode(look) => vec![word(r"\w")],
        _ => vec![word("[0-9A-Za-z_]")],
    }
}

fn is_unicode(look: Look) -> bool {
    matches!(
        look,
        Look::WordUnicode
            | Look::WordUnicodeNegate
            | Look::WordStartUnicode
            | Look::WordEndUnicode
            | Look::WordStartHalfUnicode
            | Look::WordEndHalfUnicode
    )
}
