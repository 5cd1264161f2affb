//! Parses an input with whichever parser suits the grammar.

mod tracing;
mod trees;

use serde::{Deserialize, Serialize};
pub use tracing::Steering;

use super::syntax_error::{SyntaxError, Wording};
use super::{Analysis, Document, effort};
use crate::engine::analysis::shortest::Shortest;
use crate::engine::budget::{Budget, Exhausted, Monitor};
use crate::engine::grammar::TermId;
use crate::engine::parse::Recognizer;
use crate::engine::parse::earley::{Chart, Links};
use crate::engine::parse::predictor::Stacks;
use crate::engine::parse::recover::{self, Script, global, panic, phrase};
use crate::engine::parse::scanner::{PatternError, Scanned, Stray, Token};

pub const DEFAULT_MAX_ERRORS: usize = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Recovery {
    None,
    Panic,
    #[default]
    Phrase,
    Global,
}

impl Recovery {
    pub const ALL: [Recovery; 4] = [
        Recovery::None,
        Recovery::Panic,
        Recovery::Phrase,
        Recovery::Global,
    ];

    pub fn name(self) -> &'static str {
        ["none", "panic", "phrase", "global"][self as usize]
    }

    pub fn help(self) -> &'static str {
        match self {
            Recovery::None => "Stop at the first error",
            Recovery::Panic => "Skip to a token that something still expected can begin with",
            Recovery::Phrase => {
                "Make the small edit near the error that lets the parse go furthest"
            }
            Recovery::Global => "Make the fewest edits that turn the whole input into a sentence",
        }
    }

    /// What it does, to follow its name in a sentence.
    pub fn manner(self) -> &'static str {
        match self {
            Recovery::None => "stops",
            Recovery::Panic => "skips ahead",
            Recovery::Phrase => "makes a small edit near each error",
            Recovery::Global => "makes the fewest edits in all",
        }
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum ParseFailure {
    #[error(transparent)]
    Pattern(#[from] PatternError),
    #[error(
        "global recovery is limited to {limit} tokens with this grammar, and the input has {tokens}; use phrase recovery"
    )]
    TooLongForGlobal { tokens: usize, limit: usize },
    #[error(
        "the parse passed its work limit: the input is too long for so ambiguous a grammar, or its tree too large"
    )]
    Exhausted,
}

impl From<Exhausted> for ParseFailure {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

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
    pub scanned: Scanned,
    pub script: Script,
    pub errors: Vec<SyntaxError>,
    /// The sentence that recovery made of a wrong input.
    pub repaired: Option<Vec<TermId>>,
    /// It stopped at the limit on errors.
    pub is_cut_short: bool,
    /// The mode used: panic mode needs a predictive parser's stack, and without one phrase stands in.
    pub recovery: Recovery,
}

impl Parsed {
    pub fn is_accepted(&self) -> bool {
        self.errors.is_empty()
    }
}

impl Document {
    /// Just the verdict, by the quickest parser that suits the grammar.
    pub fn accepts(&self, text: &str, monitor: &Monitor) -> Result<bool, ParseFailure> {
        let analysis = &self.solved(monitor).analysis;
        let parser = Parser {
            document: self,
            analysis,
            recovery: Recovery::None,
            max_errors: 1,
            monitor,
        };
        Ok(parser.accepts_quickly(text)? || parser.parse(text)?.is_accepted())
    }
}

