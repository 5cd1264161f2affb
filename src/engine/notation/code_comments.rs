//! Finds the comments in the C, Java or JavaScript that a grammar carries, to colour them too.

use std::ops::Range;

use super::class::Class;
use super::comments;

type Colours = Vec<(Range<usize>, Class)>;

/// Whatever has no colour is taken for code.
pub fn added(text: &str, colours: Colours) -> Colours {
    let (mut all, mut done) = (Vec::with_capacity(colours.len()), 0);
    for (range, class) in colours {
        find(text, done..range.start.max(done), &mut all);
        done = range.end;
        all.push((range, class));
    }
    find(text, done..text.len(), &mut all);
    all
}

fn find(text: &str, code: Range<usize>, colours: &mut Colours) {
    let mut at = code.start;
    while let Some(skipped) = text[at..code.end].find(['/', '"', '\'']) {
        let start = at + skipped;
        let rest = &text[start..code.end];
        let comment = match rest.get(..2) {
            Some("//") => Some(rest.find('\n').unwrap_or(rest.len())),
            Some("/*") => Some(comments::c_length(rest).unwrap_or(rest.len())),
            _ => None,
        };
        colours.extend(comment.map(|length| (start..start + length, Class::Comment)));
        at = start + comment.unwrap_or_else(|| literal_length(rest));
    }
}

/// Up to the closing quote or the end of the line. A lone `/` is one byte.
fn literal_length(rest: &str) -> usize {
    let (opener, mut is_escaped) = (rest.as_bytes()[0], false);
    let ends = |byte: u8| {
        let is_end = !is_escaped && (byte == opener || byte == b'\n');
        is_escaped = !is_escaped && byte == b'\\';
        is_end
    };
    match opener {
        b'/' => 1,
        _ => rest
            .bytes()
            .skip(1)
            .position(ends)
            .map_or(rest.len(), |end| end + 2),
    }
}
