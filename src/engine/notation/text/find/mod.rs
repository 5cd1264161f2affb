//! Stage 1: finds the rules among the lines that `notation::document` has left of the text.

pub mod captions;
pub mod counted;
pub mod layout;
pub mod lines;

use super::directives;
use super::reader::Reader;
use super::rule::{Rule, is_among};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::report::Report;
use crate::engine::notation::token::Kind;

#[derive(Default)]
pub struct Found<'t> {
    pub rules: Vec<Rule<'t>>,
    /// So far only the declarations.
    pub draft: Draft<'t>,
    pub lexed: Lexed<'t>,
    pub reader: Reader<'t>,
}

pub fn take_directives<'t>(lexed: &mut Lexed<'t>, draft: &mut Draft<'t>, report: &mut Report) {
    lexed.lines.retain(|line| {
        let tokens = &lexed.tokens[line.tokens.clone()];
        let is_directive =
            tokens[0].kind == Kind::Directive && !is_among(&tokens[0].text, "prec error label");
        if is_directive {
            directives::read(tokens, draft, report);
        }
        !is_directive
    });
}
