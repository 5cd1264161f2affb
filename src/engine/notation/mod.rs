//! Grammar text, in and out. docs/notation.md is the manual.
//!
//! A reader ([`text`] for bnf, ebnf and compact, [`yacc`] for Yacc) turns text into a
//! [`draft::Draft`], whose symbols are still only spellings; [`build`] resolves them into a grammar.
//!
//! Invariants: every span is a byte range of the very text given; a guess between two plausible
//! readings leaves a note that says how to ask for the other; what [`write`] prints, [`read`] reads
//! back as the same grammar.

mod build;
mod chars;
mod draft;
mod end_marker;
mod highlight;
mod lexer;
mod lint;
mod pattern;
mod quoted;
mod report;
mod text;
mod token;
mod writer;
mod yacc;

pub use highlight::{Class, highlight};
use report::Report;
pub use writer::{Style, rule_texts, write};

use super::grammar::{Diagnostic, Grammar, Span};
use super::{limits, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Bnf,
    Ebnf,
    Compact,
    Yacc,
}

impl Notation {
    pub const ALL: [Notation; 4] = [
        Notation::Bnf,
        Notation::Ebnf,
        Notation::Compact,
        Notation::Yacc,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Notation::Bnf => "bnf",
            Notation::Ebnf => "ebnf",
            Notation::Compact => "compact",
            Notation::Yacc => "yacc",
        }
    }

    /// As it stands in a sentence.
    pub fn title(self) -> &'static str {
        ["BNF", "EBNF", "compact", "Yacc"][self as usize]
    }

    pub fn from_name(name: &str) -> Option<Notation> {
        Self::ALL
            .into_iter()
            .find(|it| it.name().eq_ignore_ascii_case(name))
    }

    fn from_extension(extension: &str) -> Option<Notation> {
        match extension.to_ascii_lowercase().as_str() {
            "ebnf" => Some(Notation::Ebnf),
            "y" | "yy" | "ypp" | "yxx" | "yacc" => Some(Notation::Yacc),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReadOptions {
    /// Overrides `%notation`, the extension and detection.
    pub notation: Option<Notation>,
    /// Of the file, without the dot.
    pub extension: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Reading {
    /// `None` exactly when a diagnostic is an error.
    pub grammar: Option<Grammar>,
    pub notation: Notation,
    /// In text order, and capped.
    pub diagnostics: Vec<Diagnostic>,
    /// The last line of a count-then-rules file.
    pub input: Option<String>,
}

pub fn read(text: &str, options: &ReadOptions) -> Reading {
    let mut report = Report::default();
    if !is_within_limits(text, &mut report) {
        let notation = options.notation.unwrap_or(Notation::Bnf);
        return Reading {
            grammar: None,
            notation,
            diagnostics: report.finish(),
            input: None,
        };
    }
    let by_extension = options
        .extension
        .as_deref()
        .and_then(Notation::from_extension);
    let is_yacc = match options.notation {
        Some(asked) => asked == Notation::Yacc,
        None => {
            (by_extension == Some(Notation::Yacc) || yacc::is_likely(text))
                && !declares_notation(text)
        }
    };
    let (mut draft, notation) = if is_yacc {
        (yacc::read(text, &mut report), Notation::Yacc)
    } else {
        text::read(text, options.notation, by_extension, &mut report)
    };
    let input = draft.input.take();
    let grammar = build::build(draft, &mut report).filter(|_| !report.has_errors());
    Reading {
        grammar,
        notation,
        diagnostics: report.finish(),
        input,
    }
}

fn declares_notation(text: &str) -> bool {
    text.split(chars::is_line_end)
        .any(|line| line.trim_start().starts_with("%notation"))
}

fn is_within_limits(text: &str, report: &mut Report) -> bool {
    let message = if text.len() > limits::GRAMMAR_BYTES {
        format!(
            "the grammar is larger than the limit of {} MiB",
            limits::GRAMMAR_BYTES >> 20
        )
    } else if text.len() > limits::GRAMMAR_LINES && line_count(text) > limits::GRAMMAR_LINES {
        format!(
            "the grammar is longer than the limit of {} lines",
            words::grouped(limits::GRAMMAR_LINES)
        )
    } else {
        return true;
    };
    report.error(
        "too-large",
        Span::default(),
        message,
        "split it, or leave out the rules you do not need",
    );
    false
}

fn line_count(text: &str) -> usize {
    let feeds = text.bytes().filter(|&byte| byte == b'\n').count();
    let lone_returns = text
        .match_indices('\r')
        .filter(|(at, _)| !text[at + 1..].starts_with('\n'))
        .count();
    feeds + lone_returns + usize::from(!text.ends_with(['\n', '\r']))
}
