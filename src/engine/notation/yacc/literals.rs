//! Characters and strings, with the escapes of C.

use std::borrow::Cow;

use crate::engine::notation::quoted;

pub struct Literal<'t> {
    pub text: Cow<'t, str>,
    /// With its quotes.
    pub length: usize,
    /// It has an escape that Bison refuses. Berkeley Yacc takes the next character, as is done here.
    pub has_bad_escape: bool,
}

/// The literal that `rest` starts with, if it closes on its line.
pub fn read(rest: &str) -> Option<Literal<'_>> {
    let (plain, length) = quoted::unquote(rest)?;
    let mut inside = rest[..length].chars();
    inside.next();
    inside.next_back();

    let inside = inside.as_str();
    let (text, has_bad_escape) = if inside.len() > 1 && inside.contains('\\') {
        unescape(inside)
    } else {
        (plain, false)
    };
    Some(Literal {
        text,
        length,
        has_bad_escape,
    })
}

fn unescape(mut rest: &str) -> (Cow<'static, str>, bool) {
    let (mut bytes, mut has_bad_escape) = (Vec::new(), false);
    while let Some((before, after)) = rest.split_once('\\') {
        bytes.extend(before.bytes());
        let length = escape(after, &mut bytes);
        has_bad_escape |= length.is_none();
        rest = &after[length.unwrap_or(0)..];
    }
    bytes.extend(rest.bytes());

    // Escapes give bytes. Those that are not UTF-8 are Latin-1.
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    (text.into(), has_bad_escape)
}

/// Appends what the text after a backslash stands for, and tells how much of it that took.
fn escape(text: &str, bytes: &mut Vec<u8>) -> Option<usize> {
    let digits = |from: usize, most: usize, radix: u32| {
        let run = text[from..].chars().take(most);
        let end = from + run.take_while(|c| c.is_digit(radix)).count();
        Some((u32::from_str_radix(&text[from..end], radix).ok()?, end))
    };
    let (code, length) = match *text.as_bytes().first()? {
        b'a' => (7, 1),
        b'b' => (8, 1),
        b't' => (9, 1),
        b'n' => (10, 1),
        b'v' => (11, 1),
        b'f' => (12, 1),
        b'r' => (13, 1),
        same @ (b'\\' | b'\'' | b'"' | b'?') => (same.into(), 1),
        b'0'..=b'7' => digits(0, 3, 8)?,
        b'x' => digits(1, usize::MAX, 16)?,
        letter @ (b'u' | b'U') => {
            let width = if letter == b'u' { 4 } else { 8 };
            let (code, length) = digits(1, width, 16).filter(|it| it.1 == 1 + width)?;
            bytes.extend(char::from_u32(code)?.to_string().bytes());
            return Some(length);
        }
        _ => return None,
    };
    bytes.push(u8::try_from(code).ok()?);
    Some(length)
}
