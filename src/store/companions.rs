//! The other files that a grammar names, such as an ANTLR parser grammar's lexer grammar; and the
//! Lex file that the user has named for it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::file::{self, FileError};
use crate::engine::limits;
use crate::engine::notation::{self, ReadOptions};
use crate::engine::sort::StableSort;

/// Where Maven and Gradle projects keep the grammars that are only imported.
const FOLDERS: [&str; 3] = ["", "imports", "import"];

const LEX_EXTENSIONS: [&str; 6] = ["l", "ll", "lex", "flex", "lpp", "lxx"];

pub struct ScannerFile {
    /// Absolute.
    pub path: PathBuf,
    pub text: String,
}

impl ScannerFile {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        Ok(Self {
            text: file::read_text(path, limits::GRAMMAR_BYTES)?.text,
            path: std::path::absolute(path).unwrap_or_else(|_| path.into()),
        })
    }

    /// As [`find`] finds it again: one in the grammar's own folder moves with that folder.
    pub fn name_for(&self, grammar: Option<&Path>) -> String {
        let folder = grammar.and_then(Path::parent);
        let inside = folder.and_then(|it| self.path.strip_prefix(it).ok());
        inside.unwrap_or(&self.path).to_string_lossy().into_owned()
    }
}

/// The Lex files in the folder of the grammar at `path`; one with the grammar's own name first.
pub fn scanners_beside(path: &Path) -> Vec<PathBuf> {
    let entries = path.parent().and_then(|it| std::fs::read_dir(it).ok());
    let paths = entries.into_iter().flatten().flatten().map(|it| it.path());
    let is_lex = |it: &PathBuf| {
        it.extension()
            .is_some_and(|own| LEX_EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it)))
            && it.is_file()
    };
    let mut found: Vec<_> = paths.filter(is_lex).collect();
    found.stable_sort_by_cached_key(|it| (it.file_stem() != path.file_stem(), it.clone()));
    found
}

/// The text of the file `name`, for the grammar at `path`.
pub fn read(path: &Path, name: &str) -> Option<String> {
    Some(
        file::read_text(&find(path, name)?, limits::GRAMMAR_BYTES)
            .ok()?
            .text,
    )
}

/// Where the file `name` is, for the grammar at `path`.
pub fn find(path: &Path, name: &str) -> Option<PathBuf> {
    let folder = path.parent().unwrap_or(Path::new(""));
    FOLDERS
        .iter()
        .map(|it| folder.join(it).join(name))
        .find(|it| it.is_file())
}

/// Their texts by file name, from the folder of `path`. The reader reports any that is missing.
pub fn load(path: &Path, text: &str, options: &ReadOptions) -> BTreeMap<String, String> {
    let (mut files, mut pending) = (BTreeMap::new(), notation::named_files(text, options));
    while let Some(name) = pending
        .pop()
        .filter(|_| files.len() < limits::GRAMMAR_FILES)
    {
        if !files.contains_key(&name)
            && let Some(text) = read(path, &name)
        {
            pending.extend(notation::named_files(&text, options));
            files.insert(name, text);
        }
    }
    files
}
