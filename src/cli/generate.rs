//! `foresee generate`

use std::io::Write;

use clap::Args;

use super::destination::{Destination, title};
use super::source::GrammarArgs;
use super::{Answer, Failure, Outcome, note, say};
use crate::engine::budget::Monitor;
use crate::engine::generate::Language;
use crate::engine::grammar::printable;
use crate::report::verdict;

const CONFLICTS_SHOWN: usize = 5;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// A name or an extension [default: by the extension of --output]
    #[arg(long, ignore_case = true)]
    lang: Option<Language>,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let language = options.lang.or_else(|| options.destination.by_extension());
    let language = language
        .ok_or_else(|| Failure::Message("name a language: --lang rust, c or python".into()))?;
    options
        .destination
        .refuse_to_replace([&options.grammar.file])?;
    let (loaded, monitor) = (options.grammar.load()?, Monitor::default());
    let solved = loaded.document.solved(&monitor);
    let source = match loaded
        .document
        .generate(&solved, language, title(&loaded.name))
    {
        Ok(source) => source,
        Err(error) if error.is_about_rules() => {
            say(format_args!("foresee: no parser was generated: {error}"));
            for line in &verdict::obstacles(&solved, CONFLICTS_SHOWN, &monitor).lines {
                say(&line.text);
            }
            return Ok(Answer::No);
        }
        Err(error) => return Err(error.into()),
    };
    solved.parser_assumptions().for_each(note);
    options.destination.write(&source, out)?;
    if let Some(path) = options.destination.file() {
        note(format_args!(
            "to try it, run {}",
            printable(&language.run_hint(&path.to_string_lossy(), "INPUT"))
        ));
    }
    Ok(Answer::Yes)
}
