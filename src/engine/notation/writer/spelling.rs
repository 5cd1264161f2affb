//! How one symbol is written.

use rustc_hash::FxHashSet;

use super::Style;
use crate::engine::grammar::{Grammar, Matcher, Spelling};
use crate::engine::notation::{chars, lexer, quoted};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    /// Only literals that could not stand bare in any grammar.
    Sparing,
    Always,
}

pub fn name(name: &str) -> String {
    if is_bare_name(name) {
        name.into()
    } else {
        format!("<{}>", quoted::enquote_message(name))
    }
}

fn is_bare_name(name: &str) -> bool {
    let is_empty = chars::is_epsilon(name) || chars::is_epsilon_when_alone(name);
    lexer::is_plain_name(name) && !is_empty && !chars::is_hyphened_range(name)
}

/// In the order of the lexicon.
pub fn terminals(grammar: &Grammar, style: Style, quoting: Quoting) -> Vec<String> {
    let terminals = &grammar.lexicon().terminals;
    let tokens = terminals
        .iter()
        .filter(|it| matches!(it.matcher, Matcher::Pattern(_) | Matcher::Scanned))
        .map(|it| &*it.name);
    let names: FxHashSet<&str> = grammar
        .nonterminals()
        .iter()
        .map(|it| &*it.name)
        .chain(tokens)
        .collect();
    let may_be_bare = |text: &str| {
        let is_word =
            is_bare_name(text) && !text.ends_with('\'') && Spelling::for_name(text).is_none();
        let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let is_safe = is_word || is_number || (style == Style::Bnf && is_bare_punctuation(text));
        quoting == Quoting::Sparing
            && is_safe
            && !names.contains(text)
            && !matches!(text, "EOF" | "empty" | "lambda")
    };
    let spell = terminals.iter().map(|terminal| match &terminal.matcher {
        Matcher::Literal(text) if may_be_bare(text) => text.clone(),
        Matcher::Literal(text) => quoted::enquote(text),
        Matcher::Mistake(message) => format!("%error {}", quoted::enquote_message(message)),
        Matcher::Usual(_) | Matcher::Pattern(_) | Matcher::Scanned | Matcher::End => {
            name(&terminal.name)
        }
    });
    spell.collect()
}

fn is_bare_punctuation(text: &str) -> bool {
    let is_operator = !text.is_empty() && text.chars().all(|c| "+-*/<>=!&^~:.?%@".contains(c));
    let is_notation = ["->", "::=", "//", "/*", ".."]
        .iter()
        .any(|it| text.contains(it));
    matches!(text, "(" | ")" | "[" | "]" | "{" | "}" | "," | ";") || (is_operator && !is_notation)
}
