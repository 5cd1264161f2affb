//! LaTeX as plain text. `align` gives a rule a row, and `cases` an alternative a row.

use std::ops::Range;

use super::blocks::{Block, put};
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
        let is_verbatim = |it: &str| it.starts_with("verbatim}") || it.starts_with("lstlisting}");
        let mut names = text[at..]
            .match_indices("\\begin{")
            .map(|it| at + it.0 + it.1.len());
        let name = names.find(|&it| is_verbatim(&text[it..]));
        let start = name
            .and_then(|it| Some(it + text[it..].find('}')? + 1))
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
    let (mut at, mut state) = (0, State::default());
    while let Some(first) = source[at..].chars().next() {
        let (rest, start) = (&source[at..], range.start + at);
        let own = &rest[..first.len_utf8()];
        let (length, plain) = state.plain(rest).unwrap_or((own.len(), own));
        put(text, start..start + length, plain);
        if let Some(last) = plain.chars().next_back() {
            state.is_quoting ^= last == '"';
            state.follows_name = chars::is_name_char(last);
            state.is_in_row = !matches!(last, '|' | '>' | '=') && (state.is_in_row || last != ' ');
        }
        at += length;
    }
}

#[derive(Default)]
struct State {
    /// How many `cases` are open.
    cases: usize,
    follows_name: bool,
    is_quoting: bool,
    /// Something stands after the last bar or arrow.
    is_in_row: bool,
}

impl State {
    /// The length of the markup that `rest` starts with, and what it stands for.
    fn plain<'s>(&mut self, rest: &'s str) -> Option<(usize, &'s str)> {
        let (first, after) = rest.split_at_checked(1)?;
        let end = |mark| rest.find(mark).unwrap_or(rest.len());
        let is_raised = |it: &str| {
            it.trim_start_matches('{')
                .starts_with(['*', '+', '?', '\\'])
        };
        Some(match first {
            "\\" if after.starts_with(|c: char| c.is_ascii_alphabetic()) => self.command(rest),
            "\\" => self.escape(rest),
            // `%start` is a directive, and stays.
            "%" if after.starts_with(char::is_lowercase) => (end("\n"), &rest[..end("\n")]),
            "%" => (end("\n"), ""),
            "^" if is_raised(after) => (1, ""),
            "{" | "}" | "$" => (1, ""),
            "`" if after.starts_with('`') => (2, "\""),
            "'" if after.starts_with('\'') && self.is_quoting => (2, "\""),
            // In `cases` a second column says when the first holds.
            "&" if self.cases > 0 && self.is_in_row => (end("\\\\").min(end("\\end")), " "),
            "&" | "~" => (1, " "),
            "\n" | "\r" if self.cases > 0 => (1, " "),
            _ => return None,
        })
    }

    fn escape<'s>(&self, rest: &'s str) -> (usize, &'s str) {
        // Pages for the web escape the backslash too: `\\{`.
        let after = rest.trim_start_matches('\\');
        let slashes = rest.len() - after.len();
        let is_mark = after.starts_with(['{', '}']) || slashes % 2 == 1;
        let next = rest.get(2..).unwrap_or_default().trim_start();
        match after.bytes().next() {
            Some(it) if slashes == 1 && b",;:! []()".contains(&it) => (2, " "),
            Some(it) if is_mark && it.is_ascii_punctuation() => (slashes + 1, &after[..1]),
            _ if slashes == 1 => (1, ""),
            _ if self.cases > 0 && !next.starts_with("\\end") => (2, " |"),
            _ if rest[..rest.len() - next.len()].contains('\n') => (2, ""),
            _ => (2, "\n"),
        }
    }

    fn command(&mut self, rest: &str) -> (usize, &'static str) {
        let after = rest[1..].trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let mut length = rest.len() - after.len();
        let (name, gap) = (&rest[1..length], if self.follows_name { " " } else { "" });
        // A bracket in typewriter or bold type is a terminal.
        let is_set = |it: &&str| after.get(..3) == Some(&format!("{{{}}}", &it[1..2]));
        let mut marks = "'(' ')' '[' ']' '*' '+' '?' '|'".split(' ');
        if let Some((_, sign)) = SIGNS.iter().find(|it| is_among(name, it.0)) {
            return (length, sign);
        } else if is_among(name, "texttt mathtt textbf mathbf")
            && let Some(mark) = marks.find(is_set)
        {
            return (length + 3, mark);
        } else if !is_among(name, UNSEEN) {
            // One with no argument, such as `\alpha`, is a name.
            return if after.starts_with('{') {
                (length, gap)
            } else {
                (1, " ")
            };
        }
        length += argument(after).unwrap_or(0);
        match (name, rest[1 + name.len()..length].trim_matches(['{', '}'])) {
            ("begin", "cases") => self.cases += 1,
            ("end", "cases") => self.cases = self.cases.saturating_sub(1),
            ("begin", "array" | "tabular") => length += argument(&rest[length..]).unwrap_or(0),
            _ => {}
        }
        (length, gap)
    }
}
