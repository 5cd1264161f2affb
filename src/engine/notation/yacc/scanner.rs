//! The tokens of a Yacc or Bison file. Code is passed over whole, in whatever language it is.

use std::ops::Range;

use super::{code, literals};
use crate::engine::grammar::Span;
use crate::engine::notation::class::Class;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};
use crate::engine::notation::{chars, comments, lexer};
use crate::engine::sort::StableSort;

pub enum Lexeme<'t> {
    /// A name or a character literal.
    Symbol(Token<'t>),
    /// A literal in double quotes, which may be the alias of a token.
    String(Token<'t>),
    Number(&'t str),
    Directive(&'t str),
    /// `<int>`.
    Type,
    Code,
    Predicate,
    /// `%%`.
    Section,
    Mark(char),
}

pub type Lexemes<'l, 't> = &'l [(Lexeme<'t>, Span)];

/// Stops at the second `%%`. Comments and `[references]` leave no lexeme.
#[derive(Default)]
pub struct Scanner<'t> {
    text: &'t str,
    at: usize,
    is_past_section: bool,
    /// What the comments that are addressed to foresee say.
    pub remarks: Vec<Range<usize>>,
    comments: Vec<Span>,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }

    pub fn next(&mut self, report: &mut Report) -> Option<(Lexeme<'t>, Span)> {
        let text = self.text;
        loop {
            let (at, first) = (self.at, text[self.at..].chars().next()?);
            let (lexeme, length) = match cut(&text[at..], first, at, report) {
                Ok(found) => found,
                Err((code, what)) => {
                    let span = Span::new(at, at + first.len_utf8());
                    let message = format!("this {what} is never closed");
                    report.error(code, span, message, "close it, or remove it");
                    self.at = text.len();
                    return None;
                }
            };
            self.at += length;
            let span = Span::new(at, self.at);

            match (lexeme, first) {
                (Some(Lexeme::Section), _) if self.is_past_section => return self.epilogue(),
                (Some(lexeme), _) => {
                    self.is_past_section |= matches!(lexeme, Lexeme::Section);
                    return Some((lexeme, span));
                }
                (None, '/') => {
                    self.comments.push(span);
                    self.remarks.extend(remark_in(text, span));
                }
                (None, '#') => {
                    self.comments.push(span);
                    question_hash(text, span, report);
                }
                (None, _) => {}
            }
        }
    }

    fn epilogue(&mut self) -> Option<(Lexeme<'t>, Span)> {
        let code = self.text[self.at..].trim();
        self.at = self.text.len();
        (!code.is_empty()).then_some((Lexeme::Code, Span::default()))
    }
}

pub fn colours(text: &str) -> Vec<(Range<usize>, Class)> {
    let (mut scanner, mut report) = (Scanner::new(text), Report::default());
    let colour = |(lexeme, span): (Lexeme, Span)| {
        let class = match lexeme {
            Lexeme::Symbol(token) if token.is_name() => Class::Name,
            Lexeme::Symbol(_) | Lexeme::String(_) => Class::Quoted,
            Lexeme::Directive("empty") => Class::Empty,
            Lexeme::Directive(_) | Lexeme::Section => Class::Directive,
            Lexeme::Mark(':') => Class::Arrow,
            Lexeme::Mark('|' | ';') => Class::Operator,
            _ => return None,
        };
        Some((span.range(), class))
    };
    let lexemes = std::iter::from_fn(|| scanner.next(&mut report));
    let mut colours: Vec<_> = lexemes.filter_map(colour).collect();
    let comments = scanner.comments.iter();
    colours.extend(comments.map(|it| (it.range(), Class::Comment)));
    colours.stable_sort_by_key(|(range, _)| range.start);
    colours
}

/// Only some relatives of Yacc have such comments, so after a symbol it may be a forgotten quote.
fn question_hash(text: &str, comment: Span, report: &mut Report) {
    let before = text[..comment.start as usize].trim_end_matches([' ', '\t']);
    if before.ends_with(|c| chars::is_name_char(c) || "'\":|".contains(c)) {
        let message = format!("{} is read as a comment", shown(&text[comment.range()]));
        let hint = "write a comment as /* this */, and a terminal as '#'";
        report.warn("comment-or-terminal", comment, message, hint);
    }
}

/// The diagnostic's code, and what is left open.
type Unclosed = (&'static str, &'static str);
type Cut<'t> = (Option<Lexeme<'t>>, usize);

const EMPTY: Lexeme = Lexeme::Directive("empty");

