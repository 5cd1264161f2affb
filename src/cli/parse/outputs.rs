//! The result of a parse, as text or JSON.

use std::io::{self, Write};

use serde_json::Value;

use super::Options;
use crate::cli::{Format, Outcome, note, say, source, write_lines};
use crate::engine::grammar::LineIndex;
use crate::engine::parse::tree::Tree;
use crate::engine::words::count;
use crate::report::diagnostics::Source;
use crate::report::json::{self, Object};
use crate::report::repair::repair_diff;
use crate::report::steps::narration;
use crate::report::ties::TieNarrator;
use crate::report::tree::{self, Labels};
use crate::workbench::Side;
use crate::workbench::parsing::{Assumptions, Parse, ParseFailure, Parsed, Recovery, Steps};

/// Just what the options ask for.
pub struct Outputs<'a> {
    parse: &'a Parse<'a>,
    options: &'a Options,
    tree: Option<Tree>,
    rejection: Option<(&'a Parsed, Source<'a>)>,
    steps: Option<(Steps, &'a Parsed)>,
    warning: Option<String>,
    notes: Vec<String>,
    /// As JSON. `None` unless there is a tree.
    ties: Option<Vec<Value>>,
}

impl<'a> Outputs<'a> {
    /// `name` is the input's.
    pub fn new(
        parse: &'a Parse<'a>,
        name: &'a str,
        options: &'a Options,
    ) -> Result<Self, ParseFailure> {
        let mut outputs = Self {
            parse,
            options,
            tree: None,
            rejection: None,
            steps: None,
            warning: None,
            notes: Vec::new(),
            ties: None,
        };
        if !options.quiet {
            outputs.tree = parse.tree(options.tree)?;
        }
        if !parse.verdict()? {
            outputs.rejection = Some((parse.errors()?, Source::new(name, parse.text)));
        }
        if options.trace {
            outputs.steps = Some((parse.steps()?, parse.errors()?));
        }
        if !options.quiet || options.format == Format::Json {
            let Assumptions { warning, notes } = parse.assumptions(options.side());
            (outputs.warning, outputs.notes) = (warning, notes);
            outputs.notes.extend(parse.notes_on_errors()?);
        }
        outputs.add_ties()?;
        Ok(outputs)
    }

    fn add_ties(&mut self) -> Result<(), ParseFailure> {
        let (parse, Some(shown), None) = (self.parse, &self.tree, &self.rejection) else {
            return Ok(());
        };
        let ties = match self.options.tree {
            Side::Original => Some(parse.ties(shown)?),
            Side::Transformed => parse
                .tree(Side::Original)?
                .map(|it| parse.ties(&it))
                .transpose()?,
        };
        let ties = ties.unwrap_or_default();
        let has_places = !ties.found.is_empty();
        let narrator = TieNarrator {
            grammar: &parse.document.original.grammar,
            text: parse.text,
            lines: &LineIndex::new(if has_places { parse.text } else { "" }),
        };
        self.notes.extend(narrator.notes(&ties));
        self.ties = Some(ties.found.iter().map(|it| narrator.json(it)).collect());
        Ok(())
    }

    pub fn write(&self, out: &mut dyn Write) -> Outcome {
        if !self.options.quiet {
            self.warning
                .as_ref()
                .inspect(|it| say(format_args!("warning: {it}")));
            self.notes.iter().for_each(note);
        }
        match self.options.format {
            Format::Text => self.write_text(out)?,
            Format::Json => self.write_json(out)?,
        }
        Ok(self.rejection.is_none().into())
    }

    fn labels(&self) -> Labels<'a> {
        Labels {
            grammar: &self.parse.rules(self.options.tree).grammar,
            text: Some(self.parse.text),
        }
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Some((steps, parsed)) = &self.steps {
            write_lines(out, narration(self.parse, steps, parsed).text())?;
            writeln!(out)?;
        }
        if let Some(tree) = &self.tree {
            let labels = self.labels();
            match self.options.derivation {
                Some(order) => write_lines(out, tree::derivation(tree, labels.grammar, order))?,
                None => write_lines(out, tree::outline(tree, |node| labels.of(tree.nodes[node])))?,
            }
        }
        match &self.rejection {
            Some((parsed, source)) => self.write_errors(parsed, source, out),
            None if self.options.quiet => Ok(()),
            None => writeln!(out, "accepted"),
        }
    }

    fn write_errors(
        &self,
        parsed: &Parsed,
        source: &Source,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        out.flush()?;
        for error in &parsed.errors {
            source::report(source, [&error.diagnostic()]);
        }
        let errors = count(parsed.errors.len(), "error");
        if parsed.is_cut_short {
            note(format_args!(
                "stopped after {errors}; --max-errors changes that"
            ));
        }
        if parsed.recovery == Recovery::None && self.options.recover != Recovery::None {
            note(format_args!(
                "stopped at the first error: {}",
                ParseFailure::TooManyTokens
            ));
        }
        if self.options.quiet {
            return Ok(());
        }

        let diff = repair_diff(
            self.parse.rules(self.parse.recovery_side()),
            source.text,
            parsed,
        );
        if !diff.lines.is_empty() {
            writeln!(out, "repaired:")?;
            diff.write(out)?;
        }
        writeln!(out, "rejected: {errors}")
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (parse, labels) = (self.parse, self.labels());
        let grammar = labels.grammar;
        let mut object = Object::begin(out)?;
        object.member("accepted", self.rejection.is_none())?;
        object.member("parser", parse.parser_name(self.options.side()))?;
        object.list("notes", self.warning.iter().chain(&self.notes))?;
        object.member("ties", &self.ties)?;

        let errors = self.rejection.iter().flat_map(|(parsed, source)| {
            parsed
                .errors
                .iter()
                .map(|it| json::syntax_error(grammar, source, it))
        });
        object.list("errors", errors)?;
        let repaired = self
            .rejection
            .as_ref()
            .and_then(|it| it.0.repaired.as_ref());
        object.member(
            "repaired",
            repaired.map(|sentence| json::names(grammar, sentence.iter().copied())),
        )?;

        if let Some((steps, parsed)) = &self.steps {
            let narration = narration(parse, steps, parsed);
            object.list(
                "steps",
                (0..steps.count()).map(|index| narration.json(index)),
            )?;
        }
        if let Some((tree, order)) = self.tree.as_ref().zip(self.options.derivation) {
            object.list("derivation", json::derivation(grammar, tree, order))?;
        }
        match &self.tree {
            Some(tree) => json::tree(object.key("tree")?, tree, &labels)?,
            None => object.member("tree", ())?,
        }
        object.end()
    }
}
