//! A scanner that is spelled out rule by rule, as ANTLR's and Lex's are: `%scan` and its kin.

use super::{Span, TermId};

/// The mode that scanning begins in.
pub const DEFAULT_MODE: &str = "DEFAULT_MODE";

/// `T` names a terminal: a reader's own token at first, and a [`TermId`] in a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scanning<T = TermId> {
    /// In order of priority. A terminal that one of them yields matches in no other way.
    pub rules: Vec<ScanRule<T>>,
    pub parts: Vec<Part>,
    /// From `%skip none`.
    pub skips_nothing: bool,
    /// From `%ignorecase`: literals match in any letter case.
    pub ignores_case: bool,
}

/// A named pattern, which others call as `(?&NAME)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub name: String,
    pub pattern: String,
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScanRule<T = TermId> {
    pub mode: String,
    pub text: Matched,
    pub lexeme: Lexeme<T>,
    pub moves: Vec<Move>,
    pub cut: Cut,
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matched {
    Pattern(String),
    /// The text of the literal that the rule yields.
    OwnText,
    /// No text: the token stands once after all others, as ANTLR's `EOF` does.
    End,
    /// The rule only declares its token.
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lexeme<T = TermId> {
    Token(T),
    Skip,
    /// The start of the token that the next match ends.
    More,
}

/// A change to the stack of modes. `M` names a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move<M = String> {
    Push(M),
    Pop,
    /// Pops, unless the mode is the last.
    Leave,
    Switch(M),
}

/// Which ways of matching further are given up once a rule has matched. Ways are ordered as
/// written: earlier alternatives first, and the shorter first in a lazy repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cut {
    /// A way through a lazy repeat ends the later ways through one.
    #[default]
    Lazy,
    /// Any way ends the later ways through a lazy repeat, as in ANTLR.
    Eager,
    /// Any way ends all later ways of its rule, as in JavaScript.
    Ordered,
    /// Any way ends all later ways and all later rules, as in Jison.
    First,
}

impl<T> Default for Scanning<T> {
    fn default() -> Self {
        Self {
            rules: Vec::new(),
            parts: Vec::new(),
            skips_nothing: false,
            ignores_case: false,
        }
    }
}

impl<T> Scanning<T> {
    /// The grammar accounts for every character itself, so white space is not skipped unasked.
    pub fn is_exact(&self) -> bool {
        self.skips_nothing || self.rules.iter().any(|it| it.text != Matched::Nothing)
    }

    pub fn map_terminals<'a, U>(&'a self, mut resolve: impl FnMut(&'a T) -> U) -> Scanning<U> {
        let rule = |rule: &'a ScanRule<T>| ScanRule {
            mode: rule.mode.clone(),
            text: rule.text.clone(),
            lexeme: match &rule.lexeme {
                Lexeme::Token(terminal) => Lexeme::Token(resolve(terminal)),
                Lexeme::Skip => Lexeme::Skip,
                Lexeme::More => Lexeme::More,
            },
            moves: rule.moves.clone(),
            cut: rule.cut,
            span: rule.span,
        };
        Scanning {
            rules: self.rules.iter().map(rule).collect(),
            parts: self.parts.clone(),
            skips_nothing: self.skips_nothing,
            ignores_case: self.ignores_case,
        }
    }
}

impl<T> ScanRule<T> {
    /// A rule of the default mode that changes no mode.
    pub fn new(text: Matched, lexeme: Lexeme<T>, span: Option<Span>) -> Self {
        Self {
            mode: DEFAULT_MODE.into(),
            text,
            lexeme,
            moves: Vec::new(),
            cut: Cut::default(),
            span,
        }
    }

    pub fn terminal(&self) -> Option<&T> {
        match &self.lexeme {
            Lexeme::Token(terminal) => Some(terminal),
            Lexeme::Skip | Lexeme::More => None,
        }
    }
}

impl<M> Move<M> {
    pub fn target(&self) -> Option<&M> {
        match self {
            Move::Push(mode) | Move::Switch(mode) => Some(mode),
            Move::Pop | Move::Leave => None,
        }
    }
}
