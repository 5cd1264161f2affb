//! The trees of an input, in the user's rules or the rewritten ones.

use super::{ParseFailure, Parsed, Parser, until_stray};
use crate::engine::budget::Exhausted;
use crate::engine::grammar::TermId;
use crate::engine::parse::earley::{Chart, Links};
use crate::engine::parse::forest::Forest;
use crate::engine::parse::scanner::Token;
use crate::engine::parse::top_down::Inline;
use crate::engine::parse::top_down::tree::{self, NoTree};
use crate::engine::parse::tree::Tree;
use crate::workbench::{Analysis, effort};

fn found(tree: Result<Tree, NoTree>) -> Result<Option<Tree>, ParseFailure> {
    match tree {
        Ok(tree) => Ok(Some(tree)),
        Err(NoTree::NotASentence) => Ok(None),
        Err(NoTree::TooLarge) => Err(ParseFailure::TreeTooLarge),
        Err(NoTree::Exhausted) => Err(ParseFailure::Exhausted),
    }
}

impl Parser<'_> {
    /// The tree of a sentence in the rules of `of`, with no list of tokens in between. `None`
    /// means: ask [`Self::parse`].
    pub fn tree_quickly(&self, text: &str, of: &Analysis) -> Result<Option<Tree>, ParseFailure> {
        let (scanner, top_down) = (self.document.scanner()?, of.top_down(self.inline(of)));
        found(tree::build(
            top_down,
            || until_stray(scanner, text),
            &mut self.budget(text.len()),
        ))
    }

    /// Up to `count` trees in the rules of `of`, with the errors marked; none if the input was not
    /// read to its end. Past the first, a tree is only found where that is cheap.
    pub fn trees(
        &self,
        parsed: &Parsed,
        of: &Analysis,
        count: usize,
    ) -> Result<Vec<Tree>, ParseFailure> {
        let Some(mut mended) = self.mended(&parsed.script, &parsed.scanned.tokens) else {
            return Ok(Vec::new());
        };
        let Some(first) = self.conventional_tree(&mended.tokens, of, self.inline(of))? else {
            return Ok(Vec::new());
        };
        let mut trees = vec![first];
        if count > 1 {
            let mut others = self
                .by_earley(&mended.tokens, of, count)
                .unwrap_or_default();
            others.retain(|tree| !tree.has_shape_of(&trees[0]));
            trees.extend(others.into_iter().take(count - 1));
        }
        if parsed.is_accepted() {
            return Ok(trees);
        }

        let strays = parsed.scanned.strays.iter();
        mended.skipped.extend(strays.map(|&span| Token {
            terminal: TermId::END,
            span,
        }));
        mended.skipped.sort_by_key(|token| token.span);
        Ok(trees
            .into_iter()
            .map(|tree| tree.with_errors(&mended.skipped))
            .collect())
    }

    /// Whether a short search finds that the sentence has a tree besides `tree`.
    pub fn has_other_tree(&self, text: &str, tree: &Tree, of: &Analysis) -> bool {
        let Ok(scanner) = self.document.scanner() else {
            return false;
        };
        let tokens = until_stray(scanner, text).take_while(|it| it.terminal != TermId::END);
        let tokens: Vec<_> = tokens.take(effort::IN_PASSING as usize / 8).collect();
        self.by_earley(&tokens, of, 2)
            .is_ok_and(|trees| trees.iter().any(|it| !it.has_shape_of(tree)))
    }

    fn inline(&self, of: &Analysis) -> Inline {
        if std::ptr::eq(of, &*self.document.original) {
            Inline::Spliced
        } else {
            Inline::Kept
        }
    }

    pub(super) fn conventional_tree(
        &self,
        sentence: &[Token],
        of: &Analysis,
        inline: Inline,
    ) -> Result<Option<Tree>, ParseFailure> {
        let tokens = || {
            sentence
                .iter()
                .copied()
                .chain([Token::unplaced(TermId::END)])
        };
        found(tree::build(
            of.top_down(inline),
            tokens,
            &mut self.budget(sentence.len()),
        ))
    }

    fn by_earley(
        &self,
        tokens: &[Token],
        of: &Analysis,
        count: usize,
    ) -> Result<Vec<Tree>, Exhausted> {
        if of.is_ll1() {
            return Ok(Vec::new());
        }
        let budget = &mut self.monitor.budget(effort::IN_PASSING);
        budget.spend(8 * tokens.len())?;
        let sentence: Vec<_> = tokens.iter().map(|token| token.terminal).collect();
        let mut chart = Chart::new(of.dotted(), Links::All);
        chart.read(&sentence, budget)?;

        let trees = Forest::new(&chart, tokens)
            .trees(count, budget)?
            .into_iter();
        Ok(match self.inline(of) {
            Inline::Spliced => trees.map(|tree| tree.without_inline(&of.grammar)).collect(),
            Inline::Kept => trees.collect(),
        })
    }
}
