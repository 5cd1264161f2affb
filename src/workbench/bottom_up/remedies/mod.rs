//! The precedence declarations that would settle a shift/reduce conflict.

mod edit;
mod operators;
mod pair;

use edit::{Edit, Editor};

use super::tables::BottomUp;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Origin, ProdId, TermId};
use crate::engine::lr::{Action, CellId, LrMethod, Table, Winner};
use crate::engine::notation::{Context, ReadOptions};
use crate::engine::words::listed;
use crate::workbench::Document;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remedy {
    /// `None` if it ranks all the operators of a rule.
    pub winner: Option<Winner>,
    /// It puts two different signs on one level, as `+` and `-` are.
    pub shares_level: bool,
    edits: Vec<Edit>,
}

/// What comes of a remedy.
#[derive(Clone, Debug)]
pub struct Effect {
    pub text: String,
    /// That of the first addition, counted from 0.
    pub line: usize,
    pub conflicts_left: usize,
    /// What the file's `%expect` is lowered to, since Bison refuses one that is too high.
    pub expected: Option<usize>,
    /// One of the given sentences that the parser would reject.
    pub lost: Option<Vec<TermId>>,
}

impl Remedy {
    /// The additions, each with its place.
    pub fn describe(&self) -> String {
        let shown = |edit: &Edit| match &edit.place {
            Some(place) => format!("`{}` {place}", edit.shown),
            None => format!("`{}`", edit.shown),
        };
        listed(self.edits.iter().map(shown), usize::MAX - 1, "and")
    }

    /// What is added, and where if that matters.
    pub fn additions(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.edits
            .iter()
            .map(|it| (it.shown.as_str(), it.place.as_deref()))
    }
}

impl BottomUp {
    /// Whether the production has a terminal to give it a precedence, or a place for a `%prec`.
    pub fn can_rank(&self, production: ProdId) -> bool {
        let head = self.grammar()[production].head;
        self.grammar()[head].origin == Origin::Written
            || self.rules().deciding_terminal(production).is_some()
    }
}

impl Document {
    /// The conventional one first. `text` is what this document was read from.
    pub fn remedies(&self, text: &str, lr: &BottomUp, (state, terminal): CellId) -> Vec<Remedy> {
        let [Action::Shift(_), Action::Reduce(production)] =
            lr.table.cell(state, terminal).claims[..]
        else {
            return Vec::new();
        };
        if !self.notation.is_plain() && !self.notation.is_like_yacc() {
            return Vec::new();
        }

        let (grammar, notation) = (lr.grammar(), self.notation);
        let editor = Editor {
            text,
            notation,
            grammar,
        };
        // A marker or an EBNF construct has no place for a `%prec`.
        let is_written = grammar[grammar[production].head].origin == Origin::Written;
        let all = is_written.then(|| operators::remedy(&editor, lr.rules(), production, terminal));
        let pairs = pair::remedies(&editor, &lr.table, production, terminal, is_written);
        all.flatten()
            .into_iter()
            .chain(pairs.into_iter().flatten())
            .collect()
    }

    /// Reads the changed text and builds its table. `None` if that fails, or settles nothing.
    pub fn effect_of(
        &self,
        remedy: &Remedy,
        (text, options, context): (&str, &ReadOptions, &Context),
        lr: &BottomUp,
        sentences: &[Vec<TermId>],
        monitor: &Monitor,
    ) -> Option<Effect> {
        let mut text = edit::apply(text, &remedy.edits);
        let changed = Document::read_with(&text, options, context).ok()?;
        let after = changed.original.bottom_up(lr.table.method, monitor).ok()?;
        let conflicts_left = after.table.conflicts.len();
        let has_same_states =
            after.table.automaton.state_count() == lr.table.automaton.state_count();

        // A declaration is a first mention, so the terminals are numbered anew.
        let renumbered = |&id: &TermId| after.grammar().lexicon().find(lr.grammar().name(id));
        let is_lost = |sentence: &&Vec<TermId>| {
            let sentence: Option<Vec<_>> = sentence.iter().map(renumbered).collect();
            sentence.is_some_and(|it| !after.accepts(&it, monitor))
        };
        let lost = sentences.iter().find(is_lost).cloned();

        let first = remedy.edits.iter().map(|it| it.range.start).min();
        let line = text[..first.unwrap_or(0)].matches('\n').count();
        let expected = lower_expectation(&mut text, &after.table);
        (has_same_states && conflicts_left < lr.table.conflicts.len()).then_some(Effect {
            text,
            line,
            conflicts_left,
            expected,
            lost,
        })
    }
}

/// `table` is of the grammar in `text`. Gives the new number, if there is one.
fn lower_expectation(text: &mut String, table: &Table) -> Option<usize> {
    let facts = table.rules().grammar.yacc();
    let (expected, place) = facts.expected_conflicts?;
    let bisons_method = if facts.asks_for_lr1 {
        LrMethod::Lr1
    } else {
        LrMethod::Lalr
    };
    let left = table.shift_reduce_count();
    (table.method == bisons_method && left < expected).then(|| {
        text.replace_range(place.range(), &left.to_string());
        left
    })
}
