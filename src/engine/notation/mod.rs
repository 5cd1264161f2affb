//! Grammar text, in and out. docs/notation.md is the manual.
//!
//! A reader ([`text`] for bnf, ebnf and compact, and a folder for each other notation) turns text into a
//! [`draft::Draft`], whose symbols are still only spellings; [`build`] resolves them into a grammar.
//!
//! Invariants: every span is a byte range of the very text given; a guess between two plausible
//! readings leaves a warning that says how to ask for the other; what [`write`] prints, [`read`] reads
//! back as the same grammar.

mod abnf;
mod angled;
mod antlr;
mod build;
mod chars;
mod class;
mod code_comments;
mod comments;
mod conditions;
mod dialect;
mod document;
mod draft;
mod dropped;
mod end_marker;
mod end_token;
mod error_token;
mod foreign;
mod highlight;
mod indent_offer;
mod jison;
mod lex;
mod lexer;
mod lexical;
mod lint;
mod menhir;
mod pattern;
mod quoted;
mod report;
mod scan_lint;
mod soft_keywords;
mod spelled_out;
mod start;
mod symbols;
mod text;
mod token;
mod tree;
pub mod typing;
mod w3c;
mod writer;
pub(crate) mod yacc;

use std::collections::BTreeMap;

pub use antlr::CodeUse;
pub use class::Class;
pub use dialect::{Dialect, Setting, Value};
pub use document::without_dialect;
pub use highlight::{highlight, highlight_around, highlight_text};
pub use quoted::unescape;
use report::Report;
pub use spelled_out::spelled_out_rules;
pub use writer::{Style, rule_texts, write, written_name};

use super::grammar::{Diagnostic, Grammar, Span};
use super::{limits, words};
use crate::engine::sort::StableSort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Bnf,
    Ebnf,
    Compact,
    Yacc,
    /// Also ocamlyacc.
    Menhir,
    Antlr,
    Abnf,
    /// The EBNF of W3C's specifications.
    W3c,
    Jison,
}

