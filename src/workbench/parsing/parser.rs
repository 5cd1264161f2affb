//! Scans an input, reads it through its errors, and puts those in words.

use std::sync::Arc;

use super::{ParseFailure, Recovery, errors};
use crate::engine::budget::{Budget, Monitor};
use crate::engine::grammar::TermId;
use crate::engine::limits;
use crate::engine::parse::recover::Script;
use crate::engine::parse::recover::brackets::Brackets;
use crate::engine::parse::scanner::{Scanned, Scanner, Token, Tokens};
use crate::workbench::syntax_error::{SyntaxError, Wording};
use crate::workbench::{Analysis, Document, effort};

#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub document: &'a Document,
    /// The grammar whose table drives the parse.
    pub analysis: &'a Analysis,
    pub recovery: Recovery,
    pub max_errors: usize,
    pub monitor: &'a Monitor,
}

pub struct Parsed {
    /// The rules that its messages name.
    pub written: Arc<Analysis>,
    pub scanned: Scanned,
    pub script: Script,
    pub errors: Vec<SyntaxError>,
    /// The sentence that recovery made of a wrong input.
    pub repaired: Option<Vec<TermId>>,
    /// It stopped at the limit on errors.
    pub is_cut_short: bool,
    /// The mode used: left recursion leaves panic mode no stack to go by, so phrase stands in.
    pub recovery: Recovery,
}

impl Parsed {
    pub fn is_accepted(&self) -> bool {
        self.errors.is_empty()
    }
}

impl Parser<'_> {
    pub(super) fn budget(&self, tokens: usize) -> Budget {
        self.monitor.budget(effort::parsing(tokens))
    }

    pub fn parse(&self, text: &str) -> Result<Parsed, ParseFailure> {
        let scanned = self.scan(text)?;
        let recovery =
            if self.recovery == Recovery::Panic && !self.analysis.left_recursive.is_empty() {
                Recovery::Phrase
            } else {
                self.recovery
            };
        let script = self.script(&scanned.tokens, recovery, self.error_limit())?;
        self.with_repair(self.concluded(text, scanned, script, recovery))
    }

    fn error_limit(&self) -> usize {
        if self.recovery == Recovery::None {
            1
        } else {
            self.max_errors
        }
    }

    pub(super) fn scan(&self, text: &str) -> Result<Scanned, ParseFailure> {
        let scanner = self.document.scanner()?;
        if text.len() > limits::KEPT_TOKENS && has_too_many_tokens(scanner, text) {
            return Err(ParseFailure::TooManyTokens);
        }
        let mut scanned = scanner.scan(text, self.error_limit());
        if matches!(self.recovery, Recovery::Phrase | Recovery::Global)
            && let Some(brackets) = Brackets::of(&self.document.original.grammar)
            && let closings = brackets.closings(text, &scanned.tokens)
            && !closings.is_empty()
        {
            scanned = scanner.scan_closing(text, self.error_limit(), &closings);
        }
        if let Some(stray) = scanned
            .strays
            .first()
            .filter(|_| self.recovery == Recovery::None)
        {
            scanned
                .tokens
                .retain(|token| token.span.start < stray.start);
        }
        Ok(scanned)
    }

    /// The errors of a script, in words.
    pub(super) fn concluded(
        &self,
        text: &str,
        scanned: Scanned,
        script: Script,
        recovery: Recovery,
    ) -> Parsed {
        let max_errors = self.error_limit();
        let wording = Wording {
            grammar: &self.analysis.grammar,
            text,
            tokens: &scanned.tokens,
        };
        let mut errors = if self.analysis.is_empty_language() {
            vec![wording.empty_language()]
        } else {
            let most = max_errors.saturating_add(1);
            errors::of(&wording, &self.document.original, &scanned, &script, most)
        };
        let found = errors
            .len()
            .max(script.faults.len())
            .max(scanned.strays.len());
        let is_cut_short = recovery != Recovery::None
            && !self.analysis.is_empty_language()
            && (errors.len() > max_errors || (found >= max_errors && !script.is_complete));
        errors.truncate(max_errors);
        Parsed {
            written: self.document.original.clone(),
            scanned,
            script,
            errors,
            repaired: None,
            is_cut_short,
            recovery,
        }
    }

    pub(super) fn with_repair(&self, mut parsed: Parsed) -> Result<Parsed, ParseFailure> {
        if !parsed.is_accepted() {
            parsed.repaired = self.repaired(&parsed.script, &parsed.scanned.tokens)?;
        }
        Ok(parsed)
    }
}

fn has_too_many_tokens(scanner: &Scanner, text: &str) -> bool {
    let mut tokens = scanner.tokens(text);
    let is_end = |token: Token| token.terminal == TermId::END;
    !(0..=limits::KEPT_TOKENS).any(|_| tokens.next_token().is_ok_and(is_end))
}

/// The tokens of a text before the first thing that is no token. The end of input repeats.
pub(super) fn until_stray<'s>(
    scanner: &'s Scanner,
    text: &'s str,
) -> impl Iterator<Item = Token> + 's {
    UntilStray(scanner.tokens(text))
}

/// A closure would not be inlined, and a call for each token shows in the time.
struct UntilStray<'s>(Tokens<'s>);

impl Iterator for UntilStray<'_> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        self.0.next_token().ok()
    }
}
