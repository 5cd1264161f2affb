//! The table cells that hold more than one production.

use super::sets::Sets;
use super::table;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId, TermSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// Two alternatives can begin with the terminal.
    FirstFirst,
    /// One can begin with it; another can be empty, and it can follow.
    FirstFollow,
    /// Two alternatives can be empty, and it can follow.
    FollowFollow,
}

impl ConflictKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::FollowFollow => "FOLLOW/FOLLOW",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub nonterminal: NontermId,
    pub terminal: TermId,
    pub kind: ConflictKind,
    pub productions: Vec<ProdId>,
}

impl Conflict {
    pub fn at(grammar: &Grammar, sets: &Sets, nonterminal: NontermId, terminal: TermId) -> Self {
        let productions = table::cell(grammar, sets, nonterminal, terminal);
        let beginning = productions
            .iter()
            .filter(|&&id| sets.begins_with(&grammar[id].body, terminal));
        let kind = match beginning.count() {
            0 => ConflictKind::FollowFollow,
            1 => ConflictKind::FirstFollow,
            _ => ConflictKind::FirstFirst,
        };
        Self {
            nonterminal,
            terminal,
            kind,
            productions,
        }
    }
}

/// Only which cells conflict: there can be millions, so a [`Conflict`] is made when asked for.
#[derive(Clone, Debug, Default)]
pub struct ConflictCells {
    rows: Vec<(NontermId, TermSet)>,
    count: usize,
}

impl ConflictCells {
    pub fn new(rules: &impl Rules, sets: &Sets) -> Self {
        let mut cells = Self::default();
        let (mut filled, mut clashing) = (TermSet::default(), TermSet::default());
        for head in rules
            .nonterminal_ids()
            .filter(|&head| rules.bodies(head).nth(1).is_some())
        {
            filled.clear();
            for body in rules.bodies(head) {
                if let Some(&Symbol::Term(id)) = body.first() {
                    clashing.extend(filled.contains(id).then_some(id));
                    filled.insert(id);
                } else {
                    let mut predict = sets.predict(head, body);
                    let before = filled.overlaps(&predict).then(|| filled.clone());
                    filled.add_all(&predict);
                    if let Some(before) = before {
                        predict.keep_only(&before);
                        clashing.add_all(&predict);
                    }
                }
            }
            if !clashing.is_empty() {
                cells.count += clashing.len();
                cells.rows.push((head, std::mem::take(&mut clashing)));
            }
        }
        cells
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn rows(&self) -> &[(NontermId, TermSet)] {
        &self.rows
    }

    pub fn row(&self, head: NontermId) -> Option<&TermSet> {
        self.rows
            .binary_search_by_key(&head, |row| row.0)
            .ok()
            .map(|at| &self.rows[at].1)
    }

    pub fn contains(&self, head: NontermId, terminal: TermId) -> bool {
        self.row(head).is_some_and(|row| row.contains(terminal))
    }

    pub fn iter(&self) -> impl Iterator<Item = (NontermId, TermId)> + '_ {
        self.iter_from(0)
    }

    /// Like `iter().skip(start)`, but it skips whole rows at a time.
    pub fn iter_from(&self, mut start: usize) -> impl Iterator<Item = (NontermId, TermId)> + '_ {
        let mut rows = self.rows.as_slice();
        while let Some(length) = rows
            .first()
            .map(|row| row.1.len())
            .filter(|&length| length <= start)
        {
            start -= length;
            rows = &rows[1..];
        }
        rows.iter()
            .flat_map(|(head, terminals)| terminals.iter().map(|terminal| (*head, terminal)))
            .skip(start)
    }
}
