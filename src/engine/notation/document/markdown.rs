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
    let marked = text.strip_prefix('\u{feff}');
    let source = marked.map_or(text.clone(), |it| format!("\n\n\n{it}"));
    let parser = Parser::new_ext(&source, Options::ENABLE_TABLES | Options::ENABLE_MATH);
    let is_closed = |it: &&str| source.contains(&format!("</{it}>"));
    let tags = Vec::from_iter(TYPE_TAGS.split(' ').filter(is_closed));
    let (mut blocks, mut is_open) = (Vec::<Block>::new(), false);
    let (mut language, mut is_heading) = (None, false);
    for (event, range) in parser.into_offset_iter() {
        match event {
            Event::Start(Tag::Table(columns)) => {
                table(text, range.clone(), columns.len());
                blocks.push(Block {
                    range,
                    language: None,
                });
                is_open = true;
            }
            Event::Start(Tag::TableHead | Tag::TableRow | Tag::TableCell)
            | Event::End(TagEnd::TableHead | TagEnd::TableRow | TagEnd::TableCell)
            | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link) => {}
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                (is_open, language) = (false, info.split([' ', ',']).next().map(str::to_lowercase));
            }
            Event::Start(Tag::CodeBlock(_)) => (is_open, language) = (false, Some(String::new())),
            Event::Start(Tag::Heading { .. }) => {
                (is_open, is_heading) = (false, source[range].starts_with('#'));
            }
            Event::End(TagEnd::Heading(_)) => (is_open, is_heading) = (false, false),
            _ if is_heading || !is_inline(&event) => (is_open, language) = (false, None),
            _ => {
                let mut done = blocks.last().map_or(0, |it| it.range.end);
                if !std::mem::replace(&mut is_open, true) {
                    // The list's bullet or the quotation's mark becomes indentation.
                    let line_end = source[..range.start].rfind(['\n', '\r']);
                    done = done.max(line_end.map_or(0, |it| it + 1));
                    blocks.push(Block {
                        range: done..done,
                        language: language.clone(),
                    });
                }
                let gap = &source[done..range.start.max(done)];
                blank(
                    text,
                    done..done + gap.strip_suffix('\\').unwrap_or(gap).len(),
                );
                let last = blocks.len() - 1;
                blocks[last].range.end = done.max(range.end);
                if language.is_none() {
                    inline(text, &source, &event, range, &tags);
                }
            }
        }
    }
    unwrap_heads(text, &source);
    flatten_environments(text, &source, &mut blocks);
    blocks
}

fn is_inline(event: &Event) -> bool {
    match event {
        Event::Start(tag) => matches!(tag, Tag::Emphasis | Tag::Strong | Tag::Link { .. }),
        other => !matches!(other, Event::End(_) | Event::Rule),
    }
}

/// A blank line ends a paragraph but not an environment, whose rest may even look like indented code.
fn flatten_environments(text: &mut String, source: &str, blocks: &mut [Block]) {
    let mut open = 0_usize;
    for Block { range, language } in blocks {
        language.take_if(|it| open > 0 && it.is_empty());
        let count =
            |mark| source[range.clone()].matches(mark).count() * usize::from(language.is_none());
        open += count("\\begin{");
        let is_in_environment = open > 0 && text[range.clone()].contains('\\');
        if language
            .as_ref()
            .map_or(is_in_environment, |it| is_among(it, "math latex tex"))
        {
            latex::flatten(text, range.clone());
        }
        open = open.saturating_sub(count("\\end{"));
    }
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

/// `tags` are those of [`TYPE_TAGS`] that the page closes.
fn inline(text: &mut String, source: &str, event: &Event, range: Range<usize>, tags: &[&str]) {
    let (written, Range { start, end }) = (&source[range.clone()], range.clone());
    let follows_operand =
        text[..start].ends_with(|c: char| c.is_alphanumeric() || ")]}>'\"/".contains(c));
    let mut rewrap = |before: usize, after: usize, mark| {
        put(text, start..start + before, mark);
        put(text, end - after..end, mark);
    };
    let is_arrow =
        |it: &str| chars::arrow_length(it) == Some(it.len()) && !chars::is_weak_arrow(it);
    let is_entity = written.starts_with('&') && written.ends_with(';') && written.is_ascii();
    match event {
        Event::Start(Tag::Strong) => {
            let inside = &written[2..written.len() - 2];
            // Bold punctuation is a terminal.
            let is_mark = inside.len() <= 3 && inside.chars().all(|c| "()[]{}*+?|".contains(c));
            rewrap(2, 2, if is_mark { "'" } else { "" });
        }
        // In `(a)*b*` the stars repeat, and in `"/*" a "*/"` they are quoted.
        Event::Start(Tag::Emphasis) if !follows_operand => rewrap(1, 1, ""),
        Event::Start(Tag::Link { dest_url, .. }) if dest_url.starts_with('#') => {
            rewrap(
                1,
                written.rfind("](").map_or(1, |at| written.len() - at),
                "",
            );
        }
        Event::Code(code) if comments::starts_rule(code) || is_arrow(code) => {
            let ticks = written.len() - written.trim_start_matches('`').len();
            rewrap(ticks, ticks, "");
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
        Event::Text(plain) if is_entity && **plain != *written => put(text, range, plain),
        Event::Text(_)
            if source[..start].ends_with('\\') && !written.starts_with(['"', '\'', '\\']) =>
        {
            put(text, start - 1..start, "");
        }
        Event::Html(_) | Event::InlineHtml(_) => html(text, written, start, tags),
        _ => {}
    }
}

fn html(text: &mut String, written: &str, start: usize, tags: &[&str]) {
    for ((open, opener), (close, closer)) in written.match_indices(['<', '>']).tuple_windows() {
        let mut words = written[open + 1..close].split([' ', '/']);
        let name = words.find(|it| !it.is_empty()).unwrap_or_default();
        if (opener, closer) == ("<", ">") && (name == "br" || tags.contains(&name)) {
            let plain = if name == "br" { " " } else { "" };
            put(text, start + open..start + close + 1, plain);
        }
    }
}

/// Each row becomes a line. With two columns and no arrow, the first column is the head.
fn table(text: &mut String, range: Range<usize>, columns: usize) {
    let (rows, mut start) = (text[range.clone()].to_owned(), range.start);
    for (number, row) in rows.split_inclusive('\n').enumerate() {
        for (at, _) in row
            .match_indices('|')
            .filter(|it| !row[..it.0].ends_with('\\'))
        {
            let (before, after) = (row[..at].trim_matches([' ', '|']), row[at + 1..].trim());
            let is_inner = columns == 2 && !before.is_empty() && !after.is_empty();
            let wall = if is_inner && !after.contains("::=") {
                ":"
            } else {
                " "
            };
            put(text, start + at..start + at + 1, wall);
        }
        if number < 2 {
            blank(text, start..start + row.len());
        }
        start += row.len();
    }
}
