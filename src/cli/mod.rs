//! The command line: one file a subcommand. docs/command-line.md is the manual.

mod ambiguity;
mod check;
mod classify;
mod compare;
mod destination;
mod examples;
mod exercise;
mod export;
mod generate;
mod input;
mod manual;
mod mark;
mod parse;
mod screen;
mod sentences;
mod source;
mod test;
mod transform;
mod values;
mod why;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand, ValueEnum};

use crate::engine::grammar::printable;

const EXIT_STATUS: &str = "Exit status: 0 yes, 1 no, 2 bad usage, unreadable input or a limit, 3 undecided within the budget.";

/// A terminal workbench for context-free grammars. With no subcommand it opens the workbench.
#[derive(Parser)]
#[command(name = "foresee", version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    workbench: screen::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Say whether a grammar is LL(1) or in an LR class, with its table and conflicts
    Check(check::Options),
    /// Say which of the LL and LR classes a grammar is in
    Classify(classify::Options),
    /// Rewrite a grammar, by default to LL(1)
    Transform(transform::Options),
    /// Say whether an input is a sentence, with its tree and errors
    Parse(parse::Options),
    /// Explain a member of FIRST or FOLLOW or a table cell; show rounds, matrix or diagrams
    Why(why::Options),
    /// Look for a sentence with two trees
    Ambiguity(ambiguity::Options),
    /// Look for a sentence that only one of two grammars has
    Compare(compare::Options),
    /// List sentences, shortest first or at random
    Sentences(sentences::Options),
    /// Write a recursive-descent parser in Rust, C or Python
    Generate(generate::Options),
    /// Write a result as Markdown, CSV, LaTeX, DOT, SVG, Yacc or HTML
    Export(export::Options),
    /// Parse every file of a folder, or a session's inputs, and list what fails
    Test(test::Options),
    /// Make a fresh exercise, or a sheet of them and its answer key
    Exercise(exercise::Options),
    /// Mark a file of answers, or a rewritten grammar
    Mark(mark::Options),
    /// List the example grammars, or print one
    Examples(examples::Options),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes = 0,
    No = 1,
    Undecided = 3,
}

impl From<bool> for Answer {
    fn from(is_yes: bool) -> Self {
        if is_yes { Answer::Yes } else { Answer::No }
    }
}

/// Whatever ends with exit status 2.
#[derive(Debug)]
pub enum Failure {
    Message(String),
    /// Its diagnostics have been printed.
    Reported,
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Message(error.to_string())
    }
}

type Outcome = Result<Answer, Failure>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

/// Once the reader has gone, output is dropped, so that the exit status is still the answer.
struct Output<W>(Option<W>);

impl<W: Write> Output<W> {
    fn unless_closed(&mut self, action: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        match self.0.as_mut().map_or(Ok(()), action) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.0 = None,
            result => result?,
        }
        Ok(())
    }
}

impl<W: Write> Write for Output<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|out| out.write_all(bytes))
            .map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(W::flush)
    }
}

/// To standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn say(message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "{message}");
}

fn note(message: impl std::fmt::Display) {
    say(format_args!("note: {message}"));
}

fn write_lines(out: &mut dyn Write, lines: impl IntoIterator<Item = String>) -> io::Result<()> {
    lines
        .into_iter()
        .try_for_each(|line| writeln!(out, "{line}"))
}

/// The arguments, as data. If their types were public, all that clap derives for them would be compiled.
pub fn definition() -> clap::Command {
    Cli::command()
}

pub fn run() -> ExitCode {
    let Cli { command, workbench } = Cli::parse();
    let outcome = match command {
        Some(command) => run_command(command),
        None => screen::run(workbench),
    };
    match outcome {
        Ok(answer) => return ExitCode::from(answer as u8),
        Err(Failure::Message(message)) => message.lines().enumerate().for_each(|(index, line)| {
            say(format_args!(
                "{}{}",
                if index == 0 { "foresee: " } else { "" },
                printable(line)
            ));
        }),
        Err(Failure::Reported) => {}
    }
    ExitCode::from(2)
}

fn run_command(command: Command) -> Outcome {
    let out = &mut BufWriter::with_capacity(1 << 16, Output(Some(io::stdout().lock())));
    let outcome = match command {
        Command::Check(options) => check::run(&options, out),
        Command::Classify(options) => classify::run(&options, out),
        Command::Transform(options) => transform::run(&options, out),
        Command::Parse(options) => parse::run(options, out),
        Command::Why(options) => why::run(&options, out),
        Command::Ambiguity(options) => ambiguity::run(&options, out),
        Command::Compare(options) => compare::run(&options, out),
        Command::Sentences(options) => sentences::run(&options, out),
        Command::Generate(options) => generate::run(&options, out),
        Command::Export(options) => export::run(options, out),
        Command::Test(options) => test::run(options, out),
        Command::Exercise(options) => exercise::run(&options, out),
        Command::Mark(options) => mark::run(options, out),
        Command::Examples(options) => examples::run(&options, out),
        Command::Completions { shell } => manual::completions(shell, out),
        Command::Man => manual::man_page(out),
    };
    out.flush()?;
    outcome
}
