//! Longest-match scanning. Of matches of one length a literal wins, then the `%scan` rules and the
//! `%token` patterns in written order, then the usual spellings, and last what is skipped.
//!
//! The [`rules`] become one [`nfa`], whose `threads` give a pattern its meaning. The [`automaton`]
//! tabulates them, and generated parsers carry that very table. Only a token that nests, or a
//! scanner too large for a table, is matched by the threads themselves.
//!
//! A rule's conditions on what came before choose the table's first state ([`contexts`]); those on
//! what comes after are patterns in the same table ([`longest`]). The [`layout`] adds the tokens
//! that indentation makes. The parsers see plain tokens in every case.

pub mod automaton;
pub mod contexts;
pub mod layout;
pub mod listing;
pub mod longest;
pub mod look;
pub mod nfa;
pub mod rivals;
pub mod rules;
mod sample;
mod speller;
mod stray;
mod threads;
pub mod tokens;

use std::sync::Arc;

use automaton::Automaton;
use longest::Search;
use nfa::Nfa;
use rules::Rules;
pub use speller::Speller;
pub use stray::{Stray, StrayCause};
pub use tokens::Tokens;

pub use crate::engine::grammar::Lexeme;
use crate::engine::grammar::{Lexicon, Span, TermId, printable};
use crate::engine::words::clipped;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub terminal: TermId,
    pub span: Span,
}

impl Token {
    /// A token that no text stands behind.
    pub fn unplaced(terminal: TermId) -> Self {
        Self {
            terminal,
            span: Span::default(),
        }
    }
}

/// A pattern that cannot be compiled.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the pattern /{pattern}/ cannot be used: {cause}")]
pub struct PatternError {
    pub pattern: String,
    pub cause: String,
}

impl PatternError {
    pub fn new(pattern: &str, cause: impl Into<String>) -> Self {
        const LONGEST: usize = 80;
        Self {
            pattern: printable(&clipped(pattern, LONGEST)).into_owned(),
            cause: cause.into(),
        }
    }
}

#[derive(Clone)]
pub struct Scanner {
    rules: Arc<Rules>,
    nfa: Arc<Nfa>,
    automaton: Option<Arc<Automaton>>,
}

/// The tokens of a text, ending with the end of input, and the runs that are no token.
#[derive(Clone, Debug, Default)]
pub struct Scanned {
    pub tokens: Vec<Token>,
    pub strays: Vec<Span>,
    /// One for each stray.
    pub stray_causes: Vec<StrayCause>,
}

impl Scanner {
    /// Scans for the terminals in `used`, and for every `%token` and `%scan` rule.
    pub fn new(lexicon: &Lexicon, used: &[TermId]) -> Result<Self, PatternError> {
        let rules = Arc::new(Rules::new(lexicon, used)?);
        let nfa = Arc::new(Nfa::new(&rules)?);
        let automaton = Automaton::new(&rules, &nfa).map(Arc::new);
        let looking = rules.patterns.iter().find(|it| !it.lookaheads.is_empty());
        if let (None, Some(rule)) = (&automaton, looking) {
            let cause =
                "the scanner is too large for a table, so it cannot look at the text after a match";
            return Err(PatternError::new(&rule.source, cause));
        }
        Ok(Self {
            rules,
            nfa,
            automaton,
        })
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// `None` if it would be huge.
    pub fn automaton(&self) -> Option<&Automaton> {
        self.automaton.as_deref()
    }

    pub fn tokens<'s>(&'s self, text: &'s str) -> Tokens<'s> {
        Tokens::new(self, text, 0)
    }

    /// The longest match at `at` in the default mode, and where it ends.
    pub fn longest(&self, text: &str, at: usize) -> Option<(Lexeme, usize)> {
        let found = Search::new(self)
            .longest(text, at, self.rules.contexts.first())
            .ok()??;
        Some((self.rules.action(found.rule).lexeme, found.end))
    }

    /// One token of the default mode, with `at` moved past it. For a whole text use [`Self::tokens`].
    pub fn next_token(&self, text: &str, at: &mut usize) -> Option<Token> {
        let mut tokens = Tokens::new(self, text, *at);
        let found = tokens.next_token();
        *at = found.map_or_else(|stray| stray.span.start as usize, |_| tokens.offset());
        found.ok()
    }

    /// Stops early, with no end of input, once `max_strays` runs did not match.
    pub fn scan(&self, text: &str, max_strays: usize) -> Scanned {
        self.scan_closing(text, max_strays, &[])
    }

    /// After the tokens that end at `closings`, no bracket joins lines any longer.
    pub fn scan_closing(&self, text: &str, max_strays: usize, mut closings: &[u32]) -> Scanned {
        let (mut scanned, mut tokens) = (Scanned::default(), self.tokens(text));
        loop {
            match tokens.next_token() {
                Ok(token) => {
                    scanned.tokens.push(token);
                    if let Some(later) = closings.strip_prefix(&[token.span.end]) {
                        closings = later;
                        tokens.close_brackets();
                    }
                    if token.terminal == TermId::END {
                        return scanned;
                    }
                }
                Err(_) if scanned.strays.len() >= max_strays => return scanned,
                Err(stray) => {
                    scanned.strays.push(stray.span);
                    scanned.stray_causes.push(stray.cause);
                }
            }
        }
    }
}
