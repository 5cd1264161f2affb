//! What each method does for a [`Parse`]. A new method is a file here, an arm in [`parser_for`],
//! and a kind of [`Steps`].

mod bottom_up;
mod cyk;
mod top_down;
mod written;

use std::ops::Deref;

pub use bottom_up::LrSteps;
pub use cyk::CykSteps;
pub use top_down::PredictiveSteps;
pub use written::WrittenSteps;

use super::{Assumptions, Parse, ParseFailure, Parsed, Stepping};
use crate::engine::budget::Monitor;
use crate::engine::parse::tie::Ties;
use crate::engine::parse::tree::Tree;
use crate::workbench::{Document, Method, Side};

pub fn parser_for(
    method: Method,
    document: &Document,
    monitor: &Monitor,
) -> Result<Box<dyn MethodParser>, ParseFailure> {
    Ok(match method.lr() {
        Some(method) => Box::new(bottom_up::ShiftReduce::new(
            document.original.bottom_up(method, monitor)?,
        )),
        None if method == Method::Cyk => Box::new(cyk::Cyk::default()),
        None => Box::new(top_down::TopDown),
    })
}

/// A front end looks inside only for a view that belongs to one method.
pub enum Steps {
    Predictive(PredictiveSteps),
    Written(WrittenSteps),
    ShiftReduce(LrSteps),
    Cyk(CykSteps),
}

impl Deref for Steps {
    type Target = dyn Stepping;

    fn deref(&self) -> &Self::Target {
        match self {
            Steps::Predictive(it) => it,
            Steps::Written(it) => it,
            Steps::ShiftReduce(it) => it,
            Steps::Cyk(it) => it,
        }
    }
}

/// [`Parse`] says what each of these gives. The defaults suit any method that accepts just the
/// grammar's language.
pub trait MethodParser {
    fn accepts(&self, parse: &Parse) -> Result<bool, ParseFailure>;

    fn steps(&self, parse: &Parse) -> Result<Steps, ParseFailure>;

    /// An input with too many tokens to keep gets its first error, with no recovery.
    fn errors(&self, parse: &Parse) -> Result<Parsed, ParseFailure> {
        match parse.parser(parse.recovery_side()).parse(parse.text) {
            Err(ParseFailure::TooManyTokens) => {
                parse.document.up_to_first_error(parse.text, parse.monitor)
            }
            parsed => parsed,
        }
    }

    /// `None` if the input is no sentence. No list of tokens or of steps is made on the way.
    fn tree_of_sentence(&self, parse: &Parse, side: Side) -> Result<Option<Tree>, ParseFailure> {
        parse
            .parser(side)
            .tree_quickly(parse.text, parse.rules(side))
    }

    /// The same in the rules as written, with a node for each EBNF construct.
    fn tree_with_inline_rules(&self, parse: &Parse) -> Result<Option<Tree>, ParseFailure> {
        parse
            .parser(Side::Original)
            .tree_with_inline_rules(parse.text, None)
    }

    fn tree_with_errors(&self, parse: &Parse, side: Side) -> Result<Option<Tree>, ParseFailure> {
        let parser = parse.parser(parse.recovery_side());
        Ok(parser.trees(parse.errors()?, parse.rules(side), 1)?.pop())
    }

    fn ties(&self, parse: &Parse, tree: &Tree) -> Result<Ties, ParseFailure> {
        parse.parser(Side::Original).ties(parse.text, tree, None)
    }

    fn other_trees(&self, _: &Parse, _: &Tree, _count: usize) -> Result<Vec<Tree>, ParseFailure> {
        Ok(Vec::new())
    }

    fn name(&self, parse: &Parse, _: Side) -> &'static str {
        parse.options.method.name()
    }

    fn assumptions(&self, _: &Parse, _: Side) -> Assumptions {
        Assumptions::default()
    }

    fn notes_on_errors(&self, _: &Parse) -> Result<Vec<String>, ParseFailure> {
        Ok(Vec::new())
    }
}
