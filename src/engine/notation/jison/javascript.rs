//! Just enough of JavaScript to find where a block ends, and what it calls.

use crate::engine::notation::comments;
use crate::engine::notation::lexer::line_length;
use crate::engine::notation::tree::cursor::{Cursor, Parsed, prefix};

/// Words, strings and single marks, each with where it ends. Comments and blanks are left out.
pub fn pieces(code: &str) -> impl Iterator<Item = (&str, usize)> {
    let (mut at, mut last) = (0, "");
    std::iter::from_fn(move || {
        loop {
            let rest = code[at..].trim_start();
            let piece = &rest[..piece_length(rest, last)?];
            at = code.len() - rest.len() + piece.len();
            if !piece.starts_with("//") && !piece.starts_with("/*") {
                last = piece;
                return Some((piece, at));
            }
        }
    })
}

fn piece_length(rest: &str, last: &str) -> Option<usize> {
    let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$');
    let first = rest.chars().next()?;
    let expects_value = matches!(
        last,
        "(" | "," | "=" | ":" | "!" | "&" | "|" | "?" | "return"
    );
    Some(match first {
        '/' if rest.starts_with("//") => line_length(rest),
        '/' if rest.starts_with("/*") => comments::c_length(rest).unwrap_or(rest.len()),
        '/' if expects_value => literal_length(rest),
        '"' | '\'' | '`' => literal_length(rest),
        _ if is_in_word(first) => prefix(rest, is_in_word).len(),
        _ => first.len_utf8(),
    })
}

/// Of a string or a regular expression. One that is not closed ends with its line.
fn literal_length(rest: &str) -> usize {
    let (bytes, mut at, mut in_class) = (rest.as_bytes(), 1, false);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 1,
            b'[' | b']' if bytes[0] == b'/' => in_class = byte == b'[',
            b'\n' | b'\r' if bytes[0] != b'`' => return at,
            _ if byte == bytes[0] && !in_class => return at + 1,
            _ => {}
        }
        at += 1;
    }
    rest.len()
}

/// Passes `{ … }` or `%{ … %}`, if one starts here, and gives its code.
pub fn block<'t>(cursor: &mut Cursor<'t>) -> Parsed<Option<&'t str>> {
    let rest = cursor.rest();
    let (opener, end) = if let Some(inside) = rest.strip_prefix("%{") {
        ("%{", inside.find("%}").map(|it| it + 4))
    } else if rest.starts_with('{') {
        let mut depth = 0_isize;
        let closer = pieces(rest).find(|&(piece, _)| {
            depth += isize::from(piece == "{") - isize::from(piece == "}");
            depth == 0
        });
        ("{", closer.map(|it| it.1))
    } else {
        return Ok(None);
    };

    let Some(end) = end else {
        let error = cursor.unclosed('}');
        cursor.pass(rest.len());
        return Err(error);
    };
    Ok(Some(&cursor.pass(end)[opener.len()..end - opener.len()]))
}
