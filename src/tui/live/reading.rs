//! What the editor shows about its text: problems in their places, and which names have rules.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::engine::grammar::{Diagnostic, LineIndex, Severity, Span};
use crate::engine::notation::{Class, Notation};
use crate::store::session::GrammarText;
use crate::tui::editor::Place;
use crate::workbench::{Document, texts};

const FINDINGS: usize = 100;
/// A longer line is drawn without colours.
const LONGEST_COLOURED: usize = 20_000;

pub struct Problem {
    pub start: Place,
    pub end: Place,
    pub diagnostic: Diagnostic,
}

#[derive(Default)]
pub struct Reading {
    pub notation: Option<Notation>,
    pub has_errors: bool,
    /// The gravest first.
    pub problems: Vec<Problem>,
    /// Of the last text that could be read.
    pub nonterminals: FxHashSet<String>,
    lines: LineIndex,
}

fn stretch(lines: &LineIndex, text: &str, span: Span) -> (Place, Place) {
    [span.start, span.end]
        .map(|offset| lines.position(text, offset).counted_from_zero())
        .into()
}

impl Reading {
    pub fn new(grammar: &GrammarText) -> (Self, Option<Document>) {
        let (text, lines) = (&grammar.text, LineIndex::new(&grammar.text));
        let (notation, diagnostics, document) = match Document::read(text, &grammar.read_options())
        {
            Ok(document) => (
                document.notation,
                [
                    document.diagnostics.clone(),
                    document.original.findings(FINDINGS),
                ]
                .concat(),
                Some(document),
            ),
            Err(unreadable) => (unreadable.notation, unreadable.diagnostics, None),
        };
        let problem = |diagnostic: Diagnostic| {
            let (start, end) = stretch(&lines, text, diagnostic.span.unwrap_or_default());
            Problem {
                start,
                end,
                diagnostic,
            }
        };
        let mut problems: Vec<_> = diagnostics.into_iter().map(problem).collect();
        problems.sort_by_key(|problem| problem.diagnostic.severity);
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
                has_errors,
                problems,
                nonterminals,
                lines,
            },
            document,
        )
    }

    pub fn warnings(&self) -> usize {
        let is_warning = |it: &&Problem| it.diagnostic.severity == Severity::Warning;
        self.problems.iter().filter(is_warning).count()
    }

    /// The syntax colours of a line of the editor.
    pub fn classes(&self, _number: usize, line: &str) -> Vec<(Range<usize>, Class)> {
        if line.len() > LONGEST_COLOURED {
            return Vec::new();
        }
        texts::classes_of_line(line, self.notation.unwrap_or(Notation::Bnf))
    }

    /// Where a span of the text that was read stands in the editor.
    pub fn stretch(&self, text: &str, span: Span) -> (Place, Place) {
        stretch(&self.lines, text, span)
    }
}
