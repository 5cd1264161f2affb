//! The one way to parse: [`Document::parse`] gives a [`Parse`], whatever the method.
//!
//! What differs between methods is in [`methods`]. The other files are the work that they share.

mod assumptions;
mod errors;
mod failure;
mod lr_parser;
mod methods;
mod parser;
mod recovering;
mod recovery;
mod steps;
mod tracing;
mod trees;
mod verdict;

use std::cell::OnceCell;
use std::sync::Arc;

pub use assumptions::Assumptions;
pub use failure::ParseFailure;
use itertools::Itertools;
pub use lr_parser::{LrParse, LrParser};
use methods::MethodParser;
pub use methods::{CykSteps, LrSteps, PredictiveSteps, Steps, WrittenSteps};
use parser::until_stray;
pub use parser::{Parsed, Parser};
pub use recovery::Recovery;
pub use steps::{StepError, Stepping};
pub use tracing::ConflictChoices;

use super::{Analysis, Document, Method, Side, Transformed};
use crate::engine::budget::Monitor;
use crate::engine::grammar::ProdId;
use crate::engine::lr::Move;
use crate::engine::parse::tie::Ties;
use crate::engine::parse::tree::Tree;
use crate::engine::transform::automatic_plan;

pub const DEFAULT_MAX_ERRORS: usize = 100;

#[derive(Clone, Copy)]
pub struct ParseOptions<'a> {
    pub method: Method,
    pub recovery: Recovery,
    pub max_errors: usize,
    /// What the method's plan made of the grammar. Without it, that is made when it is first needed.
    pub transformed: Option<&'a Transformed>,
    /// The rules that a predictive parser steps through.
    pub stepped: Side,
    /// In place of that parser, the steps are a walk through the rules as written.
    pub steps_in_own_rules: bool,
    pub conflict_choices: &'a ConflictChoices,
    /// The moves that an LR parser makes, whatever its table would choose.
    pub moves: Option<&'a [Move]>,
}

impl Default for ParseOptions<'_> {
    fn default() -> Self {
        Self {
            method: Method::default(),
            recovery: Recovery::default(),
            max_errors: DEFAULT_MAX_ERRORS,
            transformed: None,
            stepped: Side::Transformed,
            steps_in_own_rules: false,
            conflict_choices: &ConflictChoices::Automatic,
            moves: None,
        }
    }
}

impl ParseOptions<'_> {
    /// The quickest way to that method's verdict: only an LR table can give another than the language.
    pub fn for_verdict(method: Method) -> Self {
        Self {
            method: method.lr().map_or(Method::Ll1, Method::from),
            ..Self::default()
        }
    }
}

/// One input under one method. Each result is worked out when it is first asked for.
pub struct Parse<'a> {
    pub document: &'a Document,
    pub text: &'a str,
    options: ParseOptions<'a>,
    monitor: &'a Monitor,
    method: Box<dyn MethodParser>,
    transformed: OnceCell<Arc<Transformed>>,
    verdict: OnceCell<bool>,
    parsed: OnceCell<Arc<Parsed>>,
}

impl Document {
    pub fn parse<'a>(
        &'a self,
        text: &'a str,
        options: ParseOptions<'a>,
        monitor: &'a Monitor,
    ) -> Result<Parse<'a>, ParseFailure> {
        Ok(Parse {
            document: self,
            text,
            options,
            monitor,
            method: methods::parser_for(options.method, self, monitor)?,
            transformed: OnceCell::new(),
            verdict: OnceCell::new(),
            parsed: OnceCell::new(),
        })
    }
}

