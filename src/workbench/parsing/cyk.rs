//! Parses an input by CYK. That gives no place for an error, so errors are another parser's to find.

use std::sync::Arc;

use super::ParseFailure;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Grammar, TermId};
use crate::engine::limits;
use crate::engine::parse::cyk::Triangle;
use crate::engine::transform::RewriteError;
use crate::workbench::{Analysis, Document, Transformed, effort};

pub struct CykParse {
    /// The Chomsky form.
    pub analysis: Arc<Analysis>,
    pub triangle: Triangle,
    /// The text has characters that are no token, which the triangle leaves out.
    pub has_strays: bool,
}

impl CykParse {
    pub fn grammar(&self) -> &Grammar {
        &self.analysis.grammar
    }

    pub fn is_accepted(&self) -> bool {
        !self.has_strays && self.triangle.accepts(self.grammar())
    }
}

impl Document {
    /// `form` is what [`crate::workbench::Method::plan`] makes of this grammar for CYK.
    pub fn cyk(
        &self,
        form: &Transformed,
        text: &str,
        monitor: &Monitor,
    ) -> Result<CykParse, ParseFailure> {
        match &form.failure {
            None | Some((_, RewriteError::EmptyLanguage(_))) => {}
            Some((_, error)) => return Err(ParseFailure::NoChomskyForm(error.clone())),
        }

        let (mut scanner, mut tokens, mut has_strays) =
            (self.scanner()?.tokens(text), Vec::new(), false);
        loop {
            match scanner.next_token() {
                Ok(token) if token.terminal == TermId::END => break,
                Ok(_) if tokens.len() == limits::CYK_TOKENS => {
                    return Err(ParseFailure::TooLongForCyk);
                }
                Ok(token) => tokens.push(token),
                Err(_) => has_strays = true,
            }
        }

        let triangle = Triangle::new(
            &form.analysis.grammar,
            tokens,
            &mut monitor.budget(effort::CYK),
        )?;
        Ok(CykParse {
            analysis: form.analysis.clone(),
            triangle,
            has_strays,
        })
    }
}
