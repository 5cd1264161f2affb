//! The tokens of one text, one at a time.

use super::automaton::Automaton;
use super::automaton::quick::Row;
use super::contexts::ContextId;
use super::layout::Layout;
use super::longest::{Match, Search, TooDeep};
use super::rules::{ModeId, RuleId};
use super::{Scanner, Stray, StrayCause, Token};
use crate::engine::grammar::{Lexeme, Move, Span, TermId};

/// Empty matches that change the mode could go round for ever.
pub const MOST_EMPTY_MATCHES: usize = 100;

/// One search for the longest match, and the text that it took.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub span: Span,
    /// `None` if the text is a stray.
    pub rule: Option<RuleId>,
    pub context: ContextId,
}

pub struct Tokens<'s> {
    scanner: &'s Scanner,
    text: &'s str,
    at: usize,
    /// The table, its rows, and the state that the mode starts in; `None` if the quick loop cannot be used.
    quick: Option<(&'s Automaton, &'s [Row], usize)>,
    /// The same for a scanner with contexts or a layout, whose loop does more for each token.
    watchful: Option<(&'s Automaton, &'s [Row])>,
    search: Search<'s>,
    mode: ModeId,
    outer_modes: Vec<ModeId>,
    /// Those of the modes, by the class of the last token.
    contexts: &'s [ContextId],
    last_class: usize,
    layout: Option<Layout<'s>>,
    /// Where the last empty match was, and how many were there.
    empty_matches: (usize, usize),
    has_ended: bool,
    /// Where the last token or stray ends. Errors at the end are best shown there.
    written: usize,
    /// Kept only for a listing.
    attempts: Option<Vec<Attempt>>,
}

impl<'s> Tokens<'s> {
    pub(super) fn new(scanner: &'s Scanner, text: &'s str, at: usize) -> Self {
        let mut tokens = Self {
            scanner,
            text,
            at,
            quick: None,
            watchful: None,
            search: Search::new(scanner),
            mode: 0,
            outer_modes: Vec::new(),
            contexts: &[],
            last_class: scanner.rules.contexts.last_tokens.of[TermId::END.index()],
            layout: scanner.rules.layout.as_ref().map(|it| Layout::new(it, at)),
            empty_matches: (0, 0),
            has_ended: false,
            written: at,
            attempts: None,
        };
        tokens.enter(0);
        tokens
    }

    /// The quick loops do not know which rule matched, so this does without them.
    pub(super) fn recording(self) -> Self {
        Self {
            attempts: Some(Vec::new()),
            quick: None,
            watchful: None,
            ..self
        }
    }

    pub(super) fn take_attempts(&mut self) -> impl Iterator<Item = Attempt> {
        self.attempts.iter_mut().flat_map(|it| it.drain(..))
    }

    fn record(&mut self, start: usize, rule: Option<RuleId>, context: ContextId) {
        if let Some(attempts) = &mut self.attempts {
            let span = Span::new(start, self.at);
            attempts.push(Attempt {
                span,
                rule,
                context,
            });
        }
    }

    pub(super) fn close_brackets(&mut self) {
        if let Some(layout) = &mut self.layout {
            layout.close_brackets();
        }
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
        self.next_token_with_layout()
    }

    #[inline(never)]
    fn next_token_with_layout(&mut self) -> Result<Token, Stray> {
        if let Some(due) = self.layout.as_mut().and_then(|it| it.due.pop_front()) {
            return due;
        }
        let last_end = self.written;
        let found = self.next_token_in_context();
        let Some(layout) = &mut self.layout else {
            return found;
        };
        if let Ok(token) = found {
            layout.count_bracket(token.terminal);
        }
        let Some(line) = layout.line_start.take() else {
            return found;
        };
        let start = found.map_or_else(|it| it.span.start, |it| it.span.start);
        layout.begin_line(self.text.as_bytes(), line, last_end, start as usize);
        layout.due.push_back(found);
        layout.due.pop_front().unwrap_or(found)
    }

    #[inline(always)]
    fn next_token_in_context(&mut self) -> Result<Token, Stray> {
        while let Some((automaton, rows)) = self.watchful
            && self.at >= self.search.horizon
            && let state = automaton.starts[self.context()][0]
            && let Some((lexeme, end)) = automaton.plain_match(rows, state, self.text, self.at)
        {
            let start = std::mem::replace(&mut self.at, end);
            match lexeme {
                Lexeme::Token(terminal) => {
                    self.note_last(terminal);
                    return Ok(self.token(terminal, start));
                }
                _ => self.note_skipped(start),
            }
        }
        self.next_token_carefully()
    }

    #[inline(always)]
    fn context(&self) -> ContextId {
        self.contexts[self.last_class]
    }

    #[inline(always)]
    fn note_last(&mut self, terminal: TermId) {
        self.last_class = self.scanner.rules.contexts.last_tokens.of[terminal.index()];
    }

    #[inline(always)]
    fn note_skipped(&mut self, start: usize) {
        if let Some(layout) = &mut self.layout
            && layout.skip(self.text.as_bytes(), start, self.at)
            && let Some(newline) = layout.rules.newline
        {
            self.note_last(newline);
        }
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
            let (tried_at, context) = (std::mem::replace(&mut self.at, found.end), self.context());
            let action = self.scanner.rules.action(found.rule);
            if !action.moves.iter().all(|&it| self.make(it)) {
                self.record(tried_at, None, context);
                return Err(self.stray(start, StrayCause::PopsLastMode));
            }
            self.record(tried_at, Some(found.rule), context);
            match action.lexeme {
                Lexeme::Token(terminal) => {
                    self.note_last(terminal);
                    return Ok(self.token(terminal, start));
                }
                Lexeme::Skip => self.note_skipped(std::mem::replace(&mut start, self.at)),
                Lexeme::More => {}
            }
        }
    }

    fn longest(&mut self, at: usize) -> Result<Option<Match>, TooDeep> {
        let found = self.search.longest(self.text, at, self.context())?;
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
        let contexts = &self.scanner.rules.contexts;
        self.mode = mode;
        self.contexts = contexts.row(mode, self.outer_modes.last().copied());

        let table = self
            .scanner
            .automaton()
            .filter(|_| self.attempts.is_none())
            .and_then(|it| Some((it, it.quick_rows()?)));
        if contexts.vary() || self.layout.is_some() {
            self.watchful = table;
        } else {
            self.quick = table.map(|(it, rows)| (it, rows, it.starts[mode][0]));
        }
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
        let tried_at = self.at;
        while let Some(c) = self.text[self.at..].chars().next() {
            self.at += c.len_utf8();
            if !matches!(self.longest(self.at), Ok(None)) {
                break;
            }
        }
        self.record(tried_at, None, self.context());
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
        if let Some(layout) = &mut self.layout {
            layout.line_start = Some(self.text.len());
        }
        let end_token = self.scanner.rules.contexts.all[self.context()].end_token;
        let has_ended = std::mem::replace(&mut self.has_ended, true);
        Token {
            terminal: end_token.filter(|_| !has_ended).unwrap_or(TermId::END),
            span: Span::new(self.written, self.written),
        }
    }
}
