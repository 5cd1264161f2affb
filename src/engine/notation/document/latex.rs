//! LaTeX as plain text. `align` gives a rule a row, and `cases` an alternative a row.

use std::ops::Range;

use super::blocks::{Block, blank, put};
use crate::engine::notation::chars;
use crate::engine::notation::chars::is_among;

/// Commands, and what they stand for. Any other that has an argument only sets type.
#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    ("to rightarrow longrightarrow mapsto ra", "->"), ("Coloneqq coloneqq", "::="),
    ("mid vert textbar alt", "|"), ("langle textless lt", "<"), ("rangle textgreater gt", ">"),
    ("epsilon varepsilon", "ε"), ("lambda", "λ"), ("emptyset varnothing", "∅"), ("prime", "'"),
    ("lbrace", "{"), ("rbrace", "}"), ("lbrack", "["), ("rbrack", "]"), ("ast star", "*"),
    ("dots ldots cdots", "..."), ("times", "×"), ("cdot", "·"), ("div", "÷"), ("le leq", "≤"),
    ("ge geq", "≥"), ("ne neq", "≠"), ("neg lnot", "¬"), ("land wedge", "∧"), ("lor vee", "∨"),
    ("quad qquad space enspace item hline", " "), ("newline", "\n"),
    ("left right big bigl bigr displaystyle nonumber notag noindent bf it tt rm", ""),
];
/// These go with their first argument.
const UNSEEN: &str = "begin end textcolor color label tag hspace vspace phantom hphantom section \
                      subsection caption documentclass usepackage title";

/// The paragraphs and environments of a document.
pub fn blocks(text: &mut String) -> Vec<Block> {
    let mut at = 0;
    while at < text.len() {
        let mut verbatim = ["\\begin{verbatim}", "\\begin{lstlisting}"].iter();
        let start = verbatim
            .find_map(|it| Some(at + text[at..].find(it)? + it.len()))
            .unwrap_or(text.len());
        flatten(text, at..start);
        at = text[start..]
            .find("\\end{")
            .map_or(text.len(), |it| start + it);
    }
    let (mut blocks, mut at, mut is_open) = (Vec::<Block>::new(), 0, false);
    for line in text.split_inclusive('\n') {
        let (range, language) = (at..at + line.len(), None);
        let is_filled = line.contains(|c: char| !c.is_whitespace() && c != chars::PADDING);
        match blocks.last_mut().filter(|_| is_open && is_filled) {
            Some(block) => block.range.end = range.end,
            None => blocks.extend(is_filled.then_some(Block { range, language })),
        }
        (at, is_open) = (at + line.len(), is_filled);
    }
    blocks
}

/// The length of the `{…}` that `rest` starts with, if that is short and holds no other.
fn argument(rest: &str) -> Option<usize> {
    let mut inside = rest.strip_prefix('{')?.bytes().take(200);
    let end = inside.position(|it| it == b'}' || it == b'{')?;
    (rest.as_bytes()[end + 1] == b'}').then_some(end + 2)
}

pub fn flatten(text: &mut String, range: Range<usize>) {
    let source = text[range.clone()].to_owned();
    let (mut at, mut cases, mut follows_name) = (0, 0_usize, false);
    while let Some(first) = source[at..].chars().next() {
        let (rest, start) = (&source[at..], range.start + at);
        let name = &rest[first.len_utf8()..];
        let name = &name[..name
            .bytes()
            .take_while(|it| first == '\\' && it.is_ascii_alphabetic())
            .count()];
        let after = &rest[first.len_utf8() + name.len()..];
        let (length, plain) = match (first, name) {
            ('\\', "") if after.starts_with('\\') && !after[1..].starts_with(['{', '}', '\\']) => {
                let next = after[1..].trim_start();
                let is_at_line_end = after[1..after.len() - next.len()].contains('\n');
                let is_last = next.starts_with("\\end");
                (
                    2,
                    if cases > 0 && !is_last {
                        " |"
                    } else if is_at_line_end {
                        ""
                    } else {
                        "\n"
                    },
                )
            }
            // An escaped character stays. Pages for the web escape the backslash too.
            ('\\', "") => match after.trim_start_matches('\\').bytes().next() {
                Some(b',' | b';' | b':' | b'!' | b' ' | b'[' | b']' | b'(' | b')')
                    if !after.starts_with('\\') =>
                {
                    (2, " ")
                }
                Some(it) if it.is_ascii_punctuation() => {
                    let slashes = rest.len() - after.trim_start_matches('\\').len();
                    put(text, start..start + slashes, "");
                    (at, follows_name) = (at + slashes + 1, false);
                    continue;
                }
                _ => (1, ""),
            },
            ('\\', _) if is_among(name, UNSEEN) => {
                let mut length = 1 + name.len() + argument(after).unwrap_or(0);
                if after.starts_with("{cases}") {
                    cases = if name == "begin" {
                        cases + 1
                    } else {
                        cases.saturating_sub(1)
                    };
                } else if name == "begin"
                    && after.starts_with("{array}") | after.starts_with("{tabular}")
                {
                    length += argument(&rest[length..]).unwrap_or(0);
                }
                (length, if follows_name { " " } else { "" })
            }
            ('\\', _) => match SIGNS.iter().find(|it| is_among(name, it.0)) {
                Some((_, sign)) => (1 + name.len(), *sign),
                // A mark in typewriter or bold type is a terminal.
                None if is_among(name, "texttt mathtt textbf mathbf")
                    && argument(after) == Some(3)
                    && "()[]*+?|".contains(&after[1..2]) =>
                {
                    put(
                        text,
                        start..start + name.len() + 4,
                        &format!("'{}'", &after[1..2]),
                    );
                    at += name.len() + 4;
                    continue;
                }
                None if after.starts_with('{') => {
                    (1 + name.len(), if follows_name { " " } else { "" })
                }
                None => (1, " "),
            },
            ('%', _) => {
                let length = rest.find('\n').unwrap_or(rest.len());
                let is_directive = rest[1..].starts_with(|c: char| c.is_ascii_lowercase());
                blank(text, start..start + if is_directive { 0 } else { length });
                at += length;
                continue;
            }
            ('^', _)
                if after
                    .trim_start_matches('{')
                    .starts_with(['*', '+', '?', '\\']) =>
            {
                (1, "")
            }
            ('{' | '}' | '$', _) => (1, ""),
            // In `cases` a second column says when the first holds.
            ('&', _)
                if cases > 0
                    && !text[range.start..start]
                        .trim_end_matches([' ', chars::PADDING])
                        .ends_with(['|', '>', '=']) =>
            {
                let ends = ["\\\\", "\\end"].map(|it| rest.find(it).unwrap_or(rest.len()));
                (ends[0].min(ends[1]), " ")
            }
            ('&' | '~', _) => (1, " "),
            ('\n' | '\r', _) if cases > 0 => (1, " "),
            _ => {
                (at, follows_name) = (at + first.len_utf8(), chars::is_name_char(first));
                continue;
            }
        };
        put(text, start..start + length, plain);
        at += length;
        follows_name = plain
            .chars()
            .last()
            .map_or(follows_name, chars::is_name_char);
    }
}
