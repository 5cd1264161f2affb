//! `foresee export`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::destination::{Destination, title};
use super::input::InputArgs;
use super::source::GrammarArgs;
use super::{Answer, Failure, Outcome, note};
use crate::engine::budget::Monitor;
use crate::engine::transform::{Rewrite, RewriteError, automatic_plan};
use crate::report::export::{self, ExportError, Format, Subject, What};
use crate::workbench::parsing::Recovery;
use crate::workbench::{Method, Side};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    input: InputArgs,
    /// The part to write
    #[arg(long, default_value = "solution")]
    what: What,
    /// Whose table, trace or solution [default: ll1; lalr for items and automaton]
    #[arg(long, value_enum, ignore_case = true)]
    method: Option<Method>,
    /// A name or an extension [default: by the extension of --output]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Whose rules to show [default: original for grammar, tree and railroad, else transformed]
    #[arg(long, value_enum)]
    side: Option<Side>,
    /// The rewrites that make the transformed grammar, as for transform [default: ll1]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    apply: Vec<Rewrite>,
    /// The grammar of the exercise that FILE answers, for the solution to compare it with
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// What to do at a syntax error
    #[arg(long, value_name = "MODE", value_enum, default_value_t)]
    recover: Recovery,
    #[command(flatten)]
    destination: Destination,
}

impl Options {
    fn format(&self) -> Format {
        self.format
            .or_else(|| self.destination.by_extension())
            .unwrap_or(self.what.formats()[0])
    }

    fn method(&self) -> Result<Method, Failure> {
        let usual = if self.what.suits(Method::Ll1) {
            Method::Ll1
        } else {
            Method::Lalr
        };
        let method = self.method.unwrap_or(usual);
        let is_rewritten = !self.apply.is_empty() || self.reference.is_some();
        let complaint = if !self.what.suits(method) {
            format!(
                "{} has no {}",
                method.title(),
                self.what.title().to_lowercase()
            )
        } else if self.what == What::Railroad && (is_rewritten || self.side() != Side::Original) {
            "railroad diagrams are of the rules as written; export the grammar that transform gives"
                .into()
        } else if method != Method::Ll1 && is_rewritten {
            "--apply and --reference are for LL(1); leave out --method".into()
        } else {
            return Ok(method);
        };
        Err(Failure::Message(complaint))
    }

    /// Sets, tables and traces are of use once the grammar is LL(1); a tree reads best as written.
    fn side(&self) -> Side {
        self.side.unwrap_or(match self.what {
            What::Grammar if self.apply.is_empty() && self.method != Some(Method::Cyk) => {
                Side::Original
            }
            What::Tree | What::Railroad => Side::Original,
            _ => Side::Transformed,
        })
    }
}

pub fn run(mut options: Options, out: &mut dyn Write) -> Outcome {
    let (what, format, side) = (options.what, options.format(), options.side());
    what.check_format(format)?;
    let method = options.method()?;
    options.input.shift_from(&mut options.grammar)?;
    options.destination.refuse_to_replace([
        &options.grammar.file,
        &options.input.input_file,
        &options.reference,
    ])?;
    let (loaded, monitor) = (options.grammar.load()?, &Monitor::default());
    let (document, input) = (&loaded.document, options.input.read(&loaded.document)?);
    let needs_input = what.needs_input() || (what, method) == (What::Table, Method::Cyk);
    if needs_input && input.is_none() {
        return Err(Failure::Message(format!(
            "{}: name a file, or use --text",
            ExportError::NoInput
        )));
    }
    let shows_both_sides = matches!(what, What::Steps | What::Solution);
    let needs_stack = what == What::Tree && options.recover == Recovery::Panic;
    let plan = match &options.apply[..] {
        _ if what == What::Railroad => Vec::new(),
        _ if method != Method::Ll1 => method.plan(&[]),
        _ if side == Side::Original && !shows_both_sides && !needs_stack => Vec::new(),
        [] => automatic_plan(),
        plan => plan.to_vec(),
    };
    let transformed = &*document.transform(&plan, monitor);
    match &transformed.failure {
        None | Some((_, RewriteError::EmptyLanguage(_))) => {}
        Some((index, error)) => return Err(Failure::Message(format!("{}: {error}", plan[*index]))),
    }
    let is_unasked = options.side.is_none() && options.apply.is_empty() && !shows_both_sides;
    if is_unasked
        && method == Method::Ll1
        && side == Side::Transformed
        && !transformed.steps.is_empty()
    {
        note("this is for the grammar after rewriting; --side original gives it as written");
    }
    let input = input.as_ref().map(|it| it.1.as_str());
    let reference = options
        .reference
        .map(|path| {
            GrammarArgs {
                file: Some(path),
                ..GrammarArgs::default()
            }
            .load()
        })
        .transpose()?;
    let subject = Subject {
        reference: reference.as_ref().map(|it| &it.document),
        title: title(&loaded.name),
        document,
        transformed,
        side,
        method,
        input,
        recovery: options.recover,
        monitor,
    };
    let mut text = export::export(&subject, what, format)?;
    if options.destination.is_new_file() {
        text.insert_str(0, format.file_mark(&text));
    }
    options.destination.write(&text, out)?;
    Ok(Answer::Yes)
}
