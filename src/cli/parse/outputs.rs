//! The result of a parse by any method, as text or JSON.

use std::io::{self, Write};

use crate::cli::{Format, Outcome, note, source, write_lines};
use crate::engine::parse::derivation::Order;
use crate::engine::parse::tree::Tree;
use crate::engine::words::count;
use crate::report::cyk::CykNarrator;
use crate::report::diagnostics::Source;
use crate::report::json::{self, Object};
use crate::report::lr;
use crate::report::lr::trace::LrNarrator;
use crate::report::repair::repair_diff;
use crate::report::trace::Narrator;
use crate::report::tree::{self, Labels};
use crate::workbench::parsing::{ParseFailure, Parsed, Parser, Recovery};

pub enum Steps<'a> {
    Predictive(Narrator<'a>),
    ShiftReduce(LrNarrator<'a>),
    Cyk(CykNarrator<'a>),
}

impl Steps<'_> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Steps::Predictive(narrator) => write_lines(out, narrator.lines())?,
            Steps::ShiftReduce(narrator) => write_lines(out, narrator.lines())?,
            Steps::Cyk(narrator) => {
                write_lines(out, narrator.steps().lines())?;
                writeln!(out)?;
                write_lines(out, narrator.triangle().lines())?;
            }
        }
        writeln!(out)
    }

    fn write_json(&self, object: &mut Object) -> io::Result<()> {
        match self {
            Steps::Predictive(it) => object.list(
                "steps",
                (0..it.trace.steps.len()).map(|index| json::parse_step(it, index)),
            ),
            Steps::Cyk(it) => object.list(
                "steps",
                (0..it.step_count()).map(|index| it.json_step(index)),
            ),
            Steps::ShiftReduce(it) => object.list(
                "steps",
                (0..it.trace.steps.len()).map(|index| lr::json::step(it, index)),
            ),
        }
    }
}

pub struct Outputs<'a> {
    pub parser: Parser<'a>,
    /// Of the parser, for JSON.
    pub name: &'a str,
    pub failed: Option<(&'a Parsed, Source<'a>)>,
    pub tree: Option<&'a Tree>,
    pub labels: Labels<'a>,
    pub order: Option<Order>,
    pub steps: Option<Steps<'a>>,
}

impl Outputs<'_> {
    pub fn write(
        &self,
        format: Format,
        is_quiet: bool,
        notes: &[String],
        out: &mut dyn Write,
    ) -> Outcome {
        match format {
            Format::Text => self.write_text(is_quiet, out)?,
            Format::Json => self.write_json(notes, out)?,
        }
        Ok(self.failed.is_none().into())
    }

    fn write_text(&self, is_quiet: bool, out: &mut dyn Write) -> io::Result<()> {
        if let Some(steps) = &self.steps {
            steps.write_text(out)?;
        }
        match (self.tree, self.order) {
            (Some(tree), Some(order)) => {
                write_lines(out, tree::derivation(tree, self.labels.grammar, order))?;
            }
            (Some(tree), None) => {
                write_lines(
                    out,
                    tree::outline(tree, |node| self.labels.of(tree.nodes[node])),
                )?;
            }
            (None, _) => {}
        }
        let Some((parsed, source)) = &self.failed else {
            return if is_quiet {
                Ok(())
            } else {
                writeln!(out, "accepted")
            };
        };
        out.flush()?;
        for error in &parsed.errors {
            source::report(source, [&error.diagnostic()]);
        }
        if parsed.is_cut_short {
            note(format_args!(
                "stopped after {}; --max-errors changes that",
                count(parsed.errors.len(), "error")
            ));
        }
        if parsed.recovery == Recovery::None && self.parser.recovery != Recovery::None {
            note(format_args!(
                "stopped at the first error: {}",
                ParseFailure::TooManyTokens
            ));
        }
        if !is_quiet {
            let diff = repair_diff(self.parser.analysis, source.text, parsed);
            if !diff.lines.is_empty() {
                writeln!(out, "repaired:")?;
                diff.write(out)?;
            }
            writeln!(out, "rejected: {}", count(parsed.errors.len(), "error"))?;
        }
        Ok(())
    }

    fn write_json(&self, notes: &[String], out: &mut dyn Write) -> io::Result<()> {
        let grammar = self.labels.grammar;
        let mut object = Object::begin(out)?;
        object.member("accepted", self.failed.is_none())?;
        object.member("parser", self.name)?;
        object.member("notes", notes)?;
        let errors = self.failed.iter().flat_map(|(parsed, source)| {
            parsed
                .errors
                .iter()
                .map(|it| json::syntax_error(grammar, source, it))
        });
        object.list("errors", errors)?;
        let repaired = self.failed.as_ref().and_then(|it| it.0.repaired.as_ref());
        object.member(
            "repaired",
            repaired.map(|sentence| json::names(grammar, sentence.iter().copied())),
        )?;
        if let Some(steps) = &self.steps {
            steps.write_json(&mut object)?;
        }
        if let Some((tree, order)) = self.tree.zip(self.order) {
            object.list("derivation", json::derivation(grammar, tree, order))?;
        }
        match self.tree {
            Some(tree) => json::tree(object.key("tree")?, tree, &self.labels)?,
            None => object.member("tree", ())?,
        }
        object.end()
    }
}
