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
    pub indentation: Option<Indentation<T>>,
}

/// From `%indent`: the tokens that line ends and indentation make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Indentation<T = TermId> {
    /// NEWLINE, INDENT and DEDENT.
    pub tokens: [T; 3],
    /// Between an opener and a closer, line ends do not count.
    pub brackets: Vec<[T; 2]>,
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
    /// Of an ANTLR lexer rule, which need not be that of its token.
    pub name: Option<String>,
    pub mode: String,
    pub text: Matched,
    pub lexeme: Lexeme<T>,
    pub moves: Vec<Move>,
    pub cut: Cut,
    /// It matches only where all of these hold.
    pub conditions: Vec<Condition<T>>,
    /// Lex's trailing context: a pattern that must follow, and that counts for the longest match.
    pub trailing: Option<String>,
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition<T = TermId> {
    pub test: Test<T>,
    /// `unless`, in place of `if`.
    pub is_negated: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test<T = TermId> {
    /// The last token is one of these. `None` is the start of the input.
    After(Vec<Option<T>>),
    /// The text after the match begins with this pattern.
    Before(String),
    /// The mode is one of these.
    In(Vec<String>),
    /// The mode that a pop would return to is one of these.
    From(Vec<String>),
    /// There is a mode to return to.
    Nested,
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
            indentation: None,
        }
    }
}

impl<T> Scanning<T> {
    /// The grammar accounts for every character itself, so white space is not skipped unasked.
    pub fn is_exact(&self) -> bool {
        self.skips_nothing || self.rules.iter().any(|it| it.text != Matched::Nothing)
    }

    /// The terminals that its rules and its indentation make.
    pub fn yielded(&self) -> impl Iterator<Item = &T> {
        let of_layout = self.indentation.iter().flat_map(|it| &it.tokens);
        self.rules
            .iter()
            .filter_map(ScanRule::terminal)
            .chain(of_layout)
    }

    /// The terminals that it only looks for: the brackets, and those in conditions.
    pub fn watched(&self) -> impl Iterator<Item = &T> {
        let conditions = self.rules.iter().flat_map(|it| &it.conditions);
        let earlier = conditions.flat_map(|it| match &it.test {
            Test::After(tokens) => &tokens[..],
            _ => &[],
        });
        let brackets = self
            .indentation
            .iter()
            .flat_map(|it| it.brackets.as_flattened());
        earlier.flatten().chain(brackets)
    }

    pub fn map_terminals<'a, U>(&'a self, mut resolve: impl FnMut(&'a T) -> U) -> Scanning<U> {
        let rule = |rule: &'a ScanRule<T>| ScanRule {
            name: rule.name.clone(),
            mode: rule.mode.clone(),
            text: rule.text.clone(),
            lexeme: match &rule.lexeme {
                Lexeme::Token(terminal) => Lexeme::Token(resolve(terminal)),
                Lexeme::Skip => Lexeme::Skip,
                Lexeme::More => Lexeme::More,
            },
            moves: rule.moves.clone(),
            cut: rule.cut,
            conditions: Vec::from_iter(rule.conditions.iter().map(|it| it.map(&mut resolve))),
            trailing: rule.trailing.clone(),
            span: rule.span,
        };
        let rules = self.rules.iter().map(rule).collect();
        let indentation = self.indentation.as_ref().map(|it| Indentation {
            tokens: it.tokens.each_ref().map(&mut resolve),
            brackets: Vec::from_iter(it.brackets.iter().map(|it| it.each_ref().map(&mut resolve))),
        });
        Scanning {
            rules,
            indentation,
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
            name: None,
            mode: DEFAULT_MODE.into(),
            text,
            lexeme,
            moves: Vec::new(),
            cut: Cut::default(),
            conditions: Vec::new(),
            trailing: None,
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

impl<T> Condition<T> {
    pub fn when(test: Test<T>) -> Self {
        let is_negated = false;
        Self { test, is_negated }
    }

    pub fn negated(mut self) -> Self {
        self.is_negated = !self.is_negated;
        self
    }

    pub fn map<'a, U>(&'a self, mut resolve: impl FnMut(&'a T) -> U) -> Condition<U> {
        let test = match &self.test {
            Test::After(tokens) => Test::After(
                tokens
                    .iter()
                    .map(|it| it.as_ref().map(&mut resolve))
                    .collect(),
            ),
            Test::Before(source) => Test::Before(source.clone()),
            Test::In(modes) => Test::In(modes.clone()),
            Test::From(modes) => Test::From(modes.clone()),
            Test::Nested => Test::Nested,
        };
        let is_negated = self.is_negated;
        Condition { test, is_negated }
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
