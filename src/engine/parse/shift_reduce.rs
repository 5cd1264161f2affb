//! The conventional tree for a grammar that is at hand as [`Dotted`]: the one that Yacc's parser
//! gives, by precedence and else by shifting. [`descent`](super::descent) does the work.

use itertools::Itertools;

use super::descent::{self, Descent, Inline};
use super::dotted::Dotted;
use super::scanner::Token;
use super::tree::Tree;
use crate::engine::budget::Budget;
use crate::engine::grammar::TermId;

/// `next_token` gives `None` for a character that nothing matches.
pub fn tree(rules: &Dotted, next_token: impl FnMut() -> Option<Token>) -> Option<Tree> {
    let before_end = |token: &Token| token.terminal != TermId::END;
    let tokens: Vec<_> = std::iter::from_fn(next_token)
        .take_while_inclusive(before_end)
        .collect();
    let descent = Descent::new(&rules.grammar, Inline::Kept);
    descent::tree::build(
        &descent,
        || tokens.iter().copied(),
        &mut Budget::new(u64::MAX),
    )
    .ok()
}
