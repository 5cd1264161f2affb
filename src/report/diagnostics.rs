//! A diagnostic with its source line, for standard error.

use annotate_snippets::{Level, Renderer, Snippet};
use unicode_width::UnicodeWidthStr;

use crate::engine::grammar::{Diagnostic, LineIndex, Severity, Span, printable};

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 40;

/// A text that diagnostics point into.
pub struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub lines: LineIndex,
}

/// Part of one line, safe to print, and the place within it.
struct Excerpt {
    line: usize,
    text: String,
    place: std::ops::Range<usize>,
}

impl<'a> Source<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self {
            name,
            text,
            lines: LineIndex::new(text),
        }
    }

    /// `file:line:column: severity: message`
    pub fn headline(&self, diagnostic: &Diagnostic) -> String {
        let place = diagnostic.span.map_or(String::new(), |span| {
            format!(":{}", self.lines.position(self.text, span.start))
        });
        format!(
            "{}{place}: {}: {}",
            printable(self.name),
            diagnostic.severity.name(),
            printable(&diagnostic.message)
        )
    }

    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::Error,
            Severity::Warning => Level::Warning,
            Severity::Note => Level::Note,
        };
        let mut text = self.headline(diagnostic) + "\n";
        text.extend(diagnostic.span.map(|span| self.snippet(level, span)));
        if let Some((span, message)) = &diagnostic.related {
            text += &(self.headline(&Diagnostic::new(Severity::Note, "", Some(*span), message))
                + "\n"
                + &self.snippet(Level::Note, *span));
        }
        text.extend(
            diagnostic
                .hint
                .as_ref()
                .map(|hint| format!("  hint: {}\n", printable(hint))),
        );
        text
    }

    fn snippet(&self, level: Level, span: Span) -> String {
        let Excerpt { line, text, place } = self.excerpt(span);
        // The renderer takes a blank line for indentation to cut, and loses the place.
        if text.trim().is_empty() {
            let (margin, before) = (
                " ".repeat(line.to_string().len()),
                text[..place.start].width(),
            );
            let mark = if level == Level::Error { '^' } else { '-' };
            return format!("  {line} |\n  {margin} | {:before$}{mark}\n", "");
        }
        let snippet = Snippet::source(&text)
            .line_start(line)
            .annotation(level.span(place));
        let rendered = Renderer::plain()
            .render(level.title("").snippet(snippet))
            .to_string();
        let is_content = |line: &&str| line.contains('|') && line.trim() != "|";
        rendered
            .lines()
            .skip(1)
            .filter(is_content)
            .map(|line| format!("  {}\n", line.trim_end()))
            .collect()
    }

    fn excerpt(&self, span: Span) -> Excerpt {
        let line = self.lines.position(self.text, span.start).line;
        let range = self.lines.line(self.text, line);
        let [start, end] =
            [span.start, span.end].map(|at| (at as usize).clamp(range.start, range.end));
        let clean = |text: &str| printable(&text.replace('\t', " ")).into_owned();
        let head = |text: &str| {
            text.char_indices()
                .nth(CONTEXT)
                .map_or_else(|| clean(text), |(at, _)| clean(&text[..at]) + "...")
        };
        let before = &self.text[range.start..start];
        let before = before.char_indices().nth_back(CONTEXT).map_or_else(
            || clean(before),
            |(at, _)| format!("...{}", clean(&before[at..])),
        );
        let (within, after) = (
            head(&self.text[start..end]),
            head(&self.text[end..range.end]) + " ",
        );
        let length = if within.is_empty() {
            after.chars().next().map_or(0, char::len_utf8)
        } else {
            within.len()
        };
        Excerpt {
            line,
            place: before.len()..before.len() + length,
            text: before + &within + &after,
        }
    }
}
