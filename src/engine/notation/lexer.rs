//! Cuts bnf, ebnf and compact text into tokens, before it is known which of them it is.
//!
//! Punctuation comes out one character at a time, arrows apart; later passes join it.

use std::borrow::Cow;
use std::ops::Range;

use super::report::{Report, shown};
use super::token::{Kind, Token};
use super::{chars, pattern, quoted};
use crate::engine::grammar::Span;

const LONGEST_ANGLED_NAME: usize = 80;
const LONGEST_CLASS: usize = 40;
const BLOCK_COMMENTS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];
const BODY_DIRECTIVES: [&str; 4] = ["empty", "prec", "error", "label"];

/// What an apostrophe straight after a name is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Apostrophe {
    Prime,
    Quote,
}

pub struct Line {
    pub tokens: Range<usize>,
    pub indent: usize,
    pub follows_blank: bool,
}

#[derive(Default)]
pub struct Lexed<'t> {
    pub tokens: Vec<Token<'t>>,
    /// Only those that hold a token.
    pub lines: Vec<Line>,
    pub comments: Vec<Token<'t>>,
}

pub fn lex<'t>(
    text: &'t str,
    part: Range<usize>,
    apostrophe: Apostrophe,
    report: &mut Report,
) -> Lexed<'t> {
    let (text, at) = (&text[..part.end], part.start);
    let mut lexer = Lexer {
        text,
        at,
        apostrophe,
        line_start: 0,
        may_close: [true; 2],
        out: Lexed::default(),
    };
    // A good guess at the number of tokens saves most of the copying as they grow.
    lexer.out.tokens.reserve(part.len() / 8);
    let mut follows_blank = false;
    while lexer.at < text.len() {
        follows_blank = !lexer.line(follows_blank, report);
    }
    lexer.out
}

struct Lexer<'t> {
    text: &'t str,
    at: usize,
    apostrophe: Apostrophe,
    /// The index of the current line's first token.
    line_start: usize,
    /// Remembers that a kind of block comment has no closer, so that the search is made once.
    may_close: [bool; 2],
    out: Lexed<'t>,
}

type Cut<'t> = (Kind, Cow<'t, str>, usize);

impl<'t> Lexer<'t> {
    /// Whether the line held a token.
    fn line(&mut self, follows_blank: bool, report: &mut Report) -> bool {
        self.line_start = self.out.tokens.len();
        let (mut indent, mut glued) = (0, false);
        while let Some(c) = self.text[self.at..].chars().next() {
            if chars::is_line_end(c) {
                self.at += if self.text[self.at..].starts_with("\r\n") {
                    2
                } else {
                    c.len_utf8()
                };
                break;
            } else if c.is_whitespace() {
                indent += if self.line_so_far().is_empty() {
                    1 + 3 * usize::from(c == '\t')
                } else {
                    0
                };
                glued = false;
                self.at += c.len_utf8();
            } else if chars::is_invisible(c) {
                self.at += c.len_utf8();
            } else {
                let (kind, text, length) = self.cut(c, glued, report);
                let token = Token {
                    kind,
                    text,
                    span: Span::new(self.at, self.at + length),
                    glued,
                };
                self.at += length;
                glued = kind != Kind::Comment;
                if glued {
                    self.out.tokens.push(token);
                } else {
                    self.out.comments.push(token);
                }
            }
        }
        let tokens = self.line_start..self.out.tokens.len();
        let holds_token = !tokens.is_empty();
        self.out.lines.extend(holds_token.then_some(Line {
            tokens,
            indent,
            follows_blank,
        }));
        holds_token
    }

    fn line_so_far(&self) -> &[Token<'t>] {
        &self.out.tokens[self.line_start..]
    }

