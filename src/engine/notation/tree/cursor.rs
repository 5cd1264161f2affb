//! A place in a text, for parsers that read characters. It notes what it passes, for the colours.

use std::ops::Range;

use crate::engine::grammar::{Diagnostic, Severity, Span};
use crate::engine::limits;
use crate::engine::notation::chars::is_line_end;
use crate::engine::notation::class::Class;
use crate::engine::notation::report::shown;

/// A syntax error ends the reading of one rule.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;
pub type Colours = Vec<(Range<usize>, Class)>;

pub struct Cursor<'t> {
    text: &'t str,
    pub at: usize,
    /// Where the last thing taken ends, comments apart.
    pub last_end: usize,
    pub colours: Colours,
    depth: usize,
}

pub fn fault(
    code: &'static str,
    span: Span,
    message: impl Into<String>,
    hint: &str,
) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Severity::Error, code, Some(span), message).with_hint(hint))
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            at: 0,
            last_end: 0,
            colours: Vec::new(),
            depth: 0,
        }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn text_of(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn rest_of_line(&self) -> &'t str {
        prefix(self.rest(), |c| !is_line_end(c))
    }

    /// Only blanks stand before it on its line.
    pub fn starts_line(&self) -> bool {
        let before = self.text[..self.at].trim_end_matches([' ', '\t', '\u{a0}']);
        before.is_empty() || before.ends_with(is_line_end)
    }

    pub fn skip_white_space(&mut self) {
        self.at += prefix(self.rest(), |c| c.is_whitespace() || c == '\u{feff}').len();
    }

    /// Moves on without colouring.
    pub fn pass(&mut self, length: usize) -> &'t str {
        let passed = &self.rest()[..length];
        self.at += length;
        self.last_end = self.at;
        passed
    }

    pub fn take(&mut self, length: usize, class: Class) -> &'t str {
        let last_end = self.last_end;
        self.colours.push((self.at..self.at + length, class));
        let taken = self.pass(length);
        if class == Class::Comment {
            self.last_end = last_end;
        }
        taken
    }

    pub fn eat(&mut self, mark: &str, class: Class) -> bool {
        let is_here = self.rest().starts_with(mark);
        if is_here {
            self.take(mark.len(), class);
        }
        is_here
    }

    /// Takes a comment between these marks, if one starts here.
    pub fn block_comment(&mut self, opener: &str, closer: &str) -> Parsed<bool> {
        let Some(inside) = self.rest().strip_prefix(opener) else {
            return Ok(false);
        };
        let (start, end) = (self.at, inside.find(closer));
        let length = end.map_or(self.rest().len(), |it| opener.len() + it + closer.len());
        self.take(length, Class::Comment);
        let span = Span::new(start, start + opener.len());
        let hint = format!("close it with {closer}");
        let unclosed = || {
            fault(
                "unclosed-comment",
                span,
                "this comment is never closed",
                &hint,
            )
        };
        end.map(|_| true).ok_or_else(unclosed)
    }

    /// The inside of a quotation with no escapes, which closes on its line.
    pub fn quotation(&mut self, closer: char, class: Class) -> Parsed<&'t str> {
        let inside = prefix(&self.rest()[1..], |c| c != closer && !is_line_end(c));
        if !self.rest()[1 + inside.len()..].starts_with(closer) {
            return Err(self.unclosed(closer));
        }
        self.take(inside.len() + 2, class);
        Ok(inside)
    }

    pub fn unclosed(&self, closer: char) -> Box<Diagnostic> {
        let is_quote = matches!(closer, '"' | '\'');
        let code = if is_quote {
            "unclosed-quote"
        } else {
            "unbalanced-bracket"
        };
        let hint = format!("close it with {closer}");
        fault(code, self.here(), "this is never closed", &hint)
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.last_end.max(start))
    }

    /// The next character.
    pub fn here(&self) -> Span {
        Span::new(self.at, self.at + self.peek().map_or(0, char::len_utf8))
    }

    pub fn expected(&self, what: &str, hint: &str) -> Box<Diagnostic> {
        let word = prefix(self.rest(), |c| c.is_alphanumeric() || c == '_');
        let length = word.len().max(self.here().range().len());
        let (found, span) = match length {
            0 => ("the end of the file".into(), self.since(self.last_end)),
            _ => (
                shown(&self.rest()[..length]),
                Span::new(self.at, self.at + length),
            ),
        };
        fault(
            "unexpected",
            span,
            format!("expected {what}, found {found}"),
            hint,
        )
    }

    /// Counts an open bracket, so that the parsers' recursion is bounded.
    pub fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= limits::EBNF_DEPTH {
            return Ok(());
        }
        let message = format!(
            "brackets are nested past the limit of {} deep",
            limits::EBNF_DEPTH
        );
        let hint = "give the inner part a rule of its own";
        Err(fault("too-large", self.here(), message, hint))
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// After an error: on to the next line for which `starts_rule` holds.
    pub fn resume(&mut self, starts_rule: impl Fn(&Self) -> bool) {
        self.depth = 0;
        while !self.rest().is_empty() {
            self.at += self.rest_of_line().len();
            self.skip_white_space();
            if starts_rule(self) {
                break;
            }
        }
    }
}

pub fn prefix(text: &str, is_in: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !is_in(c)).unwrap_or(text.len())]
}

/// The characters between two code points. Surrogates are no characters, and are left out.
pub fn code_range(first: u32, last: u32) -> Option<(char, char)> {
    let first = char::from_u32(first).or((first < 0xE000).then_some('\u{e000}'))?;
    let above = if last < 0xE000 { '\u{d7ff}' } else { char::MAX };
    let last = char::from_u32(last).unwrap_or(above);
    (first <= last).then_some((first, last))
}
