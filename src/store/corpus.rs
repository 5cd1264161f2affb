//! The files of a corpus of inputs.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::session::Expectation;
use crate::engine::grammar::printable;
use crate::engine::limits;
use crate::engine::sort::StableSort;
use crate::engine::words::grouped;
use crate::workbench::corpus::Finding;

#[derive(Debug, thiserror::Error)]
pub enum CorpusError {
    #[error("cannot read {}: {}", printable(&.0.to_string_lossy()), .1)]
    Unreadable(PathBuf, io::Error),
    #[error("{} has no files", printable(&.0.to_string_lossy()))]
    Empty(PathBuf),
    #[error("{} passes the limit of {} files", printable(&.0.to_string_lossy()), grouped(limits::CORPUS_FILES))]
    TooLarge(PathBuf),
}

/// The folder of `examples/*.java`, and how the names of its files must end. Any other path is itself.
pub fn root_and_ending(path: &Path) -> (&Path, &str) {
    let ending = path
        .file_name()
        .and_then(|it| it.to_str()?.strip_prefix('*'));
    match (path.parent(), ending) {
        (Some(folder), Some(ending)) if folder.is_dir() && !path.exists() => (folder, ending),
        _ => (path, ""),
    }
}

/// The path itself, or if that is a folder the files below it, in order. There, what is hidden is passed
/// over, and so is a link to a folder, which could lead round in a circle.
pub fn files(path: &Path) -> Result<Vec<PathBuf>, CorpusError> {
    let (root, ending) = root_and_ending(path);
    let unreadable = |path: &Path, cause| CorpusError::Unreadable(path.to_owned(), cause);
    if !root.metadata().map_err(|it| unreadable(path, it))?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }

    let (mut files, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().map_err(|it| unreadable(&folder, it))? {
            let entry = entry.map_err(|it| unreadable(&folder, it))?;
            let name = entry.file_name();
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().is_ok_and(|it| it.is_dir()) {
                folders.push(entry.path());
            } else if name.as_encoded_bytes().ends_with(ending.as_bytes()) && entry.path().is_file()
            {
                files.push(entry.path());
            }
        }
        if files.len() > limits::CORPUS_FILES {
            return Err(CorpusError::TooLarge(path.to_owned()));
        }
    }
    files.stable_sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    Some(files)
        .filter(|it| !it.is_empty())
        .ok_or(CorpusError::Empty(path.to_owned()))
}

/// Of two lists that have one file, only the later keeps it. So a folder of inputs that must be rejected
/// may lie in a folder of good ones.
pub fn keep_last_mentions<'a>(lists: impl DoubleEndedIterator<Item = &'a mut Vec<PathBuf>>) {
    let mut seen = FxHashSet::default();
    for files in lists.rev() {
        files.retain(|it| seen.insert(std::path::absolute(it).unwrap_or(it.clone())));
    }
}

impl Expectation {
    /// An input that has no verdict meets neither.
    pub fn is_met_by(self, finding: &Finding) -> bool {
        match finding {
            Finding::Accepted { .. } => self == Self::Accept,
            Finding::Rejected(_) => self == Self::Reject,
            Finding::Unknown(_) => false,
        }
    }
}
