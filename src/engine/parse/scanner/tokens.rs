//! The tokens of one text, one at a time.

use super::automaton::Automaton;
use super::automaton::quick::Row;
use super::longest::{Match, Search, TooDeep};
use super::rules::ModeId;
use super::{Scanner, Token};
use crate::engine::grammar::{Lexeme, Move, Span, TermId};

/// Empty matches that change the mode could go round for ever.
pub const MOST_EMPTY_MATCHES: usize = 100;

/// Text that is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stray {
    pub span: Span,
    pub cause: StrayCause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StrayCause {
    Unmatched,
    /// Its rule leaves a mode, and none was entered.
    PopsLastMode,
    /// It nests past the limit. The stray is all the rest of the text.
    TooDeep,
}

pub struct Tokens<'s> {
    scanner: &'s Scanner,
    text: &'s str,
    at: usize,
    /// The table, its rows, and the state that the mode starts in; `None` if the quick loop cannot be used.
    quick: Option<(&'s Automaton, &'s [Row], usize)>,
    search: Search<'s>,
    mode: ModeId,
    outer_modes: Vec<ModeId>,
    /// Where the last empty match was, and how many were there.
    empty_matches: (usize, usize),
    end_token: Option<TermId>,
    /// Where the last token or stray ends. Errors at the end are best shown there.
    written: usize,
}

impl<'s> Tokens<'s> {
    pub(super) fn new(scanner: &'s Scanner, text: &'s str, at: usize) -> Self {
        let mut tokens = Self {
            scanner,
            text,
            at,
            quick: None,
            search: Search::new(scanner),
            mode: 0,
            outer_modes: Vec::new(),
            empty_matches: (0, 0),
            end_token: scanner.rules.end_token,
            written: at,
        };
        tokens.enter(0);
        tokens
    }

    /// How far the text has been read.
    pub fn offset(&self) -> usize {
        self.at
    }

    /// After the last token comes the end of input, again and again.
    #[inline(always)]
    pub fn next_token(&mut self) -> Result<Token, Stray> {
        while let Some((automaton, rows, state)) = self.quick
            && self.at >= self.search.horizon
            && let Some((lexeme, end)) = automaton.plain_match(rows, state, self.text, self.at)
        {
            let start = std::mem::replace(&mut self.at, end);
            if let Lexeme::Token(terminal) = lexeme {
                return Ok(self.token(terminal, start));
            }
        }
        self.next_token_carefully()
    }

    #[inline(never)]
    fn next_token_carefully(&mut self) -> Result<Token, Stray> {
        let mut start = self.at;
        loop {
            let found = match self.longest(self.at) {
                Ok(Some(found)) => found,
                // As in ANTLR, a token that `more` began and nothing ends is dropped.
                Ok(None) if self.at == self.text.len() => return Ok(self.end()),
                Ok(None) if self.is_end_mark() => {
                    self.at = self.text.len();
                    return Ok(self.end());
                }
                Ok(None) => return Err(self.unmatched(start)),
                Err(TooDeep) => {
                    self.at = self.text.len();
                    return Err(self.stray(start, StrayCause::TooDeep));
                }
            };
            // Nothing is looked for at the very end, unless a token is under way.
            if start == self.text.len() {
                return Ok(self.end());
            }

            if found.end == self.at {
                let (place, count) = self.empty_matches;
                self.empty_matches = (self.at, if place == self.at { count + 1 } else { 1 });
            }
            self.at = found.end;
            let action = self.scanner.rules.action(found.rule);
            if !action.moves.iter().all(|&it| self.make(it)) {
                return Err(self.stray(start, StrayCause::PopsLastMode));
            }
            match action.lexeme {
                Lexeme::Token(terminal) => return Ok(self.token(terminal, start)),
                Lexeme::Skip => start = self.at,
                Lexeme::More => {}
            }
        }
    }

    fn longest(&mut self, at: usize) -> Result<Option<Match>, TooDeep> {
        let found = self.search.longest(self.text, at, self.mode)?;
        let is_stuck = self.empty_matches == (at, MOST_EMPTY_MATCHES);
        Ok(found.filter(|it| it.end > at || !is_stuck))
    }

    /// False if there is no mode to go back to.
    fn make(&mut self, change: Move<ModeId>) -> bool {
        let mode = match change {
            Move::Push(mode) => {
                self.outer_modes.push(self.mode);
                Some(mode)
            }
            Move::Switch(mode) => Some(mode),
            Move::Pop => self.outer_modes.pop(),
            Move::Leave => self.outer_modes.pop().or(Some(self.mode)),
        };
        mode.inspect(|&mode| self.enter(mode)).is_some()
    }

    fn enter(&mut self, mode: ModeId) {
        let automaton = self.scanner.automaton();

        self.mode = mode;
        self.quick = automaton.and_then(|it| Some((it, it.quick_rows()?, it.starts[mode][0])));
    }

    /// A `$` with nothing after it but what is skipped.
    fn is_end_mark(&mut self) -> bool {
        let rules = &self.scanner.rules;
        if !rules.takes_end_mark || !self.text[self.at..].starts_with('$') {
            return false;
        }
        let mut at = self.at + 1;
        while let Ok(Some(found)) = self.longest(at)
            && rules.action(found.rule).lexeme == Lexeme::Skip
        {
            at = found.end;
        }
        at == self.text.len()
    }

    fn unmatched(&mut self, start: usize) -> Stray {
        while let Some(c) = self.text[self.at..].chars().next() {
            self.at += c.len_utf8();
            if !matches!(self.longest(self.at), Ok(None)) {
                break;
            }
        }
        self.stray(start, StrayCause::Unmatched)
    }

    #[inline(always)]
    fn token(&mut self, terminal: TermId, start: usize) -> Token {
        self.written = self.at;
        let span = Span::new(start, self.at);
        Token { terminal, span }
    }

    fn stray(&mut self, start: usize, cause: StrayCause) -> Stray {
        self.written = self.at;
        let span = Span::new(start, self.at);
        Stray { span, cause }
    }

    fn end(&mut self) -> Token {
        Token {
            terminal: self.end_token.take().unwrap_or(TermId::END),
            span: Span::new(self.written, self.written),
        }
    }
}