    fn cut(&mut self, first: char, glued: bool, report: &mut Report) -> Cut<'t> {
        let rest = &self.text[self.at..];
        let as_written = |kind, length| (kind, Cow::Borrowed(&rest[..length]), length);
        if chars::is_name_char(first) {
            return word(rest, self.apostrophe);
        }
        if let Some(length) = self.comment_length(rest, glued, report) {
            return as_written(Kind::Comment, length);
        }
        let here = Span::new(self.at, self.at + first.len_utf8());
        if chars::closing_quotes(first).is_some() {
            if let Some((text, length)) = quoted::unquote(rest) {
                return (
                    if text.is_empty() {
                        Kind::Empty
                    } else {
                        Kind::Quoted
                    },
                    text,
                    length,
                );
            }
            let hint = "close it on the same line; a quote as a terminal is written \"'\" or '\"'";
            report.error("unclosed-quote", here, "this quote is never closed", hint);
            return as_written(Kind::Quoted, line_length(rest));
        }
        let special = match first {
            '/' if self.expects_pattern() => Some(as_written(
                Kind::Pattern,
                pattern::length(rest).unwrap_or_else(|| line_length(rest)),
            )),
            '%' => self.directive(rest),
            '<' | '⟨' | '〈' | '\u{2329}' | '‹' => {
                exact_name(rest).or_else(|| angled(rest, first))
            }
            '[' => class_length(rest).map(|length| as_written(Kind::CharClass, length)),
            '\\' => latex(rest),
            _ => None,
        };
        if let Some(cut) =
            special.or_else(|| Some(as_written(Kind::Arrow, chars::arrow_length(rest)?)))
        {
            return cut;
        }
        if first.is_control() || first == char::REPLACEMENT_CHARACTER {
            let message = format!(
                "stray character {}",
                shown(&first.escape_default().to_string())
            );
            report.error(
                "stray-character",
                here,
                message,
                "delete it, or put it in quotes",
            );
        }
        match chars::plain(first) {
            '|' => (Kind::Bar, "|".into(), first.len_utf8()),
            same if same == first => as_written(Kind::Punct, first.len_utf8()),
            other => (Kind::Punct, other.to_string().into(), first.len_utf8()),
        }
    }

    fn expects_pattern(&self) -> bool {
        let first = self.line_so_far().first();
        first.is_some_and(|it| {
            it.kind == Kind::Directive && matches!(&*it.text, "token" | "skip" | "scan" | "pattern")
        })
    }

    fn comment_length(&mut self, rest: &str, glued: bool, report: &mut Report) -> Option<usize> {
        let starts_line = self.line_so_far().is_empty();
        if glued
            && !self
                .line_so_far()
                .last()
                .is_some_and(|it| it.is(";") || it.kind == Kind::Pattern)
        {
            return None;
        }
        if let Some(after) = rest.strip_prefix('#').or_else(|| rest.strip_prefix("//")) {
            // With nothing to say, as in `B -> # | b`, the mark is a terminal.
            let next = after
                .chars()
                .find(|&c| !c.is_whitespace() || chars::is_line_end(c));
            let says_nothing = next.is_none_or(|c| c == '|' || chars::is_line_end(c));
            // So are the marks around one name in `S' -> # S #`.
            let is_in_name = |c: char| c == ' ' || c == '\'' || chars::is_name_char(c);
            let (name, beyond) =
                after.split_at(after.find(|c| !is_in_name(c)).unwrap_or(after.len()));
            let is_pair = rest.starts_with('#')
                && beyond.starts_with('#')
                && name.split_whitespace().count() == 1;
            return (starts_line || !(says_nothing || is_pair)).then(|| line_length(rest));
        }
        if starts_line && rest.starts_with("```") {
            return Some(line_length(rest));
        }
        let style = BLOCK_COMMENTS
            .iter()
            .position(|(opener, _)| rest.starts_with(opener))?;
        let (opener, closer) = BLOCK_COMMENTS[style];
        // `(*|/)` and `(*)` are groups of operators.
        if opener == "(*" && rest[2..].trim_start_matches(' ').starts_with(['|', ')']) {
            return None;
        }
        let end = if self.may_close[style] {
            rest[2..].find(closer)
        } else {
            None
        };
        self.may_close[style] = end.is_some();
        if end.is_none() && starts_line {
            let (span, hint) = (
                Span::new(self.at, self.at + 2),
                format!("close it with {closer}"),
            );
            report.error(
                "unclosed-comment",
                span,
                "this comment is never closed",
                &hint,
            );
            return Some(line_length(rest));
        }
        end.map(|end| end + 4)
    }

    /// Inside a rule `%` is mostly the remainder operator.
    fn directive(&self, rest: &'t str) -> Option<Cut<'t>> {
        let length = rest[1..]
            .find(|c: char| !c.is_ascii_alphabetic())
            .unwrap_or(rest.len() - 1);
        match &rest[1..=length] {
            "empty" => Some((Kind::Empty, "%empty".into(), 1 + length)),
            name if BODY_DIRECTIVES.contains(&name)
                || (length > 0 && self.line_so_far().is_empty()) =>
            {
                Some((Kind::Directive, name.into(), 1 + length))
            }
            _ => None,
        }
    }
}

pub fn line_length(text: &str) -> usize {
    text.find(chars::is_line_end).unwrap_or(text.len())
}

/// Whether `name`, written bare, reads as that one name.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| chars::is_name_char(c) && !c.is_numeric())
        && matches!(word(name, Apostrophe::Prime), (_, text, length) if length == name.len() && text == name)
}

