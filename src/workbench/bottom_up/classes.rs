//! The classes that a grammar is in, and what LR tables prove of its ambiguity.
//!
//! A class is a matter of the rules alone, so a cell that precedence settles counts against it.

use std::sync::Arc;

use super::tables::{BottomUp, Tables};
use crate::engine::analysis::ambiguity::Witness;
use crate::engine::analysis::lookahead::Least;
use crate::engine::analysis::useful;
use crate::engine::budget::Monitor;
use crate::engine::grammar::Grammar;
use crate::engine::lr::{CellId, LrMethod, TooLarge};
use crate::workbench::effort;

/// So many contested cells are searched for a sentence with two trees.
const WITNESS_CELLS: usize = 20;

pub struct Classes {
    /// The bound on k.
    pub bound: usize,
    pub least_k: Least,
    /// In the order of [`LrMethod::ALL`].
    pub lr: [LrClass; 4],
}

#[derive(Clone)]
pub enum LrClass {
    Member,
    /// The first cell in the way. For LR(1) it is a cell of the LALR(1) table that splitting the
    /// states would not clear.
    Contested {
        table: Arc<BottomUp>,
        place: CellId,
        is_settled_by_precedence: bool,
    },
    EmptyLanguage,
    TooLarge(TooLarge),
    OutOfBudget,
}

impl LrClass {
    /// `None` if undecided.
    pub fn is_member(&self) -> Option<bool> {
        match self {
            Self::Member => Some(true),
            Self::Contested { .. } | Self::EmptyLanguage => Some(false),
            Self::TooLarge(_) | Self::OutOfBudget => None,
        }
    }
}

impl Tables {
    /// LR(1) is decided on the LALR(1) table, for its own can be hundreds of times as large.
    pub fn class(&self, grammar: &Grammar, method: LrMethod, monitor: &Monitor) -> LrClass {
        let lr = match self.get(grammar, method.min(LrMethod::Lalr), monitor) {
            Ok(lr) if lr.rules().is_empty_language() => return LrClass::EmptyLanguage,
            Ok(lr) => lr,
            Err(limit) => return LrClass::TooLarge(limit),
        };

        let (table, budget) = (&lr.table, &mut monitor.budget(effort::LR_CLASS));
        let conflicts = table.conflicts.iter().map(|&place| (place, false));
        for (place, is_settled_by_precedence) in
            conflicts.chain(table.settled.iter().map(|&it| (it, true)))
        {
            if method == LrMethod::Lr1 {
                match lr.explainer().shared_stack(
                    place,
                    &table.cell(place.0, place.1).claims,
                    budget,
                ) {
                    Ok(Some(_)) => {}
                    Ok(None) => continue,
                    Err(_) => return LrClass::OutOfBudget,
                }
            }
            return LrClass::Contested {
                table: lr.clone(),
                place,
                is_settled_by_precedence,
            };
        }
        LrClass::Member
    }
}

/// The tables of just what defines a grammar's language: no marker and no error production.
pub struct Evidence {
    grammar: Grammar,
    tables: Tables,
}

impl Evidence {
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: useful::language(grammar),
            tables: Tables::default(),
        }
    }

    /// The weakest method whose table has no contested cell.
    pub fn proof(&self, monitor: &Monitor) -> Option<LrMethod> {
        let is_member = |&method: &LrMethod| {
            self.tables
                .class(&self.grammar, method, monitor)
                .is_member()
                == Some(true)
        };
        LrMethod::ALL.into_iter().find(is_member)
    }

    /// A sentence with two trees, found from the first contested cells.
    pub fn witness(&self, monitor: &Monitor) -> Option<Witness> {
        let lr = self
            .tables
            .get(&self.grammar, LrMethod::Lalr, monitor)
            .ok()?;
        let places = lr
            .table
            .conflicts
            .iter()
            .chain(&lr.table.settled)
            .take(WITNESS_CELLS);
        let work = effort::LR_AMBIGUITIES / 8 / WITNESS_CELLS as u64;
        let ways = places.filter_map(|&place| lr.explain_with(place, work, monitor).ambiguity);
        let ways = ways.min_by_key(|it| it[0].sentence().len())?;
        Some(Witness {
            sentence: ways[0].sentence(),
            trees: ways.each_ref().map(|it| it.tree(lr.grammar())),
            is_shortest: false,
        })
    }
}
