//! Counted work: the same search stops at the same place on every machine.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8};

/// Shared with another thread, which can cancel a search and watch how far it is.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    cancelled: AtomicBool,
    percent: AtomicU8,
}

impl Monitor {
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    /// How much of its budget the current search has used.
    pub fn percent(&self) -> u8 {
        self.0.percent.load(Relaxed)
    }

    pub fn budget(&self, work: u64) -> Budget {
        Budget {
            total: work.max(1),
            spent: 0,
            ceiling: work,
            monitor: self.clone(),
        }
    }
}

/// The budget ran out, or the search was cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work budget ran out")]
pub struct Exhausted;

/// One unit is about one visit to a symbol or a parser item.
#[derive(Debug)]
pub struct Budget {
    total: u64,
    spent: u64,
    ceiling: u64,
    monitor: Monitor,
}

impl Budget {
    pub fn new(work: u64) -> Self {
        Monitor::default().budget(work)
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Exhausted> {
        self.spent = self.spent.saturating_add(work as u64);
        let percent = self.spent.min(self.total) / self.total.div_ceil(100);
        self.monitor.0.percent.store(percent as u8, Relaxed);
        if self.is_spent() {
            Err(Exhausted)
        } else {
            Ok(())
        }
    }

    pub fn is_spent(&self) -> bool {
        self.spent > self.ceiling || self.monitor.is_cancelled()
    }

    pub fn remaining(&self) -> u64 {
        self.ceiling.saturating_sub(self.spent)
    }

    /// A budget of the same size, of which nothing is spent.
    pub fn again(&self) -> Self {
        self.monitor.budget(self.total)
    }

    /// Runs one phase of a search on at most `work` of this budget.
    pub fn portion<T>(&mut self, work: u64, phase: impl FnOnce(&mut Budget) -> T) -> T {
        let outer = self.ceiling;
        self.ceiling = outer.min(self.spent.saturating_add(work));
        let result = phase(self);
        self.ceiling = outer;
        result
    }
}