fn cut<'t>(
    rest: &'t str,
    first: char,
    at: usize,
    report: &mut Report,
) -> Result<Cut<'t>, Unclosed> {
    const CODE: Unclosed = ("unbalanced-bracket", "block of code");
    let mark = (Some(Lexeme::Mark(first)), first.len_utf8());
    Ok(match first {
        ' ' | '\t' | '\n' => (None, rest.len() - rest.trim_ascii_start().len()),
        _ if first.is_whitespace() || chars::is_invisible(first) => (None, first.len_utf8()),
        '/' if rest.starts_with("/*") => {
            let length = comments::c_length(rest);
            (None, length.ok_or(("unclosed-comment", "comment"))?)
        }
        '/' if rest.starts_with("//") => (None, lexer::line_length(rest)),
        '#' => (None, lexer::line_length(rest)),
        '%' if rest.starts_with("%%") => (Some(Lexeme::Section), 2),
        '%' if rest.starts_with("%{") => {
            (Some(Lexeme::Code), code::prologue_length(rest).ok_or(CODE)?)
        }
        '%' if rest.starts_with("%?") && rest[2..].trim_start().starts_with('{') => {
            let block = rest[2..].trim_start();
            let length = rest.len() - block.len() + code::braced_length(block).ok_or(CODE)?;
            (Some(Lexeme::Predicate), length)
        }
        '%' => match name_length(&rest[1..]) {
            0 => mark,
            length => (Some(Lexeme::Directive(&rest[1..=length])), 1 + length),
        },
        '{' => (Some(Lexeme::Code), code::braced_length(rest).ok_or(CODE)?),
        '<' => type_length(rest).map_or(mark, |length| (Some(Lexeme::Type), length)),
        '[' => reference_length(rest).map_or(mark, |length| (None, length)),
        // `_("number")` marks an alias for translation.
        '_' if rest.starts_with("_(\"") => {
            let (alias, length) = literal(&rest[2..], at + 2, report)?;
            let closer = usize::from(rest[2 + length..].starts_with(')'));
            (alias, 2 + length + closer)
        }
        '"' | '\'' | '‘' | '’' => literal(rest, at, report)?,
        'ε' if name_length(rest) == first.len_utf8() => (Some(EMPTY), first.len_utf8()),
        _ if first == '-' || !is_name_char(first) => mark,
        _ => {
            let name = &rest[..name_length(rest)];
            let lexeme = if first.is_ascii_digit() {
                Lexeme::Number(name)
            } else {
                Lexeme::Symbol(Token::new(Kind::Word, name, Span::new(at, at + name.len())))
            };
            (Some(lexeme), name.len())
        }
    })
}

fn literal<'t>(rest: &'t str, at: usize, report: &mut Report) -> Result<Cut<'t>, Unclosed> {
    let literal = literals::read(rest).ok_or(("unclosed-quote", "quote"))?;
    let span = Span::new(at, at + literal.length);
    if literal.has_bad_escape {
        let message = format!(
            "Bison has no such escape; it is read as {}",
            shown(&literal.text)
        );
        report.warn("bad-escape", span, message, r"write a backslash as \\");
    }

    let token = Token::new(Kind::Quoted, literal.text, span);
    let lexeme = match token.text.is_empty() {
        false if rest.starts_with('"') => Lexeme::String(token),
        false => Lexeme::Symbol(token),
        true => EMPTY,
    };
    Ok((Some(lexeme), literal.length))
}

fn is_name_char(c: char) -> bool {
    chars::is_name_char(c) || c == '.' || c == '-'
}

fn name_length(text: &str) -> usize {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let plain = text.bytes().take_while(is_plain).count();
    text[plain..]
        .find(|c| !is_name_char(c))
        .map_or(text.len(), |it| plain + it)
}

/// `[name]`, by which an action refers to a symbol.
fn reference_length(text: &str) -> Option<usize> {
    let name = text[1..].trim_start();
    let after = name[name_length(name)..].trim_start().strip_prefix(']')?;
    (name_length(name) > 0).then_some(text.len() - after.len())
}

fn type_length(text: &str) -> Option<usize> {
    /// So that a line of `<` is not searched once for each.
    const LONGEST: usize = 400;

    let mut depth = 0_usize;
    for (at, byte) in text.bytes().enumerate().take(LONGEST) {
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

/// What makes a comment a remark to foresee.
pub const ADDRESS: &str = "foresee:";

/// The directive that a comment holds, if it is a remark.
pub fn remark_in(text: &str, comment: Span) -> Option<Range<usize>> {
    let (opener, said) = text[comment.range()].split_at(2);
    let end = comment.end as usize - if opener == "/*" { 2 } else { 0 };
    let directive = said.trim_start().strip_prefix(ADDRESS)?.trim_start();
    let start = comment.end as usize - directive.len();
    directive.starts_with('%').then_some(start..end)
}
