//! Where a block of code ends, in C and the languages that look like it.

use crate::engine::notation::{comments, lexer};

/// Of `{ … }`.
pub fn braced_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        let matters = |byte: &u8| matches!(byte, b'{' | b'}' | b'/' | b'\'' | b'"');
        at += text.as_bytes()[at..].iter().position(matters)?;
        match text.as_bytes()[at] {
            b'}' if depth == 1 => return Some(at + 1),
            b'}' => depth -= 1,
            b'{' => depth += 1,
            _ => {}
        }
        at += piece_length(text, at)?;
    }
}

/// Of `%{ … %}`.
pub fn prologue_length(text: &str) -> Option<usize> {
    let outside_strings = || {
        let mut at = 2;
        while !text.as_bytes()[at..].starts_with(b"%}") {
            at += piece_length(text, at)?;
        }
        Some(at)
    };
    // In another language, `//` or a quote may open nothing.
    let closer = outside_strings().or_else(|| Some(2 + text[2..].find("%}")?))?;
    Some(closer + 2)
}

/// The words and the ASCII marks outside comments and literals, each with its offset.
pub fn pieces(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_in_word =
        |byte: &&u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || **byte == b'_';
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at;
            let word = code.as_bytes()[at..].iter().take_while(is_in_word).count();
            at += if word > 0 {
                word
            } else {
                piece_length(code, at)?
            };
            if word > 0 || at == start + 1 {
                return Some((start, &code[start..at]));
            }
        }
    })
}

/// A comment, a string or a character literal is one piece, and so is any other byte.
#[inline]
fn piece_length(text: &str, at: usize) -> Option<usize> {
    Some(match &text.as_bytes()[at..] {
        [] => return None,
        [b'/', b'*', ..] => comments::c_length(&text[at..])?,
        [b'/', b'/', ..] => lexer::line_length(&text[at..]),
        // Any other apostrophe may be a lifetime or a digit separator.
        [b'\'', b'\\', _, b'\'', ..] => 4,
        [b'\'', _, b'\'', ..] => 3,
        string @ [b'"', ..] => string_length(string),
        _ => 1,
    })
}

/// Of the string that `bytes` starts with. One that is not closed ends with its line.
pub fn string_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte == bytes[0] || matches!(byte, b'\n' | b'\r') {
            break;
        }
    }
    at.min(bytes.len())
}
