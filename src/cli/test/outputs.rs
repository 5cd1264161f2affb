//! The results of a test, as text or JSON.

use std::io::{self, Write};

use serde_json::json;

use super::cases::{Case, CaseResult};
use crate::cli::source::Loaded;
use crate::cli::write_lines;
use crate::engine::grammar::printable;
use crate::engine::words::{count, grouped};
use crate::report::grid::Grid;
use crate::report::json::Object;
use crate::report::walk;
use crate::workbench::corpus::Finding;
use crate::workbench::coverage::Coverage;

pub struct Outputs<'a> {
    pub loaded: &'a Loaded,
    pub results: &'a [CaseResult<'a>],
    pub coverage: Option<Coverage>,
}

fn typed_row(result: &CaseResult) -> Vec<String> {
    let mark = result
        .passes()
        .map_or("-", |passes| if passes { "ok" } else { "FAILED" });
    let verdict = match &result.finding {
        Finding::Accepted { .. } => "accepted",
        Finding::Rejected(_) => "rejected",
        Finding::Unknown(cause) => cause,
    };
    vec![
        mark.into(),
        verdict.into(),
        printable(&result.case.name()).into_owned(),
    ]
}

/// `None` for a file of which there is nothing to say.
fn file_line(result: &CaseResult) -> Option<String> {
    let name = printable(&result.case.name()).into_owned();
    Some(match (&result.finding, result.passes()) {
        (Finding::Unknown(cause), _) => format!("FAILED     {name}: {cause}"),
        (Finding::Rejected(error), Some(false)) => format!("FAILED     {name}:{error}"),
        (Finding::Accepted { .. }, Some(false)) => {
            format!("FAILED     {name}: it is accepted, and should be rejected")
        }
        _ => format!("ambiguous  {name}: {}", result.tie.as_ref()?),
    })
}

impl Outputs<'_> {
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (typed, files): (Vec<_>, Vec<_>) = self
            .results
            .iter()
            .partition(|it| matches!(it.case, Case::Typed(_)));
        write_lines(
            out,
            Grid::new(&[], typed.into_iter().map(typed_row)).lines(),
        )?;
        write_lines(out, files.iter().copied().filter_map(file_line))?;

        let (document, source) = (&self.loaded.document, self.loaded.source());
        for unused in self.coverage.iter().flat_map(Coverage::unused) {
            let line = source.lines.line_of(unused.span.unwrap_or_default().start);
            let (rule, text) = (
                document.original.grammar.label(unused.rule),
                walk::alternative(document, unused.productions[0]),
            );
            writeln!(
                out,
                "unused     {}:{line}: {rule}: {text}",
                printable(source.name)
            )?;
        }

        if !files.is_empty() {
            let passing = files.iter().filter(|it| it.passes() == Some(true)).count();
            let ambiguous = files.iter().filter(|it| it.tie.is_some()).count();
            let ambiguous = (ambiguous > 0).then(|| format!(", {} ambiguous", grouped(ambiguous)));
            writeln!(
                out,
                "{} of {} pass{}",
                grouped(passing),
                count(files.len(), "file"),
                ambiguous.unwrap_or_default()
            )?;
        }
        if let Some(coverage) = &self.coverage {
            let used = coverage.alternative_count() - coverage.unused().count();
            writeln!(
                out,
                "{} of {} used",
                grouped(used),
                count(coverage.alternative_count(), "alternative")
            )?;
        }
        Ok(())
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let input = |result: &CaseResult| {
            let error = match &result.finding {
                Finding::Accepted { .. } => None,
                Finding::Rejected(cause) | Finding::Unknown(cause) => Some(cause.clone()),
            };
            json!({
                "path": result.case.name(),
                "accepted": result.is_accepted(),
                "ambiguous": result.tie.is_some(),
                "passes": result.passes(),
                "error": error,
            })
        };
        let mut object = Object::begin(out)?;
        object.list("inputs", self.results.iter().map(input))?;
        if let Some(coverage) = &self.coverage {
            let (grammar, lines) = (
                &self.loaded.document.original.grammar,
                self.loaded.source().lines,
            );
            let unused = coverage.unused().map(|it| {
                json!({ "rule": grammar.name(it.rule), "line": lines.line_of(it.span.unwrap_or_default().start) })
            });
            object.list("unused", unused)?;
            object.member("alternatives", coverage.alternative_count())?;
        }
        object.end()
    }
}
