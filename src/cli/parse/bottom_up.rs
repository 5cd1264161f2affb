//! `foresee parse --method lr0|slr|lalr|lr1`

use std::io::Write;

use super::Options;
use super::outputs::{Outputs, Steps};
use crate::cli::{Outcome, note, say};
use crate::engine::lr::LrMethod;
use crate::report::diagnostics::Source;
use crate::report::lr::trace::LrNarrator;
use crate::report::tree::Labels;
use crate::workbench::parsing::{LrParser, Parser};

pub fn run(
    parser: Parser,
    method: LrMethod,
    (name, text): (&str, &str),
    options: &Options,
    out: &mut dyn Write,
) -> Outcome {
    let lr = &*parser.analysis.bottom_up(method, parser.monitor)?;
    let parser = LrParser { parser, lr };

    let mut tree = if options.quiet {
        None
    } else {
        parser.tree_quickly(text)?
    };
    let is_accepted = tree.is_some() || (options.quiet && parser.accepts(text)?);
    let parse = (options.trace || !is_accepted)
        .then(|| parser.parse(text))
        .transpose()?;
    if !options.quiet && !is_accepted {
        tree = parse.as_ref().and_then(|it| parser.tree(it));
    }

    let notes = if is_accepted {
        Vec::new()
    } else {
        parser.notes_on_rejection(text)
    };
    if !options.quiet {
        lr.warning()
            .inspect(|it| say(format_args!("warning: {it}")));
        notes.iter().for_each(note);
    }

    let narrator = parse.as_ref().map(|parse| LrNarrator {
        table: &lr.table,
        text,
        parsed: &parse.parsed,
        trace: &parse.trace,
    });
    let outputs = Outputs {
        parser: parser.parser,
        name: method.name(),
        failed: parse
            .as_ref()
            .filter(|_| !is_accepted)
            .map(|it| (&it.parsed, Source::new(name, text))),
        tree: tree.as_ref(),
        labels: Labels {
            grammar: &parser.parser.analysis.grammar,
            text: Some(text),
        },
        order: options.derivation,
        steps: narrator.filter(|_| options.trace).map(Steps::ShiftReduce),
    };
    outputs.write(
        options.format,
        options.quiet,
        &lr.warning().into_iter().chain(notes).collect::<Vec<_>>(),
        out,
    )
}
