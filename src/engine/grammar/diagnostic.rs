//! Messages about a place in a text. docs/notation.md lists the codes.

use super::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// Stable and kebab-case, for scripts: `unclosed-quote`.
    pub code: &'static str,
    pub message: String,
    pub span: Option<Span>,
    pub hint: Option<String>,
    /// A second place that matters, such as the opener of an unclosed bracket.
    pub related: Option<(Span, String)>,
}

impl Diagnostic {
    pub fn new(
        severity: Severity,
        code: &'static str,
        span: Option<Span>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            severity,
            code,
            message: message.into(),
            span,
            hint: None,
            related: None,
        }
    }

    /// The directive that settles it, where the hint says "add the line %…", up to a `; `. In another
    /// tool's file, it is a remark.
    pub fn line_to_add(&self) -> Option<&str> {
        let (_, rest) = self.hint.as_ref()?.split_once("add the line ")?;
        rest.split("; ")
            .next()
            .filter(|line| line.starts_with(['%', '/']))
    }

    /// The rule that would be a likelier start, where the hint says "give --start NAME".
    pub fn start_to_give(&self) -> Option<String> {
        let (_, name) = self.hint.as_ref()?.split_once("give --start ")?;
        shlex::split(name)?.pop()
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }
}
