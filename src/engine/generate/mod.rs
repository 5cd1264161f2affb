//! Recursive-descent parsers as source text. docs/generator.md describes what they do.
//!
//! The [`model`] decides everything about a parser. An emitter only spells its tables and rule
//! functions, and sets them into the language's template, which holds the parts that never change.

mod build;
mod c;
mod code;
mod model;
pub mod names;
mod python;
mod rust;
mod scanner;
mod syntax;

use model::Model;
use syntax::Syntax;

use crate::engine::grammar::{Grammar, TermId};
use crate::engine::parse::scanner::automaton::Automaton;

/// Rules open at once. At this depth an unoptimised build still fits in a thread's usual stack.
pub const MAX_DEPTH: usize = 5000;
pub const MAX_ERRORS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
    Python,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error(
        "the parser's token sets would pass the limit of {} members",
        build::SET_MEMBERS
    )]
    Sets,
    #[error(
        "the parser's scanner would pass the limit of {} states",
        scanner::MOST_STATES
    )]
    Scanner,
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

/// The grammar must have a sentence, no left recursion, and no conflict but dangling ones.
pub fn parser(
    grammar: &Grammar,
    automaton: &Automaton,
    language: Language,
    title: &str,
) -> Result<String, TooLarge> {
    let model = Model::new(grammar, title)?;
    let scanner = |syntax: &Syntax| {
        let token = |id: TermId| (syntax.token)(&model.tokens[id.index()].name);
        scanner::source(automaton, language, &token)
    };
    Ok(match language {
        Language::Rust => rust::emit(&model, scanner(&rust::SYNTAX)?),
        Language::C => c::emit(&model, scanner(&c::SYNTAX)?),
        Language::Python => python::emit(&model, scanner(&python::SYNTAX)?),
    })
}
