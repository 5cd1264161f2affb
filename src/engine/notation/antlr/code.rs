//! A predicate or a lexer action, and the name by which a remark knows it.

use crate::engine::grammar::Span;
use crate::engine::notation::tree::{Expr, Form};

pub struct Code {
    pub is_predicate: bool,
    /// `{ !this.isStrict() }?` is `isStrict`, negated.
    pub name: String,
    pub is_negated: bool,
    pub text: String,
    pub span: Span,
    /// `file:line:column`, if it is in another file.
    pub place: Option<String>,
    /// The remarks on it, by index.
    pub choices: Vec<usize>,
}

impl Code {
    pub fn new(text: &str, is_predicate: bool, span: Span) -> Self {
        let (name, is_negated) = normalised(text);
        Self {
            is_predicate,
            name,
            is_negated,
            text: text.trim().into(),
            span,
            place: None,
            choices: Vec::new(),
        }
    }
}

/// Without blanks, `this.` and `()`; and whether a negation of the whole was taken off.
pub fn normalised(code: &str) -> (String, bool) {
    let code = code.trim().trim_end_matches(';');
    let compact = |text: &str| {
        let text: String = text.split_whitespace().collect();
        let own = ["this.", "this->", "self."]
            .iter()
            .find_map(|it| text.strip_prefix(it));
        let text = own.unwrap_or(&text);
        text.strip_suffix("()")
            .filter(|_| callee(text).is_some())
            .unwrap_or(text)
            .to_owned()
    };
    let positive = code
        .strip_prefix('!')
        .or(code.strip_prefix("not "))
        .map(compact);
    match positive.filter(|it| callee(it).is_some()) {
        Some(name) => (name, true),
        None => (compact(code), false),
    }
}

/// The name, if the code is just a name or one call of it.
pub fn callee(code: &str) -> Option<&str> {
    let (name, arguments) = code.split_at(code.find('(').unwrap_or(code.len()));
    let mut depth = 0;
    let closes = arguments.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    });
    let is_whole = closes.map_or(0, |at| at + 1) == arguments.len();
    (is_whole
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "_.$".contains(c)))
    .then_some(name)
}

pub fn indices(body: &Expr) -> impl Iterator<Item = usize> {
    body.walk().filter_map(|it| match it.form {
        Form::Code(index) => Some(index),
        _ => None,
    })
}
