//! Something worked out from an analysis in the background, for as long as a component wants it.

use std::sync::Arc;

use super::jobs::{Job, Workers};
use crate::engine::budget::Monitor;
use crate::workbench::Analysis;

/// `K` says which part is wanted, such as which round. The last result stays until the next comes,
/// so that nothing flickers.
pub struct Derived<K, T> {
    wanted: Option<(Arc<Analysis>, K)>,
    job: Job<T>,
    pub result: Option<T>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self {
            wanted: None,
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
        let is_known = self
            .wanted
            .as_ref()
            .is_some_and(|(old, old_key)| Arc::ptr_eq(old, analysis) && *old_key == key);
        if !is_known {
            let analysis = self.wanted.insert((analysis.clone(), key)).0.clone();
            self.job
                .start(workers, move |monitor| work(&analysis, key, monitor));
        }

        if let Some(result) = self.job.poll(workers) {
            self.result = Some(result);
        }
    }
}
