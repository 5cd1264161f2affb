//! CYK, on the grammar's Chomsky form. It gives no place for an error, and no tree in the rules as
//! written, so those are found as for any method.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use super::MethodParser;
use crate::engine::grammar::{Grammar, ProdId, Span, TermId};
use crate::engine::limits;
use crate::engine::parse::cyk::Triangle;
use crate::engine::parse::tree::Tree;
use crate::engine::transform::RewriteError;
use crate::workbench::parsing::{Parse, ParseFailure, StepError, Stepping, Steps, once};
use crate::workbench::{Analysis, Document, Side, effort};

#[derive(Default)]
pub struct Cyk(OnceCell<CykSteps>);

/// One for each cell, and then the verdict.
#[derive(Clone)]
pub struct CykSteps {
    /// The Chomsky form.
    pub analysis: Arc<Analysis>,
    pub triangle: Arc<Triangle>,
    /// The text has characters that are no token, which the triangle leaves out.
    pub has_strays: bool,
}

impl Cyk {
    fn filled(&self, parse: &Parse) -> Result<&CykSteps, ParseFailure> {
        once(&self.0, || fill_triangle(parse))
    }
}

fn fill_triangle(parse: &Parse) -> Result<CykSteps, ParseFailure> {
    let form = parse.transformed();
    match &form.failure {
        None | Some((_, RewriteError::EmptyLanguage(_))) => {}
        Some((_, error)) => return Err(ParseFailure::NoChomskyForm(error.clone())),
    }

    let mut scanner = parse.document.scanner()?.tokens(parse.text);
    let (mut tokens, mut has_strays) = (Vec::new(), false);
    loop {
        match scanner.next_token() {
            Ok(token) if token.terminal == TermId::END => break,
            Ok(_) if tokens.len() == limits::CYK_TOKENS => return Err(ParseFailure::TooLongForCyk),
            Ok(token) => tokens.push(token),
            Err(_) => has_strays = true,
        }
    }

    let budget = &mut parse.monitor.budget(effort::CYK);
    Ok(CykSteps {
        analysis: form.analysis.clone(),
        triangle: Arc::new(Triangle::new(&form.analysis.grammar, tokens, budget)?),
        has_strays,
    })
}

impl MethodParser for Cyk {
    fn accepts(&self, parse: &Parse) -> Result<bool, ParseFailure> {
        Ok(self.filled(parse)?.reaches_end())
    }

    fn steps(&self, parse: &Parse) -> Result<Steps, ParseFailure> {
        Ok(Steps::Cyk(self.filled(parse)?.clone()))
    }

    fn tree_of_sentence(&self, parse: &Parse, side: Side) -> Result<Option<Tree>, ParseFailure> {
        let steps = self.filled(parse)?;
        match side {
            _ if !steps.reaches_end() => Ok(None),
            Side::Original => parse
                .parser(side)
                .tree_quickly(parse.text, parse.rules(side)),
            Side::Transformed => Ok(steps.own_tree()),
        }
    }
}

impl Stepping for CykSteps {
    fn count(&self) -> usize {
        self.triangle.cell_count() + 1
    }

    fn reaches_end(&self) -> bool {
        !self.has_strays && self.triangle.accepts(self.grammar())
    }

    fn grammar(&self) -> &Grammar {
        &self.analysis.grammar
    }

    fn applied(&self, index: usize) -> Option<ProdId> {
        let splits = self
            .triangle
            .splits(self.grammar(), self.triangle.substring(index)?);
        Some(splits.first()?.production)
    }

    fn source_of(&self, production: ProdId, document: &Document) -> Option<Span> {
        document.source_of(&self.analysis, production)
    }

    fn error(&self, _: usize) -> Option<StepError> {
        None
    }

    fn own_tree(&self) -> Option<Tree> {
        self.triangle
            .tree(self.grammar())
            .filter(|_| !self.has_strays)
    }

    fn tokens_in_view(&self, index: usize) -> Range<usize> {
        let past = self.triangle.tokens.len() + 1;
        self.triangle
            .substring(index)
            .map_or(past..past + 1, |it| it.start..it.end())
    }
}
