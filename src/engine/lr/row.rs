//! Where each symbol of a state leads.

use std::sync::Arc;

use super::ids::StateId;

/// A target for each place among the symbols of a closure. States with one closure differ in few
/// places, so they share the rest.
#[derive(Clone)]
pub(super) struct Row {
    shared: Arc<[StateId]>,
    /// Sorted.
    own: Box<[(u32, StateId)]>,
}

impl FromIterator<StateId> for Row {
    fn from_iter<I: IntoIterator<Item = StateId>>(targets: I) -> Self {
        Self {
            shared: targets.into_iter().collect(),
            own: Box::default(),
        }
    }
}

impl Row {
    /// A row as it was collected, but for the targets at some places, which come in order.
    pub fn except(&self, changes: impl Iterator<Item = (usize, StateId)>) -> Self {
        Self {
            shared: self.shared.clone(),
            own: changes.map(|(place, to)| (place as u32, to)).collect(),
        }
    }

    /// By place. It may be wrong where [`Self::except`] changed it.
    pub fn shared(&self) -> &[StateId] {
        &self.shared
    }

    #[inline]
    pub fn at(&self, place: usize) -> StateId {
        match self.own.binary_search_by_key(&(place as u32), |it| it.0) {
            Ok(found) => self.own[found].1,
            Err(_) => self.shared[place],
        }
    }
}
