//! The reader of Yacc and Bison files. It keeps rules, tokens and precedence, and says what it drops.

mod aliases;
pub(super) mod code;
pub(super) mod directives;
mod literals;
mod macros;
mod parser;
pub mod remarks;
mod scanner;

use aliases::Aliases;
pub use aliases::is_literal;
use itertools::Itertools;
use macros::Macros;
use parser::Parser;
use scanner::Scanner;
pub use scanner::colours;
pub(super) use scanner::remark_in;

use super::draft::Draft;
use super::dropped::Dropped;
use super::report::Report;
use super::token::{Kind, Token};
use super::{chars, error_token};

/// A `%%` line, or rules that were copied out of such a file with their actions.
pub(super) fn is_likely(text: &str) -> bool {
    if text.contains("%%") && has_section_line(text) {
        return true;
    }
    let is_action = |(at, _): (usize, &str)| {
        text[..at].trim_end().ends_with('{') && text[at + 2..].trim_start().starts_with('=')
    };
    let has_colon_rule = || {
        let is_name = |it: &str| !it.is_empty() && it.chars().all(chars::is_name_char);
        text.split(chars::is_line_end).any(|line| {
            line.split_once(':').is_some_and(|(head, body)| {
                (is_name(head.trim()) || head.trim().is_empty()) && !body.starts_with([':', '='])
            })
        })
    };
    text.contains("$$") && text.match_indices("$$").any(is_action) && has_colon_rule()
}

pub(super) fn has_section_line(text: &str) -> bool {
    text.split(chars::is_line_end).any(|line| {
        let after = line
            .trim_start_matches(|c: char| c.is_whitespace() || chars::is_invisible(c))
            .strip_prefix("%%");
        after.is_some_and(|it| !it.starts_with('%'))
    })
}

pub(super) fn read<'t>(text: &'t str, report: &mut Report) -> Draft<'t> {
    let mut scanner = Scanner::new(text);
    let mut parser = Parser {
        text,
        draft: Draft::default(),
        aliases: Aliases::new(),
        dropped: Dropped::default(),
        macros: Macros::default(),
        report,
    };
    parser.file(&mut scanner);
    let Parser {
        mut draft,
        mut aliases,
        dropped,
        ..
    } = parser;

    for remark in scanner.remarks {
        remarks::obey(text, remark, &mut draft, &mut aliases, report);
    }
    aliases.apply(&mut draft, report);
    let spellings = draft.spellings.clone();
    draft.respell_for_scanner(|token| {
        let spelled = spellings
            .get(&token.text)
            .filter(|it| token.is_name() && !it.is("$"));
        spelled.map_or(token.clone(), |it| Token {
            span: token.span,
            ..it.clone()
        })
    });
    note_end_tokens(&mut draft);
    dropped.tell(report);
    error_token::explain(&mut draft, report);
    keep_line_ends(&mut draft);
    draft
}

fn note_end_tokens(draft: &mut Draft) {
    for production in &draft.productions {
        let ends = production
            .body
            .iter()
            .positions(|it| it.token().is_some_and(|token| token.is("$")));
        draft
            .yacc
            .end_tokens
            .extend(ends.map(|at| (production.span, at)));
    }
}

/// Where a line end is a terminal, the default skip would swallow it with the blanks before it.
fn keep_line_ends(draft: &mut Draft) {
    let has_line_end = (draft.symbols()).any(|it| it.kind == Kind::Quoted && it.text == "\n");
    if has_line_end && draft.skips.is_empty() && !draft.scanning.is_exact() {
        draft.skips.push(r"[^\S\n]+".into());
    }
}
