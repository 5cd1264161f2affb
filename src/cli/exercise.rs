//! `foresee exercise`

use std::hash::{BuildHasher, RandomState};
use std::io::Write;

use clap::Args;

use super::destination::Destination;
use super::{Answer, Outcome, note};
use crate::engine::exercise::{Exercise, Kind};
use crate::report::export::{self, Format, Part, SHEET_FORMATS};

/// A seed that is drawn is short enough to be typed again.
const DRAWN_SEEDS: u64 = 100_000;

#[derive(Args)]
pub struct Options {
    /// What it practises
    #[arg(long, ignore_case = true, default_value = "sets")]
    kind: Kind,
    /// The same seed gives the same exercise everywhere [default: a new one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Write a sheet of so many exercises, in place of one grammar file
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    count: Option<u32>,
    /// Write the answer key of that sheet
    #[arg(long, requires = "seed")]
    key: bool,
    /// Of a sheet: markdown, html, latex or text [default: by the extension of --output]
    #[arg(long, ignore_case = true, hide_possible_values = true)]
    format: Option<Format>,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let drawn = || RandomState::new().hash_one(()) % DRAWN_SEEDS;
    let (kind, seed) = (options.kind, options.seed.unwrap_or_else(drawn));
    let by_extension = options.destination.by_extension::<Format>();
    let is_page = by_extension.is_some_and(|it| it != Format::Text && SHEET_FORMATS.contains(&it));
    let is_sheet = options.count.is_some() || options.key || options.format.is_some() || is_page;

    let text = if is_sheet {
        let part = if options.key {
            Part::Key
        } else {
            Part::Questions
        };
        let format = options.format.or(by_extension).unwrap_or(SHEET_FORMATS[0]);
        export::sheet(
            kind,
            seed,
            options.count.unwrap_or(1) as usize,
            part,
            format,
        )?
    } else {
        Exercise::new(kind, seed).text
    };
    options.destination.write(&text, out)?;
    if is_sheet && options.seed.is_none() {
        note(format_args!("for the answers, add --seed {seed} --key"));
    }
    Ok(Answer::Yes)
}
