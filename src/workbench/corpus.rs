//! Parses many inputs, on all cores.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::parsing::{ParseFailure, ParseOptions, Recovery};
use super::{Document, Method, Side};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{LineIndex, ProdId};
use crate::engine::parse::tie::Ties;
use crate::engine::sort::StableSort;

/// What is wanted of each input, besides its verdict and its ties.
#[derive(Clone, Copy)]
pub struct Examination {
    pub method: Method,
    pub counts_productions: bool,
}

pub enum Finding {
    Accepted {
        ties: Ties,
        used: Vec<ProdId>,
    },
    /// With the first error, as `line:column: message`.
    Rejected(String),
    /// It could not be read, or is past a limit.
    Unknown(String),
}

impl Document {
    pub fn examine(&self, text: &str, examination: Examination, monitor: &Monitor) -> Finding {
        let finding = self.try_to_examine(text, examination, monitor);
        finding.unwrap_or_else(|failure| Finding::Unknown(failure.to_string()))
    }

    fn try_to_examine(
        &self,
        text: &str,
        examination: Examination,
        monitor: &Monitor,
    ) -> Result<Finding, ParseFailure> {
        let options = ParseOptions {
            recovery: Recovery::None,
            ..ParseOptions::for_verdict(examination.method)
        };
        let parse = self.parse(text, options, monitor)?;
        if !parse.verdict()? {
            let lines = LineIndex::new(text);
            let first = parse.errors()?.errors.first();
            let first =
                first.map(|it| format!("{}: {}", lines.position(text, it.span.start), it.message));
            return Ok(Finding::Rejected(first.unwrap_or_default()));
        }
        let ties = match parse.tree(Side::Original) {
            Ok(Some(tree)) => parse.ties(&tree)?,
            // The verdict stands, however large the tree.
            _ => Ties {
                is_cut_short: true,
                ..Ties::default()
            },
        };
        let used = examination
            .counts_productions
            .then(|| parse.used_productions())
            .transpose()?;
        Ok(Finding::Accepted {
            ties,
            used: used.unwrap_or_default(),
        })
    }
}

/// `job` of each item, in order. The items that a cancellation comes before are left out.
pub fn on_all_cores<T: Sync, R: Send>(
    items: &[T],
    monitor: &Monitor,
    job: &(dyn Fn(&T) -> R + Sync),
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let work = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        let indices = indices.take_while(|&it| it < items.len() && !monitor.is_cancelled());
        Vec::from_iter(indices.map(|it| (it, job(&items[it]))))
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut results = std::thread::scope(|scope| {
        let helpers = Vec::from_iter((1..cores.min(items.len())).map(|_| scope.spawn(work)));
        let mut results = work();
        for helper in helpers {
            results.extend(
                helper
                    .join()
                    .unwrap_or_else(|cause| std::panic::resume_unwind(cause)),
            );
        }
        results
    });
    results.stable_sort_by_key(|it| it.0);
    results.into_iter().map(|it| it.1).collect()
}
