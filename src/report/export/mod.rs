//! Results in the formats that other programs read. docs/export.md is the manual.
//!
//! [`content`] turns a result into a list of blocks, and one small writer a format spells those.
//! Only the writers escape, so no symbol can reach a format unescaped.

mod bands;
mod bottom_up;
mod content;
mod cyk;
mod diagrams;
mod html;
mod latex;
mod markdown;
mod plain;
mod railroad;
mod sheet;
mod solution;
mod svg;
mod tree;
mod yacc;

pub use sheet::{Part, SHEET_FORMATS, sheet};

use super::grid::Grid;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Rules, printable};
use crate::engine::notation;
use crate::engine::words::grouped;
use crate::workbench::parsing::{ParseFailure, Recovery};
use crate::workbench::{Document, Method, Side, Transformed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum What {
    Grammar,
    Steps,
    Sets,
    Table,
    Trace,
    Tree,
    Diagrams,
    Solution,
    Items,
    Automaton,
    Railroad,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Csv,
    Latex,
    Dot,
    Svg,
    Yacc,
    Html,
}

impl What {
    pub const ALL: [What; 11] = {
        use What::*;
        [
            Grammar, Steps, Sets, Table, Trace, Tree, Diagrams, Solution, Items, Automaton,
            Railroad,
        ]
    };

    pub fn name(self) -> &'static str {
        [
            "grammar",
            "steps",
            "sets",
            "table",
            "trace",
            "tree",
            "diagrams",
            "solution",
            "items",
            "automaton",
            "railroad",
        ][self as usize]
    }

    pub fn title(self) -> &'static str {
        match self {
            What::Grammar => "Grammar",
            What::Steps => "Rewriting steps",
            What::Sets => "FIRST and FOLLOW sets",
            What::Table => "LL(1) table",
            What::Trace => "Parse trace",
            What::Tree => "Parse tree",
            What::Diagrams => "Transition diagrams",
            What::Solution => "Worked solution",
            What::Items => "Item sets",
            What::Automaton => "Automaton",
            What::Railroad => "Railroad diagrams",
        }
    }

    pub fn title_for(self, method: Method) -> String {
        match self {
            What::Table => format!("{} table", method.title()),
            What::Items | What::Automaton => {
                format!("{} {}", method.title(), self.title().to_lowercase())
            }
            _ => self.title().into(),
        }
    }

    /// Whether it is a part of that method's work.
    pub fn suits(self, method: Method) -> bool {
        match self {
            What::Items | What::Automaton => method.lr().is_some(),
            What::Steps => method.lr().is_none(),
            What::Sets => method != Method::Cyk,
            What::Diagrams => method == Method::Ll1,
            _ => true,
        }
    }

    /// The default is first.
    pub fn formats(self) -> &'static [Format] {
        use Format::*;
        match self {
            What::Grammar => &[Text, Markdown, Csv, Latex, Html, Yacc],
            What::Steps | What::Sets | What::Table | What::Trace => {
                &[Text, Markdown, Csv, Latex, Html]
            }
            What::Items => &[Text, Markdown, Csv, Latex, Html, Dot],
            What::Automaton => &[Dot],
            What::Tree | What::Diagrams => &[Svg, Dot, Text],
            What::Railroad => &[Svg, Html, Text],
            What::Solution => &[Markdown, Html, Latex],
        }
    }

    /// The solution shows the parse of an input if there is one, but does not need it.
    pub fn needs_input(self) -> bool {
        matches!(self, What::Trace | What::Tree)
    }

    pub fn check_format(self, format: Format) -> Result<(), ExportError> {
        if self.formats().contains(&format) {
            Ok(())
        } else {
            Err(ExportError::Unsuitable(self, format))
        }
    }
}

impl Format {
    pub const ALL: [Format; 8] = {
        use Format::*;
        [Text, Markdown, Csv, Latex, Dot, Svg, Yacc, Html]
    };

    pub fn name(self) -> &'static str {
        [
            "text", "markdown", "csv", "latex", "dot", "svg", "yacc", "html",
        ][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["txt", "md", "csv", "tex", "dot", "svg", "y", "html"][self as usize]
    }