fn word(rest: &str, apostrophe: Apostrophe) -> Cut<'_> {
    let mut end = rest
        .bytes()
        .take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
        .count();
    if matches!(rest.as_bytes().get(end), Some(b' ' | b'\n')) {
        return (Kind::Word, rest[..end].into(), end);
    }
    let mut is_plain = true;
    while let Some(c) = rest[end..].chars().next() {
        let joins = matches!(c, '-' | '‐' | '‑') || chars::is_invisible(c);
        if !(chars::is_name_char(c)
            || (joins && rest[end + c.len_utf8()..].starts_with(chars::is_name_char)))
        {
            break;
        }
        is_plain &= c.is_ascii();
        end += c.len_utf8();
    }
    if apostrophe == Apostrophe::Prime {
        for c in rest[end..].chars().take_while(|&c| chars::primes(c) > 0) {
            is_plain &= c == '\'';
            end += c.len_utf8();
        }
    }
    (
        Kind::Word,
        if is_plain {
            rest[..end].into()
        } else {
            chars::plain_name(&rest[..end]).into()
        },
        end,
    )
}

fn exact_name(rest: &str) -> Option<Cut<'_>> {
    let inner = rest
        .strip_prefix('<')
        .filter(|inner| inner.starts_with(['"', '\'']))?;
    let (name, length) = quoted::unquote(inner)?;
    (inner[length..].starts_with('>') && !name.is_empty()).then_some((
        Kind::Exact,
        name,
        length + 2,
    ))
}

fn angled(rest: &str, opener: char) -> Option<Cut<'_>> {
    let inner = &rest[opener.len_utf8()..];
    let is_inside = |c: char| {
        let is_space = c.is_whitespace() && !chars::is_line_end(c);
        chars::is_name_char(c) || is_space || chars::primes(c) > 0 || "-./‐‑".contains(c)
    };
    let (end, closer) = inner
        .char_indices()
        .take(LONGEST_ANGLED_NAME)
        .find(|&(_, c)| !is_inside(c))?;
    let name = inner[..end].trim();
    let is_closed = matches!(closer, '>' | '⟩' | '〉' | '\u{232a}' | '›') && !name.ends_with('-');
    if !is_closed || !name.starts_with(chars::is_name_char) {
        return None;
    }
    let mut length = opener.len_utf8() + end + closer.len_utf8();
    if name.bytes().all(|byte| byte.is_ascii_graphic())
        && !rest[length..].starts_with(['\'', '’', '′'])
    {
        return Some((Kind::Angled, name.into(), length));
    }
    let mut name = chars::plain_name(&name.split_whitespace().collect::<Vec<_>>().join("-"));
    // `<expr>'` is a primed name, but `<expr>'+'` is a name and a literal.
    let marks = rest[length..]
        .find(|c| chars::primes(c) == 0)
        .unwrap_or(rest.len() - length);
    if rest[length + marks..]
        .chars()
        .next()
        .is_none_or(char::is_whitespace)
    {
        name += &chars::plain_name(&rest[length..length + marks]);
        length += marks;
    }
    Some((Kind::Angled, name.into(), length))
}

pub fn is_class(text: &str) -> bool {
    class_length(text) == Some(text.len())
}

/// `[a-z]` or `[0-9_]`, but not the index in `a[i-j]`.
fn class_length(rest: &str) -> Option<usize> {
    let end = rest
        .bytes()
        .take(LONGEST_CLASS)
        .position(|byte| byte == b']' || !byte.is_ascii_graphic())?;
    let is_range = |it: &[u8]| {
        matches!(
            it,
            [b'a', b'-', b'c'..=b'z']
                | [b'A', b'-', b'F' | b'Z']
                | [b'0' | b'1', b'-', b'1'..=b'9']
        )
    };
    let inside = &rest.as_bytes()[1..end];
    let has_words = inside
        .windows(3)
        .any(|it| it.iter().all(u8::is_ascii_lowercase));
    let is_class = inside.windows(3).any(is_range) && !has_words && !inside.contains(&b'[');
    (rest.as_bytes()[end] == b']' && is_class).then_some(end + 1)
}

fn latex(rest: &str) -> Option<Cut<'_>> {
    let length = 1 + rest[1..].bytes().take_while(u8::is_ascii_lowercase).count();
    match &rest[1..length] {
        "epsilon" | "varepsilon" | "lambda" => Some((Kind::Empty, rest[..length].into(), length)),
        "mid" | "vert" => Some((Kind::Bar, "|".into(), length)),
        _ => None,
    }
}
