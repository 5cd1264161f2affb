//! Where a comment starts and ends, and where its marks are terminals in bnf, ebnf or compact text.

use super::chars;
use super::token::{Kind, Token};

pub const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("<!--", "-->")];

/// What `#` is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Hash {
    #[default]
    Comment,
    /// Inside a rule it starts a symbol: `#push`, `#include`.
    Prefix,
    Terminal,
}

/// Whether `rest` starts with a comment that runs to the end of its line.
pub fn starts_line_comment(rest: &str, before: Option<&Token>, hash: Hash) -> bool {
    let is_hash = rest.starts_with('#');
    let Some(after) = rest.strip_prefix('#').or_else(|| rest.strip_prefix("//")) else {
        return before.is_none() && (rest.starts_with("```") || is_address(rest));
    };
    if is_hash && hash == Hash::Terminal {
        return false;
    }
    let Some(before) = before else {
        return true;
    };
    if is_hash && hash == Hash::Prefix && after.starts_with(chars::is_name_char) {
        return false;
    }

    // With nothing to say, as in `B -> # | b`, the mark is a terminal.
    let is_blank = |c: char| c.is_whitespace() && !chars::is_line_end(c);
    let next = after.trim_start_matches(is_blank).chars().next();
    let is_alone = matches!(before.kind, Kind::Bar | Kind::Arrow);
    let says_nothing =
        next.is_none_or(|c| chars::is_line_end(c) || c == '|' && (is_hash || is_alone));
    // So are the marks around one name in `S' -> # S #`.
    let beyond = after.trim_start_matches(|c| c == ' ' || c == '\'' || chars::is_name_char(c));
    let name = &after[..after.len() - beyond.len()];
    let is_pair = is_hash && beyond.starts_with('#') && name.split_whitespace().count() == 1;
    !says_nothing && !is_pair
}

pub fn is_address(rest: &str) -> bool {
    rest.starts_with("http://") || rest.starts_with("https://")
}

/// Whether the text goes on with a name and an arrow.
pub fn starts_rule(text: &str) -> bool {
    let name = text.trim_start_matches([' ', '\t']);
    let rest = match name.strip_prefix('<').and_then(|it| it.split_once('>')) {
        Some((_, rest)) => rest.trim_start_matches('\''),
        None => name.trim_start_matches(|c| chars::is_name_char(c) || c == '\''),
    };
    rest.len() < name.len() && chars::arrow_length(rest.trim_start_matches([' ', '\t'])).is_some()
}

/// Of the `/* … */` that `rest` starts with.
pub fn c_length(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let closer = memchr::memchr_iter(b'/', bytes).find(|&at| at > 2 && bytes[at - 1] == b'*')?;
    Some(closer + 1)
}

/// Of the comment that `rest` starts with, up to the closer that pairs with its opener. `None` if
/// those inside it do not pair off.
pub fn nested_length(rest: &str) -> Option<usize> {
    /// Keeps many openers with one closer from each searching the whole text.
    const LONGEST: usize = 4000;

    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2).filter(|_| at < LONGEST)? {
            b"(*" => (at, depth) = (at + 2, depth + 1),
            b"*)" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
