//! Parses an input with whichever parser suits the grammar.

mod approach;
mod bottom_up;
mod cyk;
mod errors;
mod tracing;
mod trees;
mod verdict;

pub use approach::{Approach, Wanted};
pub use bottom_up::{LrParse, LrParser};
pub use cyk::CykParse;
use serde::{Deserialize, Serialize};
pub use tracing::Steering;

use super::syntax_error::{SyntaxError, Wording};
use super::{Analysis, Document, effort};
use crate::engine::analysis::shortest::Shortest;
use crate::engine::budget::{Budget, Exhausted, Monitor};
use crate::engine::grammar::{Rules, TermId};
use crate::engine::limits;
use crate::engine::lr::TooLarge;
use crate::engine::parse::StackRecognizer;
use crate::engine::parse::descent::Inline;
use crate::engine::parse::lookahead::Threads;
use crate::engine::parse::predictor::Stacks;
use crate::engine::parse::recover::{self, Mended, Script, global, panic, phrase};
use crate::engine::parse::scanner::{PatternError, Scanned, Scanner, Token, Tokens};
use crate::engine::transform::RewriteError;
use crate::engine::words::grouped;

pub const DEFAULT_MAX_ERRORS: usize = 100;
/// [`Stacks`] forgets nothing, and for each token may push as many symbols as the grammar has.
const STACK_CELLS: usize = 1 << 27;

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
    #[error(
        "the tree would pass the limit of {} nodes; the verdict alone has no such limit",
        grouped(limits::TREE_NODES)
    )]
    TreeTooLarge,
    #[error(
        "the input passes the limit of {} tokens for recovery and for a trace",
        grouped(limits::KEPT_TOKENS)
    )]
    TooManyTokens,
    #[error("the trace would pass the limit of {} steps", grouped(effort::TRACE_STEPS as usize))]
    TraceTooLong,
    #[error(
        "the input is nested past the limit of {} rules open at once",
        grouped(limits::STACK_RECORDS)
    )]
    TooDeep,
    #[error(
        "CYK is limited to {} tokens, for it takes cubic time, and the input has more",
        limits::CYK_TOKENS
    )]
    TooLongForCyk,
    #[error("there is no Chomsky form: {0}")]
    NoChomskyForm(RewriteError),
    #[error(transparent)]
    NoTable(#[from] TooLarge),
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
    /// The mode used: left recursion leaves panic mode no stack to go by, so phrase stands in.
    pub recovery: Recovery,
}

impl Parsed {
    pub fn is_accepted(&self) -> bool {
        self.errors.is_empty()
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

    fn scan(&self, text: &str) -> Result<Scanned, ParseFailure> {
        let scanner = self.document.scanner()?;
        if text.len() > limits::KEPT_TOKENS && has_too_many_tokens(scanner, text) {
            return Err(ParseFailure::TooManyTokens);
        }
        let mut scanned = scanner.scan(text, self.error_limit());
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
    fn concluded(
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
            errors::of(&wording, &scanned, &script, max_errors.saturating_add(1))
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
            scanned,
            script,
            errors,
            repaired: None,
            is_cut_short,
            recovery,
        }
    }

    fn with_repair(&self, mut parsed: Parsed) -> Result<Parsed, ParseFailure> {
        if !parsed.is_accepted() {
            parsed.repaired = self.repaired(&parsed.script, &parsed.scanned.tokens)?;
        }
        Ok(parsed)
    }

    /// As [`Self::parse`], but an input with too many tokens to keep gets its first error, with no
    /// recovery and no script.
    pub fn parse_or_find_first_error(&self, text: &str) -> Result<Parsed, ParseFailure> {
        match self.parse(text) {
            Err(ParseFailure::TooManyTokens) => Ok(Parsed {
                scanned: Scanned::default(),
                script: Script::default(),
                errors: Vec::from_iter(self.document.first_error(text, self.monitor)?),
                repaired: None,
                is_cut_short: false,
                recovery: Recovery::None,
            }),
            parsed => parsed,
        }
    }

    fn script(
        &self,
        tokens: &[Token],
        recovery: Recovery,
        max_errors: usize,
    ) -> Result<Script, ParseFailure> {
        let analysis = self.analysis;
        let cells = tokens.len().saturating_mul(analysis.grammar.size());
        if analysis.is_predictive() && cells <= STACK_CELLS {
            let stacks = Stacks::new(analysis.predictor());
            return self.script_with(stacks, tokens, recovery, max_errors);
        }

        // Only panic mode depends on the rules. Any other goes by the language alone.
        let table = if recovery == Recovery::Panic {
            analysis.table()
        } else {
            self.document.original.descent(Inline::Spliced).table()
        };
        self.script_with(Threads::new(table), tokens, recovery, max_errors)
    }

    fn script_with<'r>(
        &self,
        mut recognizer: impl StackRecognizer<'r>,
        tokens: &[Token],
        recovery: Recovery,
        max_errors: usize,
    ) -> Result<Script, ParseFailure> {
        let (lexicon, budget) = (
            self.analysis.grammar.lexicon(),
            &mut self.budget(tokens.len()),
        );
        if recovery == Recovery::None || self.analysis.is_empty_language() {
            return Ok(recover::drive(
                &mut recognizer,
                lexicon,
                tokens,
                usize::MAX,
                recover::give_up,
                budget,
            )?);
        }
        if recovery == Recovery::Panic {
            return Ok(recover::drive(
                &mut recognizer,
                lexicon,
                tokens,
                max_errors,
                panic::patch,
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
        if recovery == Recovery::Phrase || local.faults.is_empty() || !is_whole {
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

    fn mended(&self, script: &Script, tokens: &[Token]) -> Option<Mended> {
        let grammar = &self.analysis.grammar;
        script.mended(tokens, grammar, &Shortest::new(grammar))
    }

    fn repaired(
        &self,
        script: &Script,
        tokens: &[Token],
    ) -> Result<Option<Vec<TermId>>, ParseFailure> {
        let grammar = &self.analysis.grammar;
        let Some(mut tokens) = self.mended(script, tokens).map(|it| it.tokens) else {
            return Ok(None);
        };
        let is_marker = |token: &Token| grammar[token.terminal].mistake().is_some();
        if tokens.iter().any(is_marker) {
            // What an error production matched is no sentence yet: repair it as any other mistake.
            tokens.retain(|token| !is_marker(token));
            tokens.push(Token::unplaced(TermId::END));
            let language =
                Analysis::new(self.document.original.grammar.without_error_productions());
            let mut threads = Threads::new(language.descent(Inline::Spliced).table());
            let script = recover::drive(
                &mut threads,
                grammar.lexicon(),
                &tokens,
                usize::MAX,
                phrase::patch,
                &mut self.budget(tokens.len()),
            )?;
            let Some(mended) = self.mended(&script, &tokens) else {
                return Ok(None);
            };
            tokens = mended.tokens;
        }
        Ok(Some(tokens.iter().map(|token| token.terminal).collect()))
    }
}

fn has_too_many_tokens(scanner: &Scanner, text: &str) -> bool {
    let mut tokens = scanner.tokens(text);
    let is_end = |token: Token| token.terminal == TermId::END;
    !(0..=limits::KEPT_TOKENS).any(|_| tokens.next_token().is_ok_and(is_end))
}

/// The tokens of a text before the first thing that is no token. The end of input repeats.
fn until_stray<'s>(scanner: &'s Scanner, text: &'s str) -> impl Iterator<Item = Token> + 's {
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
