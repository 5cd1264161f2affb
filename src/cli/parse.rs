//! `foresee parse`

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;

use clap::Args;

use super::input::InputArgs;
use super::source::{self, GrammarArgs};
use super::{Answer, Failure, Format, Outcome, note, write_lines};
use crate::engine::budget::Monitor;
use crate::engine::limits;
use crate::engine::parse::derivation::Order;
use crate::engine::parse::tree::Tree;
use crate::engine::words::count;
use crate::report::diagnostics::Source;
use crate::report::json::{self, Object};
use crate::report::repair::repair_diff;
use crate::report::trace::Narrator;
use crate::report::tree::{self, Labels};
use crate::workbench::Side;
use crate::workbench::parsing::{
    Approach, DEFAULT_MAX_ERRORS, ParseFailure, Parsed, Parser, Recovery, Steering, Wanted,
};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    input: InputArgs,
    /// Show every step of the predictive parser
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
    let is_sentence = options.quiet && document.accepts(&text, monitor)?;
    if is_sentence && !options.trace && options.format == Format::Text {
        return Ok(Answer::Yes);
    }

    let Approach {
        analysis,
        looks_further,
        mut notes,
        ..
    } = document.approach(options.wanted(), monitor);
    let analysis = &*analysis;
    let parser = Parser {
        document,
        analysis,
        recovery: options.recover,
        max_errors: options.max_errors.get(),
        monitor,
    };
    let tree_rules = match options.tree {
        Side::Original => &document.original,
        Side::Transformed => analysis,
    };

    let mut tree = if options.quiet {
        None
    } else {
        parser.tree_quickly(&text, tree_rules)?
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
        looks_further,
        labels: Labels {
            grammar: &tree_rules.grammar,
            text: Some(&text),
        },
        order: options.derivation,
        narrator,
    };
    match options.format {
        Format::Text => result.write_text(options.quiet, out)?,
        Format::Json => result.write_json(&notes, out)?,
    }
    Ok(Answer::from(result.failed.is_none()))
}

struct Outputs<'a> {
    parser: Parser<'a>,
    failed: Option<(&'a Parsed, Source<'a>)>,
    tree: Option<&'a Tree>,
    labels: Labels<'a>,
    looks_further: bool,
    order: Option<Order>,
    narrator: Option<Narrator<'a>>,
}

impl Outputs<'_> {
    fn write_text(&self, is_quiet: bool, out: &mut dyn Write) -> io::Result<()> {
        if let Some(narrator) = self.narrator {
            write_lines(out, narrator.lines().chain([String::new()]))?;
        }
        match (self.tree, self.order) {
            (Some(tree), Some(order)) => {
                write_lines(out, tree::derivation(tree, self.labels.grammar, order))?;
            }
            (Some(tree), None) => {
                write_lines(
                    out,
                    tree::outline(tree, |node| self.labels.of(tree.nodes[node])),
                )?;
            }
            (None, _) => {}
        }
        let Some((parsed, source)) = &self.failed else {
            return if is_quiet {
                Ok(())
            } else {
                writeln!(out, "accepted")
            };
        };
        out.flush()?;
        for error in &parsed.errors {
            source::report(source, [&error.diagnostic()]);
        }
        if parsed.is_cut_short {
            note(format_args!(
                "stopped after {}; --max-errors changes that",
                count(parsed.errors.len(), "error")
            ));
        }
        if parsed.recovery == Recovery::None && self.parser.recovery != Recovery::None {
            note(format_args!(
                "stopped at the first error: {}",
                ParseFailure::TooManyTokens
            ));
        }
        if !is_quiet {
            let diff = repair_diff(self.parser.analysis, source.text, parsed);
            if !diff.lines.is_empty() {
                writeln!(out, "repaired:")?;
                diff.write(out)?;
            }
            writeln!(out, "rejected: {}", count(parsed.errors.len(), "error"))?;
        }
        Ok(())
    }

    fn write_json(&self, notes: &[String], out: &mut dyn Write) -> io::Result<()> {
        let grammar = self.labels.grammar;
        let mut object = Object::begin(out)?;
        object.member("accepted", self.failed.is_none())?;
        object.member(
            "parser",
            if self.looks_further {
                "lookahead"
            } else {
                "ll1"
            },
        )?;
        object.member("notes", notes)?;
        let errors = self.failed.iter().flat_map(|(parsed, source)| {
            parsed
                .errors
                .iter()
                .map(|it| json::syntax_error(grammar, source, it))
        });
        object.list("errors", errors)?;
        let repaired = self.failed.as_ref().and_then(|it| it.0.repaired.as_ref());
        object.member(
            "repaired",
            repaired.map(|sentence| json::names(grammar, sentence.iter().copied())),
        )?;
        if let Some(narrator) = &self.narrator {
            object.list(
                "steps",
                (0..narrator.trace.steps.len()).map(|index| json::parse_step(narrator, index)),
            )?;
        }
        if let Some((tree, order)) = self.tree.zip(self.order) {
            object.list("derivation", json::derivation(grammar, tree, order))?;
        }
        match self.tree {
            Some(tree) => json::tree(object.key("tree")?, tree, &self.labels)?,
            None => object.member("tree", ())?,
        }
        object.end()
    }
}
