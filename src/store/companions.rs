//! The other files that a grammar names, such as an ANTLR parser grammar's lexer grammar.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::file;
use crate::engine::limits;
use crate::engine::notation::{self, ReadOptions};

/// Where Maven and Gradle projects keep the grammars that are only imported.
const FOLDERS: [&str; 3] = ["", "imports", "import"];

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
    let read = |name: &str| file::read_text(&find(path, name)?, limits::GRAMMAR_BYTES).ok();

    let (mut files, mut pending) = (BTreeMap::new(), notation::named_files(text, options));
    while let Some(name) = pending
        .pop()
        .filter(|_| files.len() < limits::GRAMMAR_FILES)
    {
        if !files.contains_key(&name)
            && let Some(decoded) = read(&name)
        {
            pending.extend(notation::named_files(&decoded.text, options));
            files.insert(name, decoded.text);
        }
    }
    files
}
