//! `foresee sentences`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::source::GrammarArgs;
use super::{Answer, Failure, Format, Outcome, note, test};
use crate::engine::analysis::sentences::{DEFAULT_SLACK, Ending, Listing};
use crate::engine::budget::Monitor;
use crate::report::json::{self, Object};
use crate::report::searches;
use crate::store::session::Expectation;
use crate::workbench::corpus::Examination;
use crate::workbench::{Document, Method};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// How many
    #[arg(short, value_name = "N", default_value_t = 20)]
    n: usize,
    /// Draw them at random, in place of shortest first
    #[arg(long)]
    random: bool,
    /// A few short ones that between them use every alternative that can be used
    #[arg(long, conflicts_with_all = ["random", "n"])]
    cover: bool,
    /// With --cover: leave out the alternatives that these files, and those in these folders, use
    #[arg(long, value_name = "PATH", num_args = 1.., requires = "cover")]
    beyond: Vec<PathBuf>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many tokens longer than the shortest a random sentence may be
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SLACK, value_parser = clap::value_parser!(u32).range(..=10_000))]
    slack: u32,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

fn cover(document: &Document, beyond: &[PathBuf], monitor: &Monitor) -> Result<Listing, Failure> {
    let cases = test::file_cases(beyond.iter().map(|it| (it, Expectation::Accept)))?;
    let examination = Examination {
        method: Method::default(),
        counts_productions: true,
    };
    let mut coverage =
        test::coverage_of(document, &test::run_cases(document, &cases, examination)?);
    let listing = document.covering_sentences(&mut coverage, monitor);
    if let Some(shortfall) = searches::uncovered(document, &coverage) {
        note(shortfall);
    }
    Ok(listing)
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let document = options.grammar.load_as(options.format, out)?.document;
    let (analysis, monitor) = (&document.original, &Monitor::default());
    let grammar = &analysis.grammar;
    let listing = if options.cover {
        cover(&document, &options.beyond, monitor)?
    } else if options.random {
        analysis.random_sentences(options.n, options.seed, options.slack, monitor)
    } else {
        analysis.shortest_sentences(options.n, monitor)
    };
    if options.format == Format::Text {
        for sentence in &listing.sentences {
            writeln!(out, "{}", document.spell_for_print(sentence))?;
        }
    } else {
        let mut object = Object::begin(out)?;
        object.list(
            "sentences",
            listing
                .sentences
                .iter()
                .map(|it| json::names(grammar, it.iter().copied())),
        )?;
        object.list(
            "texts",
            listing.sentences.iter().map(|it| document.spell(it)),
        )?;
        object.end()?;
    }
    out.flush()?;
    let is_unscannable = |it: &&Vec<_>| document.spell_exactly(it).is_none();
    if let Some(sentence) = listing.sentences.iter().find(is_unscannable) {
        let shown = grammar.lexicon().show_sentence(sentence);
        note(format_args!(
            "no text was found that scans as \"{shown}\": a token is hidden, or runs into the next"
        ));
    }
    if let Some(shortfall) = searches::listing_note(&listing) {
        note(shortfall);
    }
    Ok(if listing.ending == Ending::Exhausted {
        Answer::Undecided
    } else {
        Answer::Yes
    })
}
