//! `foresee examples`

use std::io::Write;

use clap::Args;

use super::{Answer, Failure, Outcome, write_lines};
use crate::report::grid::Grid;
use crate::store::gallery;

#[derive(Args)]
pub struct Options {
    /// The example whose grammar to print
    name: Option<String>,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    match &options.name {
        Some(name) => out.write_all(
            gallery::find(name)
                .map_err(Failure::Message)?
                .text()
                .as_bytes(),
        )?,
        None => {
            let rows = gallery::examples()
                .into_iter()
                .map(|example| vec![example.name().to_owned(), example.lesson]);
            write_lines(out, Grid::new(&[], rows).lines())?;
        }
    }
    Ok(Answer::Yes)
}
