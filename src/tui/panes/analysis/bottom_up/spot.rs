//! A place in the list of states, found without counting the rows before it.

use crate::engine::lr::{Item, StateId, Table};

/// A row of the list: a state's heading, or one of its items counted from 1.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ItemCursor {
    pub state: usize,
    pub row: usize,
}

impl ItemCursor {
    pub fn last_of(table: &Table, state: usize) -> Self {
        Self {
            state,
            row: table.automaton.items(StateId::new(state)).count(),
        }
    }

    /// An edit can leave it past the end.
    pub fn clamped(self, table: &Table) -> Self {
        self.min(Self::last_of(
            table,
            self.state.min(table.automaton.state_count() - 1),
        ))
    }

    pub fn id(self) -> StateId {
        StateId::new(self.state)
    }

    pub fn item(self, table: &Table) -> Option<Item> {
        table
            .automaton
            .items(self.id())
            .nth(self.row.checked_sub(1)?)
    }

    pub fn onwards(self, table: &Table) -> impl Iterator<Item = ItemCursor> + '_ {
        (self.state..table.automaton.state_count()).flat_map(move |state| {
            let first = if state == self.state { self.row } else { 0 };
            (first..=Self::last_of(table, state).row).map(move |row| Self { state, row })
        })
    }

    pub fn backwards(self, table: &Table) -> impl Iterator<Item = ItemCursor> + '_ {
        (0..=self.state).rev().flat_map(move |state| {
            let last = if state == self.state {
                self
            } else {
                Self::last_of(table, state)
            };
            (0..=last.row).rev().map(move |row| Self { state, row })
        })
    }
}
