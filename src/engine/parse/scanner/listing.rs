//! All that the scanner makes of a text, for people to read: the tokens, what lies between them,
//! and the rule that matched each.

use std::collections::VecDeque;

use super::contexts::ContextId;
use super::rules::RuleId;
use super::tokens::{Attempt, Tokens};
use super::{Scanner, Stray, StrayCause, Token};
use crate::engine::grammar::{Lexeme, Span, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub span: Span,
    pub lexeme: Result<Lexeme, StrayCause>,
    /// `None` where no rule matched, and for a token that indentation makes.
    pub rule: Option<RuleId>,
    pub context: ContextId,
    /// Where the rules were tried. That is inside a token which another match began.
    pub tried_at: u32,
}

impl Entry {
    /// The parser never sees it.
    pub fn is_skipped(&self) -> bool {
        matches!(self.lexeme, Ok(Lexeme::Skip | Lexeme::More))
    }

    pub fn terminal(&self) -> Option<TermId> {
        match self.lexeme {
            Ok(Lexeme::Token(terminal)) => Some(terminal),
            _ => None,
        }
    }

    pub fn stray(&self) -> Option<Stray> {
        let (span, cause) = (self.span, self.lexeme.err()?);
        Some(Stray { span, cause })
    }
}

/// In the order of the text, up to its end and without that.
pub struct Listing<'s> {
    scanner: &'s Scanner,
    tokens: Tokens<'s>,
    /// The scanner is ahead of its tokens while it gives those of an indentation.
    attempts: VecDeque<Attempt>,
    due: Option<Result<Token, Stray>>,
    context: ContextId,
}

impl<'s> Listing<'s> {
    pub fn new(scanner: &'s Scanner, text: &'s str) -> Self {
        Self {
            scanner,
            tokens: scanner.tokens(text).recording(),
            attempts: VecDeque::new(),
            due: None,
            context: scanner.rules.contexts.first(),
        }
    }

    /// What an attempt yields by itself; `None` for a stray.
    fn lexeme(&self, attempt: &Attempt) -> Option<Lexeme> {
        Some(self.scanner.rules.action(attempt.rule?).lexeme)
    }
}

impl Iterator for Listing<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        loop {
            let due = *self.due.get_or_insert_with(|| self.tokens.next_token());
            self.attempts.extend(self.tokens.take_attempts());
            let (span, lexeme) = match due {
                Ok(token) => (token.span, Ok(Lexeme::Token(token.terminal))),
                Err(stray) => (stray.span, Err(stray.cause)),
            };
            let is_end = due.is_ok_and(|it| it.terminal == TermId::END);

            let first = self.attempts.front().copied();
            if let Some(attempt) = first.filter(|it| is_end || it.span.end <= span.end)
                && let Some(skipped @ (Lexeme::Skip | Lexeme::More)) = self.lexeme(&attempt)
            {
                self.attempts.pop_front();
                return Some(Entry {
                    span: attempt.span,
                    lexeme: Ok(skipped),
                    rule: attempt.rule,
                    context: attempt.context,
                    tried_at: attempt.span.start,
                });
            }
            if is_end {
                return None;
            }

            self.due = None;
            let own = first.filter(|it| it.span.end == span.end && self.lexeme(it) == lexeme.ok());
            if let Some(attempt) = own {
                self.attempts.pop_front();
                self.context = attempt.context;
            } else if due.is_ok_and(|it| self.scanner.rules.is_end_token(it.terminal)) {
                continue;
            }
            return Some(Entry {
                span,
                lexeme,
                rule: own.and_then(|it| it.rule),
                context: self.context,
                tried_at: own.map_or(span.start, |it| it.span.start),
            });
        }
    }
}
