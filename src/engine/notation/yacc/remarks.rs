//! Comments that are addressed to foresee: `// foresee: %token NUM /[0-9]+/`.
//!
//! They hold what Yacc cannot say, so that an export reads back whole: the scanner, the names that
//! had to be respelled, and the messages of error productions.

use std::ops::Range;

use super::aliases::Aliases;
use super::scanner::ADDRESS;
use crate::engine::notation::draft::Draft;
use crate::engine::notation::lexer::{self, Apostrophe};
use crate::engine::notation::quoted;
use crate::engine::notation::report::Report;
use crate::engine::notation::text::directives;
use crate::engine::notation::token::{Kind, Token};

pub fn obey<'t>(
    text: &'t str,
    remark: Range<usize>,
    draft: &mut Draft<'t>,
    aliases: &mut Aliases<'t>,
    report: &mut Report,
) {
    let before = text[..remark.start].trim_end();
    let before = before.trim_end_matches(ADDRESS).trim_end();
    let before = before.trim_end_matches(['/', '*']).trim_end();

    let line = lexer::lex(text, remark, Apostrophe::Prime, report).tokens;
    let is = |it: &Token, name: &str| it.kind == Kind::Directive && it.text == name;
    match line.as_slice() {
        [directive, name, meant] if is(directive, "name") && meant.is_operand() => {
            aliases.rename(name, meant);
        }
        [directive, message] if is(directive, "error") && before.ends_with("error") => {
            aliases.explain_error(before.len() - "error".len(), message);
        }
        [directive, ..] if directive.kind == Kind::Directive => {
            directives::read(&line, draft, report);
        }
        _ => {}
    }
}

/// Carries a line of foresee's own notation.
pub fn directive(line: &str) -> String {
    format!("// {ADDRESS} {line}")
}

/// Says that `spelled` stands for a name that Yacc does not take.
pub fn name(spelled: &str, meant: &str) -> String {
    let meant = quoted::enquote_message(meant);
    directive(&format!("%name {spelled} <{meant}>"))
}

/// Says that the token `spelled` is exactly this text.
pub fn literal(spelled: &str, text: &str) -> String {
    directive(&format!("%name {spelled} {}", quoted::enquote(text)))
}

/// Follows Yacc's `error` token.
pub fn mistake(message: &str) -> String {
    let message = quoted::enquote_message(message).replace("*/", r"*\x2f");
    format!("/* {ADDRESS} %error {message} */")
}
