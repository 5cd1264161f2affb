//! The blocks of a Markdown page, with the markup in its paragraphs and tables taken out.

use std::ops::Range;

use itertools::Itertools;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};
use rustc_hash::FxHashSet;

use super::blocks::{Block, blank, put};
use super::latex;
use crate::engine::notation::chars::is_among;
use crate::engine::notation::{chars, comments};

/// HTML that only sets type. Any other tag is likely a rule's name.
const TYPE_TAGS: &str = "b i u em strong code tt kbd pre sub span var samp";

pub fn blocks(text: &mut String) -> Vec<Block> {
    // The parser would take a byte-order mark for text.
    let source = text
        .strip_prefix('\u{feff}')
        .map_or(text.clone(), |it| format!("\n\n\n{it}"));
    let parser = Parser::new_ext(&source, Options::ENABLE_TABLES | Options::ENABLE_MATH);
    let closed_tags = Vec::from_iter(
        TYPE_TAGS
            .split(' ')
            .filter(|it| source.contains(&format!("</{it}>"))),
    );
    let (mut blocks, mut open) = (Vec::new(), None::<Block>);
    let (mut language, mut is_heading) = (None, false);
    for (event, range) in parser.into_offset_iter() {
        match event {
            Event::Start(Tag::Table(columns)) => {
                blocks.extend(open.take());
                table(text, range.clone(), columns.len());
                open = Some(Block {
                    range,
                    language: None,
                });
            }
            Event::Start(Tag::TableHead | Tag::TableRow | Tag::TableCell)
            | Event::End(TagEnd::TableHead | TagEnd::TableRow | TagEnd::TableCell)
            | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link) => {}
            Event::Start(Tag::CodeBlock(kind)) => {
                blocks.extend(open.take());
                language = Some(match kind {
                    CodeBlockKind::Fenced(info) => {
                        info.split([' ', ',']).next().unwrap_or("").to_lowercase()
                    }
                    CodeBlockKind::Indented => String::new(),
                });
            }
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Link { .. })
            | Event::Text(_)
            | Event::Code(_)
            | Event::Html(_)
            | Event::InlineHtml(_)
            | Event::InlineMath(_)
            | Event::DisplayMath(_)
            | Event::SoftBreak
            | Event::HardBreak
                if !is_heading =>
            {
                let block = open.get_or_insert_with(|| {
                    // The list's bullet or the quotation's mark becomes indentation.
                    let start = source[..range.start]
                        .rfind(['\n', '\r'])
                        .map_or(0, |it| it + 1);
                    let start = start.max(blocks.last().map_or(0, |it: &Block| it.range.end));
                    Block {
                        range: start..start,
                        language: language.clone(),
                    }
                });
                let gap = block.range.end..range.start.max(block.range.end);
                if source[gap.clone()].ends_with('\\') {
                    blank(text, gap.start..gap.end - 1);
                } else {
                    blank(text, gap);
                }
                block.range.end = block.range.end.max(range.end);
                if language.is_none() {
                    inline(text, &source, &event, range, &closed_tags);
                }
            }
            _ => {
                is_heading = match event {
                    Event::Start(Tag::Heading { .. }) => source[range].starts_with('#'),
                    Event::End(TagEnd::Heading(_)) => false,
                    _ => is_heading,
                };
                blocks.extend(open.take());
                language = None;
            }
        }
    }
    unwrap_heads(text, &source);
    // A blank line ends a paragraph, but not an environment.
    let mut environments = 0;
    for block in &blocks {
        let count = |mark| {
            source[block.range.clone()].matches(mark).count()
                * usize::from(block.language.is_none())
        };
        environments += count("\\begin{");
        let is_latex = block
            .language
            .as_ref()
            .is_some_and(|it| is_among(it, "math latex tex"));
        if is_latex
            || block.language.is_none()
                && text[block.range.clone()].contains('\\')
                && environments > 0
        {
            latex::flatten(text, block.range.clone());
        }
        environments = environments.saturating_sub(count("\\end{"));
    }
    blocks
}

