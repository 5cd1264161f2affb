//! `foresee test`

use std::io::Write;

use clap::{ArgGroup, Args};

use super::source::Loaded;
use super::{Failure, Format, Outcome, write_lines};
use crate::engine::budget::Monitor;
use crate::engine::grammar::printable;
use crate::engine::notation::Context;
use crate::report::grid::Grid;
use crate::store::gallery;
use crate::store::library::Library;
use crate::store::session::Session;
use crate::workbench::parsing::ParseOptions;

#[derive(Args)]
#[command(group(ArgGroup::new("source").args(["session", "example"]).required(true)))]
pub struct Options {
    /// The name or path of a session
    session: Option<String>,
    /// Use a grammar of the gallery, with its sample inputs
    #[arg(long, value_name = "NAME")]
    example: Option<String>,
    /// Take this rule for the start symbol
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let session = match (&options.session, &options.example) {
        (Some(name), _) => Session::load(&Library::of_user().resolve(name).ok_or(
            Failure::Message("there is no home folder; give the session's path".into()),
        )?)?,
        (None, name) => Session::from_example(
            &gallery::find(name.as_deref().unwrap_or_default()).map_err(Failure::Message)?,
        ),
    };
    let grammar = &session.grammar;
    let document = Loaded::new(
        grammar.title.clone(),
        grammar.text.clone(),
        &grammar.read_options(),
        &Context {
            start: options.start.clone().or(grammar.start.clone()),
            ..grammar.context()
        },
        Format::Text,
        out,
    )?
    .document;
    let asked = ParseOptions::for_verdict(document.method(session.parser.method));
    let monitor = &Monitor::default();
    let (mut rows, mut all_pass) = (Vec::new(), true);
    for input in &session.inputs {
        let is_accepted = document.parse(&input.text, asked, monitor)?.verdict()?;
        let passes = input.passes(is_accepted);
        all_pass &= passes != Some(false);
        let mark = passes.map_or("-", |passes| if passes { "ok" } else { "FAILED" });
        rows.push(vec![
            mark.into(),
            if is_accepted { "accepted" } else { "rejected" }.into(),
            printable(&input.name).into_owned(),
        ]);
    }
    write_lines(out, Grid::new(&[], rows).lines())?;
    Ok(all_pass.into())
}
