//! The reader of Lex and Flex files, which become the scanner of a grammar.
//!
//! [`file`] finds the rules, [`regex`] reads their patterns, [`actions`] works out what their C code
//! does to the scanning, and [`scanner`] makes our rules of them.

mod actions;
mod c;
mod counters;
mod file;
mod regex;
mod returns;
mod scanner;
mod tokens;

use itertools::Itertools;

use super::draft::Draft;
use super::report::{Report, shown};
use super::{Context, Notation};
use crate::engine::grammar::{Diagnostic, LineIndex, Severity, printable};
use crate::engine::sort::StableSort;

/// The warnings after these are joined into one.
const MOST_WARNINGS: usize = 9;

/// What is wrong, or not followed, at an offset of the Lex file.
struct Problem {
    severity: Severity,
    at: usize,
    message: String,
    hint: &'static str,
}

impl Problem {
    fn error(at: usize, message: impl Into<String>, hint: &'static str) -> Self {
        let (severity, message) = (Severity::Error, message.into());
        Self {
            severity,
            at,
            message,
            hint,
        }
    }

    fn warning(at: usize, message: impl Into<String>, hint: &'static str) -> Self {
        let severity = Severity::Warning;
        Self {
            severity,
            ..Self::error(at, message, hint)
        }
    }
}

/// Makes the Lex file that the context names, if any, the scanner of the grammar in `text`.
pub fn attach(
    text: &str,
    notation: Notation,
    context: &Context,
    draft: &mut Draft,
    report: &mut Report,
) {
    let Some(name) = context.scanner.as_ref().filter(|_| !report.has_errors()) else {
        return;
    };
    let Some(source) = context.files.get(name) else {
        let message = format!("the scanner {} was not found", shown(name));
        let missing = Diagnostic::new(Severity::Error, "missing-file", None, message);
        return report.push(missing.with_hint("name another with --scanner"));
    };

    let source = &source.replace("\r\n", "\n").replace('\r', "\n");
    let mut problems = Vec::new();
    let mut file = file::parse(source, &mut problems);
    // An action may call what the grammar's last section defines, such as `yyerror`.
    file.code.extend(
        text.splitn(3, "\n%%")
            .nth(2)
            .filter(|_| notation == Notation::Yacc),
    );
    if problems.is_empty() {
        let tokens = tokens::Tokens::new(text, notation, draft);
        let (rules, first_guess) = scanner::rules(&file, &tokens, &mut problems);
        tokens::install(rules, first_guess, notation, draft, report);
    }
    tell(problems, &printable(name), source, report);
}

/// A span lies in the grammar's own text, so these name their place in words.
fn tell(mut problems: Vec<Problem>, name: &str, source: &str, report: &mut Report) {
    let lines = LineIndex::new(source);
    let place = |it: &Problem| lines.position(source, it.at as u32);
    problems.stable_sort_by_key(|it| (it.severity, it.at));
    problems.dedup_by(|one, other| one.at == other.at);
    let (first, others) = problems.split_at(problems.len().min(MOST_WARNINGS));
    for it in first {
        let code = if it.severity == Severity::Error {
            "bad-scanner"
        } else {
            "lex-action"
        };
        let message = format!("in {name}:{}: {}", place(it), it.message);
        report.push(Diagnostic::new(it.severity, code, None, message).with_hint(it.hint));
    }
    if !others.is_empty() && !report.has_errors() {
        let places = others.iter().map(place).join(", ");
        let message =
            format!("in {name}: more actions that foresee cannot follow exactly, at {places}");
        report.push(Diagnostic::new(
            Severity::Warning,
            "lex-action",
            None,
            message,
        ));
    }
}
