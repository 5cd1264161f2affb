//! Quoted text, read and written.

use std::borrow::Cow;

use super::chars;

/// The contents and the length of the quotation that `text` starts with, if it closes on its line.
pub fn unquote(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let opener = text.chars().next()?;
    let closers = chars::closing_quotes(opener)?;
    let start = opener.len_utf8();
    if let Some(length) = unescaped_special(&text[start..], closers) {
        return Some((Cow::Borrowed(&text[start..start + 1]), start + length));
    }
    let mut contents = text[start..].char_indices();
    while let Some((at, c)) = contents.next() {
        if closers.contains(&c) {
            let inside = match &text[start..start + at] {
                it if it.contains(chars::PADDING) => unescape(&it.replace(chars::PADDING, ""))
                    .into_owned()
                    .into(),
                it => unescape(it),
            };
            return Some((inside, start + at + c.len_utf8()));
        }
        let c = if c == '\\' { contents.next()?.1 } else { c };
        if matches!(c, '\n' | '\r') {
            break;
        }
    }
    None
}

/// Notations without escapes write a backslash as `'\'` and a quote as `'''`.
fn unescaped_special(rest: &str, closers: &[char]) -> Option<usize> {
    let mut next = rest.chars();
    let (special, closer) = (next.next()?, next.next()?);
    let is_special = special == '\\' || (special.is_ascii() && closers.contains(&special));
    let ends = next
        .next()
        .is_none_or(|c| c.is_whitespace() || "|,;)]}".contains(c));
    (is_special && closers.contains(&closer) && ends).then_some(1 + closer.len_utf8())
}

/// An escape that means nothing keeps its backslash.
pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let mut result = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        let (c, length) = escape(after).unwrap_or(('\\', 0));
        result.push_str(before);
        result.push(c);
        rest = &after[length..];
    }
    Cow::Owned(result + rest)
}

fn escape(text: &str) -> Option<(char, usize)> {
    let code = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    match text.chars().next()? {
        c @ ('\\' | '\'' | '"') => Some((c, 1)),
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        't' => Some(('\t', 1)),
        'x' => Some((code(text.get(1..3)?)?, 3)),
        'u' if text.starts_with("u{") => {
            let end = text.bytes().take(9).position(|byte| byte == b'}')?;
            Some((code(&text[2..end])?, end + 1))
        }
        'u' => Some((code(text.get(1..5)?)?, 5)),
        _ => None,
    }
}

pub fn enquote(text: &str) -> String {
    // The text never starts with its own mark: `'\' ` would read as a lone backslash.
    let mark = if text.contains('\'') && !text.starts_with('"') {
        '"'
    } else {
        '\''
    };
    enquote_with(mark, text)
}

/// A message, in the double quotes that `%error` is usually given.
pub fn enquote_message(text: &str) -> String {
    enquote_with(if text.starts_with('"') { '\'' } else { '"' }, text)
}

fn enquote_with(mark: char, text: &str) -> String {
    let mut result = String::from(mark);
    for c in text.chars() {
        if c == mark || c == '\\' {
            result.extend(['\\', c]);
        } else if c.is_control() || chars::is_invisible(c) || (c.is_whitespace() && c != ' ') {
            result.extend(c.escape_default());
        } else {
            result.push(c);
        }
    }
    result.push(mark);
    result
}
