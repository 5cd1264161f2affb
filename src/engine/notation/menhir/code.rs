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
        [b'{', rest @ ..] => quoted_string_length(rest).or(Some(1)),
        _ => literal_length(bytes),
    }
}

/// Of `{| … |}` or `{id| … |id}`, given what follows the brace.
fn quoted_string_length(rest: &[u8]) -> Option<usize> {
    let is_in_id = |it: &&u8| it.is_ascii_lowercase() || **it == b'_';
    let (id, after) = rest.split_at(rest.iter().take_while(is_in_id).count());
    let (inside, closer) = (after.strip_prefix(b"|")?, [b"|", id, b"}"].concat());
    // One that is never closed takes the rest, and leaves its block open.
    let end = memchr::memmem::find(inside, &closer).map_or(inside.len(), |it| it + closer.len());
    Some(id.len() + 2 + end)
}

/// Of a literal, or of a name, which may end in an apostrophe. Else 1, as for a type variable's.
pub fn literal_length(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [b'\'', b'\\', _, b'\'', ..] => Some(4),
        [b'\'', b'\\', b'0'..=b'9' | b'x', _, _, b'\'', ..] => Some(6),
        [b'\'', b'\\', b'o', _, _, _, b'\'', ..] => Some(7),
        [b'\'', _, b'\'', ..] => Some(3),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let is_in_name = |it: &&u8| it.is_ascii_alphanumeric() || matches!(it, b'_' | b'\'');
            Some(bytes.iter().take_while(is_in_name).count())
        }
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
