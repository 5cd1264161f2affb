//! The verdict on an input and its first error, with no memory but the parser's stacks.

use super::{ParseFailure, Parsed, Recovery, until_stray};
use crate::engine::budget::Monitor;
use crate::engine::parse::Recognizer;
use crate::engine::parse::lookahead::{self, Threads};
use crate::engine::parse::recover::{DetectedError, Script};
use crate::engine::parse::scanner::Scanned;
use crate::engine::parse::top_down::Inline;
use crate::workbench::syntax_error::{SyntaxError, Wording};
use crate::workbench::{Document, effort};

impl Document {
    /// Just the verdict, by the quickest parser that suits the grammar.
    pub fn accepts(&self, text: &str, monitor: &Monitor) -> Result<bool, ParseFailure> {
        let top_down = self.original.top_down(Inline::Spliced);
        if !top_down.has_conflicts
            && let Some(verdict) = top_down.predictor.accepts(self.scanner()?, text)
        {
            return Ok(verdict);
        }
        Ok(self.read_through(text, monitor)?.has_accepted())
    }

    /// For an input that is too long for recovery: it has no tokens and no script.
    pub(super) fn up_to_first_error(
        &self,
        text: &str,
        monitor: &Monitor,
    ) -> Result<Parsed, ParseFailure> {
        Ok(Parsed {
            written: self.original.clone(),
            scanned: Scanned::default(),
            script: Script::default(),
            errors: Vec::from_iter(self.first_error(text, monitor)?),
            repaired: None,
            is_cut_short: false,
            recovery: Recovery::None,
        })
    }

    fn first_error(
        &self,
        text: &str,
        monitor: &Monitor,
    ) -> Result<Option<SyntaxError>, ParseFailure> {
        let mut threads = self.read_through(text, monitor)?;
        if threads.has_accepted() {
            return Ok(None);
        }
        let mut tokens = self.scanner()?.tokens(text);
        for _ in 0..threads.tokens_read() {
            _ = tokens.next_token();
        }
        let wording = Wording {
            grammar: &self.original.grammar,
            text,
            tokens: &[],
        };
        let token = match tokens.next_token() {
            Ok(token) => token,
            Err(stray) => return Ok(Some(wording.stray_for(stray))),
        };

        let fault = DetectedError {
            token: 0,
            expected: threads.expected(),
            pieces: 0..0,
        };
        let script = Script {
            faults: vec![fault],
            ..Script::default()
        };
        Ok(Some(
            Wording {
                tokens: &[token],
                ..wording
            }
            .fault(&script, 0, &self.original),
        ))
    }

    fn read_through(&self, text: &str, monitor: &Monitor) -> Result<Threads<'_>, ParseFailure> {
        let table = self.original.top_down(Inline::Spliced).table();
        let terminals = until_stray(self.scanner()?, text).map(|token| token.terminal);
        let budget = &mut monitor.budget(effort::parsing(text.len()));
        lookahead::read(table, terminals, budget).map_err(|_| {
            if budget.is_spent() {
                ParseFailure::Exhausted
            } else {
                ParseFailure::TooDeep
            }
        })
    }
}
