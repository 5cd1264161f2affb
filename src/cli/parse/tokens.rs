//! `foresee parse --tokens`

use std::io::{self, Write};

use super::Options;
use crate::cli::{Failure, Format, Outcome, note, source, write_lines};
use crate::engine::budget::Monitor;
use crate::engine::grammar::Position;
use crate::engine::parse::scanner::listing::Entry;
use crate::engine::words::count;
use crate::report::diagnostics::Source;
use crate::report::grid;
use crate::report::json::{self, Object};
use crate::report::tokens::{self, Places};
use crate::workbench::Document;
use crate::workbench::parsing::ParseFailure;
use crate::workbench::tokens::Scan;

pub fn position(written: &str) -> Result<Position, String> {
    let number = |part: &str| part.parse().ok().filter(|&it| it > 0);
    let numbers = written
        .split_once(':')
        .and_then(|it| number(it.0).zip(number(it.1)));
    let (line, column) = numbers.ok_or("write a line and a column, such as 3:14")?;
    Ok(Position { line, column })
}

pub fn run(
    document: &Document,
    source: &Source,
    options: &Options,
    out: &mut dyn Write,
) -> Outcome {
    let scan = document.scan(source.text).map_err(ParseFailure::from)?;
    let asked = options
        .why
        .map(|it| entry_at(&scan, source, it))
        .transpose()?;
    let rivals = asked.and_then(|it| scan.rivals(&it, &Monitor::default()).ok());
    let mut errors = scan.entries().filter_map(|it| scan.error(&it));
    let shown = Vec::from_iter(errors.by_ref().take(options.max_errors.get()));

    if options.format == Format::Json {
        let mut object = Object::begin(out)?;
        let listed = |is_wanted: fn(&Entry) -> bool| {
            let mut places = Places::new(source.text, &source.lines);
            scan.entries()
                .filter(is_wanted)
                .map(move |it| tokens::json(&scan, &it, &mut places))
        };
        object.list("tokens", listed(|it| it.terminal().is_some()))?;
        if options.skipped {
            object.list("skipped", listed(Entry::is_skipped))?;
        }
        if let Some(entry) = &asked {
            let all = rivals.map(|all| {
                Vec::from_iter(all.iter().map(|it| tokens::rival_json(&scan, entry, it)))
            });
            object.member("rivals", all)?;
        }
        object.list(
            "errors",
            shown
                .iter()
                .map(|it| json::syntax_error(scan.grammar, source, it)),
        )?;
        object.end()?;
        return Ok(shown.is_empty().into());
    }

    match &asked {
        Some(entry) => tokens::why(&scan, entry, rivals.as_deref()).write(out)?,
        None if options.quiet => {}
        None => write_table(&scan, source, options.skipped, out)?,
    }
    out.flush()?;
    for error in &shown {
        source::report(source, [&error.diagnostic()]);
    }
    if errors.next().is_some() {
        let errors = count(shown.len(), "error");
        note(format_args!(
            "only the first {errors}; --max-errors changes that"
        ));
    }
    Ok(shown.is_empty().into())
}

fn write_table(
    scan: &Scan,
    source: &Source,
    with_skipped: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let rows = || {
        let mut places = Places::new(source.text, &source.lines);
        let entries = scan.entries().filter(|it| with_skipped || !it.is_skipped());
        let rows = entries.map(move |it| tokens::row(scan, &it, &mut places));
        std::iter::once(tokens::HEADER.map(String::from)).chain(rows)
    };
    write_lines(out, grid::aligned(rows))
}

/// Of a token that several matches made, the piece at that place.
fn entry_at(scan: &Scan, source: &Source, wanted: Position) -> Result<Entry, Failure> {
    let mut places = Places::new(source.text, &source.lines);
    let covers = |it: &Entry| places.of(it.span.start) <= wanted && wanted < places.of(it.span.end);
    // A line end covers all the columns after it.
    let is_in_line = |_: &Entry| {
        let line = &source.text[source.lines.line(source.text, wanted.line)];
        wanted.column <= line.chars().count() + 1
    };
    let found = scan.entries().find(covers).filter(is_in_line);
    found.ok_or_else(|| Failure::Message(format!("the input has no text at {wanted}")))
}
