//! `foresee check`

mod bottom_up;

use std::io::{self, Write};
use std::mem::ManuallyDrop;

use clap::Args;

use super::source::{self, GrammarArgs, Loaded};
use super::{Answer, Failure, Format, Outcome, note};
use crate::engine::analysis::lookahead::Least;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Severity, printable};
use crate::engine::limits;
use crate::engine::words::count;
use crate::report::json::{self, Object};
use crate::report::prose::{Prose, Tone};
use crate::report::{dialect, reaches, searches, tables, verdict};
use crate::workbench::Document;
use crate::workbench::Method;
use crate::workbench::reaching::FarLooks;

/// Past either, text output is a summary unless `--all` is given.
const SMALL_PRODUCTIONS: usize = 100;
const SMALL_CONFLICTS: usize = 50;
/// Past this many productions, rewriting takes longer than the rest of the check.
const REWRITTEN_UNASKED: usize = 1000;
/// How many of each kind of finding a summary shows.
const FIRST_FEW: usize = 10;
/// Each left recursion needs a search for its path, so even `--all` stops somewhere.
const MOST_FINDINGS: usize = 1000;
const WIDEST_TABLE: usize = 16;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Whose table to build [default: ll1]
    #[arg(long, value_enum, ignore_case = true)]
    method: Option<Method>,
    /// Give each conflict a shortest prefix that reaches it, and a sentence for each way on
    #[arg(long)]
    explain: bool,
    /// Ask for LL(N), and find the least k up to N
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=limits::LOOKAHEAD as i64))]
    k: Option<u8>,
    /// Print everything, however large the grammar
    #[arg(long)]
    all: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

fn far_looks(document: &Document, options: &Options, most: usize) -> Option<FarLooks> {
    let analysis = &document.original;
    let is_small = analysis.grammar.productions().len() <= REWRITTEN_UNASKED;
    let has_choices = !analysis.is_ll1() && !analysis.is_empty_language();
    let is_wanted = has_choices && (is_small || options.all || options.explain);
    is_wanted.then(|| document.reaches(most, &Monitor::default()))
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    if options.method == Some(Method::Cyk) {
        return Err(Failure::Message(
            "CYK takes any grammar, so there is nothing to check; use it with parse or export"
                .into(),
        ));
    }
    // The process ends with this command, and frees large tables faster than their drops would.
    let loaded = ManuallyDrop::new(options.grammar.load_as(options.format, out)?);
    if let Some(method) = options.method.and_then(Method::lr) {
        return bottom_up::run(&loaded, method, options, out);
    }

    let analysis = &loaded.document.original;
    if options.all && options.format == Format::Text {
        tables::check_members(analysis)?;
    }
    let least = options
        .k
        .map(|k| analysis.least_k(k.into(), &Monitor::default()));
    match options.format {
        Format::Text => write_text(&loaded, options, least.as_ref(), out)?,
        Format::Json => write_json(&loaded, options, least.as_ref(), out)?,
    }
    let usual = Method::usual_for(loaded.document.notation);
    if options.method.is_none()
        && usual != Method::Ll1
        && !analysis.is_ll1()
        && options.format == Format::Text
    {
        out.flush()?;
        note(format_args!(
            "a {} file is written for {}; --method {} checks that",
            loaded.document.notation.title(),
            usual.title(),
            usual.name()
        ));
    }
    Ok(
        match least.filter(|_| options.k > Some(1) && !analysis.is_ll1()) {
            None => analysis.is_ll1().into(),
            Some(Least::Found(_)) => Answer::Yes,
            Some(Least::Not(_)) => Answer::No,
            Some(Least::Undecided { .. }) => Answer::Undecided,
        },
    )
}

fn headline(loaded: &Loaded, options: &Options) -> Prose {
    let (name, notation) = (printable(&loaded.name), loaded.document.notation.name());
    let size = verdict::size(&loaded.document.original);
    let mut prose = Prose::line(Tone::Plain, format!("{name}: read as {notation}; {size}"));
    let is_shown = |it: &&_| options.all || dialect::is_remarkable(it);
    if let Some(it) = loaded.document.dialect.as_ref().filter(is_shown) {
        prose.plain(format!("dialect: {}", dialect::summary(it)));
    }
    prose
}

fn write_text(
    loaded: &Loaded,
    options: &Options,
    least: Option<&Least>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let analysis = &loaded.document.original;
    let is_whole = options.all || analysis.grammar.productions().len() <= SMALL_PRODUCTIONS;
    let findings = analysis.findings(if is_whole { MOST_FINDINGS } else { FIRST_FEW });
    let (recursions, warnings): (Vec<_>, Vec<_>) = findings
        .into_iter()
        .partition(|it| it.severity == Severity::Note);
    if !warnings.is_empty() {
        source::report(&loaded.source(), &warnings);
    }
    let mut prose = headline(loaded, options);
    if is_whole {
        let table = if analysis.columns().len() <= WIDEST_TABLE {
            tables::parse_table
        } else {
            tables::table_entries
        };
        for grid in [tables::productions, tables::sets, table] {
            prose.gap();
            prose.figure(grid(analysis).lines());
        }
    }
    if !recursions.is_empty() {
        prose.heading("Left recursion");
        for finding in &recursions {
            prose.plain(format!("  {}", finding.message));
        }
        let more = analysis.left_recursive.len() - recursions.len();
        prose.figure((more > 0).then(|| format!("  … and {}", count(more, "more nonterminal"))));
    }
    let most = if options.all {
        usize::MAX
    } else if is_whole {
        SMALL_CONFLICTS
    } else {
        FIRST_FEW
    };
    if !analysis.conflicts.is_empty() {
        prose.heading("Conflicts");
        prose.append(verdict::conflicts(analysis, most, options.explain));
    }
    prose.gap();
    if !is_whole || analysis.conflicts.len() > most {
        prose.plain("This is a summary; --all prints everything.");
    }
    prose.plain(format!("The grammar is {}.", verdict::summary(analysis)));
    prose.append(verdict::doubts(
        &loaded.source(),
        &loaded.document.diagnostics,
    ));
    if let Some(looks) = far_looks(&loaded.document, options, most.min(MOST_FINDINGS)) {
        prose.append(reaches::prose(&analysis.grammar, &looks));
    } else if !analysis.conflicts.is_empty() && !analysis.is_empty_language() {
        prose.plain("With --explain, this also says how far a parser may have to look.");
    }
    if let Some((k, least)) = options.k.zip(least) {
        prose.append(searches::lookahead(&analysis.grammar, k.into(), least));
    }
    prose.write(out)
}

fn write_json(
    loaded: &Loaded,
    options: &Options,
    least: Option<&Least>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (document, source) = (&loaded.document, loaded.source());
    let mut object = Object::begin(out)?;
    source::write_reading(&mut object, document.notation, document.dialect.as_ref())?;
    json::grammar(&mut object, &document.original)?;
    json::sets_and_table(&mut object, &document.original)?;
    json::conflicts(&mut object, &document.original, options.explain)?;
    if let Some(looks) = far_looks(document, options, MOST_FINDINGS) {
        let grammar = &document.original.grammar;
        object.list(
            "looks",
            looks.first.iter().map(|it| reaches::json(grammar, it)),
        )?;
    }
    if let Some(least) = least {
        json::lookahead(&mut object, &document.original.grammar, least)?;
    }
    let findings = document.original.findings(MOST_FINDINGS);
    object.list(
        "diagnostics",
        document
            .diagnostics
            .iter()
            .chain(&findings)
            .map(|it| json::diagnostic(&source, it)),
    )?;
    object.end()
}
