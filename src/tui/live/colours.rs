//! Syntax colours. They come from the whole text, for a comment or an action can span lines, and so
//! trail the editor by a moment.

use std::ops::Range;

use crate::engine::grammar::{LineIndex, Span};
use crate::engine::notation::{Class, Notation};
use crate::workbench::texts;

/// A longer line is drawn without colours.
const LONGEST_LINE: usize = 20_000;
/// A larger text is coloured line by line.
const LARGEST_TEXT: usize = 2 << 20;

pub type Classes = Vec<(Range<usize>, Class)>;

#[derive(Default)]
pub struct Colours {
    notation: Option<Notation>,
    text: String,
    lines: LineIndex,
    classes: Classes,
}

impl Colours {
    pub fn new(text: &str, notation: Notation, set_aside: &[Span]) -> Self {
        let text = if text.len() <= LARGEST_TEXT { text } else { "" };
        Self {
            notation: Some(notation),
            text: text.into(),
            lines: LineIndex::new(text),
            classes: texts::classes_of_text(text, notation, set_aside),
        }
    }

    /// Every name as it is spelled, with repeats.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let names = self.classes.iter().filter(|it| it.1 == Class::Name);
        names.map(|it| &self.text[it.0.clone()])
    }

    /// For line `number`, from 0, of the editor's `lines`.
    pub fn of_line(&self, lines: &[String], number: usize) -> Classes {
        let (line, count) = (&lines[number], self.lines.line_of(self.text.len() as u32));
        if line.len() > LONGEST_LINE {
            return Vec::new();
        }

        // Lines below an edit have kept their distance from the end.
        let stored =
            |number: usize| (number < count).then(|| self.lines.line(&self.text, number + 1));
        let places = [Some(number), (number + count).checked_sub(lines.len())];
        let unchanged = places
            .into_iter()
            .flatten()
            .filter_map(stored)
            .find(|it| self.text[it.clone()] == **line);

        let notation = self.notation.unwrap_or(Notation::Bnf);
        match unchanged.or(stored(number).filter(|_| !notation.is_plain() && !self.text.is_empty()))
        {
            Some(bytes) => self.within(bytes),
            None => texts::classes_of_line(line, notation),
        }
    }

    fn within(&self, line: Range<usize>) -> Classes {
        let from = self.classes.partition_point(|it| it.0.end <= line.start);
        let inside = self.classes[from..]
            .iter()
            .take_while(|it| it.0.start < line.end);
        let in_line = |byte: usize| byte.clamp(line.start, line.end) - line.start;
        inside
            .map(|(range, class)| (in_line(range.start)..in_line(range.end), *class))
            .collect()
    }
}
