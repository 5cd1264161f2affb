//! The arguments that name a grammar, and reading it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::{Failure, Format, say};
use crate::engine::grammar::{Diagnostic, LineIndex, printable};
use crate::engine::limits;
use crate::engine::notation::{Context, Dialect, Notation, ReadOptions};
use crate::report::diagnostics::Source;
use crate::report::json::{self, Object};
use crate::store::encoding::Decoded;
use crate::store::session::{Session, is_session_file};
use crate::store::{companions, file, gallery};
use crate::workbench::Document;

#[derive(Args, Clone, Default)]
pub struct GrammarArgs {
    /// The grammar file, a session file, or - for standard input
    pub file: Option<PathBuf>,
    /// Use a grammar of the gallery in place of FILE
    #[arg(long, value_name = "NAME")]
    pub example: Option<String>,
    /// Read it in this notation, whatever it looks like
    #[arg(long, ignore_case = true)]
    pub notation: Option<Notation>,
    /// Say what marks mean, as %dialect does: "square=option empty=e"
    #[arg(long, value_name = "CHOICES", value_parser = dialect)]
    pub dialect: Option<String>,
    /// Take this rule for the start symbol
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    #[arg(skip)]
    pub takes_lexer_alone: bool,
    /// Take the scanner from this Lex or Flex file
    #[arg(long, value_name = "FILE.l")]
    pub scanner: Option<PathBuf>,
}

pub struct Loaded {
    pub name: String,
    pub text: String,
    pub document: Document,
    lines: LineIndex,
}

/// Refuses a wrong `--dialect` before any file is read.
pub fn dialect(choices: &str) -> Result<String, String> {
    Dialect::default().choose_written(choices)?;
    Ok(choices.to_owned())
}

/// The members that say how a text was read.
pub fn write_reading(
    object: &mut Object,
    notation: Notation,
    dialect: Option<&Dialect>,
) -> io::Result<()> {
    object.member("notation", notation.name())?;
    dialect.map_or(Ok(()), |it| {
        object.member("dialect", crate::report::dialect::json(it))
    })
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The name to use in messages, and the text. A guess about the encoding is stated.
pub fn read(path: &Path, limit: usize) -> Result<(String, String), Failure> {
    let name = if is_stdin(path) {
        "<stdin>".into()
    } else {
        path.to_string_lossy().into_owned()
    };
    let Decoded { text, note, .. } = if is_stdin(path) {
        file::read_stream(io::stdin().lock(), &name, limit)
    } else {
        file::read_text(path, limit)
    }?;
    if let Some(note) = note {
        say(format_args!("{}: note: {note}", printable(&name)));
    }
    Ok((name, text))
}

/// For `--scanner`.
pub fn with_scanner(mut context: Context, scanner: Option<&Path>) -> Result<Context, Failure> {
    if let Some(path) = scanner {
        let (name, text) = read(path, limits::GRAMMAR_BYTES)?;
        context.files.insert(name.clone(), text);
        context.scanner = Some(name);
    }
    Ok(context)
}

pub fn report<'a>(source: &Source, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
    for diagnostic in diagnostics {
        say(source.render(diagnostic).trim_end());
    }
}

impl GrammarArgs {
    /// Prints the reader's diagnostics.
    pub fn load(&self) -> Result<Loaded, Failure> {
        self.load_as(Format::Text, &mut io::sink())
    }

    /// As JSON, an unreadable grammar still gives an object with its diagnostics.
    pub fn load_as(&self, format: Format, out: &mut dyn Write) -> Result<Loaded, Failure> {
        let (name, text) = match (&self.file, &self.example) {
            (Some(path), None) if is_session_file(path) => {
                let grammar = Session::load(path)?.grammar;
                let options = ReadOptions {
                    notation: self.notation.or(grammar.read_options().notation),
                    ..grammar.read_options()
                };
                let context = Context {
                    takes_lexer_alone: self.takes_lexer_alone,
                    start: self.start.clone().or(grammar.start),
                    dialect: self.dialect.clone().or(grammar.dialect),
                    files: grammar.files,
                    scanner: grammar.scanner,
                };
                let context = with_scanner(context, self.scanner.as_deref())?;
                return Loaded::new(
                    path.to_string_lossy().into_owned(),
                    grammar.text,
                    &options,
                    &context,
                    format,
                    out,
                );
            }
            (Some(path), None) => read(path, limits::GRAMMAR_BYTES)?,
            (None, Some(name)) => gallery::find(name)
                .map(|it| (it.file.clone(), it.text().to_owned()))
                .map_err(Failure::Message)?,
            (None, None) => {
                return Err(Failure::Message(
                    "name a grammar: a FILE, - for standard input, or --example NAME".into(),
                ));
            }
            (Some(_), Some(_)) => {
                return Err(Failure::Message(
                    "name a FILE or an --example, not both".into(),
                ));
            }
        };
        let options = ReadOptions {
            notation: self.notation,
            ..Session::new(&name, "").grammar.read_options()
        };
        let files = self
            .file
            .as_ref()
            .map(|path| companions::load(path, &text, &options));
        let context = Context {
            takes_lexer_alone: self.takes_lexer_alone,
            start: self.start.clone(),
            dialect: self.dialect.clone(),
            files: files.unwrap_or_default(),
            scanner: None,
        };
        let context = with_scanner(context, self.scanner.as_deref())?;
        Loaded::new(name, text, &options, &context, format, out)
    }
}

impl Loaded {
    pub fn new(
        name: String,
        text: String,
        options: &ReadOptions,
        context: &Context,
        format: Format,
        out: &mut dyn Write,
    ) -> Result<Self, Failure> {
        match Document::read_with(&text, options, context) {
            Ok(document) => {
                let loaded = Self {
                    lines: LineIndex::new(&text),
                    name,
                    text,
                    document,
                };
                report(&loaded.source(), &loaded.document.diagnostics);
                Ok(loaded)
            }
            Err(unreadable) => {
                let source = Source::new(&name, &text);
                report(&source, &unreadable.diagnostics);
                if format == Format::Json {
                    let mut object = Object::begin(out)?;
                    write_reading(
                        &mut object,
                        unreadable.notation,
                        unreadable.dialect.as_ref(),
                    )?;
                    object.list(
                        "diagnostics",
                        unreadable
                            .diagnostics
                            .iter()
                            .map(|it| json::diagnostic(&source, it)),
                    )?;
                    object.end()?;
                }
                Err(Failure::Reported)
            }
        }
    }

    pub fn source(&self) -> Source<'_> {
        Source {
            name: &self.name,
            text: &self.text,
            lines: self.lines.clone(),
        }
    }
}
