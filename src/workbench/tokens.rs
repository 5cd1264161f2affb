//! An input as the scanner sees it, with no parsing.

use super::syntax_error::{SyntaxError, Wording};
use super::{Document, effort};
use crate::engine::budget::{Exhausted, Monitor};
use crate::engine::grammar::Grammar;
use crate::engine::parse::scanner::listing::{Entry, Listing};
use crate::engine::parse::scanner::rivals::{Rival, rivals};
use crate::engine::parse::scanner::rules::Rules;
use crate::engine::parse::scanner::{PatternError, Scanner};

#[derive(Clone, Copy)]
pub struct Scan<'a> {
    pub grammar: &'a Grammar,
    pub text: &'a str,
    scanner: &'a Scanner,
}

impl Document {
    pub fn scan<'a>(&'a self, text: &'a str) -> Result<Scan<'a>, PatternError> {
        Ok(Scan {
            grammar: &self.original.grammar,
            text,
            scanner: self.scanner()?,
        })
    }

    /// Its one rule was made up, and takes any tokens.
    pub fn is_lexer_alone(&self) -> bool {
        self.diagnostics.iter().any(|it| it.code == "lexer-alone")
    }
}

impl<'a> Scan<'a> {
    /// Each call scans again, so that a long input is never held as tokens.
    pub fn entries(&self) -> Listing<'a> {
        Listing::new(self.scanner, self.text)
    }

    pub fn rules(&self) -> &'a Rules {
        self.scanner.rules()
    }

    /// The other rules that fit where an entry was matched.
    pub fn rivals(&self, entry: &Entry, monitor: &Monitor) -> Result<Vec<Rival>, Exhausted> {
        let budget = &mut monitor.budget(effort::RIVAL_TOKENS);
        rivals(self.scanner, self.text, entry, budget)
    }

    /// Why an entry is no token.
    pub fn error(&self, entry: &Entry) -> Option<SyntaxError> {
        let wording = Wording {
            grammar: self.grammar,
            text: self.text,
            tokens: &[],
        };
        Some(wording.stray_for(entry.stray()?))
    }
}
