//! The Markdown around an answer: emphasis, code spans, escapes, and the rows of a table.

use std::borrow::Cow;

/// The longer of two that begin alike is first.
const EMPHASIS: [&str; 6] = ["***", "**", "*", "__", "_", "`"];
/// Any other backslash is an escape of the grammar's, as in `'\n'`.
const ESCAPED: &str = "\\`*_[]|~#$";
const ENTITIES: [(&str, char); 3] = [("&lt;", '<'), ("&gt;", '>'), ("&amp;", '&')];

/// What stands between the marks, if they enclose all of the text.
pub fn emphasised(text: &str) -> Option<(&str, &'static str)> {
    EMPHASIS.into_iter().find_map(|mark| {
        let inside = text.strip_prefix(mark)?.strip_suffix(mark)?;
        let is_tight = !inside.is_empty() && inside.trim() == inside;
        is_tight.then_some((inside, mark))
    })
}

/// For a line that opens with emphasis: without each pair of that mark that opens before a name.
pub fn without_emphasis(line: &str) -> Option<String> {
    let mark = EMPHASIS.into_iter().find(|it| line.starts_with(it))?;
    let (mut plain, mut rest) = (String::new(), line);
    while let Some((before, after)) = rest.split_once(mark) {
        let opens = !before.ends_with(char::is_alphanumeric)
            && after.starts_with(|c: char| c.is_alphabetic() || "<{".contains(c));
        let mut closers = after.match_indices(mark).map(|it| it.0);
        let is_tight = |at: &usize| !after[..*at].ends_with([' ', ',', '{', '\\']);
        match opens.then(|| closers.find(is_tight)).flatten() {
            Some(end) => {
                plain.extend([before, &after[..end]]);
                rest = &after[end + mark.len()..];
            }
            None => {
                plain.extend([before, mark]);
                rest = after;
            }
        }
    }
    Some(plain + rest).filter(|it| !it.starts_with(mark))
}

pub fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains(['\\', '&']) {
        return text.into();
    }
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        let escaped = rest.strip_prefix('\\').and_then(|it| it.chars().next());
        let entity = ENTITIES.iter().find(|it| rest.starts_with(it.0));
        let (meant, length) = match (escaped.filter(|&it| ESCAPED.contains(it)), entity) {
            (Some(escaped), _) => (escaped, 2),
            (_, Some(&(entity, meant))) => (meant, entity.len()),
            _ => (c, c.len_utf8()),
        };
        plain.push(meant);
        rest = &rest[length..];
    }
    plain.into()
}

/// The cells of a row, still with their escapes. The bars at its ends are optional.
pub fn cells(line: &str) -> Vec<&str> {
    let line = line.trim();
    let (mut cells, mut start, mut is_escaped) = (Vec::new(), 0, false);
    for (at, c) in line.char_indices() {
        if matches!(c, '|' | '│') && !is_escaped {
            cells.extend((at > 0).then(|| &line[start..at]));
            start = at + c.len_utf8();
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    if start < line.len() || !line.starts_with(['|', '│']) {
        cells.push(&line[start..]);
    }
    cells
}
