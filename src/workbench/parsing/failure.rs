//! Why a parse gave no verdict.

use crate::engine::budget::Exhausted;
use crate::engine::limits;
use crate::engine::lr::TooLarge;
use crate::engine::parse::scanner::PatternError;
use crate::engine::transform::RewriteError;
use crate::engine::words::grouped;
use crate::workbench::effort;

#[derive(Clone, Debug, thiserror::Error)]
pub enum ParseFailure {
    #[error(transparent)]
    Pattern(#[from] PatternError),
    #[error(
        "global recovery is limited to {limit} tokens with this grammar, and the input has {tokens}; use phrase recovery"
    )]
    TooLongForGlobal { tokens: usize, limit: usize },
    #[error(
        "the parse passed its work limit: the input is too long for so ambiguous a grammar, or its tree too large"
    )]
    Exhausted,
    #[error(
        "the tree would pass the limit of {} nodes; the verdict alone has no such limit",
        grouped(limits::TREE_NODES)
    )]
    TreeTooLarge,
    #[error(
        "the input passes the limit of {} tokens for recovery and for a trace",
        grouped(limits::KEPT_TOKENS)
    )]
    TooManyTokens,
    #[error("the trace would pass the limit of {} steps", grouped(effort::TRACE_STEPS as usize))]
    TraceTooLong,
    #[error(
        "the input is nested past the limit of {} rules open at once",
        grouped(limits::STACK_RECORDS)
    )]
    TooDeep,
    #[error(
        "CYK is limited to {} tokens, for it takes cubic time, and the input has more",
        limits::CYK_TOKENS
    )]
    TooLongForCyk,
    #[error("there is no Chomsky form: {0}")]
    NoChomskyForm(RewriteError),
    #[error(transparent)]
    NoTable(#[from] TooLarge),
}

impl From<Exhausted> for ParseFailure {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}
