//! What the emitters share: indented lines, literals, and filling a template.

use super::model::{Call, Model};
use super::{MAX_DEPTH, MAX_ERRORS};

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

    pub fn line(&mut self, text: impl AsRef<str>) {
        let text = text.as_ref();
        let indent = if text.is_empty() {
            0
        } else {
            self.depth * INDENT
        };
        self.text += &format!("{:indent$}{text}\n", "");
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

pub fn fill_template(template: &str, model: &Model, parts: &[(&str, String)]) -> String {
    let common = [
        ("version", env!("CARGO_PKG_VERSION").to_owned()),
        ("max_depth", MAX_DEPTH.to_string()),
        ("max_errors", MAX_ERRORS.to_string()),
        ("token_count", model.tokens.len().to_string()),
        ("rule_count", model.functions.len().to_string()),
        ("start", model.functions[0].name.snake()),
    ];
    let needs = |feature: &str| {
        Some(match feature {
            "mistakes" => !model.mistakes.is_empty(),
            "links" => model.has_call(|call| matches!(call, Call::ContinueWith { .. })),
            "take" => model.has_call(|call| matches!(call, Call::Take(_) | Call::Expect { .. })),
            "expect" => model.has_call(|call| matches!(call, Call::Expect { .. })),
            _ => return None,
        })
    };
    fill(template, &[parts, &common].concat(), needs)
}

/// Replaces each `@name@`, and keeps the lines from `@if feature` to `@end` only if they are needed.
/// What is put in is not searched again, so no symbol can be taken for a placeholder.
pub fn fill(
    template: &str,
    parts: &[(&str, String)],
    needs: impl Fn(&str) -> Option<bool>,
) -> String {
    let (mut text, mut conditions) = (String::new(), Vec::new());
    for line in template.lines() {
        if let Some(feature) = line.strip_prefix("@if ") {
            conditions.push(needs(feature).expect("a template asks for known features"));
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
