//! Menhir's rules as they are written. Their nesting is bounded by the parser.

use crate::engine::grammar::Span;
use crate::engine::notation::token::Token;

pub struct Rule<'t> {
    pub name: Token<'t>,
    pub parameters: Vec<&'t str>,
    pub is_inline: bool,
    pub branches: Vec<Branch<'t>>,
}

pub struct Branch<'t> {
    pub symbols: Vec<Actual<'t>>,
    pub precedence: Option<Token<'t>>,
    pub span: Span,
}

/// Menhir's word for what stands in a body or an argument.
pub enum Actual<'t> {
    /// `expr`, `"+"` or `list(expr)`. `expr*` is `list(expr)`.
    Named(Token<'t>, Vec<Actual<'t>>),
    /// An argument that is a rule of its own.
    Anonymous(Vec<Branch<'t>>),
}
