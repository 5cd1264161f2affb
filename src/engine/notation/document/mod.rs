//! What any reader is given of a document, such as a Markdown page: a text of the same length, in
//! which markup and whole blocks are blanked. So every span is one of the user's text.

mod blocks;
mod latex;
mod markdown;

use std::borrow::Cow;
use std::ops::Range;

use super::chars::{self, is_among};
use super::dialect::{Dialect, Setting, Value};
use super::report::Report;
use super::{Notation, comments};
use crate::engine::grammar::Span;

pub struct Page<'t> {
    pub text: Cow<'t, str>,
    /// So far only the user's choices, and the kind of document.
    pub dialect: Dialect,
    /// From `%notation`.
    pub notation: Option<Notation>,
    pub set_aside: Vec<Span>,
}

/// Each line that starts with the directive, and what follows the directive.
fn directive_lines<'t>(text: &'t str, name: &str) -> Vec<(Range<usize>, &'t str)> {
    let line = |at: usize| {
        let before = text[..at].trim_end_matches([' ', '\t', '\u{feff}']);
        let rest = text[at + name.len()..].split(chars::is_line_end).next();
        let starts_line = before.is_empty() || before.ends_with(chars::is_line_end);
        let rest = rest.filter(|it| starts_line && !it.starts_with(chars::is_name_char))?;
        let arguments = [" # ", " // "]
            .iter()
            .fold(rest, |it, mark| it.split(mark).next().unwrap_or(it));
        Some((at..at + name.len() + rest.len(), arguments))
    };
    Vec::from_iter(memchr::memmem::find_iter(text.as_bytes(), name).filter_map(line))
}

/// The text without its `%dialect` lines.
pub fn without_dialect(text: &str) -> String {
    let mut result = text.to_owned();
    for (line, _) in directive_lines(text, "%dialect").into_iter().rev() {
        let line_end = ["\r\n", "\n", "\r"]
            .iter()
            .find(|it| text[line.end..].starts_with(**it));
        result.replace_range(line.start..line.end + line_end.map_or(0, |it| it.len()), "");
    }
    result
}

/// `choices` override the text's own. With no `extension`, the notation is known to be a tool's.
pub fn page<'t>(
    text: &'t str,
    extension: Option<&str>,
    choices: &str,
    report: &mut Report,
) -> Page<'t> {
    let (mut dialect, mut plain) = (Dialect::default(), Cow::Borrowed(text));
    let lines = extension.map_or(Vec::new(), |_| directive_lines(text, "%dialect"));
    for (line, choices) in lines.into_iter().chain([(0..0, choices)]) {
        if let Err(fault) = dialect.choose_written(choices) {
            let hint = "write %dialect KEY=VALUE, as in %dialect square=option";
            report.error(
                "bad-directive",
                Span::new(line.start, line.end),
                fault,
                hint,
            );
        } else if !line.is_empty() {
            blocks::blank(plain.to_mut(), line);
        }
    }
    let declared = directive_lines(text, "%notation").pop();
    let name = declared.and_then(|it| {
        it.1.split(|c: char| !c.is_alphabetic())
            .find(|it| !it.is_empty())
    });
    let notation = name
        .and_then(Notation::from_name)
        .filter(|it| it.is_plain());

    let mut set_aside = Vec::new();
    if let Some(extension) = extension {
        if notation.is_none() {
            dialect.assume(Setting::Document, kind_of_document(text, extension));
        }
        let found = match dialect[Setting::Document] {
            Value::Markdown => Some(markdown::blocks(plain.to_mut())),
            Value::Latex => Some(latex::blocks(plain.to_mut())),
            _ => None,
        };
        match found {
            Some(found) => {
                set_aside = blocks::keep_grammar(plain.to_mut(), &found, &dialect, report);
            }
            None if notation.is_none() => uncomment(&mut plain, report),
            None => {}
        }
    }
    Page {
        text: plain,
        dialect,
        notation,
        set_aside,
    }
}

fn kind_of_document(text: &str, extension: &str) -> Value {
    let starts_line = |mark: &str| {
        let mut places = memchr::memmem::find_iter(text.as_bytes(), mark);
        let before = |at: usize| text[..at].trim_end_matches([' ', '$', '\u{feff}']);
        places.any(|at| before(at).is_empty() || before(at).ends_with(chars::is_line_end))
    };
    if is_among(extension, "md markdown mdx rmd qmd") || extension != "tex" && starts_line("```") {
        Value::Markdown
    } else if extension == "tex"
        || starts_line("\\begin{") && text.contains("\\end{") && text.contains("\\\\")
    {
        Value::Latex
    } else {
        Value::Plain
    }
}

/// Where every rule stands in a comment, the marks are only a margin.
fn uncomment(text: &mut Cow<str>, report: &mut Report) {
    let (mut margins, mut at) = (Vec::new(), 0);
    for line in text.split_inclusive(chars::is_line_end) {
        let rest = line.strip_prefix('#').or_else(|| line.strip_prefix("//"));
        match rest.map(|it| (it, it.trim_start())) {
            Some((rest, said))
                if comments::starts_rule(said) || !margins.is_empty() && said.starts_with('|') =>
            {
                margins.push(at..at + line.len() - rest.len());
            }
            None if !line.trim().is_empty() && !line.trim_start().starts_with('|') => return,
            _ => {}
        }
        at += line.len();
    }
    if let Some(first) = margins.first() {
        let message = "every rule stands in a comment, so the comments are read as rules";
        let span = Span::new(first.start, first.end);
        report.warn(
            "comment-or-terminal",
            span,
            message,
            "remove the marks before the rules",
        );
    }
    for margin in margins {
        blocks::put(text.to_mut(), margin, "");
    }
}
