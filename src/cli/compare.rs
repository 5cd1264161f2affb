//! `foresee compare`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::source::GrammarArgs;
use super::{Answer, Failure, Format, Outcome};
use crate::engine::budget::Monitor;
use crate::engine::grammar::printable;
use crate::engine::notation::Notation;
use crate::report::json::{self, Object};
use crate::report::searches;
use crate::workbench::effort;

#[derive(Args)]
pub struct Options {
    /// The two grammar files; one may be - for standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Use a grammar of the gallery in place of a FILE
    #[arg(long, value_name = "NAME")]
    example: Vec<String>,
    /// Read both in this notation, whatever they look like
    #[arg(long, ignore_case = true)]
    notation: Option<Notation>,
    /// Say what marks mean, as %dialect does: "square=option empty=e"
    #[arg(long, value_name = "CHOICES", value_parser = super::source::dialect)]
    dialect: Option<String>,
    /// Take this rule for the start symbol of both
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Take the scanner of each FILE from this Lex or Flex file
    #[arg(long, value_name = "FILE.l")]
    scanner: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let examples = options.example.iter().map(|name| GrammarArgs {
        example: Some(name.clone()),
        start: options.start.clone(),
        ..GrammarArgs::default()
    });
    let files = options.files.iter().map(|path| GrammarArgs {
        file: Some(path.clone()),
        example: None,
        notation: options.notation,
        dialect: options.dialect.clone(),
        scanner: options.scanner.clone(),
        start: options.start.clone(),
        takes_lexer_alone: false,
    });
    let [first, second] = &examples.chain(files).collect::<Vec<_>>()[..] else {
        return Err(Failure::Message(
            "compare takes two grammars, each a FILE or an --example".into(),
        ));
    };
    let loaded = [
        first.load_as(options.format, out)?,
        second.load_as(options.format, out)?,
    ];
    let grammars = loaded.each_ref().map(|it| &it.document.original.grammar);
    let [one, other] = loaded.each_ref().map(|it| &it.document.original);
    let comparison = one.compare(other, effort::COMPARE, &Monitor::default());
    let difference = comparison.difference.as_ref();
    if options.format == Format::Text {
        searches::comparison(
            grammars,
            [&printable(&loaded[0].name), &printable(&loaded[1].name)],
            &comparison,
        )
        .write(out)?;
        if let Some(it) = difference {
            searches::laid_out(&loaded[it.only_in].document, &it.sentence).write(out)?;
        }
    } else {
        let mut object = Object::begin(out)?;
        object.member(
            "sentence",
            difference.map(|it| json::names(grammars[it.only_in], it.sentence.iter().copied())),
        )?;
        object.member("only_in", difference.map(|it| &loaded[it.only_in].name))?;
        object.member("checked_length", comparison.checked_length)?;
        object.member("samples", comparison.samples)?;
        object.member("covered", comparison.is_covered)?;
        object.end()?;
    }
    let has_looked = comparison.checked_length.is_some() || comparison.is_exhaustive;
    Ok(if difference.is_some() || has_looked {
        difference.is_none().into()
    } else {
        Answer::Undecided
    })
}
