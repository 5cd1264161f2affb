//! Where a block of OCaml ends.

/// Of `{ … }`.
pub fn action_length(text: &str) -> Option<usize> {
    nested_length(text.as_bytes(), b'{', b'}')
}

/// Of `[@ … ]`.
pub fn attribute_length(text: &str) -> Option<usize> {
    nested_length(text.as_bytes(), b'[', b']')
}

/// Of `%{ … %}`.
pub fn header_length(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 2);
    while !bytes[at..].starts_with(b"%}") {
        at += piece_length(&bytes[at..])?;
    }
    Some(at + 2)
}

/// Of `< … >`, in which `->` and `[>` close nothing.
pub fn type_length(text: &str) -> Option<usize> {
    let mut closers = text.match_indices('>').map(|(at, _)| at);
    Some(closers.find(|&at| !text[..at].ends_with(['-', '[']))? + 1)
}

/// Of `(* … *)`. Comments nest, and a string inside one may hold the closer.
pub fn comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        at += match &bytes[at..] {
            [] => return None,
            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            rest => literal_length(rest)?,
        };
    }
    Some(at)
}

fn nested_length(bytes: &[u8], opener: u8, closer: u8) -> Option<usize> {
    let (mut at, mut depth) = (1, 1_usize);
    while depth > 0 {
        let length = piece_length(&bytes[at..])?;
        if length == 1 {
            depth += usize::from(bytes[at] == opener);
            depth -= usize::from(bytes[at] == closer);
        }
        at += length;
    }
    Some(at)
}

/// A comment or a literal is one piece, and so is any other byte.
fn piece_length(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [] => None,
        [b'(', b'*', ..] => comment_length(bytes),
        [b'{', b'|', rest @ ..] => Some(rest.windows(2).position(|it| it == b"|}")? + 4),
        _ => literal_length(bytes),
    }
}

/// 1 where no literal starts: an apostrophe may belong to a name or a type variable.
pub fn literal_length(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [b'\'', b'\\', _, b'\'', ..] => Some(4),
        [b'\'', _, b'\'', ..] => Some(3),
        [b'"', ..] => {
            let mut at = 1;
            while *bytes.get(at)? != b'"' {
                at += if bytes[at] == b'\\' { 2 } else { 1 };
            }
            Some(at + 1)
        }
        _ => Some(1),
    }
}
