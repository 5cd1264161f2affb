//! `foresee check --method lr0|slr|lalr|lr1`

use std::io::{self, Write};

use super::{FIRST_FEW, MOST_FINDINGS, Options, SMALL_CONFLICTS};
use crate::cli::source::{self, Loaded};
use crate::cli::{Failure, Format, Outcome, write_lines};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Diagnostic, Severity};
use crate::engine::lr::LrMethod;
use crate::engine::words::count;
use crate::report::json::{self, Object};
use crate::report::lr::conflicts::Depth;
use crate::report::prose::Prose;
use crate::report::{lr, verdict};
use crate::workbench::bottom_up::BottomUp;

/// Past this, text output is a summary unless `--all` is given.
const SMALL_STATES: usize = 60;
/// Whoever asks for explanations wants more than the first few.
const EXPLAINED_CONFLICTS: usize = 200;
const SUMMARY_CAUSES: usize = 20;
const WIDEST_TABLE: usize = 24;

pub fn run(loaded: &Loaded, method: LrMethod, options: &Options, out: &mut dyn Write) -> Outcome {
    if options.k.is_some() {
        return Err(Failure::Message(
            "--k is for LL(k); leave out --method".into(),
        ));
    }
    let (analysis, monitor) = (&loaded.document.original, &Monitor::default());
    let lr = &*analysis.bottom_up(method, monitor)?;
    let warnings = |most| {
        let resolved = lr
            .warning()
            .map(|it| Diagnostic::new(Severity::Warning, "conflicts", None, it));
        analysis
            .defects(most)
            .into_iter()
            .chain(resolved)
            .collect::<Vec<_>>()
    };

    if options.format == Format::Json {
        let (mut object, source) = (Object::begin(out)?, loaded.source());
        source::write_reading(
            &mut object,
            loaded.document.notation,
            loaded.document.dialect.as_ref(),
        )?;
        lr::json::table(&mut object, lr, options.explain, monitor)?;
        let warnings = warnings(MOST_FINDINGS);
        let diagnostics = loaded.document.diagnostics.iter().chain(&warnings);
        object.list(
            "diagnostics",
            diagnostics.map(|it| json::diagnostic(&source, it)),
        )?;
        object.end()?;
    } else {
        let warnings = warnings(if options.all {
            MOST_FINDINGS
        } else {
            FIRST_FEW
        });
        if !warnings.is_empty() {
            source::report(&loaded.source(), &warnings);
        }
        write_text(loaded, lr, options, out)?;
    }
    Ok(lr.table.is_deterministic().into())
}

fn write_text(
    loaded: &Loaded,
    lr: &BottomUp,
    options: &Options,
    out: &mut dyn Write,
) -> io::Result<()> {
    let table = &lr.table;
    let is_whole = options.all || table.automaton.state_count() <= SMALL_STATES;
    super::headline(loaded, options).write(out)?;
    if is_whole {
        write_tables(lr, out)?;
    }

    let most = match (options.all, options.explain, is_whole) {
        (true, ..) => usize::MAX,
        (_, true, _) => EXPLAINED_CONFLICTS,
        (.., true) => SMALL_CONFLICTS,
        _ => FIRST_FEW,
    };
    let mut prose = Prose::default();
    if is_whole && !table.settled.is_empty() {
        prose.heading("Settled by precedence");
        prose.append(lr::conflicts::settled(table, most));
    }
    if !table.conflicts.is_empty() {
        let depth = if options.explain {
            Depth::Remedies(&loaded.document, &loaded.text)
        } else {
            Depth::Actions
        };
        prose.heading("Conflicts");
        let most = most.max(SUMMARY_CAUSES);
        prose.append(lr::conflicts::list(lr, most, depth, &Monitor::default()));
    }

    prose.gap();
    let is_grouped = !options.all && table.conflicts.len() > lr::conflicts::FEW;
    if !is_whole || is_grouped || table.settled.len() > most {
        prose.plain("This is a summary; --all prints everything.");
    }
    if !options.explain && !table.conflicts.is_empty() {
        prose.plain("--explain gives examples of each conflict, and says what would remove it.");
    }
    prose.append(lr::verdict::settings(table));
    if lr.causes().len() < table.conflicts.len() {
        prose.plain(format!(
            "The conflicts have {}.",
            count(lr.causes().len(), "cause")
        ));
    }
    prose.plain(lr::verdict::summary(table));
    prose.append(verdict::doubts(
        &loaded.source(),
        &loaded.document.diagnostics,
    ));
    writeln!(out)?;
    prose.write(out)
}

/// A piece at a time, for with `--all` they can be very long.
fn write_tables(lr: &BottomUp, out: &mut dyn Write) -> io::Result<()> {
    let table = &lr.table;
    writeln!(out)?;
    write_lines(out, lr::states::productions(lr.rules()).lines())?;
    for state in table.automaton.states() {
        writeln!(out, "\n{}", lr::states::title(table, state))?;
        write_lines(out, lr::states::lines(table, state))?;
    }

    writeln!(out)?;
    if lr::tables::columns(table).len() <= WIDEST_TABLE {
        write_lines(out, lr::tables::parse_table(table).lines())?;
    } else {
        write_lines(out, lr::tables::entries(table))?;
    }
    writeln!(out, "{}", lr::tables::legend(table))
}
