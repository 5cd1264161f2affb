//! Cuts bnf, ebnf and compact text into tokens, before it is known which of them it is.
//!
//! Punctuation comes out one character at a time, arrows apart; later passes join it.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::comments;
pub use super::comments::Hash;
use super::dialect::{Dialect, Setting, Value};
use super::report::{Report, shown};
use super::token::{Kind, Token};
use super::{angled, chars, pattern, quoted};
use crate::engine::grammar::{Diagnostic, Severity, Span};

const LONGEST_CLASS: usize = 40;
const LONGEST_REGEX: usize = 300;
const MOST_FAULTS: usize = 10_000;
const BODY_DIRECTIVES: [&str; 5] = ["empty", "prec", "error", "label", "as"];

/// What an apostrophe straight after a name is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Apostrophe {
    #[default]
    Prime,
    Quote,
}

/// As much of the dialect as decides where a token ends.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub apostrophe: Apostrophe,
    pub hash: Hash,
    /// `//` starts no comment.
    pub slashes_are_terminals: bool,
    /// A rule may hold `/[0-9]+/`, or a class with more than plain ranges.
    pub has_patterns: bool,
    /// It may also hold `\n`, `U+000A` and `[a..z]` outside quotes.
    pub has_bare_characters: bool,
}

impl Marks {
    /// In a text that `is_exact`, only a choice of the user's makes a character of `\n`.
    pub fn of(dialect: &Dialect, is_exact: bool) -> Self {
        let comments = |mark| dialect.marks(Setting::Comment).iter().any(|it| it == mark);
        let has_patterns = dialect[Setting::Regex] == Value::Token;
        Self {
            apostrophe: match dialect[Setting::Apostrophe] {
                Value::Quotes => Apostrophe::Quote,
                _ => Apostrophe::Prime,
            },
            hash: match (comments("#"), comments("#␣")) {
                (true, _) => Hash::Comment,
                (_, true) => Hash::Prefix,
                _ => Hash::Terminal,
            },
            slashes_are_terminals: !comments("//"),
            has_patterns,
            has_bare_characters: has_patterns && (!is_exact || dialect.is_chosen(Setting::Regex)),
        }
    }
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
    /// Not yet reported, for they may stand in text that is no grammar.
    pub faults: Vec<Diagnostic>,
}

impl<'t> Lexed<'t> {
    /// The tokens of each line.
    pub fn rows(&self) -> impl Iterator<Item = &[Token<'t>]> + Clone {
        self.lines.iter().map(|it| &self.tokens[it.tokens.clone()])
    }
}

pub fn lex<'t>(
    text: &'t str,
    part: Range<usize>,
    apostrophe: Apostrophe,
    report: &mut Report,
) -> Lexed<'t> {
    let marks = Marks {
        apostrophe,
        ..Marks::default()
    };
    let mut lexed = lex_as(text, part, marks);
    report.extend_outside(std::mem::take(&mut lexed.faults), Vec::new());
    lexed
}

pub fn lex_as(text: &str, part: Range<usize>, marks: Marks) -> Lexed<'_> {
    let (text, at) = (&text[..part.end], part.start);
    let mut lexer = Lexer {
        text,
        at,
        marks,
        unusual_heads: angled::unusual_heads(&text[at..]),
        line_start: 0,
        may_close: [true; comments::BLOCKS.len()],
        out: Lexed::default(),
    };
    // A good guess at the number of tokens saves most of the copying as they grow.
    lexer.out.tokens.reserve(part.len() / 8);
    let mut follows_blank = false;
    while lexer.at < text.len() {
        follows_blank = !lexer.line(follows_blank);
    }
    lexer.out
}

struct Lexer<'t> {
    text: &'t str,
    at: usize,
    marks: Marks,
    unusual_heads: FxHashSet<&'t str>,
    /// The index of the current line's first token.
    line_start: usize,
    /// Remembers that a kind of block comment has no closer, so that the search is made once.
    may_close: [bool; comments::BLOCKS.len()],
    out: Lexed<'t>,
}

