//! What the editor shows about its text: problems in their places, and which names have rules.

use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::colours::Colours;
use crate::engine::grammar::{Diagnostic, LineIndex, Severity, Span, printable};
use crate::engine::notation::{Dialect, Notation};
use crate::engine::sort::StableSort;
use crate::store::companions;
use crate::store::session::{GrammarText, ParserState};
use crate::tui::editor::LineColumn;
use crate::workbench::{Document, Method};

const FINDINGS: usize = 100;

pub struct Problem {
    pub start: LineColumn,
    pub end: LineColumn,
    pub diagnostic: Diagnostic,
}

#[derive(Default)]
pub struct Reading {
    pub notation: Option<Notation>,
    pub dialect: Option<Dialect>,
    pub has_errors: bool,
    /// The gravest first.
    pub problems: Vec<Problem>,
    /// Of the last text that could be read.
    pub nonterminals: FxHashSet<String>,
    pub colours: Colours,
    /// The grammar's other files, as they were found.
    pub files: BTreeMap<String, String>,
    lines: LineIndex,
}

fn stretch(lines: &LineIndex, text: &str, span: Span) -> (LineColumn, LineColumn) {
    [span.start, span.end]
        .map(|offset| lines.position(text, offset).counted_from_zero())
        .into()
}

pub fn is_in_own_rules(document: &Document, parser: &ParserState) -> bool {
    document.method(parser.method) == Method::Ll1
        && parser
            .own_rules
            .unwrap_or_else(|| document.is_of_real_language())
}

/// Left recursion is only in the way of LL(1).
fn findings(document: &Document, parser: &ParserState) -> Vec<Diagnostic> {
    if document.method(parser.method) == Method::Ll1 && !is_in_own_rules(document, parser) {
        document.original.findings(FINDINGS)
    } else {
        document.original.defects(FINDINGS)
    }
}

fn scanner_note(path: &Path) -> Option<Diagnostic> {
    let beside = companions::scanners_beside(path);
    let name = beside.first()?.file_name()?.to_string_lossy();
    let message = format!(
        "{} lies beside this grammar, and can be its scanner",
        printable(&name)
    );
    Some(Diagnostic::new(
        Severity::Note,
        "scanner-beside",
        Some(Span::default()),
        message,
    ))
}

impl Reading {
    /// `path` is of the grammar's own file.
    pub fn new(
        mut grammar: GrammarText,
        path: Option<&Path>,
        parser: &ParserState,
    ) -> (Self, Option<Document>) {
        if let Some(path) = path {
            grammar.refresh_files(path);
        }

        let (text, lines) = (&grammar.text, LineIndex::new(&grammar.text));
        let read = grammar.read();
        let (dialect, set_aside) = match &read {
            Ok(it) => (it.dialect.clone(), it.set_aside.clone()),
            Err(it) => (it.dialect.clone(), it.set_aside.clone()),
        };
        let (notation, mut diagnostics, document) = match read {
            Ok(document) => (
                document.notation,
                [document.diagnostics.clone(), findings(&document, parser)].concat(),
                Some(document),
            ),
            Err(unreadable) => (unreadable.notation, unreadable.diagnostics, None),
        };
        let lacks_scanner = document.as_ref().is_some_and(|it| {
            notation == Notation::Yacc && !it.original.grammar.lexicon().has_real_scanner()
        });
        diagnostics.extend(path.filter(|_| lacks_scanner).and_then(scanner_note));
        let problem = |diagnostic: Diagnostic| {
            let (start, end) = stretch(&lines, text, diagnostic.span.unwrap_or_default());
            Problem {
                start,
                end,
                diagnostic,
            }
        };
        let mut problems: Vec<_> = diagnostics.into_iter().map(problem).collect();
        problems.stable_sort_by_key(|problem| problem.diagnostic.severity);
        let has_errors = problems
            .first()
            .is_some_and(|it| it.diagnostic.severity == Severity::Error);
        let nonterminals = document
            .iter()
            .flat_map(|it| it.original.grammar.nonterminals())
            .map(|it| it.name.clone())
            .collect();
        (
            Self {
                notation: Some(notation),
                dialect,
                has_errors,
                problems,
                nonterminals,
                colours: Colours::new(text, notation, &set_aside),
                files: grammar.files,
                lines,
            },
            document,
        )
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Problem> {
        let is_warning = |it: &&Problem| it.diagnostic.severity == Severity::Warning;
        self.problems.iter().filter(is_warning)
    }

    /// Whether the reader has offered to make tokens of some rules.
    pub fn spells_out_words(&self) -> bool {
        self.problems
            .iter()
            .any(|it| it.diagnostic.code == "spelled-out")
    }

    /// Counted from 0.
    pub fn line_of(&self, span: Span) -> usize {
        self.lines.line_of(span.start) - 1
    }

    pub fn has_scanner_beside(&self) -> bool {
        self.problems
            .iter()
            .any(|it| it.diagnostic.code == "scanner-beside")
    }

    /// Where a span of the text that was read stands in the editor.
    pub fn stretch(&self, text: &str, span: Span) -> (LineColumn, LineColumn) {
        stretch(&self.lines, text, span)
    }
}
