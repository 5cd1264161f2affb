//! Places in a text.

use std::ops::Range;
use std::sync::Arc;

/// Byte offsets, on character boundaries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Both count from 1; the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub fn counted_from_zero(self) -> (usize, usize) {
        (self.line - 1, self.column - 1)
    }
}

impl std::fmt::Display for Position {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}

/// Where each line starts. LF, CRLF and a lone CR all end a line.
#[derive(Clone, Debug)]
pub struct LineIndex(Arc<Vec<u32>>);

impl Default for LineIndex {
    fn default() -> Self {
        Self::new("")
    }
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let starts = line_ends(text).map(|at| at as u32 + 1);
        Self(Arc::new(std::iter::once(0).chain(starts).collect()))
    }

    /// Counted from 1.
    pub fn line_of(&self, offset: u32) -> usize {
        self.0.partition_point(|&start| start <= offset)
    }

    pub fn position(&self, text: &str, offset: u32) -> Position {
        let line = self.line_of(offset);
        let before = text
            .get(self.0[line - 1] as usize..offset as usize)
            .unwrap_or("");
        Position {
            line,
            column: before.chars().count() + 1,
        }
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line(&self, text: &str, line: usize) -> Range<usize> {
        let start = self.0[line - 1] as usize;
        let end = self.0.get(line).map_or(text.len(), |&next| next as usize);
        start..start + text[start..end].trim_end_matches(['\r', '\n']).len()
    }
}

/// The last byte of each line end.
fn line_ends(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"))
}
