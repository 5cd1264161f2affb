//! `foresee parse`

mod bottom_up;
mod cyk;
mod outputs;

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;

use clap::Args;
use outputs::{Outputs, Steps};

use super::input::InputArgs;
use super::source::{self, GrammarArgs};
use super::{Answer, Failure, Format, Outcome, note};
use crate::engine::budget::Monitor;
use crate::engine::limits;
use crate::engine::parse::derivation::Order;
use crate::engine::parse::tree::Tree;
use crate::report::diagnostics::Source;
use crate::report::trace::Narrator;
use crate::report::tree::Labels;
use crate::workbench::parsing::{
    Approach, DEFAULT_MAX_ERRORS, ParseFailure, Parser, Recovery, Steering, Wanted,
};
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
    fn wanted(&self) -> Wanted {
        if self.trace || self.tree == Side::Transformed || self.recover == Recovery::Panic {
            Wanted::RewrittenRules
        } else {
            Wanted::Result
        }
    }
}

pub fn run(mut options: Options, out: &mut dyn Write) -> Outcome {
    options.input.shift_from(&mut options.grammar)?;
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
    let (monitor, source) = (&Monitor::default(), || Source::new(&name, &text));
    let as_written = Parser {
        document,
        analysis: &document.original,
        recovery: options.recover,
        max_errors: options.max_errors.get(),
        monitor,
    };
    if options.method == Method::Cyk {
        return cyk::run(as_written, (&name, &text), &options, out);
    }
    if let Some(method) = options.method.lr() {
        if options.tree == Side::Transformed {
            return Err(Failure::Message(
                "an LR method rewrites nothing, so there is no transformed tree".into(),
            ));
        }
        return bottom_up::run(as_written, method, (&name, &text), &options, out);
    }

    let is_sentence = options.quiet && document.accepts(&text, monitor)?;
    if is_sentence && !options.trace && options.format == Format::Text {
        return Ok(Answer::Yes);
    }

    let Approach {
        analysis,
        looks_further,
        mut notes,
    } = document.approach(options.wanted(), monitor);
    let analysis = &*analysis;
    let parser = Parser {
        analysis,
        ..as_written
    };
    let tree_rules = match options.tree {
        Side::Original => &document.original,
        Side::Transformed => analysis,
    };

    let mut tree = if options.quiet {
        None
    } else {
        match parser.tree_quickly(&text, tree_rules) {
            // A mistake further on is worth more than the news that the tree is large.
            Err(ParseFailure::TreeTooLarge) if !document.accepts(&text, monitor)? => None,
            tree => tree?,
        }
    };
    let parsed = match (options.trace, is_sentence || tree.is_some()) {
        (true, _) => Some(parser.parse(&text)?),
        (false, true) => None,
        (false, false) => Some(parser.parse_or_find_first_error(&text)?),
    };
    if let Some(parsed) = parsed.as_ref().filter(|_| !options.quiet && tree.is_none()) {
        tree = parser.trees(parsed, tree_rules, 1)?.pop();
        notes.extend(
            (parsed.recovery == Recovery::Phrase && options.recover == Recovery::Panic).then(
                || "panic mode needs rules without left recursion, so recovery is by phrase".into(),
            ),
        );
    }
    let is_ambiguous =
        |tree: &Tree| looks_further && parser.has_other_tree(&text, tree, tree_rules);
    if tree.as_ref().is_some_and(is_ambiguous) {
        notes.push("the input has more than one tree; this is the first".into());
    }
    if !options.quiet {
        notes.iter().for_each(note);
    }

    let traced = parsed
        .as_ref()
        .filter(|_| options.trace)
        .map(|parsed| parser.trace(parsed, &Steering::Automatic))
        .transpose()?;
    let narrator = parsed
        .as_ref()
        .zip(traced.as_ref())
        .map(|(parsed, (trace, script))| Narrator {
            analysis,
            text: &text,
            parsed,
            trace,
            script,
        });
    let result = Outputs {
        parser,
        failed: parsed
            .as_ref()
            .filter(|it| !it.is_accepted())
            .map(|parsed| (parsed, source())),
        tree: tree.as_ref(),
        name: if looks_further { "lookahead" } else { "ll1" },
        labels: Labels {
            grammar: &tree_rules.grammar,
            text: Some(&text),
        },
        order: options.derivation,
        steps: narrator.map(Steps::Predictive),
    };
    result.write(options.format, options.quiet, &notes, out)
}
