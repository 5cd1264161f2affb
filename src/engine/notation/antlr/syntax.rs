//! One `.g4` file, as it is written.

use super::code::Code;
use super::remarks::{Effect, Remarks};
use crate::engine::grammar::Span;
use crate::engine::notation::dropped::Dropped;
use crate::engine::notation::tree::cursor::Colours;
use crate::engine::notation::tree::{Expr, Rule};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Combined,
    Lexer,
    Parser,
}

#[derive(Clone, Default)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Default)]
pub struct File {
    pub role: Role,
    pub name: Name,
    pub vocabulary: Option<Name>,
    pub imports: Vec<Name>,
    pub super_class: Option<Span>,
    pub ignores_case: bool,
    pub parser_rules: Vec<ParserRule>,
    pub lexer_rules: Vec<LexerRule>,
    /// From `tokens { … }`.
    pub tokens: Vec<Name>,
    /// Those of them that a lexer grammar declares.
    pub lexer_tokens: Vec<String>,
    pub dropped: Dropped,
    /// The predicates, and the actions of lexer rules. Bodies refer to them by index.
    pub code: Vec<Code>,
    pub remarks: Remarks,
    pub colours: Colours,
}

pub struct ParserRule {
    /// Its body is a choice, even of one.
    pub rule: Rule,
    pub alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub struct Alternative {
    pub label: Option<String>,
    /// From `<assoc=right>`.
    pub groups_right: bool,
}

pub struct LexerRule {
    /// Where case is ignored, its letters are in both cases already.
    pub rule: Rule,
    pub is_fragment: bool,
    pub mode: String,
    /// The literal, if that is all that the rule is.
    pub literal: Option<String>,
    /// With its commands, that literal in a parser rule still means this token.
    pub is_alias: bool,
    pub ignores_case: bool,
    pub commands: Vec<Command>,
    /// The rules of the scanner that it becomes, once its code is settled.
    pub cases: Vec<Case>,
}

#[derive(Clone, Default)]
pub struct Case {
    /// In place of the rule's own.
    pub body: Option<Expr>,
    pub effect: Effect,
}

pub enum Command {
    Skip,
    More,
    Type(Name),
    /// `type(1)`, where the number is that of a literal in a parser rule.
    LiteralType(String),
    /// Whether the parser reads that channel.
    Channel(bool),
    Mode(String),
    PushMode(String),
    PopMode,
}

pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
