//! Lines of text that know what they are, so that the screen can colour them.

use std::io::{self, Write};

/// Text between these is the part of a line that matters. They print as they are, for colour is
/// never the only signal.
pub const MARK: (char, char) = ('«', '»');

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Heading,
    Dim,
    Good,
    Bad,
    Added,
    Removed,
    /// A drawing or a table, which must not be wrapped.
    Figure,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub tone: Tone,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prose {
    pub lines: Vec<Line>,
}

impl Prose {
    pub fn line(tone: Tone, text: impl Into<String>) -> Self {
        Self { lines: vec![Line { tone, text: text.into() }] }
    }

    pub fn push(&mut self, tone: Tone, text: impl Into<String>) {
        self.lines.push(Line { tone, text: text.into() });
    }

    pub fn plain(&mut self, text: impl Into<String>) {
        self.push(Tone::Plain, text);
    }

    pub fn figure(&mut self, lines: impl IntoIterator<Item = String>) {
        lines.into_iter().for_each(|text| self.push(Tone::Figure, text));
    }

    /// An empty line, unless there is one or nothing yet.
    pub fn gap(&mut self) {
        if self.lines.last().is_some_and(|line| !line.text.is_empty()) {
            self.plain("");
        }
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.gap();
        self.push(Tone::Heading, text);
    }

    pub fn append(&mut self, other: Prose) {
        self.lines.extend(other.lines);
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.lines.iter().try_for_each(|line| writeln!(out, "{}", line.text))
    }
}

pub fn marked(text: &str) -> String {
    format!("{}{text}{}", MARK.0, MARK.1)
}

/// `1 step`, `26,432 steps`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}
