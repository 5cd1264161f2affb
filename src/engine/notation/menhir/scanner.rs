//! The tokens of a Menhir file.

use std::ops::Range;

use super::code;
use crate::engine::grammar::Span;
use crate::engine::notation::class::Class;
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token};
use crate::engine::notation::{chars, comments, lexer};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Name,
    /// `"+"`.
    Alias,
    Directive,
    /// `%%`.
    Section,
    /// `%{ … %}`, and what follows the second `%%`.
    Header,
    Action,
    /// `< … >`: a type, or in a rule an action that only names a function.
    Angled,
    Attribute,
    Comment,
    Mark,
}

#[derive(Clone, Copy)]
pub struct Lexeme<'t> {
    pub word: Word,
    /// As written.
    pub text: &'t str,
    pub span: Span,
}

impl<'t> Lexeme<'t> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_symbol(&self) -> bool {
        matches!(self.word, Word::Name | Word::Alias)
    }

    /// Of a name or an alias.
    pub fn token(&self) -> Token<'t> {
        match self.word {
            Word::Alias => Token::new(Kind::Quoted, &self.text[1..self.text.len() - 1], self.span),
            _ => Token::new(Kind::Word, self.text, self.span),
        }
    }
}

pub fn scan<'t>(text: &'t str, report: &mut Report) -> Vec<Lexeme<'t>> {
    let is_blank = |c: char| c.is_whitespace() || chars::is_invisible(c);
    let (mut lexemes, mut sections) = (Vec::new(), 0);
    let mut rest = text.trim_start_matches(is_blank);
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let (word, length) = match next(rest, first) {
            (Word::Section, _) if sections == 1 => {
                let has_trailer = !rest[2..].trim().is_empty();
                let word = [Word::Comment, Word::Header][usize::from(has_trailer)];
                (word, Some(rest.len()))
            }
            found => found,
        };
        let Some(length) = length else {
            report_unclosed(word, Span::new(at, at + 1), report);
            break;
        };

        sections += usize::from(word == Word::Section);
        let (text, span) = (&rest[..length], Span::new(at, at + length));
        lexemes.push(Lexeme { word, text, span });
        rest = rest[length..].trim_start_matches(is_blank);
    }
    lexemes
}

/// The length is `None` for what is never closed.
fn next(rest: &str, first: char) -> (Word, Option<usize>) {
    let name_length = |text: &str| {
        let end = text.find(|c| !chars::is_name_char(c) && c != '\'');
        end.unwrap_or(text.len())
    };
    match rest.as_bytes() {
        [b'(', b'*', ..] => (Word::Comment, code::comment_length(rest.as_bytes())),
        [b'/', b'*', ..] => (Word::Comment, comments::c_length(rest)),
        [b'/', b'/', ..] => (Word::Comment, Some(lexer::line_length(rest))),
        [b'%', b'%', ..] => (Word::Section, Some(2)),
        [b'%', b'{', ..] => (Word::Header, code::header_length(rest)),
        [b'%', b'[', ..] => {
            let length = code::attribute_length(&rest[1..]);
            (Word::Attribute, length.map(|it| it + 1))
        }
        [b'%', b'a'..=b'z', ..] => (Word::Directive, Some(1 + name_length(&rest[1..]))),
        [b'[', b'@', ..] => (Word::Attribute, code::attribute_length(rest)),
        [b'{', ..] => (Word::Action, code::action_length(rest)),
        [b'<', ..] => (Word::Angled, code::type_length(rest)),
        [b'"', ..] => (Word::Alias, code::literal_length(rest.as_bytes())),
        [b':' | b'=', b'=', ..] => (Word::Mark, Some(2)),
        _ if chars::is_name_char(first) => (Word::Name, Some(name_length(rest))),
        _ => (Word::Mark, Some(first.len_utf8())),
    }
}

fn report_unclosed(word: Word, span: Span, report: &mut Report) {
    let (code, what) = match word {
        Word::Comment => ("unclosed-comment", "comment"),
        Word::Alias => ("unclosed-quote", "quote"),
        Word::Angled => ("unbalanced-bracket", "type"),
        _ => ("unbalanced-bracket", "block of code"),
    };
    let message = format!("this {what} is never closed");
    report.error(code, span, message, "close it, or remove it");
}

pub fn colours(text: &str) -> Vec<(Range<usize>, Class)> {
    let colour = |lexeme: Lexeme| {
        let class = match lexeme.word {
            Word::Name if lexeme.is("let") => Class::Directive,
            Word::Name => Class::Name,
            Word::Alias => Class::Quoted,
            Word::Directive | Word::Section => Class::Directive,
            Word::Comment => Class::Comment,
            Word::Mark if matches!(lexeme.text, ":" | ":=" | "==") => Class::Arrow,
            Word::Mark => Class::Operator,
            Word::Header | Word::Action | Word::Angled | Word::Attribute => return None,
        };
        Some((lexeme.span.range(), class))
    };
    let lexemes = scan(text, &mut Report::default());
    lexemes.into_iter().filter_map(colour).collect()
}
