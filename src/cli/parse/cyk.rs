//! `foresee parse --method cyk`

use std::io::Write;

use super::Options;
use super::outputs::{Outputs, Steps};
use crate::cli::Outcome;
use crate::report::cyk::CykNarrator;
use crate::report::diagnostics::Source;
use crate::report::tree::Labels;
use crate::workbench::parsing::Parser;
use crate::workbench::{Method, Side};

pub fn run(
    parser: Parser,
    (name, text): (&str, &str),
    options: &Options,
    out: &mut dyn Write,
) -> Outcome {
    let Parser {
        document,
        analysis,
        monitor,
        ..
    } = parser;
    let form = document.transform(&Method::Cyk.plan(&[]), monitor);
    let parse = &document.cyk(&form, text, monitor)?;
    let failed = (!parse.is_accepted())
        .then(|| parser.parse(text))
        .transpose()?;

    let (tree, grammar) = match options.tree {
        _ if options.quiet || failed.is_some() => (None, &analysis.grammar),
        Side::Original => (parser.tree_quickly(text, analysis)?, &analysis.grammar),
        Side::Transformed => (parse.triangle.tree(parse.grammar()), parse.grammar()),
    };
    let outputs = Outputs {
        parser,
        name: Method::Cyk.name(),
        failed: failed.as_ref().map(|it| (it, Source::new(name, text))),
        tree: tree.as_ref(),
        labels: Labels {
            grammar,
            text: Some(text),
        },
        order: options.derivation,
        steps: options
            .trace
            .then_some(Steps::Cyk(CykNarrator { parse, text })),
    };
    outputs.write(options.format, options.quiet, &[], out)
}
