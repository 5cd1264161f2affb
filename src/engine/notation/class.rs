//! What a stretch of grammar text is, for its colour.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    Quoted,
    Arrow,
    Operator,
    Empty,
    Directive,
    Pattern,
    Comment,
}