type Cut<'t> = (Kind, Cow<'t, str>, usize);

impl<'t> Lexer<'t> {
    /// Whether the line held a token.
    fn line(&mut self, follows_blank: bool) -> bool {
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
                let (kind, text, length) = self.cut(c, glued);
                let token = Token {
                    kind,
                    text,
                    span: Span::new(self.at, self.at + length),
                    glued,
                    label: None,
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

    fn fault(
        &mut self,
        severity: Severity,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
        hint: &str,
    ) {
        if self.out.faults.len() < MOST_FAULTS {
            let fault = Diagnostic::new(severity, code, Some(span), message);
            self.out.faults.push(fault.with_hint(hint));
        }
    }

    fn line_so_far(&self) -> &[Token<'t>] {
        &self.out.tokens[self.line_start..]
    }

    fn cut(&mut self, first: char, glued: bool) -> Cut<'t> {
        let rest = &self.text[self.at..];
        let as_written = |kind, length| (kind, Cow::Borrowed(&rest[..length]), length);
        if let Some(cut) = character(rest).filter(|_| self.marks.has_bare_characters) {
            return cut;
        } else if chars::is_name_char(first)
            && !(self.line_so_far().is_empty() && comments::is_address(rest))
        {
            return word(rest, self.marks.apostrophe);
        }
        if let Some(length) = self.comment_length(rest, glued) {
            return as_written(Kind::Comment, length);
        }
        let here = Span::new(self.at, self.at + first.len_utf8());
        if chars::closing_quotes(first).is_some() {
            return self.quotation(rest, here);
        }
        let special = match first {
            '/' if self.expects_pattern() => Some(as_written(
                Kind::Pattern,
                pattern::length(rest).unwrap_or_else(|| line_length(rest)),
            )),
            '/' if self.marks.has_patterns => regex_length(rest)
                .filter(|_| {
                    !glued
                        || self
                            .line_so_far()
                            .last()
                            .is_some_and(|it| !it.ends_operand())
                })
                .map(|length| as_written(Kind::Pattern, length)),
            '%' => self.directive(rest),
            _ if angled::is_opener(first) => angled::name(rest, &self.unusual_heads),
            '[' => class_length(rest)
                .or_else(|| self.other_class_length(rest))
                .map(|length| as_written(Kind::CharClass, length))
                .or_else(|| dotted_class(rest).filter(|_| self.marks.has_bare_characters)),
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
            self.fault(
                Severity::Error,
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

    fn quotation(&mut self, rest: &'t str, quote: Span) -> Cut<'t> {
        match quoted::unquote(rest) {
            Some((text, length)) if text.is_empty() => return (Kind::Empty, text, length),
            // Only alone, for `\frac` is no escape.
            Some((text, length)) if text == r"\f" && length == 4 => {
                return (Kind::Quoted, "\x0c".into(), 4);
            }
            Some((text, length)) if text == r"\v" && length == 4 => {
                return (Kind::Quoted, "\x0b".into(), 4);
            }
            Some((text, length)) => return (Kind::Quoted, text, length),
            None => {}
        }

        let hint = "close it on the same line; a quote as a terminal is written \"'\" or '\"'";
        let (mark, after) = rest.split_at(quote.range().len());
        let ends_symbol = after
            .chars()
            .next()
            .is_none_or(|c| c.is_whitespace() || c == '|');
        let starts_symbol = match self.line_so_far().last() {
            Some(before) => before.span.end < quote.start || !before.is_operand(),
            None => false,
        };
        if starts_symbol && ends_symbol && mark == "`" {
            return (Kind::Punct, mark.into(), mark.len());
        } else if starts_symbol && ends_symbol {
            let message = "this quote stands alone, so it is read as a terminal";
            self.fault(Severity::Warning, "unclosed-quote", quote, message, hint);
            return (Kind::Quoted, mark.into(), mark.len());
        }
        self.fault(
            Severity::Error,
            "unclosed-quote",
            quote,
            "this quote is never closed",
            hint,
        );
        let length = line_length(rest);
        (Kind::Quoted, rest[..length].into(), length)
    }

    /// `[^"]`, `[\t ]`, or `[a-z A-Z]`.
    fn other_class_length(&self, rest: &str) -> Option<usize> {
        let end = pattern::class_end(&rest[..line_length(near(rest))])
            .filter(|&it| it < LONGEST_CLASS)?;
        let inside = rest
            .get(1..end)
            .filter(|it| self.marks.has_patterns && !it.is_empty())?;
        let is_range = |it: &str| is_class(&format!("[{it}]"));
        let mut parts = inside.split([' ', '|', ',']).filter(|it| !it.is_empty());
        let has_ranges = parts.clone().any(is_range)
            && parts.all(|it| {
                is_range(it)
                    || matches!(it.as_bytes(), [b'A', b'-', b'B'..=b'Z'])
                    || it.len() == 1 && !it.starts_with(char::is_alphanumeric)
            });
        // `[^<name>]` has a rule in it.
        let is_negated = inside.strip_prefix('^').is_some_and(|it| {
            !it.is_empty()
                && angled::name(it, &self.unusual_heads).is_none()
                && (!it.starts_with(' ') || it.len() < 8 && !it.ends_with(' ') || it == " ")
        });
        let has_lone_quote = inside.matches(['\'', '"']).count() == 1 && !inside.contains(' ');
        let has_escape = inside.contains('\\')
            && (has_lone_quote
                || inside.starts_with(['\\', ' ']) && !inside.contains(['\'', '"', '<']));
        (has_ranges || is_negated || has_escape).then_some(end + 1)
    }

    fn expects_pattern(&self) -> bool {
        let first = self.line_so_far().first();
        first.is_some_and(|it| {
            it.kind == Kind::Directive
                && matches!(
                    &*it.text,
                    "token" | "skip" | "scan" | "pattern" | "predicate" | "action"
                )
        })
    }

    fn comment_length(&mut self, rest: &str, glued: bool) -> Option<usize> {
        let before = self.line_so_far().last();
        let starts_line = before.is_none();
        let may_touch = |it: &Token| {
            it.is(";") || it.kind == Kind::Pattern || it.is_quoted() && rest.starts_with("(* ")
        };
        if glued && !before.is_some_and(may_touch) {
            return None;
        }
        let is_terminal = self.marks.slashes_are_terminals && rest.starts_with("//");
        if !is_terminal && comments::starts_line_comment(rest, before, self.marks.hash) {
            return Some(line_length(rest));
        }

        let mut styles = comments::BLOCKS.iter().enumerate();
        let (style, &(opener, closer)) = styles.find(|(_, it)| rest.starts_with(it.0))?;
        let inside = &rest[opener.len()..];
        // `(*|/)` and `(*)` are groups of operators.
        if opener == "(*" && inside.trim_start_matches(' ').starts_with(['|', ')']) {
            return None;
        }
        let end = self.may_close[style].then(|| inside.find(closer)).flatten();
        self.may_close[style] = end.is_some();
        let Some(end) = end else {
            if starts_line {
                let span = Span::new(self.at, self.at + opener.len());
                let hint = format!("close it with {closer}");
                self.fault(
                    Severity::Error,
                    "unclosed-comment",
                    span,
                    "this comment is never closed",
                    &hint,
                );
            }
            return starts_line.then(|| line_length(rest));
        };

        let is_nested = opener == "(*" && inside[..end].contains(opener);
        let nested = is_nested.then(|| comments::nested_length(rest)).flatten();
        nested.or(Some(opener.len() + end + closer.len()))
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

/// As much as a pattern can take, so that a long line is not searched again and again.
fn near(rest: &str) -> &str {
    let end = (0..=LONGEST_REGEX).rfind(|&it| rest.is_char_boundary(it));
    &rest[..end.unwrap_or(0)]
}

/// `/[0-9]+/`, but not the slashes of `a / b / c`.
fn regex_length(rest: &str) -> Option<usize> {
    let length = pattern::length(near(rest)).filter(|_| {
        !rest[1..].starts_with([' ', '|', '\'', '"'])
            || rest[2..].starts_with(['[', '(', '.', '\\']) && !rest[1..].starts_with([' ', '|'])
    })?;
    let has_sign = ["[", "\\", ".*", ".+"]
        .iter()
        .any(|it| rest[..length].contains(it));
    let ends = rest[length..]
        .chars()
        .next()
        .is_none_or(|c| c.is_whitespace() || ";.,|)]}*+?".contains(c));
    (has_sign && ends).then_some(length)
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
        let after = rest[end + c.len_utf8()..]
            .chars()
            .take(LONGEST_CLASS)
            .find(|&it| it != chars::PADDING);
        let is_prime =
            c == chars::PADDING && after == Some('\'') && apostrophe == Apostrophe::Prime;
        if !(chars::is_name_char(c) || is_prime || joins && after.is_some_and(chars::is_name_char))
        {
            break;
        }
        is_plain &= c.is_ascii_graphic();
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
                | [b'!', b'-', b'~']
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

/// `[a..z0..9]`. But `[1..9]` may be the bounds of an array, unless it is repeated.
fn dotted_class(rest: &str) -> Option<Cut<'_>> {
    let length = 1 + rest.bytes().take(LONGEST_CLASS).position(|it| it == b']')?;
    let class = rest[..length].replace("...", "-").replace("..", "-");
    let is_meant = class.contains(char::is_alphabetic) || rest[length..].starts_with(['*', '+']);
    (is_meant && is_class(&class)).then(|| (Kind::CharClass, class.into(), length))
}

/// `U+000A`, or an escape outside quotes: `\n`, `\"`, `\d`.
fn character(rest: &str) -> Option<Cut<'_>> {
    if let Some(code) = rest.strip_prefix("U+") {
        let digits = code.bytes().take_while(u8::is_ascii_hexdigit).count();
        let code = u32::from_str_radix(&code[..digits], 16)
            .ok()
            .filter(|_| digits >= 4)?;
        return Some((
            Kind::Quoted,
            char::from_u32(code)?.to_string().into(),
            2 + digits,
        ));
    }
    let (name, after) = rest.strip_prefix('\\')?.split_at_checked(1)?;
    // `\n. e` is a function.
    let is_whole = !after.starts_with(|c| chars::is_name_char(c) || c == '.');
    match name {
        "\"" | "'" | "[" | "]" | "{" | "}" | "(" | ")" => Some((Kind::Quoted, name.into(), 2)),
        "n" | "r" | "t" if is_whole => Some((Kind::Quoted, quoted::unescape(&rest[..2]), 2)),
        "d" | "w" | "s" if is_whole => Some((Kind::Pattern, format!("/\\{name}/").into(), 2)),
        _ => None,
    }
}

fn latex(rest: &str) -> Option<Cut<'_>> {
    let letters = rest[1..].bytes().take_while(u8::is_ascii_lowercase).count();
    let is_lambda = rest.starts_with("\\L") && !rest[2..].starts_with(chars::is_name_char);
    let length = 1 + letters.max(is_lambda.into());
    match &rest[1..length] {
        "epsilon" | "varepsilon" | "eps" | "lambda" | "L" => {
            Some((Kind::Empty, rest[..length].into(), length))
        }
        "mid" | "vert" => Some((Kind::Bar, "|".into(), length)),
        _ => None,
    }
}
