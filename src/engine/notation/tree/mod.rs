//! The rule tree that the readers of EBNF, ANTLR, ABNF and W3C EBNF build, and what can be made of it:
//! productions ([`lowering`]), patterns ([`patterns`]), and terminals that are characters
//! ([`characters`]).
//!
//! Invariant: an expression is no deeper than its brackets allow, so walks over one may recurse.
//! Names can chain without limit, so no walk follows them by recursion.

pub mod characters;
pub mod cursor;
pub mod exceptions;
pub mod lowering;
pub mod patterns;
pub mod token_rules;

use crate::engine::grammar::Span;
use crate::engine::grammar::alphabet::CharSet;

#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
    /// Of a leaf: the name of this part of its alternative.
    pub label: Option<Box<str>>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Literal(String),
    Class(CharSet),
    /// A class, or another piece that needs no brackets around it, in the syntax of patterns.
    Pattern(String),
    Name(String),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Count),
    /// What the first matches and the second does not.
    Except(Box<[Expr; 2]>),
    /// Any one character or token but these.
    AnyBut(Vec<Expr>),
    /// What only the reader knows, by its number for it: a predicate, an action, or a token of its
    /// text. No pattern is made of one.
    Code(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub min: u32,
    pub max: Option<u32>,
    pub is_lazy: bool,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub span: Span,
    pub body: Expr,
    /// A reader made it up, so trees do not show it.
    pub is_inline: bool,
}

impl Count {
    pub const OPTION: Count = Count::between(0, Some(1));
    pub const STAR: Count = Count::between(0, None);
    pub const PLUS: Count = Count::between(1, None);

    pub const fn between(min: u32, max: Option<u32>) -> Self {
        let is_lazy = false;
        Self { min, max, is_lazy }
    }
}

impl Rule {
    pub fn new(name: impl Into<String>, span: Span, body: Expr) -> Self {
        Self {
            name: name.into(),
            span,
            body,
            is_inline: false,
        }
    }
}

impl Expr {
    pub fn new(form: Form, span: Span) -> Self {
        Self {
            form,
            span,
            label: None,
        }
    }

    pub fn empty(span: Span) -> Self {
        Self::new(Form::Sequence(Vec::new()), span)
    }

    pub fn sequence(mut pieces: Vec<Expr>, span: Span) -> Self {
        match pieces.len() {
            1 => pieces.remove(0),
            _ => Self::new(Form::Sequence(pieces), span),
        }
    }

    pub fn choice(mut choices: Vec<Expr>, span: Span) -> Self {
        match choices.len() {
            1 => choices.remove(0),
            _ => Self::new(Form::Choice(choices), span),
        }
    }

    pub fn repeated(self, count: Count, span: Span) -> Self {
        Self::new(Form::Repeat(Box::new(self), count), span)
    }

    /// Itself, unless it is a choice.
    pub fn choices(&self) -> &[Expr] {
        match &self.form {
            Form::Choice(choices) => choices,
            _ => std::slice::from_ref(self),
        }
    }

    /// Itself, unless it is a sequence.
    pub fn pieces(&self) -> &[Expr] {
        match &self.form {
            Form::Sequence(pieces) => pieces,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn name(&self) -> Option<&str> {
        match &self.form {
            Form::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn children(&self) -> &[Expr] {
        match &self.form {
            Form::Sequence(all) | Form::Choice(all) | Form::AnyBut(all) => all,
            Form::Repeat(body, _) => std::slice::from_ref(body),
            Form::Except(both) => &both[..],
            Form::Literal(_)
            | Form::Class(_)
            | Form::Pattern(_)
            | Form::Name(_)
            | Form::Code(_) => &[],
        }
    }

    fn children_mut(&mut self) -> &mut [Expr] {
        match &mut self.form {
            Form::Sequence(all) | Form::Choice(all) | Form::AnyBut(all) => all,
            Form::Repeat(body, _) => std::slice::from_mut(body),
            Form::Except(both) => &mut both[..],
            Form::Literal(_)
            | Form::Class(_)
            | Form::Pattern(_)
            | Form::Name(_)
            | Form::Code(_) => &mut [],
        }
    }

    /// Itself and all below it, in text order.
    pub fn walk(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(expr.children().iter().rev());
            Some(expr)
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.walk().filter_map(Expr::name)
    }

    /// Changes the innermost first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        for child in self.children_mut() {
            child.rewrite(change);
        }
        change(self);
    }
}

/// The rules that these names lead to, in the order of `rules`.
pub fn reached<'r, 'n>(
    rules: &'r [Rule],
    roots: impl IntoIterator<Item = &'n str>,
) -> Vec<&'r Rule> {
    let mut waiting: rustc_hash::FxHashMap<_, _> =
        rules.iter().map(|it| (it.name.as_str(), it)).collect();
    let mut pending = Vec::from_iter(roots.into_iter().filter_map(|it| waiting.remove(it)));
    while let Some(rule) = pending.pop() {
        pending.extend(rule.body.names().filter_map(|it| waiting.remove(it)));
    }
    let is_reached = |rule: &&Rule| !waiting.contains_key(rule.name.as_str());
    rules.iter().filter(is_reached).collect()
}
