//! A grammar that has tokens for indentation, and nothing that makes them, is offered `%indent`.

use itertools::Itertools;

use super::draft::Draft;
use super::report::Report;
use super::token::{Kind, Token};
use super::{Notation, quoted, yacc};
use crate::engine::grammar::Matched;

const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];
const LINE_ENDS: [&str; 6] = ["newline", "nl", "eol", "linebreak", "endline", "\n"];

pub fn check(draft: &Draft, notation: Notation, report: &mut Report) {
    let has_directives =
        notation.is_plain() || matches!(notation, Notation::Yacc | Notation::Antlr);
    if !has_directives || draft.scanning.indentation.is_some() {
        return;
    }
    let Some(indent) = find(draft, &["indent"]).filter(|it| !is_made(draft, it)) else {
        return;
    };
    let Some(dedent) = find(draft, &["dedent", "outdent", "unindent", "deindent"]) else {
        return;
    };

    let spell = |it: &Token| match it.kind {
        Kind::Quoted => quoted::enquote(&it.text),
        _ => super::written_name(&it.text),
    };
    let has = |text: &&str| draft.symbols().any(|it| it.text == *text);
    let brackets = BRACKETS
        .iter()
        .filter(|pair| pair.iter().all(has))
        .flatten();
    let newline = find(draft, &LINE_ENDS).map_or("NEWLINE".into(), spell);
    let words = ["%indent".into(), newline, spell(indent), spell(dedent)];
    let mut line = words
        .into_iter()
        .chain(brackets.map(|it| quoted::enquote(it)))
        .join(" ");
    if !notation.is_plain() {
        line = yacc::remarks::directive(&line);
    }

    // This takes the place of the readers' own warnings, whose advice would not help.
    let made = [Some(indent), Some(dedent), find(draft, &LINE_ENDS)];
    for token in draft
        .symbols()
        .filter(|token| made.iter().flatten().any(|it| it.text == token.text))
    {
        report.withdraw("missing-rule", token.span);
    }
    let message = format!(
        "nothing makes {} and {} from the indentation of the input",
        spell(indent),
        spell(dedent)
    );
    let hint = format!("add the line {line}");
    // In a classroom grammar, the tokens can be typed by name.
    if draft.scanning.is_exact() || draft.tokens.iter().any(|it| it.pattern.is_some()) {
        report.warn("missing-rule", indent.span, message, &hint);
    } else {
        report.note("missing-rule", indent.span, message, &hint);
    }
}

/// A token that the rules use, with one of these names, perhaps after a prefix as in `T_INDENT`.
fn find<'d, 't>(draft: &'d Draft<'t>, names: &[&str]) -> Option<&'d Token<'t>> {
    let is_named = |token: &&Token| {
        let text = token.text.as_bytes();
        let ends_in = |name: &&str| {
            text.len().checked_sub(name.len()).is_some_and(|at| {
                text[at..].eq_ignore_ascii_case(name.as_bytes())
                    && (at == 0 || text[at - 1] == b'_')
            })
        };
        (token.is_name() || token.text == "\n") && names.iter().any(ends_in)
    };
    let heads = || draft.productions.iter().filter_map(|it| it.head.token());
    let mut named = draft.symbols().filter(is_named).unique_by(|it| &it.text);
    named.find(|token| heads().all(|it| it.text != token.text))
}

fn is_made(draft: &Draft, token: &Token) -> bool {
    let mut rules = draft
        .scanning
        .rules
        .iter()
        .filter(|it| it.text != Matched::Nothing);
    let mut patterned = draft.tokens.iter().filter(|it| it.pattern.is_some());
    rules.any(|it| it.terminal().is_some_and(|it| it.text == token.text))
        || patterned.any(|it| it.name.text == token.text)
}
