//! `foresee generate`

use std::io::Write;

use clap::Args;

use super::destination::{Destination, title};
use super::source::GrammarArgs;
use super::{Answer, Failure, Outcome, say};
use crate::engine::budget::Monitor;
use crate::engine::generate::Language;
use crate::engine::grammar::printable;
use crate::engine::transform::Kind;
use crate::report::verdict;

const CONFLICTS_SHOWN: usize = 5;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// rust, c or python [default: by the extension of --output]
    #[arg(long, value_parser = language)]
    lang: Option<Language>,
    #[command(flatten)]
    destination: Destination,
}

fn language(name: &str) -> Result<Language, String> {
    let is_named = |it: &Language| [it.name(), it.extension()].iter().any(|it| it.eq_ignore_ascii_case(name));
    let known = || format!("the languages are {}", Language::ALL.map(Language::name).join(", "));
    Language::ALL.into_iter().find(is_named).ok_or_else(known)
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let language = options.lang.or_else(|| language(options.destination.extension()?).ok());
    let language =
        language.ok_or_else(|| Failure::Message("name a language: --lang rust, c or python".into()))?;
    options.destination.refuse_to_replace([&options.grammar.file])?;
    let (loaded, monitor) = (options.grammar.load()?, Monitor::default());
    let solved = loaded.document.solved(&monitor);
    let source = match loaded.document.generate(&solved, language, title(&loaded.name)) {
        Ok(source) => source,
        Err(error) if error.is_about_rules() => {
            say(format_args!("foresee: no parser was generated: {error}"));
            verdict::obstacles(&solved, CONFLICTS_SHOWN, &monitor)
                .lines
                .iter()
                .for_each(|line| say(&line.text));
            return Ok(Answer::No);
        }
        Err(error) => return Err(error.into()),
    };
    // An assumption is never made silently.
    for step in solved.steps.iter().filter(|step| step.kind == Kind::Precedence) {
        say(format_args!("note: {}", step.reason));
    }
    for &(_, terminal) in solved.analysis.dangling() {
        let terminal = solved.analysis.grammar.mention(terminal);
        say(format_args!("note: a dangling {terminal} binds to the nearest open construct"));
    }
    options.destination.write(&source, out)?;
    if let Some(path) = options.destination.file() {
        say(format_args!("note: to try it, run {}", printable(&language.run_hint(&path.to_string_lossy()))));
    }
    Ok(Answer::Yes)
}
