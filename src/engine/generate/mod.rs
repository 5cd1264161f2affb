//! Recursive-descent parsers as source text. docs/generator.md describes what they do.
//!
//! The [`model`] decides everything about a parser. [`emit`] only spells its tables and rule
//! functions, and sets them into the language's templates, which hold the parts that never change.

mod build;
mod code;
mod emit;
mod model;
pub mod names;
mod scanner;
mod too_large;

use itertools::Itertools;
use model::{Model, Repair};
pub use too_large::TooLarge;

use crate::engine::analysis::phrases::Phrase;
use crate::engine::grammar::Grammar;
use crate::engine::lr;
use crate::engine::parse::recover::brackets::Brackets;
use crate::engine::parse::scanner::automaton::Automaton;
use crate::engine::parse::top_down::TopDownGrammar;

/// Rules open at once. At this depth an unoptimised build still fits in a thread's usual stack.
pub const MAX_DEPTH: usize = 5000;
pub const MAX_ERRORS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
    Python,
}

/// What a parser is made from. The grammar must have a sentence.
#[derive(Clone, Copy)]
pub enum Basis<'a> {
    /// A function and a node for each rule. Left recursion works, but it counts as nesting.
    Rules(&'a Grammar),
    /// The functions follow the top-down form of a grammar, and the tree is in the grammar's own rules.
    TopDown(&'a TopDownGrammar, &'a Grammar),
    /// The same for the grammar as written, whose tree has typed views.
    Written(Written<'a>),
}

#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub top_down: &'a TopDownGrammar,
    pub grammar: &'a Grammar,
    /// What the grammar was read from. Comments quote it.
    pub text: &'a str,
    /// It makes the tree of any input that it accepts.
    pub table: Option<&'a lr::Table>,
}

/// What a parser does at an error.
#[derive(Clone, Copy)]
pub enum ErrorRecovery<'a> {
    Panic,
    /// All are of the grammar as written, as in the workbench.
    Phrase {
        grammar: &'a Grammar,
        phrases: &'a [Phrase],
        prior_counts: &'a [u32],
    },
}

pub struct Source {
    pub text: String,
    /// The rules in which one token does not always settle the choice.
    pub lookahead_rules: Vec<String>,
}

impl Language {
    pub const ALL: [Language; 3] = [Language::Rust, Language::C, Language::Python];

    pub fn name(self) -> &'static str {
        ["rust", "c", "python"][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["rs", "c", "py"][self as usize]
    }

    /// The shell command that builds the parser saved as `file`, and runs it on an input.
    pub fn run_hint(self, file: &str, input: &str) -> String {
        let as_path = |name: &str| {
            if name.starts_with('-') {
                format!("./{name}")
            } else {
                name.to_owned()
            }
        };
        let (file, input) = (as_path(file), shell_word(&as_path(input)));
        let stem = file.strip_suffix(&format!(".{}", self.extension()));
        let program = stem.map_or_else(|| format!("{file}.out"), str::to_owned);
        let program = shell_word(&if program.contains('/') {
            program
        } else {
            format!("./{program}")
        });
        let file = shell_word(&file);
        match self {
            Language::Rust => {
                format!(
                    "rustc -O --crate-name parser {file} -o {program} && {program} --tree {input}"
                )
            }
            Language::C => format!("cc -O2 {file} -o {program} && {program} --tree {input}"),
            Language::Python => format!("python3 {file} --tree {input}"),
        }
    }
}

fn shell_word(text: &str) -> String {
    // Only a NUL cannot be quoted, and no file name has one.
    shlex::try_quote(text).unwrap_or_default().into_owned()
}

/// `title` and `warnings` go into the comment at the head of the file.
pub fn source(
    basis: Basis,
    recovery: ErrorRecovery,
    automaton: &Automaton,
    language: Language,
    title: &str,
    warnings: Vec<String>,
) -> Result<Source, TooLarge> {
    let model = match basis {
        Basis::Rules(grammar) => Model::of_rules(grammar, title)?,
        Basis::TopDown(top_down, grammar) => Model::of_top_down(top_down, grammar, title)?,
        Basis::Written(written) => Model::of_written(written, title)?,
    };
    let repair = match recovery {
        ErrorRecovery::Panic => None,
        ErrorRecovery::Phrase {
            grammar,
            phrases,
            prior_counts,
        } => Some(Repair {
            phrases: phrases
                .iter()
                .map(|it| (it.words.clone(), it.first.iter().collect()))
                .collect(),
            prior_counts: prior_counts.to_vec(),
            header_ends: Brackets::of(grammar).map(|it| it.header_ends.iter().collect()),
        }),
    };
    let model = Model {
        warnings,
        repair,
        ..model
    };
    if model.has_threads() && model.rules.len() * model.tokens.len() > too_large::CELLS {
        return Err(TooLarge::Table);
    }
    Ok(Source {
        lookahead_rules: model
            .lookahead_rules()
            .map(|it| it.written_label.clone())
            .unique()
            .collect(),
        text: emit::source(&model, automaton, language)?,
    })
}

/// The text of a parser with a function and a node for each rule.
pub fn parser(
    grammar: &Grammar,
    automaton: &Automaton,
    language: Language,
    title: &str,
) -> Result<String, TooLarge> {
    Ok(source(
        Basis::Rules(grammar),
        ErrorRecovery::Panic,
        automaton,
        language,
        title,
        Vec::new(),
    )?
    .text)
}
