//! `foresee generate`

use std::io::{ErrorKind, Write};
use std::path::Path;

use clap::Args;

use super::destination::{Destination, title};
use super::source::GrammarArgs;
use super::{Answer, Failure, Outcome, note, say};
use crate::engine::budget::Monitor;
use crate::engine::generate::Language;
use crate::engine::grammar::printable;
use crate::workbench::Side;
use crate::workbench::generating::ParserRecovery;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// A name or an extension [default: by the extension of --output]
    #[arg(long, ignore_case = true)]
    lang: Option<Language>,
    /// Whose rules the parser's tree is made of
    #[arg(long, value_enum, default_value = "transformed")]
    tree: Side,
    /// What the parser does at an error
    #[arg(long, value_enum, default_value = "panic")]
    recover: ParserRecovery,
    /// Write nothing, and fail if the file named by --output is not what would be written
    #[arg(long, requires = "output")]
    check: bool,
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
    let document = &loaded.document;
    let rewritten = match options.tree {
        Side::Original => document.transform(&[], &monitor),
        Side::Transformed => document.solved(&monitor),
    };
    let generated = match document.generate_with(
        &rewritten,
        language,
        title(&loaded.name),
        options.tree,
        options.recover,
    ) {
        Ok(generated) => generated,
        Err(error) if error.is_about_rules() => {
            say(format_args!("foresee: no parser was generated: {error}"));
            return Ok(Answer::No);
        }
        Err(error) => return Err(error.into()),
    };
    if options.check {
        return check(options.destination.file(), &generated.source);
    }
    if let Some(warning) = &generated.warning {
        say(format_args!("warning: {warning}"));
    }
    generated.notes.iter().for_each(note);
    options.destination.write(&generated.source, out)?;
    if let Some(path) = options.destination.file() {
        note(format_args!(
            "to try it, run {}",
            printable(&language.run_hint(&path.to_string_lossy(), "INPUT"))
        ));
    }
    Ok(Answer::Yes)
}

fn check(path: Option<&Path>, source: &str) -> Outcome {
    let path =
        path.ok_or_else(|| Failure::Message("--check needs a file: name it with -o".into()))?;
    let name = printable(&path.to_string_lossy()).into_owned();
    let complaint = match std::fs::read(path) {
        // A checkout on Windows may have changed the line ends.
        Ok(saved) if String::from_utf8_lossy(&saved).lines().eq(source.lines()) => {
            return Ok(Answer::Yes);
        }
        Ok(_) => "is out of date",
        Err(error) if error.kind() == ErrorKind::NotFound => "does not exist",
        Err(error) => return Err(Failure::Message(format!("cannot read {name}: {error}"))),
    };
    say(format_args!(
        "foresee: {name} {complaint}; run this command without --check"
    ));
    Ok(Answer::No)
}
