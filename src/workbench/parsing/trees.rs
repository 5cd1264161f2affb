//! The trees of an input, in the user's rules or the rewritten ones.

use super::{ParseFailure, Parsed, Parser};
use crate::engine::analysis::shortest::Shortest;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::TermId;
use crate::engine::parse::earley::{Chart, Links};
use crate::engine::parse::forest::Forest;
use crate::engine::parse::scanner::Token;
use crate::engine::parse::shift_reduce;
use crate::engine::parse::tree::Tree;
use crate::workbench::{Analysis, effort};

impl Parser<'_> {
    /// The tree of a sentence in the rules of `of`, with no list of tokens in between. `None`
    /// means: ask [`Self::parse`].
    pub fn tree_quickly(&self, text: &str, of: &Analysis) -> Result<Option<Tree>, ParseFailure> {
        let mut tokens = self.document.scanner()?.tokens(text);
        let tree = self
            .analysis
            .is_predictive()
            .then(|| shift_reduce::tree(of.dotted(), || tokens.next_token().ok()));
        Ok(tree.flatten().map(|tree| self.as_shown(tree, of)))
    }

    /// Up to `count` trees in the rules of `of`, with the errors marked; none if the input was not
    /// read to its end. Past the first, a tree is only found where that is cheap.
    pub fn trees(
        &self,
        parsed: &Parsed,
        of: &Analysis,
        count: usize,
    ) -> Result<Vec<Tree>, ParseFailure> {
        let grammar = &self.analysis.grammar;
        let Some(mut mended) =
            parsed
                .script
                .mended(&parsed.scanned.tokens, grammar, &Shortest::new(grammar))
        else {
            return Ok(Vec::new());
        };
        let mut trees = self.plain_trees(&mended.tokens, of, count)?;
        if !parsed.is_accepted() {
            mended
                .skipped
                .extend(parsed.scanned.strays.iter().map(|&span| Token {
                    terminal: TermId::END,
                    span,
                }));
            mended.skipped.sort_by_key(|token| token.span);
            trees = trees
                .into_iter()
                .map(|tree| tree.with_errors(&mended.skipped))
                .collect();
        }
        Ok(trees
            .into_iter()
            .map(|tree| self.as_shown(tree, of))
            .collect())
    }

    fn as_shown(&self, tree: Tree, of: &Analysis) -> Tree {
        if std::ptr::eq(of, &*self.document.original) {
            tree.without_inline(&of.grammar)
        } else {
            tree
        }
    }

    pub(super) fn plain_trees(
        &self,
        tokens: &[Token],
        of: &Analysis,
        count: usize,
    ) -> Result<Vec<Tree>, Exhausted> {
        let mut rest = tokens.iter().copied().chain([Token::unplaced(TermId::END)]);
        let mut trees = Vec::from_iter(shift_reduce::tree(of.dotted(), || rest.next()));
        let sentence: Vec<_> = tokens.iter().map(|token| token.terminal).collect();
        let by_earley = |links, count, budget: &mut Budget| {
            let mut chart = Chart::new(of.dotted(), links);
            chart.read(&sentence, budget)?;
            Forest::new(&chart, tokens).trees(count, budget)
        };
        if trees.is_empty() || (count > 1 && !of.is_ll1()) {
            let work = if trees.is_empty() {
                20 * effort::IN_PASSING
            } else {
                effort::IN_PASSING
            };
            let found =
                by_earley(Links::All, count, &mut self.monitor.budget(work)).unwrap_or_default();
            let others: Vec<_> = found
                .into_iter()
                .filter(|tree| !trees.contains(tree))
                .collect();
            trees.extend(others);
            trees.truncate(count);
        }
        if trees.is_empty() {
            by_earley(Links::First, 1, &mut self.budget(tokens.len()))
        } else {
            Ok(trees)
        }
    }
}
