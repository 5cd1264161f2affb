//! The files of the session's folders, parsed, and what the last edits did to them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::budget::Monitor;
use crate::engine::grammar::LineIndex;
use crate::engine::limits;
use crate::engine::sort::StableSort;
use crate::store::corpus::CorpusError;
use crate::store::session::{Expectation, Folder};
use crate::store::{corpus, file};
use crate::workbench::corpus::{Examination, Finding, on_all_cores};
use crate::workbench::coverage::Coverage;
use crate::workbench::{Document, Method};

pub struct Corpus {
    pub document: Arc<Document>,
    /// Each with why it could not be listed, or else its files: the failing first, then the ambiguous.
    pub folders: Vec<(Folder, Result<Vec<CorpusFile>, String>)>,
    pub coverage: Coverage,
    /// In the grammar's text, from 0: those on which an unused alternative begins.
    pub unused_lines: FxHashSet<usize>,
    pub unused_count: usize,
    pub passing: usize,
    pub total: usize,
    /// The names of the files that passed before an edit, and still fail.
    pub broken: Vec<String>,
    /// Those that were mended by the last edit that changed a verdict.
    pub mended: Vec<String>,
}

pub struct CorpusFile {
    pub path: PathBuf,
    /// Its path below the folder.
    pub name: String,
    pub passes: bool,
    pub is_ambiguous: bool,
    /// Its first error, or why it has no verdict.
    pub remark: String,
    has_passed: bool,
}

impl Corpus {
    /// `typed` are the texts of the session's own inputs, which count for the coverage.
    pub fn new(
        document: Arc<Document>,
        method: Method,
        folders: &[Folder],
        typed: &[String],
        monitor: &Monitor,
    ) -> Self {
        let examination = Examination {
            method,
            counts_productions: true,
        };
        let mut coverage = Coverage::new(&document.original.grammar);
        let mut cover = |finding: &Finding| {
            if let Finding::Accepted { used, .. } = finding {
                coverage.add(used);
            }
        };
        for text in typed {
            cover(&document.examine(text, examination, monitor));
        }

        let examine = |path: &PathBuf| match file::read_text(path, limits::SCREEN_INPUT_BYTES) {
            Ok(decoded) => document.examine(&decoded.text, examination, monitor),
            Err(error) => Finding::Unknown(error.to_string()),
        };
        let mut lists = Vec::from_iter(folders.iter().map(|it| corpus::files(&it.path)));
        corpus::keep_last_mentions(lists.iter_mut().flatten());
        let mut parse = |folder: &Folder, paths: Result<Vec<PathBuf>, CorpusError>| {
            let paths = paths.map_err(|it| it.to_string())?;
            let findings = on_all_cores(&paths, monitor, &examine);
            findings
                .iter()
                .filter(|_| folder.expect == Expectation::Accept)
                .for_each(&mut cover);
            let mut files: Vec<_> = paths
                .into_iter()
                .zip(findings)
                .map(|it| CorpusFile::new(folder, it.0, it.1))
                .collect();
            files.stable_sort_by_key(|it| (it.passes, !it.is_ambiguous));
            Ok(files)
        };
        let folders = Vec::from_iter(
            folders
                .iter()
                .zip(lists)
                .map(|(it, paths)| (it.clone(), parse(it, paths))),
        );

        let lines = LineIndex::new(&document.text);
        let files = || folders.iter().flat_map(|it| it.1.iter().flatten());
        Self {
            unused_lines: coverage
                .unused()
                .filter_map(|it| Some(lines.line_of(it.span?.start) - 1))
                .collect(),
            unused_count: coverage.unused().count(),
            passing: files().filter(|it: &&CorpusFile| it.passes).count(),
            total: files().count(),
            broken: Vec::new(),
            mended: Vec::new(),
            document,
            folders,
            coverage,
        }
    }

    /// Notes what has changed since the result before.
    pub fn compare_with(&mut self, before: &Corpus) {
        let mut known: FxHashMap<(&Path, bool), &CorpusFile> = FxHashMap::default();
        for (folder, files) in &before.folders {
            let should_accept = folder.expect == Expectation::Accept;
            known.extend(
                files
                    .iter()
                    .flatten()
                    .map(|file| ((file.path.as_path(), should_accept), file)),
            );
        }

        let mut has_changed = false;
        for (folder, files) in &mut self.folders {
            for file in files.iter_mut().flatten() {
                let Some(old) =
                    known.get(&(file.path.as_path(), folder.expect == Expectation::Accept))
                else {
                    continue;
                };
                file.has_passed |= old.has_passed;
                has_changed |= file.passes != old.passes;
                self.broken
                    .extend((file.has_passed && !file.passes).then(|| file.name.clone()));
                self.mended
                    .extend((file.passes && !old.passes).then(|| file.name.clone()));
            }
        }
        if !has_changed {
            self.mended.clone_from(&before.mended);
        }
    }
}

impl CorpusFile {
    fn new(folder: &Folder, path: PathBuf, finding: Finding) -> Self {
        let passes = folder.expect.is_met_by(&finding);
        let (is_ambiguous, remark) = match finding {
            Finding::Accepted { ties, .. } if passes => (!ties.found.is_empty(), String::new()),
            Finding::Accepted { .. } => (false, "it is accepted".into()),
            Finding::Rejected(remark) | Finding::Unknown(remark) => (false, remark),
        };
        let below = path
            .strip_prefix(corpus::root_and_ending(&folder.path).0)
            .ok()
            .filter(|it| !it.as_os_str().is_empty());
        Self {
            name: below.unwrap_or(&path).to_string_lossy().into_owned(),
            path,
            passes,
            is_ambiguous,
            remark,
            has_passed: passes,
        }
    }
}
