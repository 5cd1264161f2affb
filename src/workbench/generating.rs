//! Generates a parser, or says what stands in the way.

use super::{Analysis, Document, Transformed};
use crate::engine::generate::{self, Language, TooLarge};
use crate::engine::grammar::{Lexicon, Matcher, Rules, Scanning, Terminal};
use crate::engine::parse::scanner::{PatternError, Scanner};

#[derive(Clone, Debug, thiserror::Error)]
pub enum GenerateError {
    #[error("the language is empty: {0} derives no sentence")]
    EmptyLanguage(String),
    #[error("a recursive-descent parser would never end, for {0}")]
    LeftRecursion(String),
    #[error("one token of lookahead cannot settle {0}")]
    Conflict(String),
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
        matches!(
            self,
            Self::EmptyLanguage(_) | Self::LeftRecursion(_) | Self::Conflict(_)
        )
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
        let grammar = &transformed.analysis.grammar;
        obstacle(&transformed.analysis).map_or(Ok(()), Err)?;
        let automaton = self
            .scanner()?
            .automaton()
            .ok_or_else(|| unfit_pattern(grammar.lexicon()))?;
        Ok(generate::parser(grammar, automaton, language, title)?)
    }
}

fn obstacle(analysis: &Analysis) -> Option<GenerateError> {
    let grammar = &analysis.grammar;
    if analysis.is_empty_language() {
        return Some(GenerateError::EmptyLanguage(
            grammar.label(grammar.start()).into_owned(),
        ));
    }
    if let Some(&id) = analysis.left_recursive.first() {
        let plain = || format!("{} is left-recursive", grammar.label(id));
        return Some(GenerateError::LeftRecursion(
            analysis
                .left_recursion(id)
                .map_or_else(plain, |it| it.message),
        ));
    }
    let conflict = analysis.conflict(
        analysis
            .conflicts
            .iter()
            .find(|it| !analysis.dangling().contains(it))?,
    );
    let choices: Vec<_> = conflict
        .productions
        .iter()
        .take(2)
        .map(|&id| grammar.show_production(id))
        .collect();
    let others = analysis.conflicts.len() - analysis.dangling().len() - 1;
    Some(GenerateError::Conflict(format!(
        "the {} conflict at [{}, {}] between {}{}",
        conflict.kind.name(),
        grammar.label(conflict.nonterminal),
        grammar.mention(conflict.terminal),
        choices.join(" and "),
        if others > 0 {
            format!(" (nor {others} more)")
        } else {
            String::new()
        },
    )))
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
