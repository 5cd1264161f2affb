//! The trees of an input, in the user's rules or the rewritten ones.

use super::{LrParser, ParseFailure, Parsed, Parser, until_stray};
use crate::engine::budget::Exhausted;
use crate::engine::grammar::TermId;
use crate::engine::lr;
use crate::engine::parse::earley::{Chart, Links};
use crate::engine::parse::forest::Forest;
use crate::engine::parse::scanner::Token;
use crate::engine::parse::tie::Ties;
use crate::engine::parse::top_down;
use crate::engine::parse::top_down::Inline;
use crate::engine::parse::top_down::tree::{self, NoTree};
use crate::engine::parse::tree::Tree;
use crate::engine::sort::StableSort;
use crate::workbench::bottom_up::BottomUp;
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
        let scanner = self.document.scanner()?;
        self.chosen_tree(
            || until_stray(scanner, text),
            text.len(),
            of,
            self.inline(of),
        )
    }

    /// Of a sentence in the rules as written: by that table, or else as the grammar's own tool gives it.
    pub(super) fn tree_with_inline_rules(
        &self,
        text: &str,
        lr: Option<&BottomUp>,
    ) -> Result<Option<Tree>, ParseFailure> {
        let scanner = self.document.scanner()?;
        let tokens = || until_stray(scanner, text);
        match lr {
            Some(lr) => lr.tree(tokens(), Inline::Kept, &mut self.budget(text.len())),
            None => self.chosen_tree(tokens, text.len(), &self.document.original, Inline::Kept),
        }
    }

    /// The tree that the grammar's own tool gives. `size` is about that of the input.
    fn chosen_tree<I: Iterator<Item = Token>>(
        &self,
        tokens: impl Fn() -> I,
        size: usize,
        of: &Analysis,
        inline: Inline,
    ) -> Result<Option<Tree>, ParseFailure> {
        let is_written = std::ptr::eq(of, &*self.document.original);
        if let Some(table) = is_written
            .then(|| self.document.tree_table(self.monitor))
            .flatten()
            && let Some(tree) = table.lr.tree(tokens(), inline, &mut self.budget(size))?
        {
            return Ok(Some(tree));
        }
        found(tree::build(
            of.top_down_for_trees(inline),
            tokens,
            &mut self.budget(size),
        ))
    }

    /// The ties of a sentence whose tree in the rules as written is `tree`.
    pub fn ties(
        &self,
        text: &str,
        tree: &Tree,
        lr: Option<&BottomUp>,
    ) -> Result<Ties, ParseFailure> {
        let (scanner, budget) = (
            self.document.scanner()?,
            &mut self.monitor.budget(effort::ties(text.len())),
        );
        let (tokens, mut ties) = (|| until_stray(scanner, text), Ties::default());
        let judge = || {
            let lr = &*self.document.tree_table(self.monitor)?.lr;
            LrParser { parser: *self, lr }
                .accepts(text)
                .ok()?
                .then_some(lr)
        };
        let search = match lr.or_else(judge) {
            Some(lr) => lr::parse::ties::find(&lr.table, tree, tokens, &mut ties, budget),
            None => top_down::ties::find(
                self.document.original.top_down(Inline::Spliced),
                tree,
                tokens,
                &mut ties,
                budget,
            ),
        };
        (ties.is_cut_short, ties.is_unranked) = (search.is_err(), tree.is_unranked);
        Ok(ties)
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
        let Some(first) = self.tree_of_tokens(&mended.tokens, of, self.inline(of))? else {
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
        mended.skipped.stable_sort_by_key(|token| token.span);
        Ok(trees
            .into_iter()
            .map(|tree| tree.with_errors(&mended.skipped))
            .collect())
    }

    fn inline(&self, of: &Analysis) -> Inline {
        if std::ptr::eq(of, &*self.document.original) {
            Inline::Spliced
        } else {
            Inline::Kept
        }
    }

    pub(super) fn tree_of_tokens(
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
        self.chosen_tree(tokens, sentence.len(), of, inline)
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
