//! The inputs of a test, and running them with progress on a terminal.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::cli::Failure;
use crate::engine::budget::Monitor;
use crate::engine::grammar::LineIndex;
use crate::engine::limits;
use crate::engine::sort::StableSort;
use crate::report::ties::TieNarrator;
use crate::store::session::{Expectation, Input};
use crate::store::{corpus, file};
use crate::workbench::Document;
use crate::workbench::corpus::{Examination, Finding, on_all_cores};
use crate::workbench::coverage::Coverage;

pub enum Case {
    /// One that a session holds.
    Typed(Input),
    File(PathBuf, Expectation),
}

pub struct CaseResult<'a> {
    pub case: &'a Case,
    pub finding: Finding,
    /// Its first tie, in words.
    pub tie: Option<String>,
}

impl Case {
    pub fn name(&self) -> String {
        match self {
            Case::Typed(input) => input.name.clone(),
            Case::File(path, _) => path.to_string_lossy().into_owned(),
        }
    }
}

impl CaseResult<'_> {
    pub fn is_accepted(&self) -> bool {
        matches!(self.finding, Finding::Accepted { .. })
    }

    /// `None` if nothing is expected of it.
    pub fn passes(&self) -> Option<bool> {
        let expect = match self.case {
            Case::Typed(input) => input.expect,
            Case::File(_, expect) => Some(*expect),
        };
        let has_no_verdict = matches!(self.finding, Finding::Unknown(_));
        expect
            .map(|it| it.is_met_by(&self.finding))
            .or(has_no_verdict.then_some(false))
    }
}

/// In the order of their paths.
pub fn file_cases<'a>(
    paths: impl Iterator<Item = (&'a PathBuf, Expectation)>,
) -> Result<Vec<Case>, Failure> {
    let mut lists = Vec::new();
    for (path, expect) in paths {
        lists.push((corpus::files(path)?, expect));
    }
    corpus::keep_last_mentions(lists.iter_mut().map(|it| &mut it.0));
    let mut files = Vec::new();
    for (list, expect) in lists {
        files.extend(list.into_iter().map(|file| (file, expect)));
    }
    files.stable_sort_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
    Ok(files
        .into_iter()
        .map(|(path, expect)| Case::File(path, expect))
        .collect())
}

pub fn run_cases<'a>(
    document: &Document,
    cases: &'a [Case],
    examination: Examination,
) -> Result<Vec<CaseResult<'a>>, Failure> {
    document.scanner()?;
    let (monitor, done, shows_progress) = (
        &Monitor::default(),
        AtomicUsize::new(0),
        io::stderr().is_terminal(),
    );
    let examine = |text: &str| {
        let finding = document.examine(text, examination, monitor);
        let tie = match &finding {
            Finding::Accepted { ties, .. } => ties.found.first(),
            _ => None,
        };
        let grammar = &document.original.grammar;
        let tie = tie.map(|it| {
            TieNarrator {
                grammar,
                text,
                lines: &LineIndex::new(text),
            }
            .choice(it)
        });
        (finding, tie)
    };
    let run = |case: &Case| {
        let result = match case {
            Case::Typed(input) => examine(&input.text),
            Case::File(path, _) => match file::read_text(path, limits::INPUT_BYTES) {
                Ok(decoded) => examine(&decoded.text),
                Err(error) => (Finding::Unknown(error.to_string()), None),
            },
        };
        if shows_progress {
            _ = write!(
                io::stderr(),
                "\r{} of {}",
                done.fetch_add(1, Relaxed) + 1,
                cases.len()
            );
        }
        result
    };

    let results = on_all_cores(cases, monitor, &run);
    if shows_progress {
        _ = write!(io::stderr(), "\r\x1b[K");
    }
    Ok(cases
        .iter()
        .zip(results)
        .map(|(case, (finding, tie))| CaseResult { case, finding, tie })
        .collect())
}

pub fn coverage_of(document: &Document, results: &[CaseResult]) -> Coverage {
    let mut coverage = Coverage::new(&document.original.grammar);
    for result in results.iter().filter(|it| it.passes() != Some(false)) {
        if let Finding::Accepted { used, .. } = &result.finding {
            coverage.add(used);
        }
    }
    coverage
}
