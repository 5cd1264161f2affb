//! Bison's examples, and its XML reports.

use std::path::{Path, PathBuf};

pub const EXAMPLES: &str = "/usr/share/doc/bison/examples";

pub fn yacc_files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .map(|it| it.unwrap().path());
    let is_grammar = |path: &PathBuf| path.extension().is_some_and(|it| it == "y" || it == "yy");
    paths
        .flat_map(|it| {
            if it.is_dir() {
                yacc_files(&it)
            } else {
                vec![it]
            }
        })
        .filter(is_grammar)
        .collect()
}

/// Every stretch of `xml` between the two marks.
pub fn between<'x>(xml: &'x str, before: &str, after: &str) -> Vec<&'x str> {
    xml.split(before)
        .skip(1)
        .map(|it| it.split(after).next().unwrap())
        .collect()
}