    /// What goes before an export in a file. Without a byte-order mark, Excel reads CSV in the
    /// system's code page.
    pub fn file_mark(self, export: &str) -> &'static str {
        if self == Format::Csv && !export.is_ascii() {
            "\u{feff}"
        } else {
            ""
        }
    }
}

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub title: &'a str,
    pub document: &'a Document,
    /// The grammar of the exercise, if this one is an answer to it.
    pub reference: Option<&'a Document>,
    pub transformed: &'a Transformed,
    /// The steps and the solution show both sides whatever this says.
    pub side: Side,
    /// `transformed` must be what its plan makes.
    pub method: Method,
    pub input: Option<&'a str>,
    pub recovery: Recovery,
    pub monitor: &'a Monitor,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum ExportError {
    #[error(
        "the {} cannot be exported as {}; choose one of {}",
        .0.name(),
        .1.name(),
        .0.formats().iter().map(|it| it.name()).collect::<Vec<_>>().join(", ")
    )]
    Unsuitable(What, Format),
    #[error("a sheet cannot be exported as {}; choose one of markdown, html, latex, text", .0.name())]
    UnsuitableForSheet(Format),
    #[error("a trace, a tree or a CYK table needs an input to parse")]
    NoInput,
    #[error("there is no tree, for the input was not read to its end: {0}")]
    NoTree(String),
    #[error("the language is empty, and Yacc refuses such a grammar")]
    EmptyLanguage,
    #[error("the export would have {} {unit}, past the limit of {}", grouped(*.size), grouped(*.limit))]
    TooLarge {
        size: usize,
        unit: &'static str,
        limit: usize,
    },
    #[error(transparent)]
    Parse(#[from] ParseFailure),
}

fn check_size(size: usize, unit: &'static str, limit: usize) -> Result<(), ExportError> {
    if size > limit {
        Err(ExportError::TooLarge { size, unit, limit })
    } else {
        Ok(())
    }
}

/// A part of a page. Its texts are plain, and hold no control characters.
enum Block {
    Section(String),
    Subsection(String),
    Paragraph(String),
    /// Lines whose spacing matters.
    Listing(Vec<String>),
    Table(Grid),
    /// An SVG element, and what stands in for it where there are no pictures.
    Picture {
        svg: String,
        lines: Vec<String>,
    },
}

fn blocks(subject: &Subject, what: What) -> Result<Vec<Block>, ExportError> {
    let analysis = subject.analysis();
    let cyk = subject.method == Method::Cyk;
    if let Some(blocks) = bottom_up::blocks(subject, what)? {
        return Ok(blocks);
    }
    Ok(match what {
        What::Table if cyk => cyk::triangle(subject)?,
        What::Trace if cyk => cyk::trace(subject)?,
        What::Solution if cyk => cyk::solution(subject)?,
        What::Items | What::Automaton => bottom_up::item_sets(&subject.lr()?.table)?,
        What::Grammar => vec![content::rules(&analysis.grammar, subject.style())],
        What::Steps => content::steps(subject.transformed),
        What::Sets => vec![content::sets(analysis)?],
        What::Table => content::parse_table(analysis)?,
        What::Trace => content::trace(subject)?,
        What::Tree => vec![content::outline(subject)?],
        What::Diagrams => content::diagrams(&analysis.grammar),
        What::Solution => solution::blocks(subject)?,
        What::Railroad => vec![Block::Listing(railroad::lines(&subject.document.original)?)],
    })
}

pub fn export(subject: &Subject, what: What, format: Format) -> Result<String, ExportError> {
    what.check_format(format)?;
    let grammar = &subject.analysis().grammar;
    let title = format!(
        "{}: {}",
        what.title_for(subject.method_for(what)),
        printable(subject.title)
    );
    let blocks = || blocks(subject, what);
    Ok(match (what, format) {
        (What::Items | What::Automaton, Format::Dot) => bottom_up::dot(&subject.lr()?.table)?,
        (What::Items, Format::Csv) => plain::csv(&[bottom_up::item_rows(&subject.lr()?.table)?]),
        (What::Grammar, Format::Csv) if subject.method.lr().is_some() => plain::csv(&blocks()?),
        (What::Grammar, Format::Text) => notation::write(grammar, subject.style()),
        (What::Grammar, Format::Csv) => plain::csv(&[Block::Table(content::productions(grammar))]),
        (What::Steps, Format::Csv) => {
            plain::csv(&[Block::Table(content::step_rows(subject.transformed))])
        }
        (What::Railroad, Format::Svg) => railroad::svg(&subject.document.original)?,
        (What::Railroad, Format::Html) => railroad::html(&subject.document.original, &title)?,
        (What::Tree, Format::Svg) => tree::svg(&subject.tree()?, &subject.labels())?,
        (What::Tree, Format::Dot) => tree::dot(&subject.tree()?, &subject.labels()),
        (_, Format::Svg) => diagrams::svg(grammar, grammar.nonterminal_ids())?,
        (_, Format::Dot) => diagrams::dot(grammar),
        (_, Format::Yacc) => yacc::write(subject.analysis(), subject.document.notation, &title)?,
        (_, Format::Text) => plain::text(&blocks()?),
        (_, Format::Csv) => plain::csv(&blocks()?),
        (_, Format::Markdown) => markdown::page(&title, &blocks()?),
        (_, Format::Latex) => latex::document(&title, &blocks()?),
        (_, Format::Html) => html::page(&title, &blocks()?),
    })
}
