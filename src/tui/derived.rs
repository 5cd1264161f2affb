//! What a component works out from an analysis, and keeps until the analysis changes.

use std::sync::Arc;

use super::jobs::{Job, Workers};
use crate::engine::budget::Monitor;
use crate::workbench::Analysis;

/// The analysis that a component last worked from, and what else its result depends on.
pub struct Seen<K>(Option<(Arc<Analysis>, K)>);

impl<K> Default for Seen<K> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq> Seen<K> {
    /// From then on it is not.
    pub fn is_new(&mut self, analysis: &Arc<Analysis>, key: K) -> bool {
        let is_known =
            |(old, old_key): &(Arc<Analysis>, K)| Arc::ptr_eq(old, analysis) && *old_key == key;
        let is_new = !self.0.as_ref().is_some_and(is_known);
        if is_new {
            self.0 = Some((analysis.clone(), key));
        }
        is_new
    }
}

/// Worked out in the background. `K` says which part is wanted, such as which round. The last
/// result stays until the next comes, so that nothing flickers.
pub struct Derived<K, T> {
    wanted: Seen<K>,
    job: Job<T>,
    pub result: Option<T>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self {
            wanted: Seen::default(),
            job: Job::default(),
            result: None,
        }
    }
}

impl<K: Copy + PartialEq + Send + 'static, T: Send + 'static> Derived<K, T> {
    pub fn want(
        &mut self,
        analysis: &Arc<Analysis>,
        key: K,
        workers: &Workers,
        work: fn(&Arc<Analysis>, K, &Monitor) -> T,
    ) {
        if self.wanted.is_new(analysis, key) {
            let analysis = analysis.clone();
            self.job
                .start(workers, move |monitor| work(&analysis, key, monitor));
        }

        if let Some(result) = self.job.poll(workers) {
            self.result = Some(result);
        }
    }
}
