//! Any grammar, rewritten for a top-down parser that builds trees in the rules as written.
//!
//! Unlike the solver's, this rewriting is cheap and cannot fail, for it need not end in LL(1):
//! [`lookahead`](super::lookahead) settles whatever is left. It takes three steps.
//!
//! - An ambiguous operator rule becomes a flat list of operands and signs ([`expressions`]).
//! - Left recursion goes by the left-corner transform ([`corners`]).
//! - Common beginnings are factored out ([`draft`]).
//!
//! The bodies carry [`Mark`]s that say where a production of the written grammar ends. A rule
//! *opens a node* if marks refer to the place where it began; any other works in its caller's node.

mod corners;
mod draft;
mod expressions;
mod key;
mod program;
pub mod tree;

use corners::Corners;
use draft::{Draft, Item};
use expressions::Expressions;
use key::Key;

use super::lookahead::Table;
use super::predictor::Predictor;
use crate::engine::analysis::conflicts::ConflictCells;
use crate::engine::analysis::dangling;
use crate::engine::analysis::operators::Fixity;
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules};

/// What becomes of the rules that stand for EBNF groups, options and loops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inline {
    /// Their children move up into the rule that they were written in.
    Spliced,
    Kept,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// All since the node's rule began, or since its last operator, is one of this production.
    Close(ProdId),
    /// The sign of the [`Binding`] with this number has just been read.
    Bind(usize),
}

/// An operator, as the tree's builder needs it.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The nodes that it makes, innermost first.
    pub productions: Vec<ProdId>,
    pub fixity: Fixity,
    pub level: usize,
    /// An operator to its left binds first if it has at least this level.
    pub yields_to: usize,
}

pub struct TopDownGrammar {
    /// The useful part of the grammar as written. Marks speak of its productions.
    pub written: Grammar,
    /// Has the rewritten grammar.
    pub predictor: Predictor,
    pub has_conflicts: bool,
    /// By production: each mark, after the number of symbols that stand before it.
    pub marks: Vec<Vec<(usize, Mark)>>,
    pub bindings: Vec<Binding>,
    /// By rule: the written rule that it is a part of.
    pub owners: Vec<NontermId>,
    pub opens_node: NontermSet,
    /// The rules that would rather be empty than go on.
    pub reluctant: NontermSet,
}

impl TopDownGrammar {
    pub fn new(grammar: &Grammar, inline: Inline) -> Self {
        let written = useful::trimmed(grammar);
        let mut draft = Draft::new(&written, inline);
        let expressions = Expressions::new(&written, &mut draft);
        let corners = Corners::new(&written, |id| expressions.is_rewritten(id));

        draft.rule(Key::Written(written.start()));
        while let Some(key) = draft.next_undefined() {
            let is_defined = expressions.define(key, &mut draft) || corners.define(key, &mut draft);
            if let (false, Key::Written(id)) = (is_defined, key) {
                let alternatives = written.alternatives(id).iter();
                let bodies = alternatives.map(|&it| draft.body(&written[it].body, &[it]));
                let bodies: Vec<Vec<Item>> = bodies.collect();
                draft.define(key, bodies, None);
            }
        }

        let draft::Finished {
            grammar,
            marks,
            bindings,
            owners,
            opens_node,
            reluctant,
        } = draft.finish();
        let sets = Sets::new(&grammar);
        let conflicts = ConflictCells::new(&grammar, &sets);
        let mut dangling = dangling::among(&grammar, &sets, &conflicts);
        dangling.retain(|cell| !reluctant.contains(cell.0));
        Self {
            has_conflicts: conflicts.len() > dangling.len(),
            predictor: Predictor::new(&grammar, &dangling),
            written,
            marks,
            bindings,
            owners,
            opens_node,
            reluctant,
        }
    }

    pub fn table(&self) -> Table<'_> {
        Table::new(&self.predictor, self.reluctant.clone())
    }
}
