//! Generates a parser, or says what stands in the way.

use itertools::Itertools;

use super::parsing::Assumptions;
use super::{Document, Side, Transformed};
use crate::engine::budget::Monitor;
use crate::engine::generate::{self, Basis, ErrorRecovery, Language, TooLarge, Written};
use crate::engine::grammar::{Lexicon, Matcher, Rules, Scanning, Severity, Terminal};
use crate::engine::parse::scanner::{PatternError, Scanner};
use crate::engine::parse::top_down::Inline;
use crate::engine::words::{count, listed};

/// How many of the rules that look further a note names.
const NAMED_RULES: usize = 5;
/// How many of the reader's warnings the head of a parser repeats.
const HEADED_WARNINGS: usize = 10;

/// The modes of recovery that a generated parser can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParserRecovery {
    Panic,
    Phrase,
}

impl ParserRecovery {
    pub const ALL: [Self; 2] = [Self::Panic, Self::Phrase];

    pub fn name(self) -> &'static str {
        ["panic", "phrase"][self as usize]
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Panic => "Skip ahead, as in the textbook; the code is short",
            Self::Phrase => "Repair as `foresee parse` does, with one message for a mistake",
        }
    }
}

pub struct Generated {
    pub source: String,
    /// That it may not choose among trees as the grammar's own tool does.
    pub warning: Option<String>,
    /// What the parser assumes, and where it looks further.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum GenerateError {
    #[error("the language is empty: {0} derives no sentence")]
    EmptyLanguage(String),
    #[error(transparent)]
    Pattern(#[from] PatternError),
    #[error("the patterns together need a scanner that is past the size limit")]
    Patterns,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

impl GenerateError {
    /// The rules are at fault, and not a limit of the generator.
    pub fn is_about_rules(&self) -> bool {
        matches!(self, Self::EmptyLanguage(_))
    }
}

impl Document {
    /// The source of a parser for the rewritten grammar. `title` names the grammar in a comment.
    pub fn generate(
        &self,
        transformed: &Transformed,
        language: Language,
        title: &str,
    ) -> Result<String, GenerateError> {
        Ok(self
            .generate_with(
                transformed,
                language,
                title,
                Side::Transformed,
                ParserRecovery::Panic,
            )?
            .source)
    }

    /// A parser whose tree is in the rules of one side. For the original, `transformed` plays no part.
    pub fn generate_with(
        &self,
        transformed: &Transformed,
        language: Language,
        title: &str,
        tree: Side,
        recovery: ParserRecovery,
    ) -> Result<Generated, GenerateError> {
        let analysis = match tree {
            Side::Original => &self.original,
            Side::Transformed => &transformed.analysis,
        };
        let grammar = &analysis.grammar;
        if analysis.is_empty_language() {
            return Err(GenerateError::EmptyLanguage(
                grammar.label(grammar.start()).into_owned(),
            ));
        }
        let automaton = self.scanner()?.automaton();
        let automaton = automaton.ok_or_else(|| unfit_pattern(grammar.lexicon()))?;

        let monitor = &Monitor::default();
        let basis = match tree {
            Side::Original => {
                let table = self
                    .tree_table(monitor)
                    .filter(|it| !it.doubtful.is_empty());
                Basis::Written(Written {
                    top_down: analysis.top_down_for_trees(Inline::Spliced),
                    grammar,
                    text: &self.text,
                    table: table.map(|it| &it.lr.table),
                })
            }
            Side::Transformed if analysis.left_recursive.is_empty() => Basis::Rules(grammar),
            Side::Transformed => Basis::TopDown(analysis.top_down(Inline::Kept), grammar),
        };
        let recovery = match recovery {
            ParserRecovery::Panic => ErrorRecovery::Panic,
            ParserRecovery::Phrase => ErrorRecovery::Phrase {
                grammar: &self.original.grammar,
                phrases: self.original.phrases(),
                prior_counts: self.original.prior_counts(),
            },
        };
        let Assumptions { warning, mut notes } = match tree {
            Side::Original => self.top_down_assumptions(monitor),
            Side::Transformed => self.rewritten_assumptions(transformed, monitor),
        };
        let warnings = self
            .diagnostics
            .iter()
            .filter(|it| it.severity == Severity::Warning);
        let warnings = warnings
            .map(|it| it.message.clone())
            .unique()
            .take(HEADED_WARNINGS)
            .chain(warning.clone());
        let source = generate::source(
            basis,
            recovery,
            automaton,
            language,
            title,
            warnings.collect(),
        )?;

        if !source.lookahead_rules.is_empty() {
            notes.push(format!(
                "the parser looks further than one token in {}: {}",
                count(source.lookahead_rules.len(), "rule"),
                listed(source.lookahead_rules.into_iter(), NAMED_RULES, "and"),
            ));
        }
        Ok(Generated {
            source: source.text,
            warning,
            notes,
        })
    }
}

/// A generated scanner is one automaton. This finds the pattern that has none even on its own.
fn unfit_pattern(lexicon: &Lexicon) -> GenerateError {
    let tokens = lexicon
        .terminals
        .iter()
        .filter_map(|terminal| match &terminal.matcher {
            Matcher::Pattern(pattern) => Some(pattern),
            _ => None,
        });
    let is_unfit = |pattern: &&String| {
        let alone = Lexicon {
            terminals: vec![Terminal::end()],
            skips: vec![(*pattern).clone()],
            scanning: Scanning {
                parts: lexicon.scanning.parts.clone(),
                ..Scanning::default()
            },
        };
        !Scanner::new(&alone, &[]).is_ok_and(|scanner| scanner.automaton().is_some())
    };
    let Some(pattern) = tokens.chain(&lexicon.skips).find(is_unfit) else {
        return GenerateError::Patterns;
    };
    PatternError::new(
        pattern,
        "its automaton is past the size limit of a generated scanner",
    )
    .into()
}