/// A name that stands in backticks before an arrow loses them everywhere. Other code is a terminal.
fn unwrap_heads(text: &mut String, source: &str) {
    let heads = source.lines().filter_map(|line| {
        let (name, rest) = line.split_once('`')?.1.split_once('`')?;
        let rest = rest.trim_start();
        let arrow = &rest[..chars::arrow_length(rest)?];
        (!chars::is_weak_arrow(arrow) && name.chars().all(chars::is_name_char)).then_some(name)
    });
    let heads: FxHashSet<_> = heads.filter(|it| !it.is_empty()).collect();
    for (open, close) in source.match_indices('`').map(|it| it.0).tuple_windows() {
        if heads.contains(&source[open + 1..close]) {
            put(text, open..open + 1, "");
            put(text, close..close + 1, "");
        }
    }
}

fn inline(
    text: &mut String,
    source: &str,
    event: &Event,
    range: Range<usize>,
    closed_tags: &[&str],
) {
    let (written, Range { start, end }) = (&source[range.clone()], range.clone());
    let mut unwrap = |before: usize, after: usize| {
        put(text, start..start + before, "");
        put(text, end - after..end, "");
    };
    match event {
        Event::Start(Tag::Strong) => {
            let inside = &written[2..written.len() - 2];
            // Bold punctuation is a terminal.
            let is_mark = inside.len() <= 3 && inside.chars().all(|c| "()[]{}*+?|".contains(c));
            put(text, start..start + 2, if is_mark { "'" } else { "" });
            put(text, end - 2..end, if is_mark { "'" } else { "" });
        }
        // In `(a)*b*` the stars repeat, and in `"/*" a "*/"` they are quoted.
        Event::Start(Tag::Emphasis)
            if !source[..start]
                .ends_with(|c: char| c.is_alphanumeric() || ")]}>'\"/".contains(c)) =>
        {
            unwrap(1, 1);
        }
        Event::Start(Tag::Link { dest_url, .. }) if dest_url.starts_with('#') => {
            written
                .rfind("](")
                .into_iter()
                .for_each(|at| unwrap(1, written.len() - at));
        }
        Event::Code(code)
            if comments::starts_rule(code)
                || chars::arrow_length(code) == Some(code.len()) && !chars::is_weak_arrow(code) =>
        {
            let ticks = written.len() - written.trim_start_matches('`').len();
            unwrap(ticks, ticks);
        }
        // In a table, a bar is escaped even in code.
        Event::Code(code) if !code.contains("\\|") => {
            for (at, _) in written.match_indices("\\|") {
                put(text, start + at..start + at + 1, "");
            }
        }
        Event::InlineMath(math) | Event::DisplayMath(math) if math.contains('\\') => {
            latex::flatten(text, range);
        }
        Event::HardBreak => blank(text, range),
        Event::Text(plain)
            if written.starts_with('&')
                && written.ends_with(';')
                && written.is_ascii()
                && **plain != *written =>
        {
            put(text, range, plain);
        }
        Event::Text(_)
            if source[..start].ends_with('\\') && !written.starts_with(['"', '\'', '\\']) =>
        {
            put(text, start - 1..start, "");
        }
        Event::Html(_) | Event::InlineHtml(_) => {
            for (at, _) in written.match_indices('<') {
                let tag = written[at + 1..]
                    .split_inclusive(['>', '<'])
                    .next()
                    .filter(|it| it.ends_with('>'));
                let name = tag.and_then(|it| it.split([' ', '/', '>']).find(|it| !it.is_empty()));
                if let Some((tag, name)) = tag
                    .zip(name)
                    .filter(|it| it.1 == "br" || closed_tags.contains(&it.1))
                {
                    put(
                        text,
                        start + at..start + at + 1 + tag.len(),
                        if name == "br" { " " } else { "" },
                    );
                }
            }
        }
        _ => {}
    }
}

/// Each row becomes a line. With two columns and no arrow, the first column is the head.
fn table(text: &mut String, range: Range<usize>, columns: usize) {
    let (rows, mut start) = (text[range.clone()].to_owned(), range.start);
    for (number, row) in rows.split_inclusive('\n').enumerate() {
        let walls = row
            .match_indices('|')
            .map(|it| it.0)
            .filter(|&at| !row[..at].ends_with('\\'));
        for at in walls.filter(|_| number > 1) {
            let (before, after) = (row[..at].trim_matches([' ', '|']), row[at + 1..].trim());
            let lacks_arrow =
                columns == 2 && !before.is_empty() && !after.is_empty() && !after.contains("::=");
            put(
                text,
                start + at..start + at + 1,
                if lacks_arrow { ":" } else { " " },
            );
        }
        if number < 2 {
            blank(text, start..start + row.len());
        }
        start += row.len();
    }
}
