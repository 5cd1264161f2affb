//! The arguments that name the parser's input.

use std::path::PathBuf;

use clap::Args;

use super::source::{self, GrammarArgs};
use super::{Failure, note};
use crate::engine::limits;
use crate::workbench::Document;

#[derive(Args)]
pub struct InputArgs {
    /// The input, or - for standard input
    pub input_file: Option<PathBuf>,
    /// The input itself
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub text: Option<String>,
}

impl InputArgs {
    /// With `--example`, the first file named is the input.
    pub fn shift_from(&mut self, grammar: &mut GrammarArgs) -> Result<(), Failure> {
        if grammar.example.is_some() && self.input_file.is_none() {
            self.input_file = grammar.file.take();
        }
        let both_stdin = [&grammar.file, &self.input_file]
            .iter()
            .all(|it| it.as_deref().is_some_and(source::is_stdin));
        match (&self.input_file, &self.text) {
            (Some(_), Some(_)) => Err(Failure::Message(
                "give the input as a file or with --text, not both".into(),
            )),
            _ if both_stdin => Err(Failure::Message(
                "the grammar and the input cannot both come from standard input".into(),
            )),
            _ => Ok(()),
        }
    }

    /// Its name and its text; `None` if no argument and not the grammar's own file gives one.
    pub fn read(&self, document: &Document) -> Result<Option<(String, String)>, Failure> {
        let typed = |text: &String| match document.unescaped(text) {
            Some(plain) => {
                note(r"an escape such as \n in --text is read as the token that it stands for");
                plain
            }
            None => text.clone(),
        };
        if let Some(path) = &self.input_file {
            return source::read(path, limits::INPUT_BYTES).map(Some);
        }
        let text = self.text.as_ref().map(typed).or(document.input.clone());
        Ok(text.map(|text| ("<text>".into(), text)))
    }
}
