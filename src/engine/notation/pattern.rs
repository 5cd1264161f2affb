//! The `/patterns/` of `%token` and `%skip`.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::chars;
use super::report::Report;
use super::token::Token;
use crate::engine::grammar::pattern::{Malformed, Pattern};
use crate::engine::grammar::{Span, printable};
use crate::engine::words::grouped;

/// Character ranges once every counted repetition is written out: about the size of the automaton.
const LARGEST_EXPANSION: usize = 100_000;

/// The length of the pattern that `text` starts with, flags included, if it closes on its line.
pub fn length(text: &str) -> Option<usize> {
    let mut in_class = false;
    // With a bracket left open, the last slash closes the pattern and the bracket gets the blame.
    let mut close = None;
    let mut rest = text
        .char_indices()
        .skip(1)
        .take_while(|&(_, c)| !chars::is_line_end(c));
    while let Some((at, c)) = rest.next() {
        match c {
            '\\' => drop(rest.next()),
            '[' | ']' => in_class = c == '[',
            '/' => close = Some(at + 1),
            _ => {}
        }
        if c == '/' && !in_class {
            break;
        }
    }
    close.map(|end| {
        end + text[end..]
            .bytes()
            .take_while(u8::is_ascii_alphabetic)
            .count()
    })
}

/// Where the class that `text` starts with has its `]`.
pub fn class_end(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    text.find(|c| {
        let is_plain = !std::mem::take(&mut is_escaped);
        is_escaped = is_plain && c == '\\';
        is_plain && c == ']'
    })
}

/// The regular expression that a pattern token stands for, if it is sound.
pub fn read(token: &Token, report: &mut Report) -> Option<String> {
    read_checked(token, Emptiness::Suspect, report)
}

/// For a part, or a rule that changes the mode: these may match nothing.
pub fn read_piece(token: &Token, report: &mut Report) -> Option<String> {
    read_checked(token, Emptiness::Meant, report)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Emptiness {
    Suspect,
    Meant,
}

fn read_checked(token: &Token, emptiness: Emptiness, report: &mut Report) -> Option<String> {
    let Some((source, flags)) = length(&token.text).and_then(|_| token.text[1..].rsplit_once('/'))
    else {
        report.error(
            "bad-pattern",
            token.span,
            "this pattern is never closed",
            "end it with a slash",
        );
        return None;
    };
    if source.is_empty() {
        report.error(
            "bad-pattern",
            token.span,
            "this pattern is empty",
            "a slash inside a pattern is written \\/",
        );
        return None;
    }
    if !flags.chars().all(|flag| "ims".contains(flag)) {
        let hint = "the flags are i, m and s; a slash inside a pattern is written \\/";
        report.error(
            "bad-pattern",
            token.span,
            format!("unknown flags `{flags}` after the pattern"),
            hint,
        );
        return None;
    }
    let prefix = if flags.is_empty() {
        String::new()
    } else {
        format!("(?{flags})")
    };
    match Pattern::parse(&format!("{prefix}{source}")) {
        Ok(Pattern { hir, .. }) => is_usable(&hir, token.span, emptiness, report)
            .then(|| prefix + &without_slash_escapes(source)),
        Err(Malformed { cause, place }) => {
            let in_text =
                |offset: usize| token.span.start as usize + 1 + offset.saturating_sub(prefix.len());
            let span = Span::new(in_text(place.start), in_text(place.end));
            let hint = "patterns have the syntax of Rust's regex crate; a backslash makes punctuation literal";
            report.error(
                "bad-pattern",
                span,
                format!("bad pattern: {}", printable(&cause)),
                hint,
            );
            None
        }
    }
}

fn is_usable(hir: &Hir, span: Span, emptiness: Emptiness, report: &mut Report) -> bool {
    if expansion(hir) > LARGEST_EXPANSION {
        let message = format!(
            "this pattern expands past the limit of {} states",
            grouped(LARGEST_EXPANSION)
        );
        report.error(
            "too-large",
            span,
            message,
            "use * or + in place of a large count",
        );
        return false;
    }
    if !can_match(hir) {
        report.warn(
            "pattern-matches-nothing",
            span,
            "no text matches this pattern",
            "look for an empty class",
        );
    } else if emptiness == Emptiness::Suspect && hir.properties().minimum_len() == Some(0) {
        let message = "this pattern can match the empty string, which never counts as a match";
        report.warn(
            "pattern-matches-empty",
            span,
            message,
            "use + in place of *",
        );
    }
    true
}

// These two recurse, but regex-syntax refuses a pattern nested more than 250 deep.
fn expansion(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len().max(1),
        HirKind::Repetition(it) => {
            expansion(&it.sub).saturating_mul(it.max.unwrap_or(it.min).max(1) as usize)
        }
        other => other
            .subs()
            .iter()
            .map(expansion)
            .fold(1, usize::saturating_add),
    }
}

fn can_match(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(class) => !class.is_empty(),
        HirKind::Repetition(it) => it.min == 0 || can_match(&it.sub),
        HirKind::Alternation(choices) => choices.iter().any(can_match),
        other => other.subs().iter().all(can_match),
    }
}

fn without_slash_escapes(source: &str) -> String {
    rewritten(source, "/")
}

pub fn write(pattern: &str) -> String {
    format!("/{}/", rewritten(pattern, "\\/"))
}

/// Spells every slash as `slash`, and characters that cannot be seen as escapes.
fn rewritten(pattern: &str, slash: &str) -> String {
    let mut result = String::new();
    let mut rest = pattern.chars();
    while let Some(first) = rest.next() {
        let escaped = if first == '\\' { rest.next() } else { None };
        match escaped.unwrap_or(first) {
            '/' => result.push_str(slash),
            c if c.is_control() || chars::is_invisible(c) || chars::is_line_end(c) => {
                result.push_str(&format!("\\x{{{:x}}}", c as u32));
            }
            _ => result.extend([first].into_iter().chain(escaped)),
        }
    }
    result
}