impl Parser<'_> {
    fn budget(&self, tokens: usize) -> Budget {
        self.monitor.budget(effort::parsing(tokens))
    }

    /// True if the input is a sentence and that was quick to see. False means: ask [`Self::parse`].
    pub fn accepts_quickly(&self, text: &str) -> Result<bool, ParseFailure> {
        let scanner = self.document.scanner()?;
        Ok(self.analysis.is_predictive()
            && self.analysis.predictor().accepts(scanner, text) == Some(true))
    }

    pub fn parse(&self, text: &str) -> Result<Parsed, ParseFailure> {
        let max_errors = if self.recovery == Recovery::None {
            1
        } else {
            self.max_errors
        };
        let mut scanned = self.document.scanner()?.scan(text, max_errors);
        if let Some(stray) = scanned
            .strays
            .first()
            .filter(|_| self.recovery == Recovery::None)
        {
            scanned
                .tokens
                .retain(|token| token.span.start < stray.start);
        }
        let recovery = if self.recovery == Recovery::Panic && !self.analysis.is_predictive() {
            Recovery::Phrase
        } else {
            self.recovery
        };
        let script = self.script(&scanned.tokens, recovery, max_errors)?;
        let wording = Wording {
            grammar: &self.analysis.grammar,
            text,
            tokens: &scanned.tokens,
        };
        let faults = (0..script.faults.len().min(max_errors.saturating_add(1)))
            .map(|index| wording.fault(&script, index));
        let mut errors: Vec<_> = scanned
            .strays
            .iter()
            .zip(&scanned.stray_causes)
            .map(|(&span, &cause)| wording.stray_for(Stray { span, cause }))
            .chain(faults)
            .collect();
        errors.sort_by_key(|error| error.span.start);
        let is_cut_short = recovery != Recovery::None
            && errors.len() >= max_errors
            && (errors.len() > max_errors || !script.is_complete);
        errors.truncate(max_errors);
        let repaired = if errors.is_empty() {
            None
        } else {
            self.repaired(&script, &scanned.tokens)?
        };
        Ok(Parsed {
            scanned,
            script,
            errors,
            repaired,
            is_cut_short,
            recovery,
        })
    }

    fn script(
        &self,
        tokens: &[Token],
        recovery: Recovery,
        max_errors: usize,
    ) -> Result<Script, ParseFailure> {
        if !self.analysis.is_predictive() {
            return self.script_with(
                Chart::new(self.document.original.dotted(), Links::None),
                tokens,
                recovery,
                max_errors,
            );
        }
        let mut stacks = Stacks::new(self.analysis.predictor());
        if recovery != Recovery::Panic {
            return self.script_with(stacks, tokens, recovery, max_errors);
        }
        Ok(recover::drive(
            &mut stacks,
            self.analysis.grammar.lexicon(),
            tokens,
            max_errors,
            panic::patch,
            &mut self.budget(tokens.len()),
        )?)
    }

    fn script_with(
        &self,
        mut recognizer: impl Recognizer,
        tokens: &[Token],
        recovery: Recovery,
        max_errors: usize,
    ) -> Result<Script, ParseFailure> {
        let (lexicon, budget) = (
            self.analysis.grammar.lexicon(),
            &mut self.budget(tokens.len()),
        );
        if recovery == Recovery::None {
            return Ok(recover::drive(
                &mut recognizer,
                lexicon,
                tokens,
                usize::MAX,
                recover::give_up,
                budget,
            )?);
        }
        let local = recover::drive(
            &mut recognizer,
            lexicon,
            tokens,
            max_errors,
            phrase::patch,
            budget,
        )?;
        let is_whole = tokens
            .last()
            .is_some_and(|token| token.terminal == TermId::END);
        if recovery == Recovery::Phrase
            || local.faults.is_empty()
            || !is_whole
            || self.analysis.is_empty_language()
        {
            return Ok(local);
        }
        let solved = self
            .analysis
            .dotted()
            .has_cycle
            .then(|| self.document.solved(self.monitor));
        let rules = solved
            .as_ref()
            .map_or(self.analysis, |it| &it.analysis)
            .dotted();
        let limit = if rules.has_cycle {
            0
        } else {
            global::token_limit(rules)
        };
        if tokens.len() - 1 > limit {
            return Err(ParseFailure::TooLongForGlobal {
                tokens: tokens.len() - 1,
                limit,
            });
        }
        // Among repairs of the same cost, the local one lies nearest to where the error shows.
        if local.is_complete && local.edit_count() == 1 {
            return Ok(local);
        }
        recognizer.truncate(0);
        let least = global::script(&mut recognizer, global::pieces(rules, tokens, budget)?);
        Ok(
            if local.is_complete && local.edit_count() == least.edit_count() {
                local
            } else {
                least
            },
        )
    }

    fn repaired(
        &self,
        script: &Script,
        tokens: &[Token],
    ) -> Result<Option<Vec<TermId>>, ParseFailure> {
        let grammar = &self.analysis.grammar;
        let Some(mut tokens) = script
            .mended(tokens, grammar, &Shortest::new(grammar))
            .map(|it| it.tokens)
        else {
            return Ok(None);
        };
        let is_marker = |token: &Token| grammar[token.terminal].mistake().is_some();
        if tokens.iter().any(is_marker) {
            // What an error production matched is no sentence yet: repair it as any other mistake.
            tokens.retain(|token| !is_marker(token));
            tokens.push(Token::unplaced(TermId::END));
            let language =
                Analysis::new(self.document.original.grammar.without_error_productions());
            let mut chart = Chart::new(language.dotted(), Links::None);
            let script = recover::drive(
                &mut chart,
                grammar.lexicon(),
                &tokens,
                usize::MAX,
                phrase::patch,
                &mut self.budget(tokens.len()),
            )?;
            let Some(mended) =
                script.mended(&tokens, &language.grammar, &language.dotted().shortest)
            else {
                return Ok(None);
            };
            tokens = mended.tokens;
        }
        Ok(Some(tokens.iter().map(|token| token.terminal).collect()))
    }
}