impl Parse<'_> {
    /// Whether the input is accepted. This takes no memory but the parser's stacks.
    pub fn verdict(&self) -> Result<bool, ParseFailure> {
        match self.parsed.get() {
            Some(parsed) => Ok(parsed.is_accepted()),
            None => once(&self.verdict, || self.method.accepts(self)).copied(),
        }
    }

    /// The tokens, the errors, and what recovery made of them.
    pub fn errors(&self) -> Result<&Arc<Parsed>, ParseFailure> {
        once(&self.parsed, || self.method.errors(self).map(Arc::new))
    }

    /// In [`Self::rules`] of that side, with any errors marked; `None` if the input was not read to
    /// its end.
    pub fn tree(&self, side: Side) -> Result<Option<Tree>, ParseFailure> {
        match self.method.tree_of_sentence(self, side) {
            Ok(Some(tree)) => {
                self.verdict.get_or_init(|| true);
                return Ok(Some(tree));
            }
            Ok(None) => {}
            // A mistake further on is worth more than the news that the tree is large.
            Err(ParseFailure::TreeTooLarge) if !self.verdict()? => {}
            Err(failure) => return Err(failure),
        }
        self.method.tree_with_errors(self, side)
    }

    /// Where the input has more than one tree, and no declared precedence chooses. `tree` is what
    /// [`Self::tree`] gave in the rules as written. This takes further passes over the input.
    pub fn ties(&self, tree: &Tree) -> Result<Ties, ParseFailure> {
        if !self.verdict()? {
            return Ok(Ties::default());
        }
        self.method.ties(self, tree)
    }

    /// The productions that the tree of a sentence is made of, inline ones too, each once.
    pub fn used_productions(&self) -> Result<Vec<ProdId>, ParseFailure> {
        let Some(tree) = self.method.tree_with_inline_rules(self)? else {
            return Ok(Vec::new());
        };
        let productions = tree.productions(&self.document.original.grammar);
        Ok(productions.into_iter().flatten().unique().collect())
    }

    /// Up to `count` more trees in the rules as written, as far as they are cheap to find.
    pub fn other_trees(&self, tree: &Tree, count: usize) -> Result<Vec<Tree>, ParseFailure> {
        self.method.other_trees(self, tree, count)
    }

    pub fn steps(&self) -> Result<Steps, ParseFailure> {
        self.method.steps(self)
    }

    /// The side must not be the transformed one unless that is wanted, for it waits for the solver.
    pub fn rules(&self, side: Side) -> &Arc<Analysis> {
        match side {
            Side::Original => &self.document.original,
            Side::Transformed => &self.transformed().analysis,
        }
    }

    /// The side whose nonterminals the repairs name. Only panic mode goes by rules: the other modes
    /// go by the language alone.
    pub fn recovery_side(&self) -> Side {
        match self.options.recovery {
            Recovery::Panic if self.options.method == Method::Ll1 => self.options.stepped,
            _ => Side::Original,
        }
    }

    /// What the parser is called in JSON, when it goes by the rules of that side.
    pub fn parser_name(&self, side: Side) -> &'static str {
        self.method.name(self, side)
    }

    /// What a parser assumes that goes by the rules of that side.
    pub fn assumptions(&self, side: Side) -> Assumptions {
        self.method.assumptions(self, side)
    }

    /// What the user must know to make sense of the errors.
    pub fn notes_on_errors(&self) -> Result<Vec<String>, ParseFailure> {
        if self.verdict()? {
            return Ok(Vec::new());
        }
        self.method.notes_on_errors(self)
    }

    fn transformed(&self) -> &Transformed {
        let rewrite = || {
            let plan = self.options.method.plan(&automatic_plan());
            self.document.transform(&plan, self.monitor)
        };
        self.options
            .transformed
            .unwrap_or_else(|| self.transformed.get_or_init(rewrite))
    }

    fn parser(&self, side: Side) -> Parser<'_> {
        Parser {
            document: self.document,
            analysis: self.rules(side),
            recovery: self.options.recovery,
            max_errors: self.options.max_errors,
            monitor: self.monitor,
        }
    }
}

/// A failure is not kept: it may be a cancellation.
fn once<T>(
    cell: &OnceCell<T>,
    make: impl FnOnce() -> Result<T, ParseFailure>,
) -> Result<&T, ParseFailure> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = make()?;
    Ok(cell.get_or_init(|| value))
}
