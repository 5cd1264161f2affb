//! Any grammar, rewritten for a top-down parser that builds trees in the rules as written.
//!
//! Unlike the solver's, this rewriting is cheap and cannot fail, for it need not end in LL(1):
//! [`lookahead`](super::lookahead) settles whatever is left. It takes three steps.
//!
//! - An ambiguous operator rule becomes a flat list of operands and signs ([`expressions`]).
//! - Left recursion goes by the left-corner transform ([`corners`]).
//! - Common beginnings are factored out ([`draft`]).
//!
//! Where the order of alternatives chooses the tree, [`ordered`] takes the place of the first two
//! steps, and only what cannot change that choice is factored out.
//!
//! The bodies carry [`Mark`]s that say where a production of the written grammar ends. A rule
//! *opens a node* if marks refer to the place where it began; any other works in its caller's node.

mod corners;
mod draft;
mod expressions;
mod key;
mod ordered;
mod program;
pub mod ties;
pub mod tree;

use corners::Corners;
use draft::{Draft, Item};
use expressions::Expressions;
use key::Key;
use ordered::Ordered;

use super::lookahead::{Preference, Table};
use super::predictor::Predictor;
use crate::engine::analysis::conflicts::ConflictCells;
use crate::engine::analysis::dangling;
use crate::engine::analysis::operators::Fixity;
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::grammar::{Associativity, Grammar, NontermId, ProdId, Rules};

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
    /// The one that it is written in.
    pub production: ProdId,
    /// `None` unless its precedence is declared.
    pub declared: Option<Associativity>,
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
    preference: Preference,
    /// See [`Expressions::repeating_units`].
    repeating_units: Vec<(NontermId, ProdId)>,
}

impl TopDownGrammar {
    /// Its tree is the conventional one.
    pub fn new(grammar: &Grammar, inline: Inline) -> Self {
        let written = useful::trimmed(grammar);
        let mut draft = Draft::new(&written, inline, None);
        let expressions = Expressions::new(&written, &mut draft);
        let corners = Corners::new(&written, |id| expressions.is_rewritten(id));
        define_all(&written, &mut draft, |key, draft| {
            expressions.define(key, draft) || corners.define(key, draft)
        });

        let finished = draft.finish();
        let reluctant = finished.reluctant.clone();
        Self {
            repeating_units: expressions.repeating_units(),
            ..Self::of_draft(written, finished, Preference::Greedy { reluctant })
        }
    }

    /// Its tree is ANTLR's. `None` if there is left recursion of a kind that ANTLR refuses.
    pub fn ordered(grammar: &Grammar, inline: Inline) -> Option<Self> {
        let written = useful::trimmed(grammar);
        let sets = &Sets::new(&written);
        let mut draft = Draft::new(&written, inline, Some(sets));
        let ordered = Ordered {
            written: &written,
            sets,
        };
        define_all(&written, &mut draft, |key, draft| {
            ordered.define(key, draft)
        });

        let finished = draft.finish();
        let this = Self::of_draft(written, finished, Preference::Written);
        (!this.predictor.sets.is_left_recursive).then_some(this)
    }

    fn of_draft(written: Grammar, finished: draft::Finished, preference: Preference) -> Self {
        let grammar = &finished.grammar;
        let sets = Sets::new(grammar);
        let conflicts = ConflictCells::new(grammar, &sets);
        let mut dangling = dangling::among(grammar, &sets, &conflicts);
        dangling.retain(|&(rule, token)| match &preference {
            Preference::Greedy { reluctant } => !reluctant.contains(rule),
            Preference::Written => {
                let first = grammar
                    .bodies(rule)
                    .find(|body| sets.predicts(rule, body, token));
                first.is_some_and(|body| sets.begins_with(body, token))
            }
        });
        Self {
            has_conflicts: conflicts.len() > dangling.len(),
            predictor: Predictor::new(grammar, &dangling),
            written,
            marks: finished.marks,
            bindings: finished.bindings,
            owners: finished.owners,
            opens_node: finished.opens_node,
            preference,
            repeating_units: Vec::new(),
        }
    }

    pub fn table(&self) -> Table<'_> {
        Table::new(&self.predictor, self.preference.clone())
    }
}

/// Defines the start rule and all that it asks for. A rule that `special` leaves stays as written.
fn define_all(written: &Grammar, draft: &mut Draft, special: impl Fn(Key, &mut Draft) -> bool) {
    draft.rule(Key::Written(written.start()));
    while let Some(key) = draft.next_undefined() {
        if let (false, Key::Written(id)) = (special(key, draft), key) {
            let alternatives = written.alternatives(id).iter();
            let bodies = alternatives.map(|&it| draft.body(&written[it].body, &[it]));
            let bodies: Vec<Vec<Item>> = bodies.collect();
            draft.define(key, bodies, None);
        }
    }
}
