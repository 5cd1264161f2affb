//! Keeps a construction within the limits. The number of states can be exponential.

use crate::engine::budget::Monitor;
use crate::engine::limits;
use crate::engine::words::grouped;

/// A lookahead set takes about as much room as this many items.
const ITEMS_PER_SLOT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error(
        "the automaton passes the limit of {} states",
        grouped(limits::LR_STATES)
    )]
    States,
    #[error(
        "the automaton passes the limit of {} items in all its states",
        grouped(limits::LR_ITEMS)
    )]
    Items,
    #[error("the construction was cancelled")]
    Cancelled,
}

pub struct Size<'a> {
    items: usize,
    monitor: &'a Monitor,
}

impl<'a> Size<'a> {
    pub fn new(monitor: &'a Monitor) -> Self {
        Self { items: 0, monitor }
    }

    /// Counts one more state, with `states` found so far.
    pub fn add(&mut self, states: usize, items: usize, slots: usize) -> Result<(), TooLarge> {
        self.items += items.max(ITEMS_PER_SLOT * slots);
        if states > limits::LR_STATES {
            Err(TooLarge::States)
        } else if self.items > limits::LR_ITEMS {
            Err(TooLarge::Items)
        } else if self.monitor.is_cancelled() {
            Err(TooLarge::Cancelled)
        } else {
            Ok(())
        }
    }
}
