//! Stage 1: finds the rules among the lines that `notation::document` has left of the text.

pub mod arrow;
pub mod captions;
pub mod counted;
pub mod layout;
pub mod lines;
mod strays;

use super::directives;
use super::reader::{Bits, Reader};
use super::rule::{Row, Rule, extent, is_among};
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token};

pub fn take_directives<'t>(lexed: &mut Lexed<'t>, draft: &mut Draft<'t>, reader: &mut Reader) {
    lexed.lines.retain(|line| {
        let tokens = &lexed.tokens[line.tokens.clone()];
        let is_directive =
            tokens[0].kind == Kind::Directive && !is_among(&tokens[0].text, "prec error label");
        if is_directive {
            let mut report = Report::default();
            directives::read(tokens, draft, &mut report);
            // One that is wrong may be another tool's.
            if report.has_errors() && reader.skips_all() {
                reader.set_aside.push(extent(tokens));
            } else {
                reader.report.absorb(report);
            }
        }
        !is_directive
    });
}
