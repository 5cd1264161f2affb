//! `foresee test`

mod cases;
mod outputs;

use std::io::Write;
use std::path::PathBuf;

use cases::Case;
pub use cases::{coverage_of, file_cases, run_cases};
use clap::Args;
use outputs::Outputs;

use super::source::{GrammarArgs, Loaded, with_scanner};
use super::{Failure, Format, Outcome};
use crate::engine::notation::Context;
use crate::store::gallery;
use crate::store::library::Library;
use crate::store::session::{Expectation, Session};
use crate::workbench::Method;
use crate::workbench::corpus::Examination;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Files that must be accepted, and folders of them. With none, FILE is the name or path of a
    /// session, whose inputs are run
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Files that must be rejected, and folders of them
    #[arg(long, value_name = "PATH", num_args = 1..)]
    reject: Vec<PathBuf>,
    /// List the alternatives that no input uses
    #[arg(long)]
    coverage: bool,
    /// How to parse [default: the session's, or ll1]
    #[arg(long, value_enum, ignore_case = true)]
    method: Option<Method>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(mut options: Options, out: &mut dyn Write) -> Outcome {
    if options.grammar.example.is_some() {
        options.paths.splice(..0, options.grammar.file.take());
    }
    let (loaded, method, cases) = if options.paths.is_empty() && options.reject.is_empty() {
        of_session(&options, out)?
    } else {
        let loaded = options.grammar.load_as(options.format, out)?;
        let accepted = options.paths.iter().map(|it| (it, Expectation::Accept));
        let rejected = options.reject.iter().map(|it| (it, Expectation::Reject));
        (
            loaded,
            Method::default(),
            file_cases(accepted.chain(rejected))?,
        )
    };

    let examination = Examination {
        method: options.method.unwrap_or(method),
        counts_productions: options.coverage,
    };
    let results = run_cases(&loaded.document, &cases, examination)?;
    let outputs = Outputs {
        coverage: options
            .coverage
            .then(|| coverage_of(&loaded.document, &results)),
        loaded: &loaded,
        results: &results,
    };
    match options.format {
        Format::Text => outputs.write_text(out)?,
        Format::Json => outputs.write_json(out)?,
    }
    Ok(results.iter().all(|it| it.passes() != Some(false)).into())
}

fn of_session(
    options: &Options,
    out: &mut dyn Write,
) -> Result<(Loaded, Method, Vec<Case>), Failure> {
    let failure = |message: &str| Failure::Message(message.into());
    let session = match (&options.grammar.file, &options.grammar.example) {
        (Some(name), _) => {
            let path = Library::of_user().resolve(&name.to_string_lossy());
            let path = path.ok_or(failure("there is no home folder; give the session's path"));
            match path.and_then(|it| Ok(Session::load(&it)?)) {
                Err(_) if name.is_file() && !Library::looks_like_session(name) => {
                    return Err(failure(
                        "name the files or folders to parse after the grammar",
                    ));
                }
                session => session?,
            }
        }
        (None, Some(name)) => {
            Session::from_example(&gallery::find(name).map_err(Failure::Message)?)
        }
        (None, None) => {
            return Err(failure(
                "name a grammar and its inputs, a session, or --example NAME",
            ));
        }
    };

    let grammar = &session.grammar;
    let context = Context {
        start: options.grammar.start.clone().or(grammar.start.clone()),
        takes_lexer_alone: false,
        ..grammar.context()
    };
    let context = with_scanner(context, options.grammar.scanner.as_deref())?;
    let (title, text) = (grammar.title.clone(), grammar.text.clone());
    let loaded = Loaded::new(
        title,
        text,
        &grammar.read_options(),
        &context,
        options.format,
        out,
    )?;

    let typed = session.inputs.iter().filter(|it| it.file.is_none());
    let mut cases = Vec::from_iter(typed.cloned().map(Case::Typed));
    cases.extend(file_cases(
        session.folders.iter().map(|it| (&it.path, it.expect)),
    )?);
    let method = loaded.document.method(session.parser.method);
    Ok((loaded, method, cases))
}
