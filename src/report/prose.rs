//! Lines of text that know what they are, so that the screen can colour them.

use std::io::{self, Write};

use super::grid::Grid;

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
        Self {
            lines: vec![Line {
                tone,
                text: text.into(),
            }],
        }
    }

    pub fn push(&mut self, tone: Tone, text: impl Into<String>) {
        self.lines.push(Line {
            tone,
            text: text.into(),
        });
    }

    pub fn plain(&mut self, text: impl Into<String>) {
        self.push(Tone::Plain, text);
    }

    pub fn figure(&mut self, lines: impl IntoIterator<Item = String>) {
        for text in lines {
            self.push(Tone::Figure, text);
        }
    }

    /// Rows in aligned columns, which may be wrapped.
    pub fn columns(&mut self, rows: impl IntoIterator<Item = Vec<String>>) {
        for line in Grid::new(&[], rows).lines() {
            self.plain(line);
        }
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
        self.lines
            .iter()
            .try_for_each(|line| writeln!(out, "{}", line.text))
    }
}

pub fn marked(text: &str) -> String {
    format!("{}{text}{}", MARK.0, MARK.1)
}
