//! The argument that names where a generated parser or an export goes.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::Failure;
use crate::store::file;

#[derive(Args)]
pub struct Destination {
    /// Write to this file in place of standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn file(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|&path| path != Path::new("-"))
    }

    /// Whether the text will begin a file, and not go to a pipe or a terminal.
    pub fn is_new_file(&self) -> bool {
        match self.file() {
            Some(path) => path.metadata().ok().is_none_or(|it| it.is_file()),
            None => Path::new("/dev/stdout")
                .metadata()
                .is_ok_and(|it| it.is_file() && it.len() == 0),
        }
    }

    pub fn by_extension<T: ValueEnum>(&self) -> Option<T> {
        T::from_str(self.file()?.extension()?.to_str()?, true).ok()
    }

    pub fn refuse_to_replace<'a>(
        &self,
        sources: impl IntoIterator<Item = &'a Option<PathBuf>>,
    ) -> Result<(), Failure> {
        let Some(target) = self.file().and_then(|path| path.canonicalize().ok()) else {
            return Ok(());
        };
        match sources
            .into_iter()
            .flatten()
            .find(|path| path.canonicalize().is_ok_and(|it| it == target))
        {
            Some(path) => Err(Failure::Message(format!(
                "{} is being read; name another output",
                path.display()
            ))),
            None => Ok(()),
        }
    }

    pub fn write(&self, text: &str, out: &mut dyn Write) -> Result<(), Failure> {
        match self.file() {
            Some(path) => Ok(file::write_atomic(path, text.as_bytes())?),
            None => Ok(out.write_all(text.as_bytes())?),
        }
    }
}

/// What is handed on names its grammar by the file alone: the folders are no one else's business.
pub fn title(source_name: &str) -> &str {
    Path::new(source_name)
        .file_name()
        .and_then(|name| name.to_str())
        .unwrap_or(source_name)
}
