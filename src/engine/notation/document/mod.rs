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

#[derive(Default)]
pub struct Page<'t> {
    pub text: Cow<'t, str>,
    /// So far only the user's choices, and the kind of document.
    pub dialect: Dialect,
    /// From `%notation`.
    pub notation: Option<Notation>,
    pub set_aside: Vec<Span>,
}

/// Where the mark has nothing but `margin` before it on its line.
fn at_line_starts<'t>(
    text: &'t str,
    mark: &'t str,
    margin: &'t str,
) -> impl Iterator<Item = usize> {
    memchr::memmem::find_iter(text.as_bytes(), mark).filter(|&at| {
        let before = text[..at].trim_end_matches(|c| c == '\u{feff}' || margin.contains(c));
        before.is_empty() || before.ends_with(chars::is_line_end)
    })
}

/// Each line that starts with the directive, and what follows the directive.
fn directive_lines<'t>(text: &'t str, name: &str) -> Vec<(Range<usize>, &'t str)> {
    let line = |at: usize| {
        let rest = text[at + name.len()..].split(chars::is_line_end).next();
        let rest = rest.filter(|it| !it.starts_with(chars::is_name_char))?;
        let arguments = rest.split(" # ").next()?.split(" // ").next()?;
        Some((at..at + name.len() + rest.len(), arguments))
    };
    Vec::from_iter(at_line_starts(text, name, " \t").filter_map(line))
}

/// The text without its `%dialect` lines.
pub fn without_dialect(text: &str) -> String {
    let mut result = text.to_owned();
    for (line, _) in directive_lines(text, "%dialect").into_iter().rev() {
        let line_end = ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|it| text[line.end..].starts_with(it));
        result.replace_range(line.start..line.end + line_end.map_or(0, str::len), "");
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
    let mut page = Page {
        text: text.into(),
        ..Page::default()
    };
    let lines = extension.map_or(Vec::new(), |_| directive_lines(text, "%dialect"));
    for (line, choices) in lines.into_iter().chain([(0..0, choices)]) {
        if let Err(fault) = page.dialect.choose_written(choices) {
            let hint = "write %dialect KEY=VALUE, as in %dialect square=option";
            let span = Span::new(line.start, line.end);
            report.error("bad-directive", span, fault, hint);
        } else if !line.is_empty() {
            blocks::blank(page.text.to_mut(), line);
        }
    }
    let declared = directive_lines(text, "%notation").pop().unwrap_or_default();
    let mut words = declared.1.split(|c: char| !c.is_alphabetic());
    let named = words
        .find(|it| !it.is_empty())
        .and_then(Notation::from_name);
    page.notation = named.filter(|it| it.is_plain());

    let Some(extension) = extension else {
        return page;
    };
    if page.notation.is_none() {
        (page.dialect).assume(Setting::Document, kind_of_document(text, extension));
    }
    let found = match page.dialect[Setting::Document] {
        Value::Markdown => markdown::blocks(page.text.to_mut()),
        Value::Latex => latex::blocks(page.text.to_mut()),
        _ => {
            uncomment(&mut page, report);
            return page;
        }
    };
    page.set_aside = blocks::keep_grammar(page.text.to_mut(), &found, &page.dialect, report);
    page
}

fn kind_of_document(text: &str, extension: &str) -> Value {
    let starts_line = |mark| at_line_starts(text, mark, " $").next().is_some();
    let has_rows = || starts_line("\\begin{") && text.contains("\\end{") && text.contains("\\\\");
    match extension {
        "tex" => Value::Latex,
        _ if is_among(extension, "md markdown mdx rmd qmd") || starts_line("```") => {
            Value::Markdown
        }
        _ if has_rows() => Value::Latex,
        _ => Value::Plain,
    }
}

/// Where every rule stands in a comment, the marks are only a margin.
fn uncomment(Page { text, notation, .. }: &mut Page, report: &mut Report) {
    let (mut margins, mut at) = (Vec::new(), 0);
    for line in text
        .split_inclusive(chars::is_line_end)
        .take_while(|_| notation.is_none())
    {
        let rest = line.strip_prefix('#').or_else(|| line.strip_prefix("//"));
        let said = rest.unwrap_or(line).trim();
        let goes_on = said.starts_with('|') && !margins.is_empty();
        if let Some(rest) = rest.filter(|_| goes_on || comments::starts_rule(said)) {
            margins.push(Span::new(at, at + line.len() - rest.len()));
        } else if rest.is_none() && !said.is_empty() && !goes_on {
            return;
        }
        at += line.len();
    }
    for margin in margins {
        let message = "every rule stands in a comment, so the comments are read as rules";
        let hint = "remove the marks before the rules";
        report.doubt("comment-or-terminal", margin, message, hint);
        blocks::put(text.to_mut(), margin.range(), "");
    }
}
