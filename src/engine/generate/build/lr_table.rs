//! An LR table, made compact as Yacc makes it: a default reduction for each state, and shared rows.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::engine::generate::model::{LrState, LrTable, Reduction};
use crate::engine::grammar::{NontermId, ProdId};
use crate::engine::lr::{Action, Table};

fn code(action: Option<Action>) -> i32 {
    match action {
        None => 0,
        Some(Action::Shift(target)) => target.index() as i32,
        Some(Action::Accept) => -1,
        Some(Action::Reduce(production)) => -1 - production.index() as i32,
    }
}

/// `alternative` gives the node of a production of the grammar as written.
pub fn compact(table: &Table, alternative: impl Fn(ProdId) -> Option<usize>) -> LrTable {
    let (rules, automaton) = (table.rules(), &table.automaton);
    let (mut cells, mut rows) = (
        Vec::new(),
        FxHashMap::<Vec<[i32; 2]>, Range<usize>>::default(),
    );
    let mut add_row = |mut row: Vec<[i32; 2]>| {
        row.sort_unstable();
        let range = rows.entry(row).or_insert_with_key(|row| {
            cells.extend(row);
            cells.len() - row.len()..cells.len()
        });
        range.clone()
    };

    let goto_columns = rules.goto_columns();
    let state = |state| {
        let default = code(table.default_reduction(state).map(Action::Reduce));
        let claimed = table.claimed_in(state);
        let actions = claimed
            .iter()
            .map(|it| [it.index() as i32, code(table.action(state, it))]);
        let goto = |&rule: &NontermId| {
            Some([
                rule.index() as i32,
                automaton.goto(state, rule)?.index() as i32,
            ])
        };
        LrState {
            actions: add_row(actions.filter(|it| it[1] != default).collect()),
            default,
            gotos: add_row(goto_columns.iter().filter_map(goto).collect()),
        }
    };
    let states = automaton.states().map(state).collect();

    let reduction = |id: ProdId| Reduction {
        length: rules.grammar[id].body.len(),
        head: rules.grammar[id].head.index(),
        alternative: rules.as_written(id).and_then(&alternative),
        soft_name: rules.grammar[rules.grammar[id].head].soft_name,
    };
    let reductions = rules.grammar.production_ids().map(reduction).collect();
    LrTable {
        cells,
        states,
        reductions,
    }
}
