//! `foresee parse`

mod outputs;
mod tokens;

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;

use clap::Args;
use outputs::Outputs;

use super::input::InputArgs;
use super::source::{self, GrammarArgs};
use super::{Failure, Format, Outcome};
use crate::engine::budget::Monitor;
use crate::engine::grammar::Position;
use crate::engine::limits;
use crate::engine::parse::derivation::Order;
use crate::report::diagnostics::Source;
use crate::workbench::parsing::{DEFAULT_MAX_ERRORS, ParseOptions, Recovery};
use crate::workbench::{Method, Side};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    input: InputArgs,
    /// How to parse. An LR method goes by the grammar as written, and CYK by its Chomsky form
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    method: Method,
    /// Show every step of the parser
    #[arg(long)]
    trace: bool,
    /// With --trace: walk through the rules as written, in place of the LL(1) table
    #[arg(long, requires = "trace", conflicts_with = "method")]
    own_rules: bool,
    /// Only scan, and list the tokens. FILE may be a lexer grammar
    #[arg(long, conflicts_with_all = ["trace", "derivation", "tree", "method", "recover"])]
    tokens: bool,
    /// With --tokens: also list what is skipped
    #[arg(long, requires = "tokens")]
    skipped: bool,
    /// With --tokens: say which other rules match at this place, and why they lose
    #[arg(long, value_name = "LINE:COLUMN", requires = "tokens", value_parser = tokens::position)]
    why: Option<Position>,
    /// Build no tree, and print only errors
    #[arg(long, short)]
    quiet: bool,
    /// What to do at a syntax error
    #[arg(long, value_name = "MODE", value_enum, default_value_t)]
    recover: Recovery,
    /// Stop after this many errors
    #[arg(long, value_name = "N", default_value_t = NonZeroUsize::new(DEFAULT_MAX_ERRORS).unwrap_or(NonZeroUsize::MAX))]
    max_errors: NonZeroUsize,
    /// Whose rules the tree is made of
    #[arg(long, value_enum, default_value = "original")]
    tree: Side,
    /// Show a derivation in place of the tree
    #[arg(long, value_enum)]
    derivation: Option<Order>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Options {
    /// The rules that what is asked for goes by.
    fn side(&self) -> Side {
        if (self.trace && !self.own_rules) || self.recover == Recovery::Panic {
            Side::Transformed
        } else {
            self.tree
        }
    }
}

pub fn run(mut options: Options, out: &mut dyn Write) -> Outcome {
    options.input.shift_from(&mut options.grammar)?;
    options.grammar.takes_lexer_alone = options.tokens;
    let document = &options.grammar.load_as(options.format, out)?.document;
    let has_stdin = !io::stdin().is_terminal()
        && !options
            .grammar
            .file
            .as_deref()
            .is_some_and(source::is_stdin);
    let (name, text) = match options.input.read(document)? {
        Some(input) => input,
        None if has_stdin => source::read("-".as_ref(), limits::INPUT_BYTES)?,
        None => {
            return Err(Failure::Message(
                "name the input: a file, - for standard input, or --text".into(),
            ));
        }
    };
    if options.tokens {
        return tokens::run(document, &Source::new(&name, &text), &options, out);
    }
    if options.method.lr().is_some() && options.tree == Side::Transformed {
        return Err(Failure::Message(
            "an LR method rewrites nothing, so there is no transformed tree".into(),
        ));
    }

    let asked = ParseOptions {
        method: options.method,
        recovery: options.recover,
        max_errors: options.max_errors.get(),
        steps_in_own_rules: options.own_rules,
        ..ParseOptions::default()
    };
    let monitor = &Monitor::default();
    let parse = &document.parse(&text, asked, monitor)?;
    Outputs::new(parse, &name, &options)?.write(out)
}
