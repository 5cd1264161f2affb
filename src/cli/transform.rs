//! `foresee transform`

use std::io::Write;

use clap::{Args, ValueEnum};

use super::source::GrammarArgs;
use super::{Answer, Failure, Format, Outcome, note, say};
use crate::engine::budget::Monitor;
use crate::engine::notation::Style;
use crate::engine::transform::{Kind, Rewrite, RewriteError};
use crate::report::json::{self, Object};
use crate::report::{explain, verdict};

const CONFLICTS_SHOWN: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    Bnf,
    Ebnf,
}

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The rewrites, in order; NAME@RULE applies one to a single rule
    #[arg(long, value_name = "A,B", value_delimiter = ',', default_value = "ll1", long_help = apply_help())]
    apply: Vec<Rewrite>,
    /// The order of nonterminals for removing left recursion [default: as written]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    order: Vec<String>,
    /// Show each step with its reason, as comments above the grammar
    #[arg(long)]
    steps: bool,
    /// The notation of the result
    #[arg(long, value_enum)]
    to: Option<Target>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

fn apply_help() -> String {
    let kinds: String = Kind::all()
        .map(|kind| format!("\n  {:<26} {}", kind.name(), kind.title()))
        .collect();
    format!(
        "The rewrites, in order. NAME@RULE applies one to a single rule; substitute@A=B puts B into A; rename@A=B renames A.\n{kinds}"
    )
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let loaded = options.grammar.load_as(options.format, out)?;
    let mut plan = options.apply.clone();
    if !options.order.is_empty() && !plan.iter().any(|it| it.kind.removes_left_recursion()) {
        return Err(Failure::Message(
            "--order needs a rewrite that removes left recursion, as in --apply left-recursion,ll1"
                .into(),
        ));
    }
    for rewrite in plan
        .iter_mut()
        .filter(|it| it.kind.removes_left_recursion() && it.arguments.is_empty())
    {
        rewrite.arguments.clone_from(&options.order);
    }
    plan.extend((options.to == Some(Target::Ebnf)).then(|| Kind::ToEbnf.into()));
    let monitor = Monitor::default();
    let transformed = loaded.document.transform(&plan, &monitor);
    match &transformed.failure {
        Some((_, error @ RewriteError::EmptyLanguage(_))) => say(format_args!("foresee: {error}")),
        Some((index, error)) => return Err(Failure::Message(format!("{}: {error}", plan[*index]))),
        None => {}
    }
    let analysis = &transformed.analysis;
    let text = analysis.write(if options.to == Some(Target::Bnf) {
        Style::Bnf
    } else {
        transformed.style
    });
    if options.format == Format::Json {
        let mut object = Object::begin(out)?;
        json::grammar(&mut object, analysis)?;
        object.list("steps", transformed.steps.iter().map(json::rewrite_step))?;
        json::conflicts(&mut object, analysis, false)?;
        object.member("text", text)?;
        object.end()?;
    } else {
        if options.steps {
            explain::steps(&transformed.steps)
                .lines
                .iter()
                .try_for_each(|line| writeln!(out, "{}", format!("# {}", line.text).trim_end()))?;
        } else {
            transformed.assumptions().for_each(note);
        }
        out.write_all(text.as_bytes())?;
    }
    out.flush()?;
    for line in &verdict::obstacles(&transformed, CONFLICTS_SHOWN, &monitor).lines {
        say(&line.text);
    }
    let wants_ll1 = plan
        .iter()
        .rev()
        .find(|it| it.kind != Kind::ToEbnf)
        .is_some_and(|it| it.kind == Kind::Ll1 && it.rule.is_none());
    Ok(Answer::from(
        transformed.failure.is_none() && (analysis.is_ll1() || !wants_ll1),
    ))
}
