//! The tokens of a Yacc or Bison file. Code is passed over whole, in whatever language it is.

use std::borrow::Cow;

use crate::engine::grammar::Span;
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token};
use crate::engine::notation::{chars, lexer, quoted};

pub enum Lexeme<'t> {
    /// A name or a character literal.
    Symbol(Token<'t>),
    /// A literal in double quotes, which may be the alias of a token.
    String(Token<'t>),
    Number(&'t str),
    Directive(&'t str),
    Code,
    Predicate,
    /// `%%`.
    Section,
    Mark(char),
}

/// Stops at the second `%%`. Comments, `<types>` and `[references]` leave nothing.
pub fn scan<'t>(text: &'t str, report: &mut Report) -> Vec<(Lexeme<'t>, Span)> {
    let mut lexemes = Vec::new();
    let (mut at, mut sections) = (0, 0);
    while let Some(first) = text[at..].chars().next() {
        let (lexeme, length) = match next(&text[at..], first, at) {
            Ok(found) => found,
            Err((code, what)) => {
                let (span, message) = (
                    Span::new(at, at + first.len_utf8()),
                    format!("this {what} is never closed"),
                );
                report.error(code, span, message, "close it, or remove it");
                break;
            }
        };
        sections += usize::from(matches!(lexeme, Some(Lexeme::Section)));
        if sections == 2 {
            lexemes.extend(
                (!text[at + length..].trim().is_empty()).then_some((Lexeme::Code, Span::default())),
            );
            break;
        }
        lexemes.extend(lexeme.map(|it| (it, Span::new(at, at + length))));
        at += length;
    }
    lexemes
}

/// The diagnostic's code, and what is left open.
type Unclosed = (&'static str, &'static str);

fn next(rest: &str, first: char, at: usize) -> Result<(Option<Lexeme<'_>>, usize), Unclosed> {
    const EMPTY: Lexeme = Lexeme::Directive("empty");
    const CODE: Unclosed = ("unbalanced-bracket", "block of code");
    let token = |kind, text, length| Token::new(kind, text, Span::new(at, at + length));
    let is_name_char = |c: char| chars::is_name_char(c) || c == '.' || c == '-';
    let name_length = |text: &str| text.find(|c| !is_name_char(c)).unwrap_or(text.len());
    let through = |closer: &str| rest[2..].find(closer).map(|end| end + 4);
    Ok(match first {
        _ if first.is_whitespace() || chars::is_invisible(first) => (None, first.len_utf8()),
        '/' if rest.starts_with("/*") => {
            (None, through("*/").ok_or(("unclosed-comment", "comment"))?)
        }
        '/' if rest.starts_with("//") => (None, lexer::line_length(rest)),
        '#' => (None, lexer::line_length(rest)),
        '%' if rest.starts_with("%%") => (Some(Lexeme::Section), 2),
        '%' if rest.starts_with("%{") => (Some(Lexeme::Code), through("%}").ok_or(CODE)?),
        '%' if rest.starts_with("%?{") => (
            Some(Lexeme::Predicate),
            2 + code_length(&rest[2..]).ok_or(CODE)?,
        ),
        '%' => {
            let length = 1 + name_length(&rest[1..]);
            (Some(Lexeme::Directive(&rest[1..length])), length)
        }
        '{' => (Some(Lexeme::Code), code_length(rest).ok_or(CODE)?),
        '<' => (
            None,
            type_length(rest).ok_or(("unbalanced-bracket", "type"))?,
        ),
        '[' if rest[1 + name_length(&rest[1..])..].starts_with(']') => {
            (None, name_length(&rest[1..]) + 2)
        }
        // `_("number")` marks an alias for translation.
        '_' if rest.starts_with("_(\"") => (None, 2),
        '"' => {
            let (text, length) = quoted::unquote(rest).ok_or(("unclosed-quote", "quote"))?;
            let is_empty = text.is_empty();
            (
                Some(if is_empty {
                    EMPTY
                } else {
                    Lexeme::String(token(Kind::Quoted, text, length))
                }),
                length,
            )
        }
        '\'' | '‘' | '’' => {
            let (text, length) = quoted::unquote(rest).ok_or(("unclosed-quote", "quote"))?;
            let literal = token(Kind::Quoted, c_escape(&text).unwrap_or(text), length);
            (
                Some(if literal.text.is_empty() {
                    EMPTY
                } else {
                    Lexeme::Symbol(literal)
                }),
                length,
            )
        }
        'ε' if name_length(rest) == first.len_utf8() => (Some(EMPTY), first.len_utf8()),
        '0'..='9' => (
            Some(Lexeme::Number(&rest[..name_length(rest)])),
            name_length(rest),
        ),
        _ if is_name_char(first) && first != '-' => {
            let length = name_length(rest);
            (
                Some(Lexeme::Symbol(token(
                    Kind::Word,
                    rest[..length].into(),
                    length,
                ))),
                length,
            )
        }
        _ => (Some(Lexeme::Mark(first)), first.len_utf8()),
    })
}

/// The escapes that C has and the other notations lack.
fn c_escape(text: &str) -> Option<Cow<'static, str>> {
    let code = match text.strip_prefix('\\')? {
        "a" => 7,
        "b" => 8,
        "v" => 11,
        "f" => 12,
        octal => u8::from_str_radix(octal, 8).ok()?,
    };
    Some(char::from(code).to_string().into())
}

fn type_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if !text[..at].ends_with('-') => depth -= 1,
            b'\n' | b'\r' => break,
            _ => {}
        }
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}

/// Braces inside strings, character literals and comments do not count.
fn code_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        at += match &bytes[at..] {
            [] => return None,
            [b'}', ..] if depth == 1 => return Some(at + 1),
            [brace @ (b'{' | b'}'), ..] => {
                depth = if *brace == b'{' { depth + 1 } else { depth - 1 };
                1
            }
            [b'/', b'*', ..] => text[at + 2..].find("*/")? + 4,
            [b'/', b'/', ..] => lexer::line_length(&text[at..]),
            // Any other apostrophe may be a lifetime or a digit separator.
            [b'\'', b'\\', _, b'\'', ..] => 4,
            [b'\'', _, b'\'', ..] => 3,
            string @ [b'"', ..] => string_length(string),
            _ => 1,
        };
    }
}

/// An unclosed string ends with its line.
fn string_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        if matches!(byte, b'"' | b'\n' | b'\r') {
            break;
        }
    }
    at.min(bytes.len())
}