impl Notation {
    pub const ALL: [Notation; 9] = [
        Notation::Bnf,
        Notation::Ebnf,
        Notation::Compact,
        Notation::Yacc,
        Notation::Menhir,
        Notation::Antlr,
        Notation::Abnf,
        Notation::W3c,
        Notation::Jison,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Notation::Bnf => "bnf",
            Notation::Ebnf => "ebnf",
            Notation::Compact => "compact",
            Notation::Yacc => "yacc",
            Notation::Menhir => "menhir",
            Notation::Antlr => "antlr",
            Notation::Abnf => "abnf",
            Notation::W3c => "w3c",
            Notation::Jison => "jison",
        }
    }

    /// As it stands in a sentence.
    pub fn title(self) -> &'static str {
        [
            "BNF", "EBNF", "compact", "Yacc", "Menhir", "ANTLR", "ABNF", "W3C EBNF", "Jison",
        ][self as usize]
    }

    /// Whether it has Yacc's `error` token, and tokens that are only names.
    pub fn is_like_yacc(self) -> bool {
        matches!(self, Notation::Yacc | Notation::Menhir | Notation::Jison)
    }

    /// Whether it is one of foresee's own, which can be declared with `%notation` and written.
    pub fn is_plain(self) -> bool {
        matches!(self, Notation::Bnf | Notation::Ebnf | Notation::Compact)
    }

    /// Of a file in it, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Notation::Bnf | Notation::Compact => "bnf",
            Notation::Ebnf | Notation::W3c => "ebnf",
            Notation::Yacc => "y",
            Notation::Menhir => "mly",
            Notation::Jison => "jison",
            Notation::Antlr => "g4",
            Notation::Abnf => "abnf",
        }
    }

    pub fn from_name(name: &str) -> Option<Notation> {
        Self::ALL
            .into_iter()
            .find(|it| it.name().eq_ignore_ascii_case(name))
    }

    fn of(dialect: &Dialect) -> Notation {
        match dialect[Setting::Symbols] {
            Value::Letters => Notation::Compact,
            _ if dialect.has_operators() => Notation::Ebnf,
            _ => Notation::Bnf,
        }
    }

    fn from_extension(extension: &str) -> Option<Notation> {
        match extension.to_ascii_lowercase().as_str() {
            "ebnf" => Some(Notation::Ebnf),
            "y" | "yy" | "ypp" | "yxx" | "yacc" => Some(Notation::Yacc),
            "mly" | "vy" => Some(Notation::Menhir),
            "g4" => Some(Notation::Antlr),
            "abnf" => Some(Notation::Abnf),
            "jison" => Some(Notation::Jison),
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

impl ReadOptions {
    fn by_extension(&self) -> Option<Notation> {
        self.extension.as_deref().and_then(Notation::from_extension)
    }
}

/// What a grammar's text does not say itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Context {
    /// Overrides the grammar's own start symbol.
    pub start: Option<String>,
    /// Overrides `%dialect`, and is written as that is.
    pub dialect: Option<String>,
    /// The texts of the files that the grammar names, by file name.
    pub files: BTreeMap<String, String>,
    /// The one of `files` that is a Lex file, and takes the place of the grammar's own scanner.
    pub scanner: Option<String>,
    /// Its tokens are of use by themselves, so a lexer grammar is not refused.
    pub takes_lexer_alone: bool,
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
    /// Of a text in bnf, ebnf or compact.
    pub dialect: Option<Dialect>,
    /// What was taken for no part of the grammar, in text order.
    pub set_aside: Vec<Span>,
}

pub fn read(text: &str, options: &ReadOptions) -> Reading {
    read_with(text, options, &Context::default())
}

pub fn read_with(text: &str, options: &ReadOptions, context: &Context) -> Reading {
    let mut report = Report::default();
    let is_fit = is_within_limits(text, &mut report);
    let is_informal = options
        .notation
        .or(options.by_extension())
        .is_none_or(|it| it.is_plain() || matches!(it, Notation::W3c | Notation::Abnf))
        || declares_notation(text);
    let extension =
        is_informal.then(|| options.extension.clone().unwrap_or_default().to_lowercase());
    let choices = context.dialect.as_deref().unwrap_or_default();
    let page = document::page(
        if is_fit { text } else { "" },
        extension.as_deref(),
        choices,
        &mut report,
    );
    let (text, mut set_aside, mut dialect) = (&*page.text, page.set_aside.clone(), None);
    // Only the plain notations have more to choose than the kind of document.
    let has_dialect =
        Setting::all().any(|it| it != Setting::Document && page.dialect.is_chosen(it));
    let exact = if has_dialect && is_informal {
        options.notation
    } else {
        exact_notation(text, options)
    };
    let is_foreign = |report: &mut Report| {
        let is_asked = options.notation.is_some() || has_dialect || declares_notation(text);
        let is_certain = matches!(
            exact,
            Some(Notation::Antlr | Notation::Abnf | Notation::W3c | Notation::Jison)
        );
        !is_asked && !is_certain && foreign::refuse(text, options.extension.as_deref(), report)
    };
    if !is_fit || is_foreign(&mut report) {
        let notation = options.notation.unwrap_or(Notation::Bnf);
        return Reading {
            grammar: None,
            notation,
            diagnostics: report.finish(),
            input: None,
            dialect,
            set_aside,
        };
    }
    let (mut draft, notation) = match exact {
        Some(it @ Notation::Yacc) => (yacc::read(text, &mut report), it),
        Some(it @ Notation::Menhir) => (menhir::read(text, &mut report), it),
        Some(it @ Notation::Jison) => (jison::read(text, &mut report), it),
        Some(it @ Notation::Antlr) => (antlr::read(text, context, &mut report), it),
        Some(it @ Notation::Abnf) => (abnf::read(text, &mut report), it),
        Some(it @ Notation::W3c) => (w3c::read(text, &mut report), it),
        _ => {
            let text::Attempt { draft, reader } =
                text::read(&page, options, context.start.as_deref());
            report.absorb(reader.report);
            set_aside.extend(reader.set_aside);
            set_aside.stable_sort();
            (draft, Notation::of(dialect.insert(reader.dialect)))
        }
    };
    let input = draft.input.take();
    draft.yacc.is_like_yacc = notation.is_like_yacc();
    if let Some(name) = context
        .start
        .as_ref()
        .filter(|_| notation != Notation::Antlr)
    {
        start::choose(name, &mut draft, &mut report);
    }
    if notation == Notation::Yacc {
        end_token::drop_where_last(&|it| it.is("$"), &mut draft);
    }
    lex::attach(text, notation, context, &mut draft, &mut report);
    end_token::settle(&mut draft, &mut report);
    lexical::apply(&mut draft, &mut report);
    let starts_at_first_rule = draft.start.is_none() && !notation.is_like_yacc();
    indent_offer::check(&draft, notation, &mut report);
    soft_keywords::apply(&mut draft, &mut report);
    let grammar = build::build(draft, &mut report).filter(|_| !report.has_errors());
    if let Some(grammar) = grammar.as_ref().filter(|_| starts_at_first_rule) {
        start::question(grammar, &mut report);
    }
    Reading {
        grammar,
        notation,
        diagnostics: report.finish(),
        input,
        dialect,
        set_aside,
    }
}

/// The other files that the text names itself, which [`Context::files`] should have.
pub fn named_files(text: &str, options: &ReadOptions) -> Vec<String> {
    match exact_notation(text, options) {
        Some(Notation::Antlr) => antlr::named_files(text),
        _ => Vec::new(),
    }
}

/// The predicates and the lexer actions of an ANTLR grammar, with its other files.
pub fn code_uses(text: &str, options: &ReadOptions, context: &Context) -> Vec<CodeUse> {
    match exact_notation(text, options) {
        Some(Notation::Antlr) => antlr::code_uses(text, context),
        _ => Vec::new(),
    }
}

fn exact_notation(text: &str, options: &ReadOptions) -> Option<Notation> {
    options
        .notation
        .or_else(|| recognise(text, options.by_extension()))
}

/// The notation with a reader of its own that the text is in, if any.
fn recognise(text: &str, by_extension: Option<Notation>) -> Option<Notation> {
    if declares_notation(text) {
        None
    } else if jison::is_likely(text) {
        Some(Notation::Jison)
    } else if by_extension.is_some_and(|it| it != Notation::Ebnf) {
        by_extension
    } else if antlr::is_likely(text) {
        Some(Notation::Antlr)
    } else if menhir::is_likely(text) {
        Some(Notation::Menhir)
    } else if yacc::is_likely(text) {
        Some(Notation::Yacc)
    } else if w3c::is_likely(text) {
        Some(Notation::W3c)
    } else {
        abnf::is_likely(text).then_some(Notation::Abnf)
    }
}

fn declares_notation(text: &str) -> bool {
    let is_declaration = |line: &str| line.trim_start().starts_with("%notation");
    text.contains("%notation") && text.split(chars::is_line_end).any(is_declaration)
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
    let feeds = memchr::memchr_iter(b'\n', text.as_bytes()).count();
    let lone_returns = memchr::memchr_iter(b'\r', text.as_bytes())
        .filter(|at| !text[at + 1..].starts_with('\n'))
        .count();
    feeds + lone_returns + usize::from(!text.ends_with(['\n', '\r']))
}
