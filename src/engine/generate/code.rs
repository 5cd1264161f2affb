//! What the emitters share: indented lines, literals, and filling a template.

use itertools::Itertools;

/// A space at which a line may be broken. The model's texts hold no control characters.
pub const BREAK: char = '\u{1f}';
const WIDTH: usize = 100;
const INDENT: usize = 4;

#[derive(Default)]
pub struct Code {
    text: String,
    depth: usize,
}

impl Code {
    /// What `write` writes, `depth` levels in, without the last line end.
    pub fn block(depth: usize, write: impl FnOnce(&mut Code)) -> String {
        let mut code = Code {
            text: String::new(),
            depth,
        };
        write(&mut code);
        code.text.trim_end().to_owned()
    }

    /// What does not fit goes on at a [`BREAK`], one level further in.
    pub fn line(&mut self, text: impl AsRef<str>) {
        let mut pieces = text.as_ref().split(BREAK);
        let (mut line, mut depth) = (pieces.next().unwrap_or_default().to_owned(), self.depth);
        for piece in pieces {
            if depth * INDENT + line.chars().count() + piece.chars().count() < WIDTH {
                line.extend([" ", piece]);
            } else {
                self.write(depth, &line);
                (line, depth) = (piece.to_owned(), self.depth + 1);
            }
        }
        self.write(depth, &line);
    }

    fn write(&mut self, depth: usize, line: &str) {
        let indent = if line.is_empty() { 0 } else { depth * INDENT };
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.text.extend([line, "\n"]);
    }

    pub fn lines(&mut self, lines: impl IntoIterator<Item = impl AsRef<str>>) {
        for line in lines {
            self.line(line);
        }
    }

    pub fn indented(&mut self, write: impl FnOnce(&mut Code)) {
        self.depth += 1;
        write(self);
        self.depth -= 1;
    }

    pub fn braces(&mut self, head: impl AsRef<str>, write: impl FnOnce(&mut Code)) {
        self.line(format!("{} {{", head.as_ref()));
        self.indented(write);
        self.line("}");
    }

    /// On one line if that fits; else the items fill lines of their own.
    pub fn list(&mut self, open: &str, items: &[String], separator: &str, close: &str) {
        let whole = format!("{open}{}{close}", items.join(separator));
        if items.is_empty() || self.fits(&whole) {
            return self.line(whole);
        }
        self.line(open);
        self.indented(|code| code.fill(items, separator, ""));
        self.line(close);
    }

    pub fn fill(&mut self, items: &[String], separator: &str, end: &str) {
        let mut line = String::new();
        for (index, item) in items.iter().enumerate() {
            let piece = format!(
                "{item}{}",
                if index + 1 == items.len() {
                    end
                } else {
                    separator
                }
            );
            if !line.is_empty() && !self.fits(&format!("{line}{piece}")) {
                self.line(std::mem::take(&mut line).trim_end());
            }
            line += &piece;
        }
        self.line(line);
    }

    fn fits(&self, text: &str) -> bool {
        self.depth * INDENT + text.chars().count() <= WIDTH
    }
}

/// A string literal in any of the languages. The model's texts hold no control characters.
pub fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
}

pub fn without_trigraphs(text: &str) -> String {
    // Twice, for the pairs in a run of three overlap.
    text.replace("??", r"?\?").replace("??", r"?\?")
}

pub fn in_c_comment(text: &str) -> String {
    without_trigraphs(&text.replace("*/", r"*\/").replace("/*", r"/\*"))
}

pub fn commas(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    items.into_iter().join(&format!(",{BREAK}"))
}

/// Replaces each `@name@`, and heeds the lines `@if feature`, `@if not feature`, `@else` and `@end`.
/// What is put in is not searched again, so no symbol can be taken for a placeholder.
pub fn fill(
    template: &str,
    parts: &[(&str, String)],
    needs: impl Fn(&str) -> Option<bool>,
) -> String {
    let (mut text, mut conditions) = (String::new(), Vec::new());
    for line in template.lines() {
        if let Some(feature) = line.strip_prefix("@if ") {
            let negated = feature.strip_prefix("not ");
            let is_needed = needs(negated.unwrap_or(feature));
            conditions
                .push(is_needed.expect("a template asks for known features") == negated.is_none());
        } else if let ("@else", Some(condition)) = (line, conditions.last_mut()) {
            *condition = !*condition;
        } else if line == "@end" {
            conditions.pop();
        } else if !conditions.contains(&false) {
            let mut rest = line;
            while let Some((before, after)) = rest.split_once('@') {
                let filled = after.split_once('@').and_then(|(name, after)| {
                    Some((parts.iter().find(|part| part.0 == name)?.1.as_str(), after))
                });
                let (value, after) = filled.unwrap_or(("@", after));
                text.extend([before, value]);
                rest = after;
            }
            text.extend([rest, "\n"]);
        }
    }
    text
}
