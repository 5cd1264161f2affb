//! What the pictures share: an SVG canvas, and labels made safe for SVG and DOT.

use unicode_width::UnicodeWidthStr;

use crate::engine::words::clipped;

/// More parts than this make a picture that no viewer opens.
pub(super) const MOST_PARTS: usize = 100_000;
pub(super) const FONT_SIZE: usize = 14;
/// A little more than a character of any common fixed-width font takes.
pub(super) const CHAR_WIDTH: usize = 9;
const LONGEST_LABEL: usize = 200;

pub(super) const INK: &str = "#1c1c1c";
pub(super) const TERMINAL_INK: &str = "#0b5394";
pub(super) const ERROR_INK: &str = "#b3261e";

/// For XML and HTML text.
pub(super) fn escape(text: &str) -> String {
    let text = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;");
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
pub(super) fn dot_string(label: &str) -> String {
    format!(
        "\"{}\"",
        clipped(label, LONGEST_LABEL)
            .replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    )
}

pub(super) fn text_width(label: &str) -> usize {
    clipped(label, LONGEST_LABEL).width() * CHAR_WIDTH
}

/// Lines lie under shapes, and shapes under text, in whatever order they are added.
#[derive(Default)]
pub(super) struct Canvas {
    lines: String,
    shapes: String,
    texts: String,
}

impl Canvas {
    /// `path` is in SVG's path notation.
    pub fn line(&mut self, path: &str) {
        self.lines += &format!("<path d=\"{path}\"/>\n");
    }

    pub fn arrowhead(&mut self, (x, y): (usize, usize), direction: Direction) {
        let sides = match direction {
            Direction::Right => "-8 -4v8",
            Direction::Up => "-4 8h8",
        };
        self.lines += &format!("<path d=\"M{x} {y}l{sides}z\" fill=\"#555\"/>\n");
    }

    pub fn circle(&mut self, (x, y): (usize, usize), radius: usize) {
        self.shapes += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>\n");
    }

    pub fn frame(&mut self, (x, y): (usize, usize), width: usize, height: usize) {
        let (x, y) = (x - width / 2, y - height / 2);
        self.shapes += &format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"4\"/>\n"
        );
    }

    /// Centred on the point.
    pub fn text(&mut self, (x, y): (usize, usize), ink: &str, label: &str) {
        let (y, label) = (y + FONT_SIZE / 3, escape(&clipped(label, LONGEST_LABEL)));
        self.texts += &format!("<text x=\"{x}\" y=\"{y}\" fill=\"{ink}\">{label}</text>\n");
    }

    pub fn finish(self, width: usize, height: usize) -> String {
        let Canvas {
            lines,
            shapes,
            texts,
        } = self;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
             <g stroke=\"#555\" fill=\"none\">\n{lines}</g>\n<g stroke=\"#555\" fill=\"#f5f5f2\">\n{shapes}</g>\n\
             <g font-family=\"monospace\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">\n{texts}</g>\n</svg>\n"
        )
    }
}

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Right,
    Up,
}
