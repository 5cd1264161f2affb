//! `foresee` with no subcommand: the workbench on screen.

use std::path::PathBuf;

use clap::Args;

use super::{Answer, Failure, Outcome};
use crate::engine::notation::Notation;
use crate::store::settings::ThemeName;
use crate::tui;

#[derive(Args)]
pub struct Options {
    /// A grammar file to open, or - for standard input. With none, the last session resumes
    file: Option<PathBuf>,
    /// The parser's input
    #[arg(long, value_name = "INPUT", allow_hyphen_values = true)]
    text: Option<String>,
    /// Open a grammar of the gallery
    #[arg(long, value_name = "NAME", conflicts_with = "file")]
    example: Option<String>,
    /// Open this session, or start it if there is none
    #[arg(long, value_name = "NAME_OR_PATH")]
    session: Option<String>,
    /// Read the grammar in this notation, whatever it looks like
    #[arg(long, ignore_case = true)]
    notation: Option<Notation>,
    /// Say what marks mean, as %dialect does: "square=option empty=e"
    #[arg(long, value_name = "CHOICES", value_parser = super::source::dialect)]
    dialect: Option<String>,
    /// Take this rule for the start symbol
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Take the scanner from this Lex or Flex file
    #[arg(long, value_name = "FILE.l")]
    scanner: Option<PathBuf>,
    /// Draw with ASCII only
    #[arg(long)]
    ascii: bool,
    #[arg(long, value_enum)]
    theme: Option<ThemeName>,
}

pub fn run(options: Options) -> Outcome {
    let options = tui::Options {
        file: options.file,
        text: options.text,
        example: options.example,
        session: options.session,
        notation: options.notation,
        start: options.start,
        dialect: options.dialect,
        scanner: options.scanner,
        ascii: options.ascii,
        theme: options.theme,
    };
    tui::run(options).map_err(Failure::Message)?;
    Ok(Answer::Yes)
}
