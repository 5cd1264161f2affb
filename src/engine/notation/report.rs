//! Collects diagnostics, and keeps their number readable.

use super::chars::PADDING;
use crate::engine::grammar::{Diagnostic, Severity, Span, printable};
use crate::engine::sort::StableSort;
use crate::engine::words::clipped;

const MOST_OF_ONE_CODE: usize = 10;
/// Each is a slip to mend, and one run should show them all.
const MOST_ERRORS_OF_ONE_CODE: usize = 100;
const LONGEST_EXCERPT: usize = 40;

#[derive(Default)]
pub struct Report(Vec<Diagnostic>);

#[derive(Clone, Copy)]
pub enum Certainty {
    Sure,
    Doubtful,
}

impl Certainty {
    pub fn sure_if(is_sure: bool) -> Self {
        if is_sure { Self::Sure } else { Self::Doubtful }
    }

    fn severity(self) -> Severity {
        match self {
            Self::Sure => Severity::Note,
            Self::Doubtful => Severity::Warning,
        }
    }
}

impl Report {
    pub fn error(
        &mut self,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
        hint: &str,
    ) {
        self.push(Diagnostic::new(Severity::Error, code, Some(span), message).with_hint(hint));
    }

    pub fn warn(&mut self, code: &'static str, span: Span, message: impl Into<String>, hint: &str) {
        self.push(Diagnostic::new(Severity::Warning, code, Some(span), message).with_hint(hint));
    }

    /// States a reading that the text leaves no real doubt about.
    pub fn note(&mut self, code: &'static str, span: Span, message: impl Into<String>, hint: &str) {
        self.guess(Certainty::Sure, code, span, message, hint);
    }

    /// States a guess that could be wrong, and would then change the grammar.
    pub fn doubt(
        &mut self,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
        hint: &str,
    ) {
        self.guess(Certainty::Doubtful, code, span, message, hint);
    }

    /// The same guess is stated once, at its first place.
    pub fn guess(
        &mut self,
        certainty: Certainty,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
        hint: &str,
    ) {
        let (message, severity) = (message.into(), certainty.severity());
        let is_stated = |it: &Diagnostic| it.severity <= severity && it.message == message;
        if !self.0.iter().any(is_stated) {
            self.push(Diagnostic::new(severity, code, Some(span), message).with_hint(hint));
        }
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        let alike =
            |it: &&Diagnostic| it.code == diagnostic.code && it.severity == diagnostic.severity;
        let most = match diagnostic.severity {
            Severity::Error => MOST_ERRORS_OF_ONE_CODE,
            _ => MOST_OF_ONE_CODE,
        };
        if self.0.iter().filter(alike).count() < most {
            self.0.push(diagnostic);
        }
    }

    /// Takes the complaints that are not about text which turned out to be no grammar.
    pub fn extend_outside(&mut self, diagnostics: Vec<Diagnostic>, mut excused: Vec<Span>) {
        excused.stable_sort();
        for diagnostic in diagnostics {
            let start = diagnostic.span.unwrap_or_default().start;
            let before = excused[..excused.partition_point(|it| it.start <= start)].last();
            if diagnostic.code == "unclosed-comment" || before.is_none_or(|it| it.end <= start) {
                self.push(diagnostic);
            }
        }
    }

    pub fn absorb(&mut self, other: Report) {
        for diagnostic in other.0 {
            self.push(diagnostic);
        }
    }

    /// Takes back a warning that a better one replaces.
    pub fn withdraw(&mut self, code: &str, span: Span) {
        self.0
            .retain(|it| (it.code, it.severity, it.span) != (code, Severity::Warning, Some(span)));
    }

    pub fn error_count(&self) -> usize {
        self.0
            .iter()
            .filter(|it| it.severity == Severity::Error)
            .count()
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|it| it.severity == Severity::Error)
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.0
            .stable_sort_by_key(|it| (it.span.map(|span| span.start), it.severity));
        self.0
    }
}

/// The user's text as a message quotes it: short, and safe for a terminal.
pub fn shown(text: &str) -> String {
    format!(
        "`{}`",
        printable(&clipped(&text.replace(PADDING, ""), LONGEST_EXCERPT))
    )
}
